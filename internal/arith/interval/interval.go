// Package interval encloses real numbers between floating-point ends, which
// are rounded outwards.
package interval

import "math/big"

// An Interval is closed. Its ends are never changed.
type Interval struct{ Low, High *big.Float }

// An Arithmetic rounds to so many bits.
type Arithmetic uint

func (a Arithmetic) down() *big.Float {
	return new(big.Float).SetPrec(uint(a)).SetMode(big.ToNegativeInf)
}
func (a Arithmetic) up() *big.Float {
	return new(big.Float).SetPrec(uint(a)).SetMode(big.ToPositiveInf)
}

// Between encloses the numbers from low to high.
func (a Arithmetic) Between(low, high *big.Rat) Interval {
	return Interval{a.down().SetRat(low), a.up().SetRat(high)}
}

// Add encloses x + y.
func (a Arithmetic) Add(x, y Interval) Interval {
	return Interval{a.down().Add(x.Low, y.Low), a.up().Add(x.High, y.High)}
}

// Mul encloses x * y.
func (a Arithmetic) Mul(x, y Interval) Interval {
	var z Interval
	for _, u := range [...]*big.Float{x.Low, x.High} {
		for _, v := range [...]*big.Float{y.Low, y.High} {
			if low := a.down().Mul(u, v); z.Low == nil || low.Cmp(z.Low) < 0 {
				z.Low = low
			}
			if high := a.up().Mul(u, v); z.High == nil || high.Cmp(z.High) > 0 {
				z.High = high
			}
		}
	}
	return z
}

// Inverse encloses 1/x, for an x that does not hold zero.
func (a Arithmetic) Inverse(x Interval) Interval {
	one := big.NewFloat(1)
	return Interval{a.down().Quo(one, x.High), a.up().Quo(one, x.Low)}
}

// Pow encloses x^n, for n >= 1.
func (a Arithmetic) Pow(x Interval, n int) Interval {
	if n == 1 {
		return x
	}
	half := a.Pow(x, n/2)
	if n%2 == 1 {
		return a.Mul(a.Mul(half, half), x)
	}
	return a.Mul(half, half)
}

// Root encloses the positive n-th root of a positive x, by bisection of each end.
func (a Arithmetic) Root(x Interval, n int) Interval {
	end := func(target *big.Float) Interval {
		exponent := target.MantExp(nil) / n
		z := Interval{a.down().SetMantExp(big.NewFloat(1), exponent-2), a.up().SetMantExp(big.NewFloat(1), exponent+2)}
		for range a {
			middle := a.down().Add(z.Low, z.High)
			middle.SetMantExp(middle, -1)
			if power := a.Pow(Interval{middle, middle}, n); power.High.Cmp(target) <= 0 {
				z.Low = middle
			} else if power.Low.Cmp(target) >= 0 {
				z.High = middle
			}
		}
		return z
	}
	return Interval{end(x.Low).Low, end(x.High).High}
}

// Sign returns that of all the numbers of x, or 0 if it holds zero.
func (x Interval) Sign() int {
	if sign := x.Low.Sign(); sign == x.High.Sign() {
		return sign
	}
	return 0
}
