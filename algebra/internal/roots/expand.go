package roots

import (
	"math"
	"math/big"
	"sync"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/vec"
)

// maxLaneEnd is the length of an interval's end beyond which the models are so
// short, and their numbers so long, that math/big is quicker.
const maxLaneEnd = 20 * vec.LimbBits

var expansionSpaces = sync.Pool{New: func() any { return new([2][]int32) }}

// expand returns f(low + width*t) over 2^unit by Horner's rule, where 2^far bounds
// the interval. As in at, step i has its own unit, 2^(unit - i*far) or less. It
// errs by at most 2 of them in each coefficient, and once more in the constant
// one. That covers dropping a leading coefficient of that size.
func expand(f []*big.Int, v interval, far logarithm, unit int) []big.Int {
	if v.low.BitLen() > maxLaneEnd {
		return expandLong(f, v, far, unit)
	}
	// Lane k + 1 of a row is coefficient k, so that lane k is the one before it.
	stride := (len(f)+2*lanes)&^(lanes-1) | lanes
	low, width := newMultiplier(v.low, v.exp), newMultiplier(v.width, v.exp)
	space := expansionSpaces.Get().(*[2][]int32)
	g, next := column{rows: space[0][:0]}, column{rows: space[1][:0]}
	defer func() {
		space[0], space[1] = g.rows, next.rows
		expansionSpaces.Put(space)
	}()
	length, written := 0, 0
	top := wholeLog(unit) - logarithm(len(f))*far // len(f) * 2^top bounds every coefficient
	for i := len(f) - 1; i >= 0; i-- {
		current := (wholeLog(unit) - logarithm(i)*far).floor()
		top = max(top+far, wholeLog(f[i].BitLen()))
		if length == 0 && f[i].BitLen() <= current {
			continue
		}
		span := (length + lanes) &^ (lanes - 1)
		for k := 0; span > written && k < g.limbs; k++ {
			clear(g.rows[k*stride+lanes:][written:span])
		}
		next.reset(limbFloor(current-truncationBits-2), limbsAbove(top.ceiling()+2*ceilLog(len(f))+2), stride)
		terms := [2]vec.LimbProduct{g.times(low, next.unit), g.times(width, next.unit)}
		if g.limbs > 0 {
			terms[0].Rows, terms[1].Rows = g.rows[lanes:], g.rows[lanes-1:]
		}
		vec.SumLimbProducts(next.rows[lanes:], next.limbs, span, stride, terms[:])
		g, next, written = next, g, span
		addLimbs(g.rows[lanes:], stride, g.limbs, f[i], g.unit*vec.LimbBits)
		for length++; length > 0 && g.drop(lanes+length-1, stride, current); {
			length--
		}
	}
	coefs := make([]big.Int, max(length, 1))
	for k := range length {
		shift(&coefs[k], setLimbs(&coefs[k], g.rows[lanes+k:], stride, g.limbs), g.unit*vec.LimbBits-unit)
	}
	return coefs
}

// drop clears a lane, if it is at most 1.5 * 2^exp in magnitude.
func (c *column) drop(lane, stride, exp int) bool {
	limit, value := math.Ldexp(1.5, exp-c.unit*vec.LimbBits), 0.0
	for k := c.limbs - 1; k >= 0; k-- {
		if value = float64(value*(1<<vec.LimbBits)) + float64(c.rows[k*stride+lane]); math.Abs(value) > limit {
			return false
		}
	}
	for k := range c.limbs {
		c.rows[k*stride+lane] = 0
	}
	return true
}

func expandLong(f []*big.Int, v interval, far logarithm, unit int) []big.Int {
	g := make([]big.Int, len(f))
	var a, b big.Int
	length, previous := 0, 0
	for i := len(f) - 1; i >= 0; i-- {
		current := (wholeLog(unit) - logarithm(i)*far).floor()
		by := previous + v.exp - current
		for k := length; k >= 0; k-- {
			bigint.Mul(&a, &g[k], v.low)
			if k > 0 {
				a.Add(&a, bigint.Mul(&b, &g[k-1], v.width))
			}
			shift(&g[k], &a, by)
		}
		g[0].Add(&g[0], shift(&a, f[i], -current))
		for length++; length > 0 && g[length-1].BitLen() <= 1; length-- {
			g[length-1].SetInt64(0)
		}
		previous = current
	}
	return g[:max(length, 1)]
}

// shift sets z to x * 2^by, rounded down.
func shift(z, x *big.Int, by int) *big.Int {
	if by < 0 {
		return z.Rsh(x, uint(-by))
	}
	return z.Lsh(x, uint(by))
}
