package kronecker

import (
	"context"
	"fmt"
	"slices"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
)

// A linearSystem is a square matrix J over a series that is inverted only at
// t = 0. It solves J c + q u = b for polynomials in Y, by halving the precision.
// With the quotients u among the unknowns, nothing is reduced modulo q but single
// coefficients of t. Here all rows are spread, as those of products are.
type linearSystem struct {
	*series
	fibre   *upoly.Quotient
	inverse [][]upoly.Spectrum
	// Each level has half the precision of the one before, and the last has 1.
	levels []level
}

// A level holds J and q, transformed for one precision. Its products wrap around
// onto the lower half of the digits, which is not needed.
type level struct {
	precision int
	cyclic    *upoly.Cyclic
	// Each row of J ends with q.
	rows [][]upoly.Spectrum
}

func newLinearSystem(ctx context.Context, s *series, matrix [][]upoly.Poly, fibre *upoly.Quotient, inverse [][]upoly.Spectrum) (*linearSystem, error) {
	system, stride := &linearSystem{series: s, fibre: fibre, inverse: inverse}, 2*s.degree-1
	// For degree 1 there is no quotient, and the leading term meets only zeros.
	modulus := s.spread(s.tail).Padded(s.precision*stride + 1)
	modulus[s.degree] = 1
	for precision := s.precision; ; precision = (precision + 1) / 2 {
		l := level{precision, upoly.NewCyclic(s.f, precision*stride), make([][]upoly.Spectrum, len(matrix))}
		q := l.cyclic.Transform(modulus[:precision*stride])
		for i := range l.rows {
			l.rows[i] = append(make([]upoly.Spectrum, len(matrix)), q)
		}
		if system.levels = append(system.levels, l); precision == 1 {
			break
		}
	}
	return system, share(ctx, len(matrix), s.precision*stride, func(i int) {
		for j, entry := range matrix[i] {
			spread := s.spread(entry)
			for _, l := range system.levels {
				l.rows[i][j] = l.cyclic.Transform(spread.Low(l.precision * stride))
			}
			upoly.Recycle(spread)
		}
	})
}

// solve returns the solution for the right side b, and uses the system up.
func (s *linearSystem) solve(ctx context.Context, b []upoly.Poly) ([]upoly.Poly, error) {
	n, stride := len(b), 2*s.degree-1
	// The rows of b turn into those of u, digit by digit.
	c, u := make([]upoly.Poly, n), make([]upoly.Poly, n)
	for i := range b {
		c[i], u[i] = make(upoly.Poly, s.precision*stride), s.spread(b[i]).Padded(s.precision*stride)
	}
	err := s.solveDigits(ctx, c, u, 0, s.precision, s.levels)
	for i := range c {
		c[i] = s.columns(c[i], stride, 0, s.degree, s.degree)
		for _, l := range s.levels {
			recycleAll(l.rows[i][:n])
		}
	}
	return c, err
}

// solveDigits finds count digits from first on, where u holds the right side less
// the effect of the earlier digits. The first level has at least that precision.
func (s *linearSystem) solveDigits(ctx context.Context, c, u []upoly.Poly, first, count int, levels []level) error {
	stride := 2*s.degree - 1
	if count == 1 {
		s.solveDigit(c, u, first*stride)
		return nil
	}
	half := (count + 1) / 2
	if err := s.solveDigits(ctx, c, u, first, half, levels[1:]); err != nil {
		return err
	}
	l, start, middle, end := levels[0], first*stride, (first+half)*stride, (first+count)*stride
	known := l.transformAll(c, start, middle)
	err := share(ctx, len(c), l.cyclic.Size(), func(i int) {
		quotient := l.cyclic.Transform(u[i][start:middle])
		effect := l.cyclic.Dot(l.rows[i], append(slices.Clip(known), quotient))
		s.f.Vec.Sub(u[i][middle:end], u[i][middle:], effect[middle-start:])
		upoly.Recycle(quotient)
		upoly.Recycle(effect)
	})
	if recycleAll(known); err != nil {
		return err
	}
	return s.solveDigits(ctx, c, u, first+half, count-half, levels[1:])
}

// solveDigit finds the rows of c and u that begin at start.
func (s *linearSystem) solveDigit(c, u []upoly.Poly, start int) {
	d, end := s.degree, start+2*s.degree-1
	b := make([]upoly.Spectrum, len(u))
	for i := range b {
		b[i] = s.fibre.Transform(s.fibre.Reduce(upoly.Trim(u[i][start:end])))
	}
	for i := range c {
		copy(c[i][start:], s.fibre.Dot(s.inverse[i], b))
	}
	l := s.levels[len(s.levels)-1]
	known := l.transformAll(c, start, end)
	for i := range u {
		row, effect := u[i][start:end], l.cyclic.Dot(l.rows[i][:len(c)], known)
		s.f.Vec.Sub(row, row, effect)
		quotient := upoly.Mul(s.f, upoly.Trim(row[d:]), s.reciprocal.Low(d))
		clear(row[copy(row, quotient.High(d-1)):])
		upoly.Recycle(effect)
		upoly.Recycle(quotient)
	}
	recycleAll(b)
	recycleAll(known)
}

func (l level) transformAll(vector []upoly.Poly, start, end int) []upoly.Spectrum {
	spectra := make([]upoly.Spectrum, len(vector))
	for i, a := range vector {
		spectra[i] = l.cyclic.Transform(a[start:end])
	}
	return spectra
}

func recycleAll(spectra []upoly.Spectrum) {
	for _, s := range spectra {
		upoly.Recycle(s)
	}
}

// sharedLength is the length from which a product is worth handing to another core.
const sharedLength = 1 << 13

// share runs n products of the given length, in parallel if they are long.
func share(ctx context.Context, n, length int, product func(i int)) error {
	if length < sharedLength {
		ctx = parallel.WithWidth(ctx, 1)
	}
	return parallel.For(ctx, n, func(_, i int) { product(i) })
}

// invert returns the inverse of a matrix whose leading minors are units, as they
// are for generic equations and coordinates.
func invert(ctx context.Context, ring *upoly.Quotient, matrix [][]upoly.Poly) ([][]upoly.Spectrum, error) {
	rows := make([][]upoly.Poly, len(matrix))
	for i, row := range matrix {
		rows[i] = slices.Clone(row)
	}
	if ok, err := ring.Invert(ctx, rows); err != nil {
		return nil, err
	} else if !ok {
		return nil, fmt.Errorf("a minor of the Jacobian matrix vanishes on a fibre: %w", errRedraw)
	}
	inverse := make([][]upoly.Spectrum, len(rows))
	for i, row := range rows {
		inverse[i] = transformAll(ring, row)
	}
	return inverse, nil
}
