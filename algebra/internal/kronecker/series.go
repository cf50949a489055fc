package kronecker

import (
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// A series is the ring F_p[t, Y]/(t^precision, q), where q = Y^degree + tail.
// An element is stored as a Poly in rows: the coefficient of t^k Y^j is at
// k*degree + j. So sums, truncations and shifts in t are those of polynomials.
// Products spread the rows out until they cannot overlap (Kronecker's
// substitution), and are reduced by Barrett's method.
type series struct {
	f                 *field.Field
	degree, precision int
	// reciprocal is the quotient of Y^(2 degree - 1) by q.
	tail, reciprocal upoly.Poly
	// wide holds spread products, and narrow those whose rows may overlap.
	wide, narrow                        *upoly.Cyclic
	reciprocalSpectrum, modulusSpectrum upoly.Spectrum
}

func newSeries(f *field.Field, tail upoly.Poly, degree, precision int) *series {
	s := &series{f: f, degree: degree, tail: tail}
	s.reciprocal = s.invertModulus(precision)
	return s.at(precision)
}

// invertModulus returns the reciprocal. It is the inverse of q div Y for the
// product (a b) div Y^(degree-1), and Newton's iteration in t finds it.
func (s *series) invertModulus(precision int) upoly.Poly {
	f, d := s.f, s.degree
	if precision == 1 {
		power := make(upoly.Poly, 2*d)
		power[2*d-1] = 1
		return upoly.Div(f, power, append(s.tail.Padded(d), 1))
	}
	x := s.invertModulus((precision + 1) / 2)
	step := s.sized(precision)
	top := step.columns(s.tail, d, 1, d-1, d).Padded(d * precision)
	top[d-1] = 1
	xs := step.Transform(x)
	upper := func(a upoly.Poly) upoly.Poly {
		return step.columns(step.wide.Times(step.spread(a), xs), 2*d-1, d-1, d, d)
	}
	return upoly.Sub(f, upoly.Add(f, x, x), upper(upper(top)))
}

// sized returns a ring of the given precision that can multiply, but not reduce.
func (s *series) sized(precision int) *series {
	d := s.degree
	return &series{
		f: s.f, degree: d, precision: precision,
		tail: s.tail.Low(d * precision), reciprocal: s.reciprocal.Low(d * precision),
		wide: upoly.NewCyclic(s.f, (2*precision-1)*(2*d-1)), narrow: upoly.NewCyclic(s.f, 2*precision*d),
	}
}

// at returns the same ring at a precision that is no higher.
func (s *series) at(precision int) *series {
	lower := s.sized(precision)
	modulus := lower.tail.Padded(max(len(lower.tail), s.degree+1))
	modulus[s.degree] = s.f.Add(modulus[s.degree], 1)
	lower.reciprocalSpectrum, lower.modulusSpectrum = lower.Transform(lower.reciprocal), lower.narrow.Transform(modulus)
	return lower
}

// columns copies count columns of a, from column first on, into rows of another
// stride. It drops the rows beyond the precision.
func (s *series) columns(a upoly.Poly, stride, first, count, newStride int) upoly.Poly {
	rows := min(s.precision, (len(a)+stride-1)/stride)
	out := upoly.Borrow(rows * newStride)
	for k := range rows {
		row := out[k*newStride:][:newStride]
		clear(row[copy(row[:count], a.High(k*stride+first)):])
	}
	return upoly.Trim(out)
}

// spread gives the rows of an element the length of those of a product.
func (s *series) spread(a upoly.Poly) upoly.Poly {
	return s.columns(a, s.degree, 0, s.degree, 2*s.degree-1)
}

func (s *series) Field() *field.Field { return s.f }

// Transform takes an element of this precision or of a higher one.
func (s *series) Transform(a upoly.Poly) upoly.Spectrum {
	spread := s.spread(a)
	defer upoly.Recycle(spread)
	return s.wide.Transform(spread)
}

func (s *series) Dot(as, bs []upoly.Spectrum) upoly.Poly {
	d, stride, length := s.degree, 2*s.degree-1, s.degree*s.precision
	product := s.wide.Dot(as, bs)
	defer upoly.Recycle(product)
	high := s.columns(product, stride, d, d-1, stride)
	if len(high) == 0 {
		return s.columns(product, stride, 0, d, d)
	}
	estimate := s.wide.Times(high, s.reciprocalSpectrum)
	quotient := s.columns(estimate, stride, d-1, d-1, d)
	// The remainder fits its rows, so it may be computed with t = Y^degree.
	multiple, remainder := s.narrow.Times(quotient, s.modulusSpectrum), make([]uint32, length+d)
	s.f.Vec.Sub(remainder[:length], remainder, multiple)
	for _, buffer := range [...][]uint32{high, estimate, quotient, multiple} {
		upoly.Recycle(buffer)
	}
	for k := range s.precision {
		row := remainder[k*d:][:stride]
		s.f.Vec.Add(row, row, product[k*stride:])
	}
	return upoly.Trim(remainder[:length])
}

// derivative returns the derivative of the element a in Y.
func (s *series) derivative(a upoly.Poly) upoly.Poly {
	d := s.degree
	out := make([]uint32, d*s.precision)
	for k := range s.precision {
		copy(out[k*d:], upoly.Derivative(s.f, a.High(k*d).Low(d)))
	}
	return upoly.Trim(out)
}

// modulusDerivative returns the derivative of q in Y.
func (s *series) modulusDerivative() upoly.Poly {
	leading := make(upoly.Poly, s.degree)
	leading[s.degree-1] = uint32(s.degree)
	return upoly.Add(s.f, s.derivative(s.tail), leading)
}

// shifted returns a + c t^k b, for elements a and b.
func (s *series) shifted(a upoly.Poly, c uint32, k int, b upoly.Poly) upoly.Poly {
	start := k * s.degree
	sum := a.Padded(max(len(a), start+len(b)))
	s.f.Vec.AddScaled(sum[start:][:len(b)], b, c)
	return upoly.Trim(sum)
}
