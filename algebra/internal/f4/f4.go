// Package f4 computes reduced Groebner bases modulo a prime by Faugère's F4,
// replays such a computation modulo other primes, and gives normal forms.
//
// The polynomials that one step finds tend to share their support. They are
// kept as dense families, so that a monomial times a family is hashed once and
// acts as a dense product on a panel of rows. The rows to reduce are taken one
// by one while that is fruitful, and then in random combinations; where the
// Hilbert series bounds the rank of a step, reaching the bound ends the step.
//
// A basis is wrong with a chance below 2^-60, for every prime, and only by
// missing elements. The width of the context changes neither result nor trace.
package f4

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/internal/arith/mpoly"
)

// Basis returns the ideal that the polynomials generate, with its reduced basis
// in the ring's order. Their terms may come in any order.
//
// Any order works in any dimension, by way of the Grevlex basis unless the
// problem is easy. For finitely many solutions FGLM is much quicker. The work
// counts against the budget of the context.
func Basis(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly, rng *rand.Rand) (*Ideal, error) {
	ideal, _, err := Learn(ctx, ring, polys, rng)
	return ideal, err
}

// Learn is Basis, and also returns a trace for other primes at no extra cost.
func Learn(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly, rng *rand.Rand) (*Ideal, *Trace, error) {
	trace, work := &Trace{order: ring.Order, variables: ring.Variables, direct: true}, newMeter(ctx)
	run := func(t task) (*Ideal, error) {
		return widening(func(width uint) (*Ideal, error) {
			e := newEngine(t.ring, width, work, rng)
			defer e.release()
			ideal, err := e.solve(ctx, t)
			if err == nil {
				trace.runs, ideal.Work = append(trace.runs, e.run), work.spent
			}
			return ideal, err
		})
	}
	defer func() { budget.Charge(ctx, float64(work.spent)) }()
	allowed, ungraded := work.budget, ring.Order != mpoly.Grevlex && ring.Order != mpoly.Scalar
	if ungraded {
		work.budget = min(allowed, directBudget(polys))
	}
	ideal, err := convert(ring, polys, trace.direct, run)
	if ungraded && (errors.Is(err, budget.ErrSpent) || errors.Is(err, errOverflow)) {
		work.budget, trace.direct = allowed, false
		ideal, err = convert(ring, polys, trace.direct, run)
	}
	if err != nil {
		return nil, nil, err
	}
	return ideal, trace, nil
}

// directBudget is the work allowed for a run in an order that ignores the
// degree: a few milliseconds, and enough to see that the input is nearly a basis.
func directBudget(polys []mpoly.Poly) int64 {
	work := int64(1 << 25)
	for _, poly := range polys {
		work += int64(poly.Len()) * 8 * columnCost
	}
	return work
}

// widening tries ever wider exponent fields until they do not overflow.
func widening[T any](try func(width uint) (T, error)) (T, error) {
	for width := uint(narrowest); ; width *= 2 {
		result, err := try(width)
		if width == widest || !errors.Is(err, errOverflow) {
			return result, err
		}
	}
}
