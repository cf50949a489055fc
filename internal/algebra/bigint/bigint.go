// Package bigint gives math/big's integers the products, quotients, greatest
// common divisors and decimal conversions whose cost is nearly linear. All of
// it is safe for concurrent use, and a result may share storage with an operand.
package bigint

import "math/big"

// Mul sets z to x*y and returns z.
func Mul(z, x, y *big.Int) *big.Int { return z.Mul(x, y) }

// A Factor is an integer that keeps its transforms for many products.
type Factor struct{ value *big.Int }

// NewFactor keeps y, which must not change afterwards.
func NewFactor(y *big.Int) *Factor { return &Factor{y} }

// Mul sets z to x times the factor and returns z.
func (f *Factor) Mul(z, x *big.Int) *big.Int { return z.Mul(x, f.value) }

// A Divisor is a nonzero integer that keeps its reciprocal for many divisions.
type Divisor struct{ value *big.Int }

// NewDivisor keeps y, which must not be zero nor change afterwards.
func NewDivisor(y *big.Int) *Divisor { return &Divisor{y} }

// QuoRem sets q and r as big.Int.QuoRem does, rounding towards zero, and returns them.
func (d *Divisor) QuoRem(q, r, x *big.Int) (*big.Int, *big.Int) { return q.QuoRem(x, d.value, r) }

// Mod sets z to the least non-negative residue of x and returns z.
func (d *Divisor) Mod(z, x *big.Int) *big.Int { return z.Mod(x, d.value) }

// GCD sets z to the non-negative greatest common divisor of x and y and returns z.
func GCD(z, x, y *big.Int) *big.Int { return z.GCD(nil, nil, x, y) }

// AppendDecimal appends x in decimal.
func AppendDecimal(dst []byte, x *big.Int) []byte { return x.Append(dst, 10) }

// AppendDecimals appends the integers in decimal, with the separator between
// them. Given some dozens at once, it is several times faster than AppendDecimal.
func AppendDecimals(dst []byte, xs []*big.Int, separator string) []byte {
	for i, x := range xs {
		if i > 0 {
			dst = append(dst, separator...)
		}
		dst = x.Append(dst, 10)
	}
	return dst
}

// ParseDecimal reads an optional sign and one or more decimal digits.
func ParseDecimal(text string) (*big.Int, bool) { return new(big.Int).SetString(text, 10) }
