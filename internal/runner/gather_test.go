package runner

import (
	"testing"
	"time"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/wire"
)

type advised struct {
	job.Plan
	advice modular.Advice
}

func (a advised) Advice() modular.Advice { return a.advice }

func TestLackOfMemoryEndsALiftButNoAudit(t *testing.T) {
	const prime, exponent, digitsPerStride = 998244353, 20, 4
	problem, err := algebra.Open(job.Request{Inputs: []job.Input{{Name: "test", Text: []byte("x^2+y^2-5, 3x*y+x-1")}}})
	if err != nil {
		t.Fatal(err)
	}
	step, err := job.Next(t.Context(), problem, nil)
	if err != nil {
		t.Fatal(err)
	}
	surveyed, images, err := step.Images.Survey(t.Context(), prime)
	if err != nil {
		t.Fatal(err)
	}
	plan := advised{surveyed, modular.Advice{Lifts: []bool{true}, DigitBytes: liftStride / digitsPerStride}}
	surveyed.Advice().Lifts[0] = true
	for _, c := range []struct {
		kind  wire.Kind
		short bool
		want  int
	}{{wire.Gather, false, exponent}, {wire.Gather, true, digitsPerStride}, {wire.Audit, true, exponent}} {
		job := task{now: time.Now, config: new(Config), plan: plan, shortOfMemory: func() bool { return c.short }}
		job.Task.Kind, job.Task.Exponent = c.kind, exponent
		var h harvest
		if err := job.extend(t.Context(), &h, images[0], 0); err != nil {
			t.Fatal(err)
		}
		if got := h.images[0].Exponent; got != c.want {
			t.Errorf("%s, short of memory: %t; the exponent is %d, want %d", c.kind, c.short, got, c.want)
		}
	}
}
