package kronecker

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// ErrSingular means that a point is not a simple solution, and cannot be tracked.
var ErrSingular = errors.New("the Jacobian matrix has too low a rank at a point")

// A Tracker follows simple solutions of a system as its parameters move from zero.
// It makes no random choice, so any field will do.
type Tracker struct {
	run     *run
	fibre   points
	inverse [][]upoly.Spectrum
}

// A Germ is a curve, as power series in t. All its polynomials are stored in rows:
// the coefficient of t^k Y^j is at k*Degree + j.
type Germ struct {
	Degree, Precision int
	// Ring is F_p[t, Y]/(t^Precision, Y^Degree + Tail).
	Ring system.Algebra
	Tail upoly.Poly
	// Unknowns are elements of the ring. The last is Y.
	Unknowns []upoly.Poly
}

// NewTrackers shares out the solutions of a fibre, whose form is its last unknown.
// The variables of the equations are those unknowns, then the parameters. There
// may be more equations than unknowns, if the solutions do move.
func NewTrackers(ctx context.Context, equations *system.Reduced, parameters int, fibre *resolution.Algebra) ([]*Tracker, error) {
	n, f := len(fibre.W), fibre.Field
	start := points{fibre.Ring, fibre.Coordinates()}
	point := system.Wrap(append(slices.Clip(start.y), make([]upoly.Poly, parameters)...))
	_, gradients, err := system.Differentiate(ctx, equations, system.Elements{Algebra: fibre.Ring}, point)
	if err != nil {
		return nil, err
	}
	jacobian := make([][]upoly.Poly, len(gradients))
	for i, gradient := range gradients {
		jacobian[i] = system.Unwrap(gradient[:n])
	}
	chosen, divisor := pivotRows(fibre.Ring, jacobian, n)
	if divisor != nil {
		var trackers []*Tracker
		for _, r := range []resolution.Resolution{fibre.Restrict(divisor), fibre.Without(divisor)} {
			part, _ := resolution.NewAlgebra(r)
			more, err := NewTrackers(ctx, equations, parameters, part)
			if err != nil {
				return nil, err
			}
			trackers = append(trackers, more...)
		}
		return trackers, nil
	}
	if len(chosen) < n {
		return nil, ErrSingular
	}
	units := wholeSpace(f, n+parameters).directions[:n]
	r := &run{problem: &problem{f: f}, origin: make([]uint32, n+parameters), axes: units}
	r.sofar = slices.Repeat([]*system.Reduced{equations.Select(chosen...)}, n)
	for _, unit := range units {
		r.mix = append(r.mix, unit[:n])
	}
	return []*Tracker{{run: r, fibre: start}}, nil
}

// pivotRows returns up to n rows, in an order that makes their leading minors units,
// or else a proper factor of the modulus that it has met. It overwrites the matrix.
func pivotRows(ring *upoly.Quotient, rows [][]upoly.Poly, n int) (chosen []int, divisor upoly.Poly) {
	for k := range n {
		i := slices.IndexFunc(rows, func(row []upoly.Poly) bool { return row != nil && len(row[k]) > 0 })
		if i < 0 {
			break
		}
		pivotRow := rows[i]
		inverse, ok := ring.Inverse(pivotRow[k])
		if !ok {
			return nil, upoly.GCD(ring.Field(), pivotRow[k], ring.Modulus())
		}
		chosen, rows[i] = append(chosen, i), nil
		for _, row := range rows {
			if row == nil || len(row[k]) == 0 {
				continue
			}
			factor := ring.Mul(row[k], inverse)
			for j := k + 1; j < n; j++ {
				if len(pivotRow[j]) > 0 {
					row[j] = upoly.Sub(ring.Field(), row[j], ring.Mul(factor, pivotRow[j]))
				}
			}
		}
	}
	return chosen, nil
}

// Follow returns the solutions for the parameters t*direction, modulo t^precision.
func (t *Tracker) Follow(ctx context.Context, direction []uint32, precision int) (Germ, error) {
	r, d := *t.run, t.fibre.ring.Degree()
	r.axes = append(slices.Clip(r.axes), append(make([]uint32, len(r.axes)), direction...))
	l := &lifter{run: &r, fibre: t.fibre, tail: t.fibre.ring.Modulus().Low(d), y: slices.Clone(t.fibre.y), inverse: t.inverse}
	if err := l.reach(ctx, precision); err != nil {
		return Germ{}, err
	}
	t.inverse = l.inverse
	return Germ{Degree: d, Precision: precision, Ring: newSeries(r.f, l.tail, d, precision), Tail: l.tail, Unknowns: l.y}, nil
}
