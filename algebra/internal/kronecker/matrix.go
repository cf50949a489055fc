package kronecker

import (
	"slices"

	"github.com/geores/geores/algebra/internal/local"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// A localSeries is K[t]/(t^precision), where K is a ring of constants that is
// treated as a field, under local.Branch.
type localSeries struct {
	*series
	constants *upoly.Quotient
}

func newLocalSeries(constants *upoly.Quotient, precision int) localSeries {
	d := constants.Degree()
	return localSeries{newSeries(constants.Field(), constants.Modulus().Low(d), d, precision), constants}
}

// valuation returns the order of a in t, which is the precision for zero.
func (s localSeries) valuation(a upoly.Poly) int {
	if i := slices.IndexFunc(a, func(c uint32) bool { return c != 0 }); i >= 0 {
		return min(i/s.degree, s.precision)
	}
	return s.precision
}

// coefficient returns the constant that multiplies t^k in a.
func (s localSeries) coefficient(a upoly.Poly, k int) upoly.Poly { return s.down(a, k).Low(s.degree) }

// low returns a modulo t^k, down the quotient of a by t^k, and up their product.
func (s localSeries) low(a upoly.Poly, k int) upoly.Poly  { return a.Low(k * s.degree) }
func (s localSeries) down(a upoly.Poly, k int) upoly.Poly { return a.High(k * s.degree) }
func (s localSeries) up(a upoly.Poly, k int) upoly.Poly {
	return s.low(s.shifted(nil, 1, k, a), s.precision)
}

func (s localSeries) mul(a, b upoly.Poly) upoly.Poly {
	return multiply(s, s.Transform(a), s.Transform(b))
}

// inverse returns 1/a, for a of valuation zero.
func (s localSeries) inverse(a upoly.Poly) (upoly.Poly, error) {
	x, err := local.Invert(s.constants, s.coefficient(a, 0))
	for known := 1; known < s.precision && err == nil; known *= 2 {
		x = s.mul(x, upoly.Sub(s.f, upoly.Poly{2}, s.mul(a, x)))
	}
	return x, err
}

// addMultiple adds c v to sum.
func (s localSeries) addMultiple(sum, v []upoly.Poly, c upoly.Poly) {
	if len(c) == 0 {
		return
	}
	factor := s.Transform(c)
	for i, entry := range v {
		if len(entry) > 0 {
			sum[i] = upoly.Add(s.f, sum[i], multiply(s, factor, s.Transform(entry)))
		}
	}
}

func (s localSeries) scaled(v []upoly.Poly, c upoly.Poly) []upoly.Poly {
	product := make([]upoly.Poly, len(v))
	s.addMultiple(product, v, c)
	return product
}

// A matrix is a list of columns of series.
type matrix [][]upoly.Poly

// scalarMatrix returns c times the identity.
func scalarMatrix(size int, c upoly.Poly) matrix {
	m := matrix(local.NewMatrix(size, size))
	for i := range m {
		m[i][i] = c
	}
	return m
}

// each returns the matrix of the images of the entries.
func (m matrix) each(image func(a upoly.Poly, row, column int) upoly.Poly) matrix {
	out := matrix(local.NewMatrix(len(m), len(m[0])))
	for j, column := range m {
		for i, a := range column {
			out[j][i] = image(a, i, j)
		}
	}
	return out
}

func (m matrix) transposed() matrix {
	return matrix(local.NewMatrix(len(m[0]), len(m))).each(func(_ upoly.Poly, i, j int) upoly.Poly { return m[i][j] })
}

func (s localSeries) product(a, b matrix) matrix {
	out := make(matrix, len(b))
	var rows [][]upoly.Spectrum
	for _, row := range a.transposed() {
		rows = append(rows, transformAll(s, row))
	}
	for j, column := range b {
		spectra := transformAll(s, column)
		for _, row := range rows {
			out[j] = append(out[j], s.Dot(row, spectra))
		}
	}
	return out
}

// matrices runs programs on square matrices that commute.
type matrices struct {
	localSeries
	size int
}

func (r matrices) Sum(s system.Sum[matrix]) matrix {
	sum := scalarMatrix(r.size, upoly.Trim([]uint32{s.Constant}))
	add := func(c uint32, m matrix) {
		sum = sum.each(func(a upoly.Poly, i, j int) upoly.Poly { return upoly.AddScaled(r.f, a, m[j][i], c) })
	}
	for _, m := range s.Linear {
		add(m.Coefficient, m.Value)
	}
	for _, m := range s.Products {
		add(m.Coefficient, r.product(m.Left, m.Right))
	}
	return sum
}
