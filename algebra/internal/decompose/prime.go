package decompose

import (
	"cmp"
	"context"
	"errors"
	"iter"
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
		c := component{Stratum: s, factor: factors[i], degree: s.Degree(factors[i]), others: others, last: place == len(order)-1}
		stage.Report(ctx, "equations of dimension %d and degree %d", s.dimension, c.degree)
		ideal, err := c.approximate(ctx)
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
	// others holds the ideals of the components before it, and last tells that its stratum has no more.
	others []*f4.Ideal
	last   bool
	// ideal holds the equations so far.
	ideal *f4.Ideal
}

// cheapMonomials is the size up to which an interpolation costs less than a saturation.
const cheapMonomials = 200

// approximate returns an ideal within the component's that has its dimension and
// degree, and so differs only in lower dimension.
func (c *component) approximate(ctx context.Context) (*f4.Ideal, error) {
	c.ideal = &f4.Ideal{Ring: c.ring}
	given, err := c.system.Equations.Expand(ctx, c.ring)
	if errors.As(err, new(*system.TooLargeError)) {
		c.last = false
	} else if err != nil {
		return nil, err
	}
	for found, err := range c.equations(ctx) {
		if err != nil {
			return nil, err
		} else if len(found) == 0 && c.dimension < c.ring.Variables {
			continue
		}
		if c.ideal, err = ideals.Sum(ctx, c.ideal, slices.Concat(found, given), c.rng); err != nil {
			return nil, err
		}
		if ok, err := hasSize(ctx, c.ideal, c.dimension, c.degree); ok || err != nil {
			return c.ideal, err
		}
		given = nil
	}
	return nil, modular.Unlucky("the equations of a component do not have its degree")
}

// equations yields polynomials that vanish on the component, the cheapest first. In
// the end they are all those up to its degree. The last component of a stratum is also
// what is left of the system without the others, unless it is multiple.
func (c *component) equations(ctx context.Context) iter.Seq2[[]mpoly.Poly, error] {
	return func(yield func([]mpoly.Poly, error) bool) {
		alone := c.last && len(c.others) == 0
		if alone && !yield(c.remainder(ctx)) {
			return
		}
		paths, err := c.paths(ctx, c.factor)
		if !yield(c.reducers, err) || c.sparse(c.degree) && !yield(c.componentEquation(ctx, paths[0], c.degree)) {
			return
		}
		for e, pending := 1, c.last && !alone; e <= c.degree; e++ {
			if pending && len(standardMonomials(c.ring.Variables, c.ideal.Leads, e, cheapMonomials)) > cheapMonomials {
				if pending = false; !yield(c.remainder(ctx)) {
					return
				}
			}
			if !yield(vanishing(ctx, c.ideal, e, c.curves(paths[0], e))) {
				return
			}
		}
	}
}

// remainder returns the equations of the system without the other components.
func (c *component) remainder(ctx context.Context) ([]mpoly.Poly, error) {
	ideal, err := groebner.Ideal(ctx, c.smooth, c.ring.Field, c.rng)
	points := sampleOf(c.algebra(c.factor))
	for _, other := range c.others {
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
