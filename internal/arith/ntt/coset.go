package ntt

import (
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/vec"
)

// A Coset transforms at the n-th roots of unity times a shift, so that a
// random shift avoids the roots of a given polynomial. With s = shift^(n/2),
// half 0 of the points are the roots of T^(n/2) - s, and half 1 those of
// T^(n/2) + s.
type Coset struct {
	field             *field.Field
	forward, backward vec.Twiddles // as a heap: block 1 is the whole
}

// NewCoset prepares n points, where 2 <= n <= MaxLen(f.P) and shift is not 0.
func NewCoset(f *field.Field, n int, shift uint32) *Coset {
	heap := func(root, shift uint32) vec.Twiddles {
		powers, factors := bitReversedPowers(f, root, n), make([]uint32, n)
		for blocks := n / 2; blocks > 0; blocks, shift = blocks/2, f.Mul(shift, shift) {
			f.Vec.Scale(factors[blocks:2*blocks], powers, shift)
		}
		return f.Vec.NewTwiddles(factors)
	}
	root := rootOfUnity(f, n)
	return &Coset{f, heap(root, shift), heap(f.Inv(root), f.Inv(shift))}
}

// ForwardPadded sets each row of dst to the n values of that of a, like Plan.ForwardPadded.
func (c *Coset) ForwardPadded(dst, a vec.Block) { splitPadded(c.field.Vec, dst, a, c.forward, 1) }

// ForwardHalf replaces rows of n/2 coefficients by their values at one half of the points.
func (c *Coset) ForwardHalf(a vec.Block, half int) { c.field.Vec.Split(a, c.forward, 2+half) }

// InverseHalf undoes ForwardHalf.
func (c *Coset) InverseHalf(a vec.Block, half int) { merge(c.field, a, c.backward, 2+half) }
