// Package posed gives the roots of an answer in the unknowns of its text: an
// angle as an angle, and without the unknowns that were added.
package posed

import (
	"math"
	"math/big"

	"github.com/geores/geores/internal/result"
)

// Names lists the unknowns.
func Names(a *result.Answer) (names []string) {
	for _, u := range a.Unknowns() {
		names = append(names, u.Name)
	}
	return names
}

// Box encloses each unknown at a root.
func Box(a *result.Answer, root result.Root) (box []result.Enclosure) {
	if a.Conditions == nil {
		return root.Box
	}
	for _, u := range a.Conditions.Unknowns {
		x := root.Box[u.Variable]
		if u.Angle {
			x.Re = angle(x.Re, root.Box[u.Variable+1].Re, a.Precision)
		}
		box = append(box, x)
	}
	return box
}

// angle encloses the one in (-pi, pi] with the given cosine and sine. Each has
// one sign or is zero, so the angle is monotone in each, and extreme at two corners.
func angle(cos, sin result.Interval, precision int) result.Interval {
	if sin.IsZero() && cos.Low.Sign() > 0 {
		return sin
	}
	if sin.Low.Sign() > 0 {
		cos.Low, cos.High = cos.High, cos.Low
	}
	if cos.Low.Sign() < 0 {
		sin.Low, sin.High = sin.High, sin.Low
	}
	// Fewer than 2^32 roundings, none of which cancels, cost less than half the guard bits.
	const guard = 96
	bits := uint(precision + guard)
	outwards := func(x *big.Float, direction int) *big.Rat {
		margin := new(big.Float).SetMantExp(big.NewFloat(float64(direction)), x.MantExp(nil)-precision-guard/2)
		end, _ := x.Add(x, margin).Rat(nil)
		return end
	}
	return result.Interval{Low: outwards(atan2(sin.Low, cos.Low, bits), -1), High: outwards(atan2(sin.High, cos.High, bits), 1)}
}

// atan2 returns the argument of x + iy, which is not a positive real number.
// Adding |z| to z halves its argument; that is repeated until Gregory's series is short.
func atan2(y, x *big.Rat, bits uint) *big.Float {
	number := func() *big.Float { return new(big.Float).SetPrec(bits) }
	re, im, halvings := number().SetRat(x), number().SetRat(y), 4+int(math.Sqrt(float64(bits))/2)
	for range halvings {
		size := number().Mul(re, re)
		size.Sqrt(size.Add(size, number().Mul(im, im)))
		switch {
		case re.Sign() >= 0:
			re.Add(re, size)
		case im.Sign() >= 0: // the same direction, without the cancellation
			re, im = im, size.Sub(size, re)
		default:
			re, im = im.Neg(im), size.Sub(re, size)
		}
	}
	power := number().Quo(im, re)
	sum, ratio := number().Set(power), number().Mul(power, power)
	ratio.Neg(ratio)
	for k := int64(3); power.MantExp(nil) > sum.MantExp(nil)-int(bits); k += 2 {
		sum.Add(sum, number().Quo(power.Mul(power, ratio), number().SetInt64(k)))
	}
	return sum.SetMantExp(sum, halvings)
}
