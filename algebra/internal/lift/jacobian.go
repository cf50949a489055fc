package lift

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/vec"
)

// A gradient holds the derivatives of an identity at digit 0. Those by its own
// gate and its own H are left out.
type gradient struct {
	operands []int
	linearForm
}

// by returns the derivative by an operand, for the caller to add to.
func (l *Lifter) by(g *gradient, operand int) values {
	at := slices.Index(g.operands, operand)
	if at < 0 {
		at = len(g.operands)
		g.operands = append(g.operands, operand)
		g.add(l.ring.zero(), l.digit.Row(operand))
	}
	return g.factors[at]
}

// differentiate finds digit 0 of the gate and the H of identity i, and its
// gradient, given digit 0 of the operands before it. It reports whether Q
// divides the identity.
func (l *Lifter) differentiate(i int, g *gradient) bool {
	r, f, sum := l.ring, l.ring.f, l.sums[i]
	for _, t := range sum.terms[:sum.own] {
		c, pair := f.FromBig(t.coefficient), l.pairs[t.pair]
		f.Vec.AddScaled(l.by(g, pair[0]), l.digit.Row(pair[1]), c)
		f.Vec.AddScaled(l.by(g, pair[1]), l.digit.Row(pair[0]), c)
	}
	// By Euler, a quadratic form is half its gradient times its argument.
	h := r.zero()
	g.apply(f, h)
	f.Vec.Scale(h, h, f.Inv(2))
	if i < l.gates {
		z := l.digit.Row(l.operandGate(i))
		f.Vec.Scale(z, h, l.overDenominators[i])
		r.reduceOne(z)
		f.Vec.Mul(z, z, l.overU)
		r.reduce(vec.OneRow(z), rowsOf(l.coefficients, l.operandGate(i), 1))
		minusZ := r.scaled(z, f.Neg(l.denominators[i]))
		f.Vec.Add(l.by(g, operandU), l.by(g, operandU), minusZ)
		f.Vec.Mul(minusZ, minusZ, l.digit.Row(operandU))
		f.Vec.Add(h, h, minusZ)
	}
	f.Vec.Mul(h, h, r.overQ)
	f.Vec.Scale(l.by(g, l.operandQ()), h, f.P-1)
	return r.interpolate(vec.OneRow(h), rowsOf(l.coefficients, l.operandH(i), 1))
}

// newtonMatrix returns, in Montgomery form, the matrix that takes the reduced
// residuals of all identities to Newton's correction of each variable.
func (l *Lifter) newtonMatrix(ctx context.Context, gradients []gradient, rng *rand.Rand) ([][]values, error) {
	f := l.ring.f
	uses := make([][]use, l.operands())
	for i, g := range gradients {
		for k, operand := range g.operands {
			uses[operand] = append(uses[operand], use{i, g.factors[k]})
		}
	}
	for range attempts {
		// Random combinations of the equations make the system square, and
		// every leading minor a unit.
		equations := len(l.sums) - l.gates
		weights := f.RandomVector(rng, l.variables*equations)
		rows := make([][]values, l.variables)
		err := parallel.For(ctx, len(rows), func(_, i int) { rows[i] = l.adjointRow(weights[i*equations:][:equations], uses) })
		if err != nil {
			return nil, err
		}
		matrix, err := l.ring.solve(ctx, rows)
		if matrix != nil || err != nil {
			return matrix, err
		}
	}
	return nil, ErrSingular
}

// A use is the derivative of an identity by some operand.
type use struct {
	identity   int
	derivative values
}

// adjointRow differentiates a combination of the equations in reverse. It
// returns the derivatives by the variables, then minus those by the residuals.
func (l *Lifter) adjointRow(weights []uint32, uses [][]use) []values {
	r := l.ring
	row := make([]values, l.variables+len(l.sums))
	adjoints := row[l.variables:]
	for i, weight := range weights {
		adjoints[l.gates+i] = r.scaled(l.one, weight)
	}
	chain := func(operand int) values {
		var as, bs []values
		for _, u := range uses[operand] {
			as, bs = append(as, adjoints[u.identity]), append(bs, u.derivative)
		}
		return r.dot(as, bs)
	}
	for gate := l.gates - 1; gate >= 0; gate-- {
		adjoints[gate] = r.mul(chain(l.operandGate(gate)), l.overU)
		r.f.Vec.Scale(adjoints[gate], adjoints[gate], l.overDenominators[gate])
	}
	for i := range l.variables {
		row[i] = chain(l.operandW(i))
	}
	for _, a := range adjoints {
		r.f.Vec.Scale(a, a, r.f.P-1)
	}
	return row
}

// solve returns J^-1 B for the rows of [J B], which it spoils, or nil if a
// leading minor of J is not a unit. In Crout's order each entry is one sum of
// products, reduced once.
func (r *ring) solve(ctx context.Context, rows [][]values) ([][]values, error) {
	n := len(rows)
	// eliminate takes from entry (i, j) the products of row i and column j
	// over the indices from first to last.
	eliminate := func(i, j, first, last int) {
		if first == last {
			return
		}
		column := make([]values, last-first)
		for k := range column {
			column[k] = rows[first+k][j]
		}
		r.f.Vec.Sub(rows[i][j], rows[i][j], r.dot(rows[i][first:last], column))
	}
	for k, row := range rows {
		if err := parallel.For(ctx, n-k, func(_, i int) { eliminate(k+i, k, 0, k) }); err != nil {
			return nil, err
		}
		pivot := r.inverse(row[k])
		if pivot == nil {
			return nil, nil
		}
		err := parallel.For(ctx, len(row)-k-1, func(_, j int) {
			eliminate(k, k+1+j, 0, k)
			r.f.Vec.Mul(row[k+1+j], row[k+1+j], pivot)
			r.reduceOne(row[k+1+j])
		})
		if err != nil {
			return nil, err
		}
	}
	solution := make([][]values, n)
	for k := n - 1; k >= 0; k-- {
		solution[k] = rows[k][n:]
		if err := parallel.For(ctx, len(solution[k]), func(_, j int) { eliminate(k, n+j, k+1, n) }); err != nil {
			return nil, err
		}
	}
	return solution, nil
}
