package expr

import (
	"encoding/binary"
	"math"
	"math/big"

	"github.com/geores/geores/internal/arith/bigint"
)

// Rationals are shared freely, so nothing modifies one. The operations here
// avoid those of big.Rat, which allocate much and take quadratic time.
var (
	Zero     = big.NewRat(0, 1)
	One      = big.NewRat(1, 1)
	minusOne = big.NewRat(-1, 1)
)

// Integer returns n as a rational.
func Integer(n *big.Int) *big.Rat {
	r := new(big.Rat)
	r.Num().Set(n)
	return r
}

// coprime returns above/below, for coprime integers with below positive.
func coprime(above, below *big.Int) *big.Rat {
	r := new(big.Rat).SetInt(above)
	r.Denom().Set(below)
	return r
}

// fraction returns above/below, for positive below.
func fraction(above, below *big.Int) *big.Rat {
	common := bigint.GCD(new(big.Int), above, below)
	return coprime(quotient(above, common), quotient(below, common))
}

func quotient(a, b *big.Int) *big.Int {
	if b.IsInt64() {
		return new(big.Int).Quo(a, b)
	}
	q, _ := bigint.NewDivisor(b).QuoRem(new(big.Int), new(big.Int), a)
	return q
}

func power(a *big.Int, e int) *big.Int {
	if e == 0 {
		return big.NewInt(1)
	}
	result := power(a, e/2)
	if bigint.Mul(result, result, result); e%2 == 1 {
		bigint.Mul(result, result, a)
	}
	return result
}

// Decimal returns digits * 10^scale. Without digits that is zero.
func Decimal(digits []byte, scale int) *big.Rat {
	n, ok := bigint.ParseDecimal(string(digits))
	switch ten := big.NewInt(10); {
	case !ok:
		return Zero
	case scale >= 0:
		return Integer(bigint.Product(n, power(ten, scale)))
	case (digits[len(digits)-1]-'0')%5 != 0:
		twos, below := min(n.TrailingZeroBits(), uint(-scale)), power(ten, -scale)
		return coprime(n.Rsh(n, twos), below.Rsh(below, twos))
	default:
		return fraction(n, power(ten, -scale))
	}
}

// IsOne reports whether a is 1.
func IsOne(a *big.Rat) bool { return a.IsInt() && a.Num().IsInt64() && a.Num().Int64() == 1 }

// Bits returns the length of the numerator or the denominator, whichever is longer.
func Bits(a *big.Rat) int {
	if a.IsInt() {
		return a.Num().BitLen()
	}
	return max(a.Num().BitLen(), a.Denom().BitLen())
}

// Log2 returns the logarithm of |n| to about the precision of a float64, and 0 for zero.
func Log2(n *big.Int) float64 {
	shift := max(n.BitLen()-62, 0)
	head := new(big.Int).Rsh(n, uint(shift))
	return math.Log2(max(math.Abs(float64(head.Int64())), 1)) + float64(shift)
}

// Neg returns -a.
func Neg(a *big.Rat) *big.Rat {
	switch {
	case IsOne(a):
		return minusOne
	case a.IsInt():
		r := Integer(a.Num())
		r.Num().Neg(r.Num())
		return r
	}
	return new(big.Rat).Neg(a)
}

// Add returns a + b.
func Add(a, b *big.Rat) *big.Rat {
	if a.IsInt() && b.IsInt() {
		r := new(big.Rat)
		r.Num().Add(a.Num(), b.Num())
		return r
	}
	// Only a factor of both denominators can cancel (Henrici).
	shared := bigint.GCD(new(big.Int), a.Denom(), b.Denom())
	left, right := quotient(a.Denom(), shared), quotient(b.Denom(), shared)
	above := bigint.Product(a.Num(), right)
	above.Add(above, bigint.Product(b.Num(), left))
	common := bigint.GCD(new(big.Int), above, shared)
	return coprime(quotient(above, common), bigint.Product(left, quotient(b.Denom(), common)))
}

// Mul returns a * b.
func Mul(a, b *big.Rat) *big.Rat {
	switch {
	case IsOne(a):
		return b
	case IsOne(b):
		return a
	case a.IsInt() && b.IsInt():
		r := new(big.Rat)
		bigint.Mul(r.Num(), a.Num(), b.Num())
		return r
	}
	a, b = fraction(a.Num(), b.Denom()), fraction(b.Num(), a.Denom())
	return coprime(bigint.Product(a.Num(), b.Num()), bigint.Product(a.Denom(), b.Denom()))
}

// Pow returns a^e, for e >= 0.
func Pow(a *big.Rat, e int) *big.Rat { return coprime(power(a.Num(), e), power(a.Denom(), e)) }

// Primitive returns the positive multiple of s whose coefficients are coprime
// integers, or s itself if so many denominators differ that it would be far longer.
func (s Sum) Primitive() Sum {
	const mostAddedBits, addedPerTerm = 1 << 26, 256
	above, below := new(big.Int), big.NewInt(1)
	for _, t := range s {
		if above.BitLen() != 1 {
			bigint.GCD(above, above, t.Coefficient.Num())
		}
		if t.Coefficient.IsInt() {
			continue
		}
		d := t.Coefficient.Denom()
		below = bigint.Product(below, quotient(d, bigint.GCD(new(big.Int), below, d)))
		if (below.BitLen()-addedPerTerm)*len(s) > mostAddedBits {
			return s
		}
	}
	if above.BitLen() <= 1 && below.BitLen() == 1 {
		return s
	}
	scaled := make(Sum, len(s))
	for i, t := range s {
		c := bigint.Product(quotient(t.Coefficient.Num(), above), quotient(below, t.Coefficient.Denom()))
		scaled[i] = Term{Integer(c), t.Monomial}
	}
	return scaled
}

// AppendRat appends a prefix-free encoding of a, the same on every machine.
func AppendRat(data []byte, a *big.Rat) []byte {
	data = appendMagnitude(append(data, byte(a.Sign())), a.Num())
	if a.IsInt() {
		return append(data, 0)
	}
	return appendMagnitude(data, a.Denom())
}

func appendMagnitude(data []byte, n *big.Int) []byte {
	size := (n.BitLen() + 7) / 8
	data = append(binary.AppendUvarint(data, uint64(size)), make([]byte, size)...)
	n.FillBytes(data[len(data)-size:])
	return data
}
