package irreducible

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// Resolutions takes the step that shares the points of each part out among its
// components, and returns what fetches those.
//
// A component's Q is its factor, which is known. The images are those of its
// W[i]/Denominators[i]: the monic resolution's W[i], times the factor's leading coefficient.
func (s *Set) Resolutions(ctx context.Context, d job.Driver) (func(context.Context) ([]result.Component, error), error) {
	var proper []int // the members that are less than their part
	for i, m := range s.members {
		if !m.whole {
			proper = append(proper, i)
		}
	}
	fetch := Lists(func(context.Context) ([]images.List, error) { return nil, nil })
	var err error
	if len(proper) > 0 {
		fetch, err = s.Derive(ctx, d, []string{"T"}, func(ctx context.Context, image *Image) ([]canonical.Polys, error) {
			return image.numerators(ctx, proper)
		})
	}
	return func(ctx context.Context) ([]result.Component, error) {
		lists, err := fetch(ctx)
		if err != nil {
			return nil, err
		} else if len(lists) != len(proper) {
			return nil, job.ErrForeign
		}
		components := make([]result.Component, len(s.members))
		for i, m := range s.members {
			part, err := s.partOf(ctx, m)
			if err != nil {
				return nil, err
			}
			components[i] = *part
		}
		for j, i := range proper {
			c := &components[i]
			c.Q, c.W, c.Denominators = s.members[i].factor, nil, nil
			for _, w := range lists[j].Polynomials {
				c.W, c.Denominators = append(c.W, dense(w)), append(c.Denominators, w.Denominator)
			}
		}
		return components, nil
	}, err
}

func (g *Image) numerators(ctx context.Context, members []int) (lists []canonical.Polys, _ error) {
	f := g.Field
	for _, i := range members {
		points, err := g.Points(ctx, i)
		if err != nil {
			return nil, err
		}
		lead, polys := f.FromBig(zpoly.Lead(g.set.members[i].factor)), make([]mpoly.Poly, len(points.W))
		for v, w := range points.W {
			polys[v] = ideals.InVariable(mpoly.Ring{Field: f, Variables: 1}, 0, upoly.Scale(f, w, lead))
		}
		lists = append(lists, canonical.New(1, polys))
	}
	return lists, nil
}

// dense returns the numerators of a polynomial in one variable, the constant term first.
func dense(w result.Polynomial) zpoly.Poly {
	if len(w.Numerators) == 0 {
		return nil
	}
	coefficients := slices.Repeat([]*big.Int{new(big.Int)}, int(slices.Max(w.Exponents))+1)
	for t, e := range w.Exponents {
		coefficients[e] = w.Numerators[t]
	}
	return coefficients
}
