// Package groebner solves systems modulo a prime through a Gröbner basis: it
// substitutes linear equations away, runs F4, and reads the isolated points off
// the quotient algebra. A Recipe repeats that more cheaply at other primes.
//
// The budget of the context applies to all but the dense routes to the points.
package groebner

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/extension"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/system"
)

// Solve returns the dimension of the solution set outside the inequations, and
// its isolated points with their multiplicities, over any prime field. The form
// is the last variable where that generates the quotient algebra, and otherwise
// arbitrary; where none is found, the points are scattered. Given the Gröbner
// bases, the result is certain: each random choice is checked, and costs only time.
//
// The error comes from the expansion of the system, from f4 or from quotient.
func Solve(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) (resolution.Isolated, *Recipe, error) {
	metered := budget.With(ctx, math.Inf(1))
	p, err := present(metered, sys, f, nil, rng)
	if err != nil {
		return resolution.Isolated{}, nil, err
	}
	points, recipe, err := p.solve(ctx, rng)
	if err == nil {
		recipe.variables, recipe.work = len(sys.Variables), recipe.work+int64(budget.Used(metered))
	}
	return points, recipe, err
}

// SolveOn is Solve on a flat over an extension. The points have its generator as
// one more coordinate.
func SolveOn(ctx context.Context, sys *system.System, flat *extension.Flat, rng *rand.Rand) (resolution.Isolated, error) {
	program, err := sys.Equations.Join(sys.Inequations).Reduce(flat.Ring.Field)
	if err != nil {
		return resolution.Isolated{}, err
	}
	polys, err := flat.Restrict(ctx, program)
	if err != nil {
		return resolution.Isolated{}, err
	}
	m := len(sys.Degrees)
	p := &presentation{ring: flat.Ring, equations: append(polys[:m:m], flat.Modulus()), inequations: polys[m:], coordinates: flat.Coordinates()}
	p.invertInequations()
	points, _, err := p.solve(ctx, rng)
	return points, err
}

func (p *presentation) solve(ctx context.Context, rng *rand.Rand) (points resolution.Isolated, r *Recipe, err error) {
	ideal, trace, err := f4.Learn(ctx, p.ring, p.equations, rng)
	if err != nil {
		return points, nil, err
	}
	dimension, _, err := ideal.Dimension(ctx)
	if err != nil {
		return points, nil, err
	}
	r = &Recipe{trace: trace, kept: p.kept, dimension: dimension, work: ideal.Work, shortcut: new(shortcut)}
	s, err := p.isolate(ctx, ideal, dimension, rng)
	if s != nil {
		points, r.route, err = s.points(ctx, byAny)
	}
	if err != nil {
		return points, nil, err
	}
	if points.Dimension = dimension; dimension > 0 && p.ring.Order == mpoly.Grevlex {
		// Forgetting the variables for the inequations raises no degree.
		if points.Bounds, err = ideal.Bounds(ctx); err != nil {
			return points, nil, err
		}
	}
	if s != nil {
		r.shape, r.work = shapeOf(points.Parts), r.work+s.work()
		for _, c := range points.Parts[0].Form {
			r.form = append(r.form, int64(c))
		}
	}
	return points, r, nil
}

// isolate starts the search for the isolated points of the ideal, or returns nil
// if there are none.
func (p *presentation) isolate(ctx context.Context, ideal *f4.Ideal, dimension int, rng *rand.Rand) (*search, error) {
	// By Krull's theorem, fewer equations than variables isolate no point.
	if dimension < 0 || len(p.equations) < p.ring.Variables {
		return nil, nil
	}
	if dimension > 0 {
		stage.Report(ctx, "isolated points beside dimension %d", dimension)
		var err error
		if ideal, err = quotient.Isolate(ctx, ideal, rng); err != nil {
			return nil, err
		}
	}
	size, err := quotient.Size(ctx, ideal)
	if err != nil || size == 0 {
		return nil, err
	}
	return &search{presentation: p, ideal: ideal, size: float64(size), rng: rng}, nil
}
