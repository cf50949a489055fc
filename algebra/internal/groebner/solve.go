// Package groebner solves systems modulo a prime through a Gröbner basis: it
// substitutes linear equations away, runs F4, and reads the isolated points off
// the quotient algebra. A Recipe repeats that more cheaply at other primes.
//
// The budget of the context applies to all but the change of order.
package groebner

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/system"
)

// Solve returns the dimension of the solution set outside the inequations, and
// its isolated points with their multiplicities, over any prime field. The form
// is the last variable where that generates the quotient algebra, and otherwise
// arbitrary. Given the Gröbner basis, the result is certain.
//
// The error is a *NoFormError where the field is too small, or else comes from
// the expansion of the system, from f4 or from quotient.
func Solve(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) (resolution.Isolated, *Recipe, error) {
	s, err := solve(ctx, sys, f, rng)
	return s.Isolated, s.recipe, err
}

// A solution is all that a first solve finds.
type solution struct {
	resolution.Isolated
	scheme *quotient.Scheme // nil if there is no isolated point
	recipe *Recipe
}

func solve(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) (solution, error) {
	p, err := present(ctx, sys, f, nil)
	if err != nil {
		return solution{}, err
	}
	ideal, trace, err := f4.Learn(ctx, p.ring, p.equations, rng)
	if err != nil {
		return solution{}, err
	}
	r := &Recipe{trace: trace, variables: len(sys.Variables), kept: p.kept, work: ideal.Work, shortcut: new(shortcut)}
	if r.dimension, _, err = ideal.Dimension(ctx); err != nil {
		return solution{}, err
	}
	s := solution{Isolated: resolution.Isolated{Dimension: r.dimension}, recipe: r}
	if s.scheme, err = p.isolate(ctx, ideal, r.dimension, rng); err != nil || s.scheme == nil {
		return s, err
	}
	s.Parts, r.route, err = p.points(ctx, s.scheme, byLastVariable, nil, rng)
	if noForm, ok := errors.AsType[*NoFormError](err); ok {
		noForm.Dimension = r.dimension
	}
	if err != nil {
		return solution{}, err
	}
	r.shape, r.work = shapeOf(s.Parts), r.work+int64(s.scheme.Work())
	for _, c := range s.Parts[0].Form {
		r.form = append(r.form, int64(c))
	}
	return s, nil
}

// isolate returns the isolated points of the ideal, or nil if there are none.
func (p *presentation) isolate(ctx context.Context, ideal *f4.Ideal, dimension int, rng *rand.Rand) (*quotient.Scheme, error) {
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
	algebra, err := quotient.New(ctx, ideal)
	if err != nil || algebra.Dimension() == 0 {
		return nil, err
	}
	return algebra.Embed(ctx, p.coordinates)
}

// A route is a way from a basis to the points. Each is slower than the one
// before it, and serves more often.
type route int

const (
	byLastVariable route = iota // it generates the algebra
	byForm                      // some linear form does
	byRadical                   // always
)

// points tries the routes from the given one on, and returns the one that
// served. It prefers the wanted form, which may be nil, to a random one.
func (p *presentation) points(ctx context.Context, s *quotient.Scheme, from route, wanted []uint32, rng *rand.Rand) ([]resolution.Part, route, error) {
	f := p.ring.Field
	stage.Report(ctx, "change of order, degree %d", s.Dimension())
	random := f.RandomVector(rng, len(p.coordinates))
	attempts := []struct {
		route route
		form  []uint32
	}{{byLastVariable, p.lastVariable()}, {byForm, wanted}, {byForm, random}}
	for _, attempt := range attempts {
		if attempt.route < from || attempt.form == nil {
			continue
		}
		if parts, err := s.Cyclic(ctx, attempt.form, rng); err != nil || parts != nil {
			return parts, attempt.route, err
		}
	}
	stage.Report(ctx, "multiplicities, degree %d", s.Dimension())
	if wanted == nil {
		wanted = random
	}
	reduced, err := s.Reduce(ctx, wanted)
	if err != nil {
		return nil, 0, err
	}
	parts, err := separate(ctx, reduced, f, wanted, rng)
	if err == nil && parts == nil {
		err = &NoFormError{Prime: f.P, Points: reduced.Points()}
	}
	return parts, byRadical, err
}
