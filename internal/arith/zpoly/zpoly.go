// Package zpoly computes with polynomials over the integers, and over Q as such
// polynomials over one denominator.
//
// Its integers are replaced and never changed, so results share them with operands.
package zpoly

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
)

// A Poly lists coefficients, the constant term first, with no zero at the end.
type Poly = []*big.Int

var one = big.NewInt(1)

// IsOne reports whether a is 1.
func IsOne(a *big.Int) bool { return a.IsInt64() && a.Int64() == 1 }

// FromWords returns machine integers as big ones.
func FromWords[T uint32 | int64](small []T) []*big.Int {
	values := make([]big.Int, len(small))
	pointers := make([]*big.Int, len(small))
	for i, a := range small {
		pointers[i] = values[i].SetInt64(int64(a))
	}
	return pointers
}

// Equal reports whether two lists hold the same integers.
func Equal(a, b []*big.Int) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

// Trim drops the zeros at the end.
func Trim(a []*big.Int) Poly {
	for len(a) > 0 && a[len(a)-1].Sign() == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// InField returns the least residues of integers or, in characteristic 0, the integers themselves.
func InField(a []*big.Int, characteristic uint32) []*big.Int {
	if characteristic == 0 {
		return a
	}
	modulus, reduced := big.NewInt(int64(characteristic)), make([]*big.Int, len(a))
	for i, c := range a {
		reduced[i] = new(big.Int).Mod(c, modulus)
	}
	return reduced
}

// Derivative returns that of a polynomial other than zero.
func Derivative(a Poly) Poly {
	d := make(Poly, len(a)-1)
	for j := range d {
		d[j] = product(a[j+1], big.NewInt(int64(j+1)))
	}
	return d
}

// Add returns a + b.
func Add(a, b Poly) Poly {
	if len(a) < len(b) {
		a, b = b, a
	}
	sum := slices.Clone(a)
	for i, c := range b {
		sum[i] = new(big.Int).Add(sum[i], c)
	}
	return Trim(sum)
}

// Mul evaluates at a power of two so large that the product's coefficients can
// be read off its value (Kronecker's substitution).
func Mul(a, b Poly) Poly {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) == 0 {
		return nil
	}
	c := make(Poly, len(a)+len(b)-1)
	switch {
	case len(b) > 1:
		width := uint(Height(a) + Height(b) + bits.Len(uint(len(b))) + 2)
		unpack(c, product(pack(a, width), pack(b, width)), width)
	case IsOne(b[0]):
		copy(c, a)
	default:
		factor := bigint.NewFactor(b[0])
		for i := range c {
			c[i] = factor.Mul(new(big.Int), a[i])
		}
	}
	return c
}

// Height returns the length in bits of the longest coefficient.
func Height(a Poly) (most int) {
	for _, c := range a {
		most = max(most, c.BitLen())
	}
	return most
}

// pack returns a(2^width).
func pack(a []*big.Int, width uint) *big.Int {
	if len(a) == 1 {
		return a[0]
	}
	half := len(a) / 2
	value := new(big.Int).Lsh(pack(a[half:], width), uint(half)*width)
	return value.Add(value, pack(a[:half], width))
}

// unpack undoes pack, for coefficients below 2^(width-2) in absolute value.
func unpack(a []*big.Int, value *big.Int, width uint) {
	if len(a) == 1 {
		a[0] = value
		return
	}
	half := len(a) / 2
	shift := uint(half) * width
	high := new(big.Int).Rsh(value, shift-1)
	high.Rsh(high.Add(high, one), 1) // value / 2^shift, rounded to the nearest
	low := new(big.Int).Lsh(high, shift)
	unpack(a[:half], new(big.Int).Set(low.Sub(value, low)), width)
	unpack(a[half:], high, width)
}
