package parametric

import (
	"context"
	"math"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/vec"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/system"
)

// A circuit is a straight-line program on power series in t, with divisions. As a
// system.Ring, whose elements are the numbers of its gates, it records a program.
type circuit struct {
	f     *field.Field
	gates []gate
	// pairs lists the distinct products, which gates share.
	pairs [][2]int
	index map[[2]int]int
}

// A gate is an input, a sum, or a quotient of two earlier gates.
type gate struct {
	sum *system.Sum[int]
	// quotient holds the dividend and the divisor.
	quotient []int
	// pairs has the index of each product of the sum, or that of divisor times quotient.
	pairs []int
	// length bounds the digits that are not zero, and degree is that in the unknowns.
	length, degree int
}

// endless is the length of a series that is no polynomial. Degrees are cut off there too.
const endless = math.MaxInt32 / 4

func (c *circuit) add(g gate) int {
	c.gates = append(c.gates, g)
	return len(c.gates) - 1
}

func (c *circuit) pair(a, b int) int {
	key := [2]int{min(a, b), max(a, b)}
	if _, ok := c.index[key]; !ok {
		c.index[key], c.pairs = len(c.pairs), append(c.pairs, key)
	}
	return c.index[key]
}

// Sum implements system.Ring.
func (c *circuit) Sum(s system.Sum[int]) int {
	s.Linear, s.Products = slices.Clone(s.Linear), slices.Clone(s.Products)
	g := gate{sum: &s, length: 1}
	for _, m := range s.Linear {
		g.length, g.degree = max(g.length, c.gates[m.Value].length), max(g.degree, c.gates[m.Value].degree)
	}
	for _, m := range s.Products {
		a, b := c.gates[m.Left], c.gates[m.Right]
		g.length, g.degree = max(g.length, min(a.length+b.length-1, endless)), max(g.degree, min(a.degree+b.degree, endless))
		g.pairs = append(g.pairs, c.pair(m.Left, m.Right))
	}
	return c.add(g)
}

func (c *circuit) times(a, b int) int {
	return c.Sum(system.Sum[int]{Products: []system.Product[int]{{Coefficient: 1, Left: a, Right: b}}})
}

func (c *circuit) power(a, exponent int) int {
	if exponent == 1 {
		return a
	}
	half := c.power(a, exponent/2)
	if square := c.times(half, half); exponent%2 == 0 {
		return square
	}
	return c.times(len(c.gates)-1, a)
}

func (c *circuit) divide(a, b int) int {
	return c.add(gate{quotient: []int{a, b}, pairs: []int{c.pair(b, len(c.gates))}, length: endless, degree: c.gates[a].degree})
}

// work returns the multiply-adds, in each position, of so many digits.
func (c *circuit) work(digits int) (work float64) {
	for _, pair := range c.pairs {
		work += float64(digits) * min(float64(digits)/2, float64(c.gates[pair[0]].length), float64(c.gates[pair[1]].length))
	}
	for _, g := range c.gates {
		if g.length == endless {
			work += float64(digits * (12 + 3*len(g.pairs)))
		}
	}
	return work
}

// A run holds the series of a circuit in many positions at once, and extends them by one
// digit at a time. Past digit 0, digit k of a gate is linear in digit k of its operands,
// with the derivatives at t = 0 for weights; the rest is a convolution of earlier digits.
type run struct {
	*circuit
	width int
	// digits[g][k] has digit k of gate g in each position. backward lists them in reverse.
	digits, backward [][][]uint32
	links            []link
	// middles holds the convolution for each pair.
	middles [][]uint32
	// weights and sources are scratch.
	weights, sources [][]uint32
}

// A link is the linear part of a gate.
type link struct {
	operands    []int
	derivatives [][]uint32
	// coefficients combines the convolutions of the gate's pairs into known, whose weight is scale.
	coefficients []uint32
	known, scale []uint32
}

// newRun makes room for so many digits. Digit 0 of the inputs is to be set before start.
func (c *circuit) newRun(ctx context.Context, width, digits int) (*run, error) {
	r, rows := &run{circuit: c, width: width}, len(c.pairs)
	for _, g := range c.gates {
		rows += min(g.length, digits)
	}
	// A stride that is a power of two would map all digits to the same few lines of the cache.
	stride := width | vec.Tile
	if err := memory.Reserve(ctx, 4*float64(rows)*float64(stride)); err != nil {
		return nil, err
	}
	store := make([]uint32, rows*stride)
	take := func(count int) (rows [][]uint32) {
		for range count {
			rows, store = append(rows, store[:width]), store[stride:]
		}
		return rows
	}
	for _, g := range c.gates {
		series := take(min(g.length, digits))
		r.digits, r.backward = append(r.digits, series), append(r.backward, slices.Clone(series))
		slices.Reverse(r.backward[len(r.backward)-1])
	}
	r.middles = take(len(c.pairs))
	return r, nil
}

// start finds digit 0 and the derivatives of every gate. No divisor may be zero.
func (r *run) start() {
	f, one := r.f, slices.Repeat([]uint32{1}, r.width)
	r.links = make([]link, len(r.gates))
	for i, g := range r.gates {
		l, value := &r.links[i], r.digits[i][0]
		by := func(operand int) []uint32 {
			if !slices.Contains(l.operands, operand) {
				l.operands, l.derivatives = append(l.operands, operand), append(l.derivatives, make([]uint32, r.width))
			}
			return l.derivatives[slices.Index(l.operands, operand)]
		}
		l.known, l.scale = make([]uint32, r.width), one
		switch {
		case g.quotient != nil:
			l.coefficients, l.scale = []uint32{f.Neg(1)}, by(g.quotient[0])
			f.InvAll(l.scale, r.digits[g.quotient[1]][0])
			f.Vec.Mul(value, r.digits[g.quotient[0]][0], l.scale)
			f.Vec.Mul(l.known, value, l.scale)
			f.Vec.Scale(by(g.quotient[1]), l.known, f.Neg(1))
		case g.sum != nil:
			f.Vec.Scale(value, one, g.sum.Constant)
			for _, m := range g.sum.Linear {
				f.Vec.AddScaled(value, r.digits[m.Value][0], m.Coefficient)
				f.Vec.AddScaled(by(m.Value), one, m.Coefficient)
			}
			for _, m := range g.sum.Products {
				f.Vec.Mul(l.known, r.digits[m.Left][0], r.digits[m.Right][0])
				f.Vec.AddScaled(value, l.known, m.Coefficient)
				f.Vec.AddScaled(by(m.Left), r.digits[m.Right][0], m.Coefficient)
				f.Vec.AddScaled(by(m.Right), r.digits[m.Left][0], m.Coefficient)
				l.coefficients = append(l.coefficients, m.Coefficient)
			}
		}
	}
}

// convolve finds what digits 1 to k-1 contribute to digit k.
func (r *run) convolve(k int) {
	for i, pair := range r.pairs {
		a, b := r.digits[pair[0]], r.backward[pair[1]]
		if low, high := max(1, k+1-len(b)), min(k, len(a)); low < high {
			r.f.Vec.SumOfProducts(r.middles[i], a[low:high], b[len(b)-1-k+low:])
		} else {
			clear(r.middles[i])
		}
	}
	for i, g := range r.gates {
		if len(g.pairs) == 0 || k >= len(r.digits[i]) {
			continue
		}
		r.sources = r.sources[:0]
		for _, pair := range g.pairs {
			r.sources = append(r.sources, r.middles[pair])
		}
		r.f.Vec.Combine(r.links[i].known, r.links[i].coefficients, r.sources)
	}
}

// propagate sets digit k of the gates from that of the inputs, after convolve.
func (r *run) propagate(k int) {
	for i, l := range r.links {
		if len(l.operands) == 0 || k >= len(r.digits[i]) {
			continue
		}
		r.weights, r.sources = append(r.weights[:0], l.scale), append(r.sources[:0], l.known)
		for j, operand := range l.operands {
			if k < len(r.digits[operand]) {
				r.weights, r.sources = append(r.weights, l.derivatives[j]), append(r.sources, r.digits[operand][k])
			}
		}
		r.f.Vec.SumOfProducts(r.digits[i][k], r.weights, r.sources)
	}
}
