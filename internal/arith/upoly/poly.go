// Package upoly computes with dense polynomials in one variable T over a prime
// field, and in their quotient rings. Any prime below 2^31 will do.
//
// No function changes its arguments or returns memory shared with them, unless
// it says so. All types are safe for concurrent use.
package upoly

import (
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

// A Poly lists residues from the constant term up. The last one is not zero,
// so the zero polynomial is empty.
type Poly []uint32

// Trim returns the polynomial with the given coefficients, sharing their memory.
func Trim(coefficients []uint32) Poly {
	n := len(coefficients)
	for n > 0 && coefficients[n-1] == 0 {
		n--
	}
	return coefficients[:n]
}

// Random returns a uniformly random polynomial of degree below n.
func Random(f *field.Field, n int, rng *rand.Rand) Poly {
	a := make([]uint32, n)
	for i := range a {
		a[i] = f.Random(rng)
	}
	return Trim(a)
}

// Degree returns the degree of a, which is -1 for zero.
func (a Poly) Degree() int { return len(a) - 1 }

// Coefficient returns the coefficient of T^i, for any i.
func (a Poly) Coefficient(i int) uint32 {
	if i < 0 || i >= len(a) {
		return 0
	}
	return a[i]
}

// Lead returns the leading coefficient of a, or 0 if a is zero.
func (a Poly) Lead() uint32 { return a.Coefficient(len(a) - 1) }

// Padded returns a copy of the first n coefficients of a.
func (a Poly) Padded(n int) []uint32 {
	padded := make([]uint32, n)
	copy(padded, a)
	return padded
}

// Low returns a modulo T^n, sharing its memory.
func (a Poly) Low(n int) Poly { return Trim(a[:min(n, len(a))]) }

// High returns the quotient of a by T^n, sharing its memory.
func (a Poly) High(n int) Poly { return a[min(n, len(a)):] }

// Reverse returns T^(n-1) a(1/T), for a of degree below n.
func (a Poly) Reverse(n int) Poly {
	reversed := a.Padded(n)
	slices.Reverse(reversed)
	return Trim(reversed)
}

// Add returns a + b.
func Add(f *field.Field, a, b Poly) Poly {
	sum := a.Padded(max(len(a), len(b)))
	f.Vec.Add(sum[:len(b)], sum[:len(b)], b)
	return Trim(sum)
}

// Sub returns a - b.
func Sub(f *field.Field, a, b Poly) Poly {
	difference := a.Padded(max(len(a), len(b)))
	f.Vec.Sub(difference[:len(b)], difference[:len(b)], b)
	return Trim(difference)
}

// AddScaled returns a + c b.
func AddScaled(f *field.Field, a, b Poly, c uint32) Poly {
	sum := a.Padded(max(len(a), len(b)))
	f.Vec.AddScaled(sum[:len(b)], b, c)
	return Trim(sum)
}

// Scale returns c a.
func Scale(f *field.Field, a Poly, c uint32) Poly {
	scaled := make([]uint32, len(a))
	f.Vec.Scale(scaled, a, c)
	return Trim(scaled)
}

// Neg returns -a.
func Neg(f *field.Field, a Poly) Poly { return Sub(f, nil, a) }

// Monic returns a divided by its leading coefficient; zero stays zero.
func Monic(f *field.Field, a Poly) Poly {
	if len(a) == 0 {
		return nil
	}
	return Scale(f, a, f.Inv(a.Lead()))
}

// Derivative returns da/dT.
func Derivative(f *field.Field, a Poly) Poly {
	derivative := make([]uint32, len(a.High(1)))
	exponent := uint32(0)
	for i := range derivative {
		exponent = f.Add(exponent, 1)
		derivative[i] = exponent
	}
	f.Vec.Mul(derivative, derivative, a.High(1))
	return Trim(derivative)
}

// Evaluate returns a(x).
func Evaluate(f *field.Field, a Poly, x uint32) uint32 {
	value := uint32(0)
	for _, c := range slices.Backward(a) {
		value = f.Add(f.Mul(value, x), c)
	}
	return value
}

// Accumulate adds c a to sum, in its memory if it is long enough, and returns it
// untrimmed.
func Accumulate(f *field.Field, sum, a Poly, c uint32) Poly {
	if c == 0 {
		return sum
	}
	if len(sum) < len(a) {
		longer := Borrow(len(a))
		clear(longer[copy(longer, sum):])
		sum = longer
	}
	f.Vec.AddScaled(sum[:len(a)], a, c)
	return sum
}
