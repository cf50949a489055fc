package plot

import (
	"math/big"
	"slices"
)

const (
	// mostSteps between the ticks of an axis leave room for their labels.
	mostSteps = 7
	// greatestZoom keeps labels short: an axis spans at least this fraction of
	// its largest value.
	greatestZoom = 10_000
	// padding, as a fraction of the span, keeps the dots off the frame.
	padding = 16
)

// A scale maps the values along one axis to [0, 1]. It is exact, as coordinates
// may lie far outside the range of a float64.
type scale struct {
	low, span *big.Rat
	ticks     []*big.Rat
}

// newScale returns a scale that holds the values and ends at round numbers.
func newScale(values []*big.Rat) scale {
	low, high := extent(values)
	step := roundStep(quo(sub(high, low), mostSteps))
	first := new(big.Rat).Quo(low, step)
	first.SetInt(new(big.Int).Div(first.Num(), first.Denom())).Mul(first, step)
	ticks := []*big.Rat{first}
	last := first
	for last.Cmp(high) < 0 {
		last = new(big.Rat).Add(last, step)
		ticks = append(ticks, last)
	}
	return scale{low: first, span: sub(last, first), ticks: ticks}
}

func (s scale) fraction(x *big.Rat) float64 {
	f, _ := new(big.Rat).Quo(sub(x, s.low), s.span).Float64()
	return f
}

// extent returns an interval of positive length with the values well inside.
func extent(values []*big.Rat) (low, high *big.Rat) {
	if !slices.ContainsFunc(values, func(x *big.Rat) bool { return x.Sign() != 0 }) {
		return big.NewRat(-1, 1), big.NewRat(1, 1)
	}
	low, high = slices.MinFunc(values, (*big.Rat).Cmp), slices.MaxFunc(values, (*big.Rat).Cmp)
	size := slices.MaxFunc([]*big.Rat{high, new(big.Rat).Neg(low)}, (*big.Rat).Cmp)
	margin := quo(sub(high, low), padding)
	if sub(high, low).Cmp(quo(size, greatestZoom)) < 0 {
		margin = quo(size, padding)
	}
	return sub(low, margin), new(big.Rat).Add(high, margin)
}

// roundStep returns the least of the numbers 1, 2 and 5 times a power of ten
// that is at least x.
func roundStep(x *big.Rat) *big.Rat {
	power := big.NewRat(1, 1)
	for power.Cmp(x) > 0 {
		power = quo(power, 10)
	}
	for {
		for _, factor := range []int64{1, 2, 5} {
			if step := new(big.Rat).Mul(power, big.NewRat(factor, 1)); step.Cmp(x) >= 0 {
				return step
			}
		}
		power.Mul(power, big.NewRat(10, 1))
	}
}

func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

func quo(a *big.Rat, n int64) *big.Rat { return new(big.Rat).Mul(a, big.NewRat(1, n)) }
