package parametric

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

// inverseJacobian returns a left inverse of the Jacobian matrix in the unknowns: that of
// as many random combinations of its rows, whose leading minors are then units but for
// a chance of n^2 D/p.
func (y *Family) inverseJacobian(ctx context.Context, a *resolution.Algebra, program *system.Reduced, centre []uint32, rng *rand.Rand) ([][]upoly.Poly, error) {
	f, point := a.Field, make([]upoly.Poly, len(y.System.Variables))
	for i, x := range a.Coordinates() {
		point[y.Unknowns[i]] = x
	}
	for j, v := range y.Parameters {
		point[v] = upoly.Trim(centre[j : j+1])
	}
	_, gradients, err := system.Differentiate(ctx, program, system.Elements{Algebra: a.Ring}, system.Wrap(point))
	if err != nil {
		return nil, err
	}
	rows := make([][]upoly.Poly, len(y.Unknowns))
	for i := range rows {
		rows[i] = make([]upoly.Poly, len(rows), len(rows)+len(gradients))
		for _, gradient := range gradients {
			c := f.Random(rng)
			for k, v := range y.Unknowns {
				rows[i][k] = upoly.AddScaled(f, rows[i][k], gradient[v].Value, c)
			}
			rows[i] = append(rows[i], upoly.Trim([]uint32{c}))
		}
	}
	if ok, err := a.Ring.Invert(ctx, rows); err != nil {
		return nil, err
	} else if !ok {
		return nil, fmt.Errorf("a minor of the Jacobian matrix vanishes: %w", modular.ErrUnlucky)
	}
	for i, row := range rows {
		rows[i] = row[len(rows):]
	}
	return rows, nil
}

// chooseAbscissas takes the first where neither Q nor U vanishes, and returns the product M
// of T - x over them. Modulo Q, Lagrange's formula makes r equal to -M times the sum of
// r(x)/Q(x) times (Q - Q(x))/((T - x) M'(x)).
func (l *lifter) chooseAbscissas(q upoly.Poly, count int) upoly.Poly {
	f, d, u := l.f, l.degree, upoly.Derivative(l.f, q)
	var xs []uint32
	for x := uint32(0); len(xs) < count; x++ {
		if upoly.Evaluate(f, q, x) != 0 && upoly.Evaluate(f, u, x) != 0 {
			xs = append(xs, x)
		}
	}
	powers, slopes := matrix.New(d+1, count), matrix.New(d+1, count)
	copy(powers.Row(0), slices.Repeat([]uint32{1}, count))
	for j := 1; j <= d; j++ {
		f.Vec.Mul(powers.Row(j), powers.Row(j-1), xs)
		f.Vec.Scale(slopes.Row(j), powers.Row(j-1), uint32(j))
	}
	l.powers, l.slopes, l.top, l.topSlope = powers.Slice(0, d), slopes.Slice(0, d), powers.Row(d), slopes.Row(d)
	points := upoly.NewPoints(f, xs)
	l.reduction = matrix.New(count, d)
	for k, slope := range points.Evaluate(upoly.Derivative(f, points.Product())) {
		f.Vec.Scale(l.reduction.Row(k), upoly.Div(f, q, upoly.Poly{f.Neg(xs[k]), 1}), f.Inv(slope))
	}
	return points.Product()
}

// linearize builds the matrices, given J^-1, M and e.
func (l *lifter) linearize(a *resolution.Algebra, inverse [][]upoly.Poly, vanishing upoly.Poly, exponent int) {
	f, d, n, u := l.f, l.degree, len(inverse), upoly.Derivative(l.f, a.Q)
	reciprocal, _ := a.Ring.Inverse(u)
	factor := a.Ring.Mul(a.Ring.Reduce(vanishing), a.Ring.Pow(reciprocal, uint64(exponent-1)))
	block := func(m matrix.Dense, i, j int) matrix.Dense { return m.Slice(i*d, (i+1)*d).Columns(j*d, (j+1)*d) }
	l.newton, l.drift = matrix.New(len(l.outputs)*d, (n+1)*d), matrix.New(d, n*d)
	for j := range l.outputs {
		var q upoly.Poly
		for i, row := range inverse {
			y := a.Ring.Mul(row[j], factor)
			q = upoly.AddScaled(f, q, y, f.Neg(a.Form[i]))
			multiples(f, block(l.newton, j, 1+i), y, a.Q)
		}
		multiples(f, block(l.newton, j, 0), q, a.Q)
	}
	shifted := matrix.New(d, d)
	for i, x := range a.Coordinates() {
		drift, slope := block(l.drift, 0, i), upoly.Sub(f, upoly.Derivative(f, a.W[i]), a.Ring.Mul(x, upoly.Derivative(f, u)))
		multiples(f, drift, a.Ring.Mul(slope, reciprocal), a.Q)
		multiples(f, shifted, x, a.Q)
		for j := 1; j < d; j++ {
			f.Vec.AddScaled(drift.Row(j), shifted.Row(j-1), uint32(j))
		}
	}
}

// multiples sets row j of m to T^j a modulo a monic polynomial, whose degree is the length of a row.
func multiples(f *field.Field, m matrix.Dense, a, modulus upoly.Poly) {
	clear(m.Row(0)[copy(m.Row(0), a):])
	sparse := len(modulus.Low(m.Cols)) == 0
	for j := 1; j < m.Rows; j++ {
		row, previous := m.Row(j), m.Row(j-1)
		row[0] = 0
		if copy(row[1:], previous); !sparse {
			f.Vec.AddScaled(row, modulus, f.Neg(previous[m.Cols-1]))
		}
	}
}
