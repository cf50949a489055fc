package closed

import (
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/interval"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
)

const arithmetic = interval.Arithmetic(512)

// isRootOf reports whether a box shows that its root is one of factor k. The form
// maps the box to a region with one root of q. If that is real, the factor changes
// its sign there; if not, no other factor can be zero there.
func isRootOf(factors []factor, k int, form []*big.Int, root result.Root) bool {
	if len(factors) == 1 {
		return true
	}
	a := arithmetic
	re := formOver(form, root.Box, func(x result.Enclosure) result.Interval { return x.Re })
	im := formOver(form, root.Box, func(x result.Enclosure) result.Interval { return x.Im })
	if im.IsZero() {
		low, _ := evaluate(factors[k].poly, a.Between(re.Low, re.Low), zero)
		high, _ := evaluate(factors[k].poly, a.Between(re.High, re.High), zero)
		return low.Sign()*high.Sign() < 0
	}
	return !slices.ContainsFunc(slices.Concat(factors[:k], factors[k+1:]), func(other factor) bool {
		x, y := evaluate(other.poly, a.Between(re.Low, re.High), a.Between(im.Low, im.High))
		return x.Sign() == 0 && y.Sign() == 0
	})
}

// formOver returns the range of a form over one side of each coordinate.
func formOver(form []*big.Int, box []result.Enclosure, side func(result.Enclosure) result.Interval) result.Interval {
	sum := result.Zero()
	for i, c := range form {
		x, weight := side(box[i]), new(big.Rat).SetInt(c)
		if c.Sign() < 0 {
			x.Low, x.High = x.High, x.Low
		}
		sum.Low.Add(sum.Low, new(big.Rat).Mul(weight, x.Low))
		sum.High.Add(sum.High, new(big.Rat).Mul(weight, x.High))
	}
	return sum
}

var zero = whole(new(big.Int))

func whole(n *big.Int) interval.Interval {
	x := new(big.Float).SetInt(n)
	return interval.Interval{Low: x, High: x}
}

// evaluate encloses the two parts of f(re + i*im).
func evaluate(f zpoly.Poly, re, im interval.Interval) (x, y interval.Interval) {
	a := arithmetic
	x, y, minusIm := zero, zero, a.Mul(im, whole(big.NewInt(-1)))
	for _, c := range slices.Backward(f) {
		x, y = a.Add(a.Add(a.Mul(x, re), a.Mul(y, minusIm)), whole(c)), a.Add(a.Mul(x, im), a.Mul(y, re))
	}
	return x, y
}
