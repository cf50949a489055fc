package quotient

import (
	"context"
	"errors"

	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

// BasisOfPoints returns the reduced basis of the polynomials that vanish
// on some sets of points, by increasing leading monomial. No set may be empty.
func BasisOfPoints(ctx context.Context, order mpoly.Order, sets ...resolution.Resolution) ([]mpoly.Poly, error) {
	f, n := sets[0].Field, len(sets[0].W)
	ring := mpoly.Ring{Field: f, Variables: n, Order: order}
	if len(sets) == 1 && order == mpoly.Lex {
		byLast, err := sets[0].WithForm(ctx, unitRow(n, n-1).Data)
		if err == nil {
			a, _ := resolution.NewAlgebra(byLast)
			return shapePosition(ring, a.Q, a.Coordinates()), nil
		}
		if !errors.Is(err, resolution.ErrNotSeparating) {
			return nil, err
		}
	}
	size := 0
	for _, r := range sets {
		size += r.Degree()
	}
	if err := reserve(ctx, 1, n*size, size); err != nil {
		return nil, err
	}
	operators, one := make([]*operator, n), matrix.New(1, size)
	for v := range operators {
		operators[v] = denseOperator(f, matrix.New(size, size))
	}
	// Each set is a block on the diagonal, in which row i is x T^i.
	start := 0
	for _, r := range sets {
		a, _ := resolution.NewAlgebra(r)
		d := r.Degree()
		for v, x := range a.Coordinates() {
			m := operators[v].dense.Slice(start, start+d).Columns(start, start+d)
			copy(m.Row(0), x)
			for i := 1; i < d; i++ {
				copy(m.Row(i)[1:], m.Row(i-1))
				f.Vec.AddScaled(m.Row(i), r.Q[:d], f.Neg(m.Row(i - 1)[d-1]))
			}
		}
		one.Data[start], start = 1, start+d
	}
	return annihilator(ctx, ring, operators, one)
}

// shapePosition returns the basis chi(t), .., x_1 - values[0](t), for the last variable t.
func shapePosition(lex mpoly.Ring, chi upoly.Poly, values []upoly.Poly) []mpoly.Poly {
	last := lex.Variables - 1
	inLast := func(u upoly.Poly) mpoly.Poly { return ideals.InVariable(lex, last, u) }
	basis := []mpoly.Poly{inLast(chi)}
	for v := last - 1; v >= 0; v-- {
		basis = append(basis, lex.Sub(lex.Variable(v), inLast(values[v])))
	}
	return basis
}
