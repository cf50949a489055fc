package decompose

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/system"
)

// Primes returns the ideals of the components that have the given factors. Those of
// the system's components of higher dimension make it quicker.
func (s *Stratum) Primes(ctx context.Context, factors []upoly.Poly, higher []*f4.Ideal) ([]*f4.Ideal, error) {
	order := sequence(len(factors))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(len(factors[i]), len(factors[j])) })
	primes, others := make([]*f4.Ideal, len(factors)), slices.Clone(higher)
	for place, i := range order {
		c := component{Stratum: s, factor: factors[i], degree: s.Degree(factors[i])}
		stage.Report(ctx, "equations of dimension %d and degree %d", s.dimension, c.degree)
		ideal, err := c.approximate(ctx, others, place == len(order)-1)
		if err == nil {
			primes[i], err = unmixed(ctx, ideal, s.dimension, c.degree, s.rng)
		}
		if err != nil {
			return nil, err
		}
		others = append(others, primes[i])
	}
	return primes, nil
}

type component struct {
	*Stratum
	factor upoly.Poly
	degree int
}

// cheapMonomials is the size up to which an interpolation costs less than a saturation.
const cheapMonomials = 200

// approximate returns an ideal within the component's that has its dimension and
// degree, and so differs only in lower dimension. It adds the polynomials of degree
// 1, 2, .. to the system. The last component of a stratum is also what is left of the
// system without the others, unless it is multiple.
func (c component) approximate(ctx context.Context, others []*f4.Ideal, last bool) (*f4.Ideal, error) {
	var paths []path
	given, err := c.system.Equations.Expand(ctx, c.ring)
	if errors.As(err, new(*system.TooLargeError)) {
		err, last = nil, false
	}
	ideal := &f4.Ideal{Ring: c.ring}
	for e := 1; e <= c.degree+1 && err == nil; {
		var found []mpoly.Poly
		switch {
		case last && (len(others) == 0 || len(standardMonomials(ideal, e, cheapMonomials)) > cheapMonomials):
			last = false
			found, err = c.remainder(ctx, others)
		case paths == nil:
			paths, err = c.paths(ctx, c.factor)
			found = c.reducers
		default:
			found, err = vanishing(ctx, ideal, e, c.curves(paths[0], e))
			e++
		}
		if err != nil || len(found) == 0 && c.dimension < c.ring.Variables {
			continue
		}
		if ideal, err = ideals.Sum(ctx, ideal, slices.Concat(found, given), c.rng); err != nil {
			break
		}
		given = nil
		if ok, err := hasSize(ctx, ideal, c.dimension, c.degree); ok || err != nil {
			return ideal, err
		}
	}
	return nil, cmp.Or(err, modular.Unlucky("the equations of a component do not have its degree"))
}

// remainder returns the equations of the system without the other components.
func (c component) remainder(ctx context.Context, others []*f4.Ideal) ([]mpoly.Poly, error) {
	ideal, err := groebner.Ideal(ctx, c.smooth, c.ring.Field, c.rng)
	points := sampleOf(c.algebra(c.factor))
	for _, other := range others {
		polys := other.Polys()
		if i := slices.IndexFunc(polys, func(g mpoly.Poly) bool { return len(points.value(g)) > 0 }); i >= 0 && err == nil {
			ideal, err = ideals.Saturate(ctx, ideal, polys[i:i+1], c.rng)
		}
	}
	if err != nil {
		return nil, err
	}
	return ideal.Polys(), nil
}

func hasSize(ctx context.Context, ideal *f4.Ideal, dimension, degree int) (bool, error) {
	k, d, err := ideal.Dimension(ctx)
	return err == nil && k == dimension && d.IsInt64() && d.Int64() == int64(degree), err
}
