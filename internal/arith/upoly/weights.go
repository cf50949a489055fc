package upoly

import "github.com/geores/geores/internal/arith/field"

// Weights solves transposed Vandermonde systems, in place. Each vector s has an
// entry for each point, and becomes the c for which the sum of c[j] xs[j]^i is
// s[i]. The points must be distinct.
//
// Let m be the product of T - x over the points. The linear form T^i -> s[i] takes
// m/(T - xs[j]) to c[j] m'(xs[j]), and goes down the tree by middle products.
func (p *Points) Weights(vectors ...[]uint32) {
	p.root.descend(p.f, vectors)
	for _, v := range vectors {
		p.f.Vec.Mul(v, v, p.weights())
	}
}

// descend replaces each form with its values at n.product/(T - x).
func (n *node) descend(f *field.Field, forms [][]uint32) {
	size := len(n.xs)
	if n.left == nil {
		for _, form := range forms {
			numerator := Mul(f, Trim(form).Reverse(size), n.product).High(size)
			f.Vec.Combine(form, numerator, n.powers[:len(numerator)])
		}
		return
	}
	half, c := len(n.left.xs), NewCyclic(f, size)
	byLeft, byRight := c.Transform(n.left.product.Reverse(half+1)), c.Transform(n.right.product.Reverse(size-half+1))
	lefts, rights := make([][]uint32, len(forms)), make([][]uint32, len(forms))
	for i, form := range forms {
		s := c.Transform(form)
		left, right := c.Mul(s, byRight), c.Mul(s, byLeft)
		lefts[i], rights[i] = form[:half], form[half:]
		copy(lefts[i], left[size-half:])
		copy(rights[i], right[half:])
		Recycle(s)
		Recycle(left)
		Recycle(right)
	}
	n.left.descend(f, lefts)
	n.right.descend(f, rights)
}
