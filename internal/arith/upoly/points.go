package upoly

import (
	"slices"
	"sync"

	"github.com/geores/geores/internal/arith/field"
)

// leafPoints is the number of points that a leaf of the tree treats together,
// by quadratic algorithms on vector kernels.
const leafPoints = 64

// Points is a list of field elements with the tree of products that makes
// evaluation and interpolation there quasi-linear.
type Points struct {
	f    *field.Field
	root *node
	// weights holds 1/m'(x) for each point x, m being the product at the root.
	weights func() []uint32
}

// A node stands for a run of points. A leaf has no children, but tables.
type node struct {
	xs          []uint32
	product     Poly // of T - x
	left, right *node
	powers      [][]uint32 // powers[i][j] = xs[j]^i
}

// NewPoints prepares the points xs, and keeps the slice.
func NewPoints(f *field.Field, xs []uint32) *Points {
	p := &Points{f: f, root: newNode(f, xs)}
	p.weights = sync.OnceValue(func() []uint32 {
		weights := p.Evaluate(Derivative(f, p.root.product))
		for i, w := range weights {
			weights[i] = f.Inv(w)
		}
		return weights
	})
	return p
}

func newNode(f *field.Field, xs []uint32) *node {
	n := len(xs)
	if n > leafPoints {
		left, right := newNode(f, xs[:n/2]), newNode(f, xs[n/2:])
		return &node{xs: xs, product: Mul(f, left.product, right.product), left: left, right: right}
	}
	product, previous := make(Poly, n+1), make([]uint32, n)
	product[n] = 1
	powers := make([][]uint32, n)
	for i, x := range xs {
		copy(previous, product[n-i:])
		f.Vec.AddScaled(product[n-i-1:n], previous[:i+1], f.Neg(x))
		if powers[i] = slices.Repeat([]uint32{1}, n); i > 0 {
			f.Vec.Mul(powers[i], powers[i-1], xs)
		}
	}
	return &node{xs: xs, product: product, powers: powers}
}

// Product returns the product of T - x over the points.
func (p *Points) Product() Poly { return slices.Clone(p.root.product) }

// Evaluate returns the values of a at the points.
func (p *Points) Evaluate(a Poly) []uint32 {
	values := make([]uint32, len(p.root.xs))
	p.root.evaluate(p.f, values, a)
	return values
}

func (n *node) evaluate(f *field.Field, values []uint32, a Poly) {
	a = Rem(f, a, n.product)
	if n.left == nil {
		f.Vec.Combine(values, a, n.powers[:len(a)])
		return
	}
	n.left.evaluate(f, values[:len(n.left.xs)], a)
	n.right.evaluate(f, values[len(n.left.xs):], a)
}

// Interpolate returns the polynomial of least degree that takes the values at
// the points, which must be distinct.
func (p *Points) Interpolate(values []uint32) Poly {
	residues := make([]uint32, len(values))
	p.f.Vec.Mul(residues, values, p.weights())
	return p.root.numerator(p.f, residues)
}

// numerator returns the product at n times the sum of residues[j]/(T - xs[j]).
func (n *node) numerator(f *field.Field, residues []uint32) Poly {
	if n.left != nil {
		left := n.left.numerator(f, residues[:len(n.left.xs)])
		right := n.right.numerator(f, residues[len(n.left.xs):])
		return Add(f, Mul(f, left, n.right.product), Mul(f, right, n.left.product))
	}
	// In powers of 1/T, the sum has weighted power sums for coefficients.
	sums := make([]uint32, len(n.xs))
	for i, powers := range n.powers {
		sums[len(sums)-1-i] = f.Vec.Dot(residues, powers)
	}
	return Mul(f, Trim(sums), n.product).High(len(sums))
}
