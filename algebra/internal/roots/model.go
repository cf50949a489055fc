package roots

import (
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
)

// An interval runs from low * 2^exp to (low + width) * 2^exp. It is positive,
// and no wider than its lower end.
type interval struct {
	low, width *big.Int
	exp        int
}

func (v interval) high() *big.Int { return new(big.Int).Add(v.low, v.width) }

// part returns the piece of v from cell first to cell last, exclusive, of 2^depth.
func (v interval) part(first, last *big.Int, depth int) interval {
	low := shifted(v.low, depth)
	return interval{low.Add(low, bigint.Product(first, v.width)), bigint.Product(new(big.Int).Sub(last, first), v.width), v.exp - depth}
}

// half returns half 0 or 1 of v.
func (v interval) half(cell int64) interval { return v.part(big.NewInt(cell), big.NewInt(cell+1), 1) }

// An end has the sizes of q at an end of an interval.
type end struct {
	radius  logarithm
	largest int // which term is
	// The exponents of that term, and of the value.
	height, value int
}

// endAt measures f at m * 2^exp, which must not be a root.
func (f polynomial) endAt(m *big.Int, exp int) end {
	x := realPoint(m, exp)
	e := end{radius: logAbove(x, nothing)}
	e.height, e.largest = f.height(e.radius)
	e.value = f.resolve(x, 2, e.height-64, nothing).below()
	return e
}

// A model is a polynomial g in t that follows q on an interval, as t runs from
// 0 to 1: for some positive multiple h of q over a power of T, |h - g| <= err
// and |h' - g'| <= err * deg q. Only the roots nearby give g its degree.
type model struct {
	interval
	coefs []big.Int
	err   int64
}

// newModel returns a model whose error is about guard bits below its values at
// both ends, which must not be roots.
//
// The error is a sum of parts, whose slopes in t are at most deg q times their
// bounds on [0, 1], in units:
//
//   - each of the first terms of q, which are left out: 1. It is c/T^k with k at
//     most deg q, and T grows by at most its own size across the interval;
//   - each of the other steps of expand: a polynomial with at most n = deg q + 1
//     coefficients whose magnitudes add up to 2n + 2 of that step's units. The later
//     steps multiply it by a power of low + width*t, whose coefficients are positive
//     and add up to the upper end, by which the units differ.
//
// That is below 4n^2, which depth allows for. Rounding a model later changes each
// coefficient by less than 1, and so adds their number to the error.
func newModel(q polynomial, v interval, guard int) *model {
	low, high := q.endAt(v.low, v.exp), q.endAt(v.high(), v.exp)
	depth := guard + 2*ceilLog(len(q.coefs)) + 4
	unit := func(first int) int {
		over := func(e end) logarithm { return wholeLog(e.value) - logarithm(first)*e.radius }
		return min(over(low), over(high)).floor() - depth
	}
	// Leave out as many of the first terms as possible. Divided by T^first, they
	// are largest at the lower end.
	first := 0
	for step := 1 << ceilLog(low.largest+1); step > 0; step /= 2 {
		if next := first + step; next <= low.largest && negligible(q, next, low.radius-logSlack, unit(next)) {
			first = next
		}
	}
	m := &model{interval: v, coefs: expand(q.coefs[first:], v, high.radius, unit(first))}
	m.err = int64(first) + int64(len(q.coefs)-first)*int64(2*len(q.coefs)+2)
	return m
}

// negligible reports whether each term before the first, over T^first, is at
// most 2^unit wherever the logarithm of T is at least radius.
func negligible(q polynomial, first int, radius logarithm, unit int) bool {
	for i, c := range q.coefs[:first] {
		if c.Sign() != 0 && q.sizes[i]-logarithm(first-i)*radius > wholeLog(unit) {
			return false
		}
	}
	return true
}

// halves returns the models of the two halves of the interval.
func (m *model) halves() (left, right *model) {
	d := len(m.coefs) - 1
	lower := make([]big.Int, d+1)
	for i := range lower {
		lower[i].Lsh(&m.coefs[i], uint(d-i))
	}
	upper := taylorShift(lower)
	half := func(cell int64, coefs []big.Int) *model {
		for i := range coefs {
			coefs[i].Rsh(&coefs[i], uint(d))
		}
		return &model{m.half(cell), coefs, m.err + int64(len(coefs))}
	}
	return half(0, lower), half(1, upper)
}

// ends returns g(0) and g(1).
func (m *model) ends() (atLow, atHigh *big.Int) {
	atHigh = new(big.Int)
	for i := range m.coefs {
		atHigh.Add(atHigh, &m.coefs[i])
	}
	return new(big.Int).Set(&m.coefs[0]), atHigh
}

// coarsen drops the lowest bits, and then the leading terms that are left with none.
func (m *model) coarsen(bits int) {
	if bits > 0 {
		for i := range m.coefs {
			m.coefs[i].Rsh(&m.coefs[i], uint(bits))
		}
		m.err = m.err>>bits + 1 + int64(len(m.coefs))
	}
	for len(m.coefs) > 1 && m.coefs[len(m.coefs)-1].BitLen() <= 1 {
		m.coefs, m.err = m.coefs[:len(m.coefs)-1], m.err+1
	}
}

// slope returns g'.
func (m *model) slope() []big.Int {
	slope := make([]big.Int, max(len(m.coefs)-1, 1))
	for i := 1; i < len(m.coefs); i++ {
		slope[i-1].Mul(&m.coefs[i], big.NewInt(int64(i)))
	}
	return slope
}

// variations is Descartes' bound on the number of roots of g - level in (0, 1).
// It is at least 1 if g reaches the level at an end.
func variations(g []big.Int, level *big.Int) int {
	c := slices.Clone(g) // shares the words of g, and only reads them
	c[0] = *new(big.Int).Sub(&g[0], level)
	slices.Reverse(c)
	c = taylorShift(c)
	count, last := 0, 0
	for i := range c {
		if sign := c[i].Sign(); sign != 0 {
			if sign == -last {
				count++
			}
			last = sign
		}
	}
	if c[0].Sign() == 0 || c[len(c)-1].Sign() == 0 {
		return max(count, 1)
	}
	return count
}
