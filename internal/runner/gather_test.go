package runner

import (
	"testing"

	"github.com/geores/geores/algebra/solver"
	"github.com/geores/geores/internal/wire"
)

func TestLackOfMemoryEndsALiftButNoAudit(t *testing.T) {
	const prime, exponent, digitsPerStride = 998244353, 20, 4
	problem, err := solver.New(solver.Request{Inputs: []solver.Input{{Name: "test", Text: []byte("x^2+y^2-5, 3x*y+x-1")}}})
	if err != nil {
		t.Fatal(err)
	}
	plan, images, err := problem.Survey(t.Context(), prime)
	if err != nil {
		t.Fatal(err)
	}
	plan.Advice.Lifts[0], plan.Advice.DigitBytes = true, liftStride/digitsPerStride
	for _, c := range []struct {
		kind  wire.Kind
		short bool
		want  int
	}{{wire.Gather, false, exponent}, {wire.Gather, true, digitsPerStride}, {wire.Audit, true, exponent}} {
		job := task{config: new(Config), problem: problem, plan: plan, shortOfMemory: func() bool { return c.short }}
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
