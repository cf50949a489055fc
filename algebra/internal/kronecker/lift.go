package kronecker

import (
	"context"
	"fmt"
	"slices"

	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// A curve is in Kronecker's form: q = Y^degree + tail vanishes on it, and
// y[j] = numerators[j]/(dq/dY). The next coordinate is the parameter t, and the
// last of these is Y - offset. All have total degree at most that of q, and are
// stored like elements of a series.
type curve struct {
	degree     int
	tail       upoly.Poly
	numerators []upoly.Poly
}

// A lifter follows a fibre along t by Newton's iteration.
type lifter struct {
	*run
	fibre points
	// The curve so far is q = 0 with the coordinates y.
	tail upoly.Poly
	y    []upoly.Poly
	// inverse is that of the Jacobian matrix on the fibre.
	inverse [][]upoly.Spectrum
}

// lift returns the curve whose fibre at t = 0 is given.
func (r *run) lift(ctx context.Context, fibre points) (*curve, error) {
	d := fibre.ring.Degree()
	l := &lifter{run: r, fibre: fibre, tail: fibre.ring.Modulus().Low(d), y: slices.Clone(fibre.y)}
	if err := l.reach(ctx, d+1); err != nil {
		return nil, err
	}
	s := newSeries(r.f, l.tail, d, d+1)
	c, derivative := &curve{degree: d, tail: l.tail}, s.Transform(s.modulusDerivative())
	for _, y := range l.y {
		c.numerators = append(c.numerators, multiply(s, s.Transform(y), derivative))
	}
	for _, a := range append([]upoly.Poly{c.tail}, c.numerators...) {
		for k := 2; k <= d; k++ {
			if len(a.High(k*d).Low(d))-1+k > d {
				return nil, fmt.Errorf("a fibre misses a point of its curve: %w", errRedraw)
			}
		}
	}
	return c, nil
}

// reach brings the curve to the given precision, by way of half of it.
func (l *lifter) reach(ctx context.Context, precision int) error {
	if precision == 1 {
		return nil
	}
	known := (precision + 1) / 2
	if err := l.reach(ctx, known); err != nil {
		return err
	}
	d := l.fibre.ring.Degree()
	whole := newSeries(l.f, l.tail, d, precision)
	x := l.place(append(slices.Clip(l.y), whole.shifted(nil, 1, 1, upoly.Poly{1})))
	values, err := system.Substitute(ctx, l.sofar[len(l.y)-1], whole, x)
	if err != nil {
		return err
	}
	residual := make([]upoly.Poly, len(l.y))
	for i := range residual {
		residual[i] = combination(l.f, 0, l.mix[i], values).High(known * d)
	}
	// The residual starts at t^known, so all else needs only the missing digits.
	s := whole.at(precision - known)
	step, err := l.linearize(ctx, s, x)
	if err != nil {
		return err
	}
	correction, err := step.solve(ctx, residual)
	if err != nil {
		return err
	}
	// The correction moves Y too. Changing q moves it back.
	drift, minusOne := s.Transform(correction[len(correction)-1]), l.f.Neg(1)
	for j, y := range l.y {
		change := upoly.Sub(l.f, correction[j], multiply(s, drift, s.Transform(s.derivative(y))))
		l.y[j] = s.shifted(y, minusOne, known, change)
	}
	l.tail = s.shifted(l.tail, 1, known, multiply(s, drift, s.Transform(s.modulusDerivative())))
	return nil
}

// linearize returns the Jacobian matrix of the equations so far in y, at x.
func (l *lifter) linearize(ctx context.Context, s *series, x []upoly.Poly) (*linearSystem, error) {
	point := system.Wrap(x)
	for _, e := range point {
		e.Value = e.Value.Low(s.degree * s.precision)
	}
	_, gradients, err := system.Differentiate(ctx, l.sofar[len(l.y)-1], system.Elements{Algebra: s}, point)
	if err != nil {
		return nil, err
	}
	n := len(l.y)
	matrix, column := make([][]upoly.Poly, n), make([]upoly.Poly, len(gradients))
	for _, axis := range l.axes[:n] {
		for i, gradient := range gradients {
			column[i] = combination(l.f, 0, axis, system.Unwrap(gradient))
		}
		for i := range matrix {
			matrix[i] = append(matrix[i], combination(l.f, 0, l.mix[i], column))
		}
		for _, entry := range column {
			upoly.Recycle(entry)
		}
	}
	if l.inverse == nil { // the first step has precision 1
		if l.inverse, err = invert(ctx, l.fibre.ring, matrix); err != nil {
			return nil, err
		}
	}
	return newLinearSystem(ctx, s, matrix, l.fibre.ring, l.inverse)
}
