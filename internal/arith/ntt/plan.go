// Package ntt is the number-theoretic transform: a polynomial's values at the
// roots of T^n - c, for n a power of two, in bit-reversed order.
//
// A prime below 2^30 with enough roots of unity transforms its own
// polynomials. Any other prime, and the integers, go through three fixed ones.
package ntt

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/vec"
)

// MaxLen returns the length of the longest transform modulo the prime p, or 0
// if p has none.
func MaxLen(p uint32) int {
	if p == 2 || p >= 1<<30 {
		return 0
	}
	return 1 << bits.TrailingZeros32(p-1)
}

// Len returns the least power of two that is at least n.
func Len(n int) int { return 1 << bits.Len(uint(max(n, 1)-1)) }

// A Plan transforms modulo T^n - 1 for every n up to MaxLen. Its tables grow
// as they are needed. It is safe for concurrent use.
type Plan struct {
	Field *field.Field

	growing sync.Mutex
	tables  atomic.Pointer[tables]
}

// tables serves the transforms of up to n values.
type tables struct {
	n                 int
	forward, backward vec.Twiddles
}

// NewPlan returns the plan of a field for which MaxLen is not 0.
func NewPlan(f *field.Field) *Plan { return &Plan{Field: f} }

// Forward replaces the coefficients of a, which may be anything below 4P, by
// its values. The first half of them is the transform of a modulo T^(n/2) - 1.
func (p *Plan) Forward(a []uint32) {
	p.Field.Vec.Split(vec.OneRow(a), p.tablesFor(len(a)).forward, 0)
}

// ForwardPadded sets dst to the values of the polynomial a, which is no longer
// than dst and does not overlap it, unless they start together.
func (p *Plan) ForwardPadded(dst, a []uint32) {
	splitPadded(p.Field.Vec, vec.OneRow(dst), vec.OneRow(a), p.tablesFor(len(dst)).forward, 0)
}

// Inverse undoes Forward.
func (p *Plan) Inverse(a []uint32) {
	merge(p.Field, vec.OneRow(a), p.tablesFor(len(a)).backward, 0)
}

// splitPadded skips the first level when it would only copy.
func splitPadded(m *vec.Modulus, dst, a vec.Block, t vec.Twiddles, block int) {
	half := dst.Cols / 2
	if half == 0 || a.Cols > half {
		pad(dst, a)
		m.Split(dst, t, block)
		return
	}
	low, high := dst.Sub(0, 0, dst.Rows, half), dst.Sub(0, half, dst.Rows, half)
	pad(high, a)
	pad(low, a)
	m.Split(low, t, 2*block)
	m.Split(high, t, 2*block+1)
}

// pad copies the rows of a into the longer rows of dst.
func pad(dst, a vec.Block) {
	for i, to, from := 0, 0, 0; i < dst.Rows; i, to, from = i+1, to+dst.Stride, from+a.Stride {
		if row := dst.Data[to : to+dst.Cols]; copy(row, a.Data[from:from+a.Cols]) < len(row) {
			clear(row[a.Cols:])
		}
	}
}

func merge(f *field.Field, a vec.Block, t vec.Twiddles, block int) {
	f.Vec.Merge(a, t, block)
	for i := range a.Rows {
		f.Vec.Scale(a.Row(i), a.Row(i), f.P-(f.P-1)/uint32(a.Cols)) // 1/n, as n divides P - 1
	}
}

func (p *Plan) tablesFor(n int) *tables {
	if t := p.tables.Load(); t != nil && t.n >= n {
		return t
	}
	p.growing.Lock()
	defer p.growing.Unlock()
	if t := p.tables.Load(); t != nil && t.n >= n {
		return t
	}
	f := p.Field
	root := rootOfUnity(f, n)
	t := &tables{n, f.Vec.NewTwiddles(bitReversedPowers(f, root, n)), f.Vec.NewTwiddles(bitReversedPowers(f, f.Inv(root), n))}
	p.tables.Store(t)
	return t
}

// rootOfUnity returns a root of order n. The roots of different orders are
// powers of one another.
func rootOfUnity(f *field.Field, n int) uint32 {
	if n > MaxLen(f.P) || n&(n-1) != 0 {
		panic("ntt: no transform of this length")
	}
	nonResidue := uint32(2)
	for f.Pow(nonResidue, uint64(f.P/2)) == 1 {
		nonResidue++
	}
	return f.Pow(nonResidue, uint64(f.P-1)/uint64(n))
}

// bitReversedPowers returns the first n/2 powers of a root of order n, in
// bit-reversed order. Entry 2k squares to entry k, and entry 2k+1 to its negative.
func bitReversedPowers(f *field.Field, root uint32, n int) []uint32 {
	powers := make([]uint32, max(n/2, 1))
	powers[0] = 1
	for known := 1; known < n/2; known *= 2 {
		f.Vec.Scale(powers[known:2*known], powers, f.Pow(root, uint64(n/(4*known))))
	}
	return powers
}
