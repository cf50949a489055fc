package lift

import (
	"context"
	"math/rand/v2"
	"sync/atomic"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/vec"
)

// A linearForm is a sum of products of constant factors with rows that change
// from digit to digit.
type linearForm struct{ factors, arguments []values }

func (a *linearForm) add(factor, argument values) {
	a.factors, a.arguments = append(a.factors, factor), append(a.arguments, argument)
}

// apply finds the form at as many points as dst has.
func (a *linearForm) apply(f *field.Field, dst values) {
	f.Vec.SumOfProducts(dst, a.factors, a.arguments)
}

// prepare makes the linear solve a list of forms. If y is Newton's correction of
// the numerators with U and Q held still, then modulo Q
//
//	dQ = -form . y - carries,   dW = y + v*dU + g*dQ,
//
// where v = W/U are the coordinates, and g = (W' - v*U')/U their derivatives.
// An identity then reads residual + gradient . digits = denominator*U*dz + Q*dH,
// which gives dz modulo Q, and dH by a division.
func (l *Lifter) prepare(ctx context.Context, gradients []gradient, rng *rand.Rand) error {
	newton, err := l.newtonMatrix(ctx, gradients, rng)
	if err != nil {
		return err
	}
	r, f := l.ring, l.ring.f
	derivative := func(operand int) values {
		return r.valuesOf(upoly.Derivative(f, upoly.Trim(l.coefficients.Row(operand))))
	}
	l.solution = make([]linearForm, l.operands())
	toQ, uPrime := &l.solution[l.operandQ()], derivative(operandU)
	for k := range l.sums {
		toQ.add(r.zero(), l.reduced.Row(k))
	}
	for i, row := range newton {
		toW := &l.solution[l.operandW(i)]
		for k, entry := range row {
			f.Vec.AddScaled(toQ.factors[k], entry, f.FromInt(-l.form.form[i]))
			toW.add(entry, l.reduced.Row(k))
		}
		v, g := r.mul(l.digit.Row(l.operandW(i)), l.overU), derivative(l.operandW(i))
		f.Vec.Sub(g, g, r.mul(v, uPrime))
		toW.add(v, l.digit.Row(operandU))
		toW.add(r.mul(g, l.overU), l.digit.Row(l.operandQ()))
	}
	return parallel.For(ctx, len(gradients), func(_, i int) {
		toH := gradients[i].linearForm
		if i < l.gates {
			toGate, divisor := &l.solution[l.operandGate(i)], r.scaled(l.overU, l.overDenominators[i])
			toGate.add(divisor, l.reduced.Row(i))
			for k, factor := range toH.factors {
				toGate.add(r.mul(factor, divisor), toH.arguments[k])
			}
			toH.add(r.scaled(l.digit.Row(operandU), f.Neg(l.denominators[i])), l.digit.Row(l.operandGate(i)))
		}
		for _, factor := range toH.factors {
			f.Vec.Mul(factor, factor, r.overQ)
		}
		toH.add(r.overQ, l.residuals.Row(i))
		l.solution[l.operandH(i)] = toH
	})
}

// solve finds the digit of every operand that cancels a digit of the residuals.
func (l *Lifter) solve(ctx context.Context, residuals vec.Block) error {
	r := l.ring
	err := l.inBatches(ctx, 0, len(l.sums), func(first, rows int) {
		r.points.ForwardPadded(rowsOf(l.residuals, first, rows), rowsOf(residuals, first, rows))
		for i := first; i < first+rows; i++ {
			copy(l.reduced.Row(i), l.residuals.Row(i))
		}
		r.reduce(rowsOf(l.reduced, first, rows), vec.Block{})
	})
	if err != nil {
		return err
	}
	l.findModuloQ(l.operandQ(), 1)
	l.form.correct(l.coefficients.Row(l.operandQ()))
	l.form.derive(l.coefficients.Row(operandU), l.coefficients.Row(l.operandQ()))
	for _, operand := range []int{operandU, l.operandQ()} {
		r.points.ForwardPadded(rowsOf(l.digit, operand, 1), rowsOf(l.coefficients, operand, 1))
	}
	first := l.operandW(0)
	for _, end := range l.layers { // the variables, then each layer of gates
		if err := l.inBatches(ctx, first, l.operandGate(end), l.findModuloQ); err != nil {
			return err
		}
		first = l.operandGate(end)
	}
	return l.findQuotients(ctx)
}

// findModuloQ finds the digits of some consecutive operands.
func (l *Lifter) findModuloQ(first, rows int) {
	for operand := first; operand < first+rows; operand++ {
		l.solution[operand].apply(l.ring.f, l.digit.Row(operand))
	}
	l.ring.reduce(rowsOf(l.digit, first, rows), rowsOf(l.coefficients, first, rows))
}

// findQuotients finds the digit of every H. With as many equations as variables
// the divisions are exact, and half of the points are enough.
func (l *Lifter) findQuotients(ctx context.Context) error {
	points := l.ring.half
	if len(l.sums)-l.gates > l.variables {
		points *= 2
	}
	var failed atomic.Bool
	err := l.inBatches(ctx, 0, len(l.sums), func(first, rows int) {
		quotients := l.reduced.Sub(first, 0, rows, points) // which is no longer needed
		for i := range rows {
			l.solution[l.operandH(first+i)].apply(l.ring.f, quotients.Row(i))
		}
		if !l.ring.interpolate(quotients, rowsOf(l.coefficients, l.operandH(first), rows)) {
			failed.Store(true)
		}
	})
	if failed.Load() {
		return errNoLift
	}
	return err
}

// inBatches calls body, on all cores, on runs of the rows from first to end.
func (l *Lifter) inBatches(ctx context.Context, first, end int, body func(first, rows int)) error {
	size := batchRows(2 * l.ring.half)
	return parallel.For(ctx, (end-first+size-1)/size, func(_, i int) { body(first+i*size, min(size, end-first-i*size)) })
}

func rowsOf(a vec.Block, first, rows int) vec.Block { return a.Sub(first, 0, rows, a.Cols) }
