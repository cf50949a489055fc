package roots

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/geores/geores/internal/arith/bigint"
)

// Sizes are powers of two, and known by their exponents. That of zero is
// nothing, which leaves room for a few sums.
const nothing = math.MinInt / 8

// A point is the complex number (re + i*im) * 2^exp. Its integers never change.
type point struct {
	re, im *big.Int
	exp    int
}

var zero, one, minusOne = new(big.Int), big.NewInt(1), big.NewInt(-1)

func realPoint(m *big.Int, exp int) point { return point{m, zero, exp} }

// shifted returns x * 2^by, rounded down.
func shifted(x *big.Int, by int) *big.Int { return shift(new(big.Int), x, by) }

// below returns an e with 2^e <= |z| < 2^(e+2).
func (z point) below() int {
	if length := max(z.re.BitLen(), z.im.BitLen()); length > 0 {
		return length - 1 + z.exp
	}
	return nothing
}

// above returns an e with |z| < 2^e.
func (z point) above() int { return z.below() + 2 }

// at returns z with the given exponent, each part rounded down.
func (z point) at(exp int) point {
	return point{shifted(z.re, z.exp-exp), shifted(z.im, z.exp-exp), exp}
}

func (z point) minus(w point) point {
	exp := min(z.exp, w.exp)
	z, w = z.at(exp), w.at(exp)
	return point{z.re.Sub(z.re, w.re), z.im.Sub(z.im, w.im), exp}
}

func (z point) times(w point) point {
	re := bigint.Product(z.re, w.re)
	if z.im.Sign() == 0 && w.im.Sign() == 0 {
		return realPoint(re, z.exp+w.exp)
	}
	im := bigint.Product(z.re, w.im)
	return point{re.Sub(re, bigint.Product(z.im, w.im)), im.Add(im, bigint.Product(z.im, w.re)), z.exp + w.exp}
}

func (z point) conjugate() point { return point{z.re, new(big.Int).Neg(z.im), z.exp} }

// short returns z with a relative error below 2^(1-bits), and few more bits than that.
func (z point) short(bits int) point {
	if exp := z.below() - bits; exp > z.exp {
		return z.at(exp)
	}
	return z
}

// over returns z/w, for w not 0, within 2^(exp+1).
func (z point) over(w point, exp int) point {
	if z.below() == nothing {
		return point{zero, zero, exp}
	}
	re, im, norm := z.re, z.im, w.re
	if w.im.Sign() != 0 {
		re, im, norm = bigint.Product(z.re, w.re), bigint.Product(z.im, w.re), bigint.Product(w.re, w.re)
		re.Add(re, bigint.Product(z.im, w.im))
		im.Sub(im, bigint.Product(z.re, w.im))
		norm.Add(norm, bigint.Product(w.im, w.im))
	}
	by := z.exp - w.exp - exp
	re, im, norm = shifted(re, max(by, 0)), shifted(im, max(by, 0)), shifted(norm, max(-by, 0))
	return point{re.Quo(re, norm), im.Quo(im, norm), exp}
}

// A ball holds an unknown number within 2^err of its centre.
type ball struct {
	point
	err int
}

// accuracy returns the number of leading bits that are certain. If it is
// positive, the ball excludes zero.
func (b ball) accuracy() int {
	if b.below() == nothing {
		return nothing
	}
	return b.below() - b.err
}

// A logarithm is a base-2 logarithm in fixed point. It serves where a whole
// exponent, multiplied by a degree, would be too coarse.
type logarithm int64

const logFraction = 16 // bits

func wholeLog(e int) logarithm   { return logarithm(e) << logFraction }
func (l logarithm) floor() int   { return int(l >> logFraction) }
func (l logarithm) ceiling() int { return -(-l).floor() }

// logSlack is the most by which logAbove exceeds the truth.
const logSlack = 4

// logAbove bounds the logarithm of |z| + 2^err from above; z must not be zero.
// If err is nothing, the bound is within logSlack.
func logAbove(z point, err int) logarithm {
	const leading = 30
	unit := max(z.below(), err) + 1 - leading
	margin := int64(1) + int64(1)<<max(err-unit, 0)
	var top big.Int
	re := shift(&top, z.re, z.exp-unit).Int64()
	im := shift(&top, z.im, z.exp-unit).Int64()
	re, im = max(re, -re)+margin, max(im, -im)+margin
	norm := uint64(re*re) + uint64(im*im)
	// Each squaring of the mantissa, in [1, 2), gives one more bit.
	whole := bits.Len64(norm) - 1
	l, mantissa := logarithm(whole), norm<<(63-whole)
	for range logFraction - 1 {
		mantissa, _ = bits.Mul64(mantissa, mantissa)
		if l *= 2; mantissa>>63 == 1 {
			l++
		} else {
			mantissa *= 2
		}
	}
	return l + 2 + wholeLog(unit)
}

// ceilLog returns the least e with n <= 2^e, for a positive n.
func ceilLog(n int) int { return bits.Len(uint(n - 1)) }

// rat returns m * 2^exp. It needs no gcd.
func rat(m *big.Int, exp int) *big.Rat {
	if m.Sign() == 0 {
		return new(big.Rat)
	}
	twos := max(0, min(int(m.TrailingZeroBits()), -exp))
	r := new(big.Rat).SetInt(shifted(m, max(exp, 0)-twos))
	r.Denom().Lsh(one, uint(max(-exp, 0)-twos))
	return r
}

// plusMultiple returns a + c*b. It needs no gcd if their denominators are powers of two.
func plusMultiple(a *big.Rat, c *big.Int, b *big.Rat) *big.Rat {
	i, j := a.Denom().BitLen()-1, b.Denom().BitLen()-1
	if int(a.Denom().TrailingZeroBits()) != i || int(b.Denom().TrailingZeroBits()) != j {
		term := new(big.Rat).SetInt(c)
		return term.Add(a, term.Mul(term, b))
	}
	twos := max(i, j)
	sum := shifted(a.Num(), twos-i)
	return rat(sum.Add(sum, shifted(bigint.Product(c, b.Num()), twos-j)), -twos)
}
