package ideals

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

// Isolate returns the intersection of the primary components of an ideal at its
// isolated points.
//
// Every component of positive dimension has a variable that takes infinitely
// many values on it. So saturating by those components, for each variable in
// turn, removes them all, and with them the embedded points.
func Isolate(ctx context.Context, ideal *f4.Ideal, rng *rand.Rand) (*f4.Ideal, error) {
	for v := ideal.Ring.Variables - 1; v >= 0; v-- {
		if dimension, _, err := ideal.Dimension(ctx); err != nil || dimension <= 0 {
			return ideal, err
		}
		if Eliminants(ideal)[v] != nil {
			continue
		}
		moving, err := movingWith(ctx, ideal, v, rng)
		if err == nil {
			ideal, err = Saturate(ctx, ideal, moving.Polys(), rng)
		}
		if err != nil {
			return nil, err
		}
	}
	return ideal, nil
}

// movingWith returns the intersection of the primary components on which the
// variable u takes infinitely many values: the polynomials of the ideal over
// the rational functions in u. A basis in which u comes last is one over those
// too, and division by it inverts only its leading coefficients (Gianni, Trager
// and Zacharias).
func movingWith(ctx context.Context, ideal *f4.Ideal, u int, rng *rand.Rand) (*f4.Ideal, error) {
	polys, err := Generators(ctx, ideal)
	if err != nil {
		return nil, err
	}
	ring, last := ideal.Ring, ideal.Ring.Variables-1
	for _, g := range polys {
		for t := range g.Len() {
			m := g.Monomial(t)
			m[u], m[last] = m[last], m[u]
		}
	}
	ring.Order = mpoly.Eliminate(last)
	basis, err := f4.Basis(ctx, ring, polys, rng)
	if err != nil {
		return nil, err
	}
	poles := upoly.Poly{1}
	for _, g := range basis.Polys() {
		lead := g.Monomial(0)
		coefficient := make(upoly.Poly, lead[last]+1)
		for t := 0; t < g.Len() && slices.Equal(g.Monomial(t)[:last], lead[:last]); t++ {
			coefficient[g.Monomial(t)[last]] = g.Coefficients[t]
		}
		poles = upoly.SquarefreePart(ring.Field, upoly.Mul(ring.Field, poles, coefficient))
	}
	return Saturate(ctx, ideal, []mpoly.Poly{InVariable(ring, u, poles)}, rng)
}
