package upoly

import (
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

const (
	// newtonDivisionCutoff is the length that both the quotient and the divisor
	// must reach for a series inverse to beat long division.
	newtonDivisionCutoff = 128
	// newtonInverseCutoff is the precision up to which a series is inverted one
	// coefficient at a time.
	newtonInverseCutoff = 32
)

// DivRem returns the quotient and the remainder of a by b, which is not zero.
func DivRem(f *field.Field, a, b Poly) (q, r Poly) {
	n := len(a) - b.Degree()
	if min(n, len(b)) < newtonDivisionCutoff {
		q = make(Poly, max(n, 0))
		return q, divideInPlace(f, q, slices.Clone(a), b)
	}
	q = Div(f, a, b)
	// The remainder is shorter than b, so it survives wrapping at that length.
	c := NewCyclic(f, b.Degree())
	r = c.fold(a)
	f.Vec.Sub(r, r, c.Times(q, c.Transform(b)))
	return q, Trim(r)
}

// Div returns the quotient of a by b, which is not zero.
func Div(f *field.Field, a, b Poly) Poly {
	n := len(a) - b.Degree()
	if n <= 0 {
		return nil
	}
	// Only the top n coefficients of each matter.
	drop := max(len(b)-n, 0)
	a, b = a.High(drop), b.High(drop)
	if len(b) < newtonDivisionCutoff {
		q := make(Poly, n)
		divideInPlace(f, q, slices.Clone(a), b)
		return q
	}
	return MulLow(f, a.Reverse(len(a)), SeriesInverse(f, b.Reverse(len(b)), n), n).Reverse(n)
}

// Rem returns the remainder of a by b, which is not zero.
func Rem(f *field.Field, a, b Poly) Poly {
	_, r := DivRem(f, a, b)
	return r
}

// divideInPlace is long division. It fills q, whose length is that of the
// quotient, and returns the remainder in the memory of a.
func divideInPlace(f *field.Field, q []uint32, a, b Poly) Poly {
	d, inverse := b.Degree(), uint32(1)
	if b[d] != 1 && len(q) > 0 {
		inverse = f.Inv(b[d])
	}
	for i := len(q) - 1; i >= 0; i-- {
		if q[i] = f.Mul(a[i+d], inverse); q[i] != 0 {
			f.Vec.AddScaled(a[i:i+d], b[:d], f.Neg(q[i]))
		}
	}
	return a.Low(d)
}

// SeriesInverse returns 1/a modulo T^n. The constant term of a is not zero.
func SeriesInverse(f *field.Field, a Poly, n int) Poly {
	if n <= newtonInverseCutoff {
		return seriesInverseClassical(f, a, n)
	}
	// If a x = 1 + T^k e, then x - T^k x e is right to twice the precision.
	// What wraps around in a x lands below T^k.
	k := (n + 1) / 2
	x := SeriesInverse(f, a, k)
	c := NewCyclic(f, n)
	xs := c.Transform(x)
	e := c.Times(a.Low(n), xs)[k:n]
	inverse := x.Padded(n)
	f.Vec.Sub(inverse[k:], inverse[k:], c.Times(e, xs)[:n-k])
	return Trim(inverse)
}

func seriesInverseClassical(f *field.Field, a Poly, n int) Poly {
	reversed := a.Padded(n)
	slices.Reverse(reversed)
	inverse, c := make([]uint32, n), f.Inv(a[0])
	for i := range inverse {
		if i == 0 {
			inverse[0] = c
			continue
		}
		inverse[i] = f.Mul(f.Neg(c), f.Vec.Dot(inverse[:i], reversed[n-1-i:n-1]))
	}
	return Trim(inverse)
}
