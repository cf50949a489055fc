package upoly

import (
	"math/bits"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/ntt"
	"github.com/geores/geores/internal/arith/vec"
)

// The length of the shorter factor up to which the quadratic product wins,
// against one transform and against three.
const (
	classicalCutoff       = 24
	classicalCutoffTriple = 96
)

// unbalancedRatio is the ratio of lengths from which the longer factor is cut.
const unbalancedRatio = 32

// Mul returns a b.
func Mul(f *field.Field, a, b Poly) Poly {
	if len(a) > len(b) {
		a, b = b, a
	}
	n := len(a) + len(b) - 1
	switch {
	case len(a) == 0:
		return nil
	case len(a) <= classicalCutoff || len(a) <= classicalCutoffTriple && n > ntt.MaxLen(f.P):
		return mulClassical(f, a, b)
	case n > ntt.TripleLen || len(b) > unbalancedRatio*len(a):
		return mulInParts(f, a, b)
	}
	c := NewCyclic(f, n)
	s := c.Transform(b)
	defer Recycle(s)
	return c.Times(a, s)[:n]
}

// mulInParts cuts the longer factor b, so that shorter transforms serve.
func mulInParts(f *field.Field, a, b Poly) Poly {
	length := min(ntt.Len(4*len(a))-len(a), (len(b)+1)/2)
	product := make(Poly, len(a)+len(b)-1)
	for start := 0; start < len(b); start += length {
		part := Mul(f, a, b.High(start).Low(length))
		f.Vec.Add(product[start:][:len(part)], product[start:], part)
		Recycle(part)
	}
	return product
}

// mulClassical combines shifted copies of b, so that each coefficient is
// reduced once. The length of a is at most classicalCutoffTriple.
func mulClassical(f *field.Field, a, b Poly) Poly {
	n := len(a) + len(b) - 1
	width := vec.WholeTiles(n)
	product, padded := Borrow(width), Borrow(width+len(a))
	defer Recycle(padded)
	clear(padded)
	copy(padded[len(a):], b)
	var rows [classicalCutoffTriple][]uint32
	for i := range a {
		rows[i] = padded[len(a)-i:]
	}
	f.Vec.Combine(product, a, rows[:len(a)])
	return product[:n]
}

// MulLow returns a b modulo T^n.
func MulLow(f *field.Field, a, b Poly, n int) Poly { return Mul(f, a.Low(n), b.Low(n)).Low(n) }

// Pow returns a to the power e, which is not negative.
func Pow(f *field.Field, a Poly, e int) Poly {
	power := Poly{1}
	for i := bits.Len(uint(e)) - 1; i >= 0; i-- {
		if power = Mul(f, power, power); e>>i&1 == 1 {
			power = Mul(f, power, a)
		}
	}
	return power
}
