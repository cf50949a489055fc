package quotient

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

// LexOfPoints returns the reduced lexicographic basis of the polynomials that
// vanish at the points, of which there must be some, by increasing leading monomial.
func LexOfPoints(ctx context.Context, r resolution.Resolution) ([]mpoly.Poly, error) {
	n, d := len(r.W), r.Degree()
	lex := mpoly.Ring{Field: r.Field, Variables: n, Order: mpoly.Lex}
	byLast, err := r.WithForm(ctx, unitRow(n, n-1).Data)
	if err == nil {
		a, _ := resolution.NewAlgebra(byLast)
		return shapePosition(lex, a.Q, a.Coordinates()), nil
	}
	if !errors.Is(err, resolution.ErrNotSeparating) {
		return nil, err
	}
	if d*d > maxEntries/n {
		return nil, ErrTooLarge
	}
	a, _ := resolution.NewAlgebra(r)
	operators := make([]*operator, n)
	for v, x := range a.Coordinates() {
		// Row i is x T^i.
		m := matrix.New(d, d)
		copy(m.Row(0), x)
		for i := 1; i < d; i++ {
			copy(m.Row(i)[1:], m.Row(i-1))
			r.Field.Vec.AddScaled(m.Row(i), r.Q[:d], r.Field.Neg(m.Row(i - 1)[d-1]))
		}
		operators[v] = denseOperator(r.Field, m)
	}
	return annihilator(ctx, lex, operators, unitRow(d, 0))
}

// shapePosition returns the basis chi(t), .., x_1 - values[0](t), for the last variable t.
func shapePosition(lex mpoly.Ring, chi upoly.Poly, values []upoly.Poly) []mpoly.Poly {
	last := lex.Variables - 1
	inLast := func(u upoly.Poly) (p mpoly.Poly) {
		m := make(mpoly.Monomial, lex.Variables)
		for e, c := range slices.Backward(u) {
			if m[last] = uint32(e); c != 0 {
				p.Append(c, m)
			}
		}
		return p
	}
	basis := []mpoly.Poly{inLast(chi)}
	for v := last - 1; v >= 0; v-- {
		basis = append(basis, lex.Sub(lex.Variable(v), inLast(values[v])))
	}
	return basis
}
