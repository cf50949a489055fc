package kronecker

import (
	"context"
	"fmt"
	"slices"

	"github.com/geores/geores/internal/algebra/parallel"
	"github.com/geores/geores/internal/algebra/upoly"
)

// A linearSystem is a square matrix over a series that is inverted only at
// t = 0. Solving by halving the precision then takes no product of matrices.
type linearSystem struct {
	series  *series
	matrix  [][]upoly.Poly
	fibre   *upoly.Quotient
	inverse [][]upoly.Spectrum
	levels  map[int]level
}

// A level is the matrix, transformed for one precision.
type level struct {
	series *series
	matrix [][]upoly.Spectrum
}

// solve returns the solution for the right side b, modulo t^precision.
func (s *linearSystem) solve(ctx context.Context, b []upoly.Poly, precision int) ([]upoly.Poly, error) {
	d, known := s.series.degree, (precision+1)/2
	part := make([]upoly.Poly, len(b))
	if precision == 1 {
		for i := range b {
			part[i] = b[i].Low(d)
		}
		return apply(ctx, s.fibre, s.inverse, part)
	}
	low, err := s.solve(ctx, b, known)
	if err != nil {
		return nil, err
	}
	l := s.level(precision)
	image, err := apply(ctx, l.series, l.matrix, low)
	if err != nil {
		return nil, err
	}
	for i := range b {
		part[i] = upoly.Sub(s.series.f, b[i].Low(precision*d).High(known*d), image[i].High(known*d))
	}
	high, err := s.solve(ctx, part, precision-known)
	for i := range high {
		low[i] = s.series.shifted(low[i], 1, known, high[i])
	}
	return low, err
}

func (s *linearSystem) level(precision int) level {
	l, ok := s.levels[precision]
	if !ok {
		l.series = s.series.at(precision)
		for _, row := range s.matrix {
			l.matrix = append(l.matrix, transformAll(l.series, row))
		}
		s.levels[precision] = l
	}
	return l
}

// sharedLength is the length of a spectrum from which a product is worth handing
// to another core.
const sharedLength = 1 << 13

// apply returns the product of a matrix and a vector.
func apply(ctx context.Context, a algebra, matrix [][]upoly.Spectrum, vector []upoly.Poly) ([]upoly.Poly, error) {
	spectra, image := transformAll(a, vector), make([]upoly.Poly, len(matrix))
	if len(spectra[0]) < sharedLength {
		ctx = parallel.WithWidth(ctx, 1)
	}
	return image, parallel.For(ctx, len(matrix), func(_, i int) { image[i] = a.Dot(matrix[i], spectra) })
}

// invert returns the inverse of a matrix whose leading minors are units, as they
// are for generic equations and coordinates. It is Gauss-Jordan's, in place.
func invert(ctx context.Context, ring *upoly.Quotient, matrix [][]upoly.Poly) ([][]upoly.Spectrum, error) {
	rows := make([][]upoly.Poly, len(matrix))
	for i, row := range matrix {
		rows[i] = slices.Clone(row)
	}
	for k, pivotRow := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		pivot, ok := ring.Inverse(pivotRow[k])
		if !ok {
			return nil, fmt.Errorf("a minor of the Jacobian matrix vanishes on a fibre: %w", errRedraw)
		}
		pivotRow[k] = upoly.Poly{1}
		for j := range pivotRow {
			pivotRow[j] = ring.Mul(pivotRow[j], pivot)
		}
		spectra := transformAll(ring, pivotRow)
		for i, row := range rows {
			if i == k {
				continue
			}
			factor := ring.Transform(row[k])
			row[k] = nil
			for j := range row {
				row[j] = upoly.Sub(ring.Field(), row[j], ring.MulSpectra(factor, spectra[j]))
			}
		}
	}
	inverse := make([][]upoly.Spectrum, len(rows))
	for i, row := range rows {
		inverse[i] = transformAll(ring, row)
	}
	return inverse, nil
}
