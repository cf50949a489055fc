package irreducible

import (
	"context"

	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/mpoly"
)

// Radical returns the reduced grevlex basis of the polynomials that vanish on every component.
func (g *Image) Radical(ctx context.Context) ([]mpoly.Poly, error) {
	var sets []resolution.Resolution
	var bases [][]mpoly.Poly
	for i := range g.set.Len() {
		if g.set.Dimension(i) > 0 {
			basis, err := g.Equations(ctx, i)
			if err != nil {
				return nil, err
			}
			bases = append(bases, basis)
			continue
		}
		points, err := g.Points(ctx, i)
		if err != nil {
			return nil, err
		}
		sets = append(sets, points)
	}
	if sets != nil {
		basis, err := quotient.BasisOfPoints(ctx, mpoly.Grevlex, sets...)
		if err != nil {
			return nil, err
		}
		bases = append(bases, basis)
	}
	return g.intersection(ctx, bases)
}

// intersection meets ideals by halves. Two meet in what is left of u I + (1 - u) J without u.
func (g *Image) intersection(ctx context.Context, bases [][]mpoly.Poly) ([]mpoly.Poly, error) {
	ring := mpoly.Ring{Field: g.Field, Variables: len(g.Variables)}
	switch len(bases) {
	case 0:
		return []mpoly.Poly{ring.Constant(1)}, nil
	case 1:
		return bases[0], nil
	}
	wide, half := mpoly.Ring{Field: g.Field, Variables: ring.Variables + 1}, len(bases)/2
	weights := []mpoly.Poly{wide.Variable(0), wide.Sub(wide.Constant(1), wide.Variable(0))}
	var polys []mpoly.Poly
	for side, some := range [][][]mpoly.Poly{bases[:half], bases[half:]} {
		basis, err := g.intersection(ctx, some)
		if err != nil {
			return nil, err
		}
		for _, h := range basis {
			polys = append(polys, wide.Mul(weights[side], ideals.Resize(h, wide.Variables)))
		}
	}
	both, err := ideals.Eliminate(ctx, ring, 1, polys, g.Rng)
	if err != nil {
		return nil, err
	}
	return both.Polys(), nil
}
