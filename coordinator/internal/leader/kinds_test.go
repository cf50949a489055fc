package leader_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

func TestEveryKindGivesTheSameBytesThroughAChangeOfLeader(t *testing.T) {
	const finite, infinite, family = "x^3 - y - 5, y^2 - x*y - 7", "y^2 - x*z, z^2 - x^2*y", "x^2 + y^2 - a, x*y - b*x - 1"
	ask := func(kind string, options job.Options, texts ...string) job.Request {
		r := job.Request{Kind: kind, Options: options}
		for _, text := range texts {
			r.Inputs = append(r.Inputs, job.Input{Text: []byte(text)})
		}
		return r
	}
	requests := []job.Request{
		ask("solve", job.Options{"certify": true}, finite+", x > 0"),
		ask("solve", job.Options{"parameters": []string{"a", "b"}}, family),
		ask("solve", job.Options{"each": "a,b\n" + strings.Repeat("1,2\n0,0\nx,1\n", 100)}, family),
		ask("groebner", job.Options{"radical": true}, infinite),
		ask("implies", job.Options{"expression": "y", "explain": true}, infinite),
		ask("resultant", job.Options{"eliminate": []string{"x"}}, family),
		ask("discriminant", job.Options{"eliminate": []string{"x"}}, "x^4 + a*x^2 + b*x + c"),
		ask("components", nil, infinite), ask("chains", nil, infinite), ask("real", nil, "y^2 = x^3 - x^2"),
		ask("points", nil, finite), ask("triangular", nil, finite), ask("galois", nil, finite), ask("chow", nil, finite),
		ask("union", nil, finite, infinite), ask("intersect", nil, finite, infinite), ask("minus", nil, infinite, "z"),
	}
	for _, spec := range algebra.Kinds() {
		if !slices.ContainsFunc(requests, func(r job.Request) bool { return r.Kind == spec.Name }) {
			t.Errorf("%s is not tried", spec.Name)
		}
	}
	r := newRig(t, 3, schedule.Policy{})
	for i, request := range requests {
		must(r.client.Submit(r.ctx, fmt.Sprint("job-", i), request, wire.Terms{}))
	}
	r.hire(runner.Config{Name: "w", Slots: 2})
	r.until("a job to end", func() bool {
		return slices.ContainsFunc(r.status().Jobs, func(j protocol.JobStatus) bool { return j.State.Ended() })
	})
	if err := r.coordinators[r.status().Leader].Close(); err != nil {
		t.Fatal(err)
	}
	spell := func(found result.Result) string {
		var text strings.Builder
		if err := found.WriteJSON(r.ctx, &text); err != nil {
			t.Fatal(err)
		}
		return text.String()
	}
	for i, request := range requests {
		if got, want := spell(must(r.client.Result(r.ctx, fmt.Sprint("job-", i)))), spell(must(algebra.Run(r.ctx, request))); got != want {
			t.Errorf("%s gives\n%.600s\nnot\n%.600s", request.Kind, got, want)
		}
	}
}
