// Package zpoly computes with polynomials over the integers, and over Q as such
// polynomials over one denominator. It factors them too.
//
// Its integers are replaced and never changed, so results share them with operands.
package zpoly

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// A Poly lists coefficients, the constant term first, with no zero at the end.
type Poly = []*big.Int

var zero, one = big.NewInt(0), big.NewInt(1)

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
		d[j] = bigint.Product(a[j+1], big.NewInt(int64(j+1)))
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

// Sub returns a - b.
func Sub(a, b Poly) Poly {
	difference := append(slices.Clone(a), zeros(max(len(b)-len(a), 0))...)
	for i, c := range b {
		difference[i] = new(big.Int).Sub(difference[i], c)
	}
	return Trim(difference)
}

// Scale returns c a.
func Scale(a Poly, c *big.Int) Poly {
	if IsOne(c) {
		return slices.Clone(a)
	}
	factor := bigint.NewFactor(c)
	return each(a, func(x *big.Int) *big.Int { return factor.Mul(new(big.Int), x) })
}

// Product returns the product of the factors, which is 1 if there are none.
func Product(factors []Poly) Poly { return balancedProduct(factors, Mul) }

func balancedProduct(factors []Poly, mul func(a, b Poly) Poly) Poly {
	switch half := len(factors) / 2; len(factors) {
	case 0:
		return Poly{one}
	case 1:
		return factors[0]
	default:
		return mul(balancedProduct(factors[:half], mul), balancedProduct(factors[half:], mul))
	}
}

// Height returns the length in bits of the longest coefficient.
func Height(a Poly) (most int) {
	for _, c := range a {
		most = max(most, c.BitLen())
	}
	return most
}

// Lead returns the leading coefficient of a, which is not zero.
func Lead(a Poly) *big.Int { return a[len(a)-1] }

// Primitive returns the multiple of a with coprime coefficients and a positive
// leading one. Zero stays zero.
func Primitive(a Poly) Poly {
	if len(a) == 0 {
		return nil
	}
	content := Content(new(big.Int).Abs(Lead(a)), a)
	if Lead(a).Sign() < 0 {
		content = new(big.Int).Neg(content)
	} else if IsOne(content) {
		return a
	}
	divisor := bigint.NewDivisor(content)
	return each(a, func(c *big.Int) *big.Int {
		q, _ := divisor.QuoRem(new(big.Int), new(big.Int), c)
		return q
	})
}

// Mod returns the image of a over a prime field.
func Mod(f *field.Field, a Poly) upoly.Poly {
	image := make([]uint32, len(a))
	for i, c := range a {
		image[i] = f.FromBig(c)
	}
	return upoly.Trim(image)
}

// Compare orders polynomials by degree, then by their coefficients from the top.
func Compare(a, b Poly) int {
	order := cmp.Compare(len(a), len(b))
	for i := len(a) - 1; i >= 0 && order == 0; i-- {
		order = a[i].Cmp(b[i])
	}
	return order
}

func degree(a Poly) int { return len(a) - 1 }

// zeros returns n integers of their own.
func zeros(n int) []*big.Int { return FromWords(make([]uint32, n)) }

// each applies a function to the coefficients.
func each(a Poly, change func(*big.Int) *big.Int) Poly {
	b := make(Poly, len(a))
	for i, c := range a {
		b[i] = change(c)
	}
	return Trim(b)
}

// low returns a modulo T^n.
func low(a Poly, n int) Poly { return Trim(a[:min(n, len(a))]) }

// reverse returns the first n coefficients of a, backwards and untrimmed.
func reverse(a Poly, n int) []*big.Int {
	reversed := slices.Repeat(Poly{zero}, n)
	copy(reversed, a)
	slices.Reverse(reversed)
	return reversed
}
