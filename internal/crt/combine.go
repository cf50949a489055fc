package crt

import (
	"context"
	"math/big"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/job/modular"
)

const (
	// A leaf of k digits costs k^2 vector operations, which beats the products of
	// a tree up to about maxLeaf digits. The tables of all leaves take about
	// 3*k*total bytes, so k shrinks, down to minLeaf, as the total grows.
	maxLeaf = bigint.MaxTableDigits
	minLeaf = 384
	// topBits of the modulus settle the quotient of a sum by it, which has the 158
	// bits of a run and those of their number.
	topBits = 256
)

// A combiner takes the digits of coefficients to their values modulo the
// product of all the images' moduli, times a fixed scale.
//
// That value is a linear form in the digits. Up to some thousand digits it is
// evaluated as such, for many coefficients at once; a product tree joins those sums.
type combiner struct {
	modulus *big.Int
	top     big.Int // the modulus without its last shift bits
	shift   uint
	root    node
}

// A node sets dst[i] to a natural number that it derives from coefficient
// first+i. It may use the workspace's rows from depth on.
type node interface {
	evaluate(dst []big.Int, first int, w *workspace, depth int)
}

// A workspace is the scratch space of one goroutine.
type workspace struct {
	rows [][]big.Int
	q, t big.Int
}

func (w *workspace) row(depth, n int) []big.Int {
	for len(w.rows) <= depth {
		w.rows = append(w.rows, make([]big.Int, bigint.Batch))
	}
	return w.rows[depth][:n]
}

// A leaf is a linear form in some digits.
type leaf struct {
	table  *bigint.Table
	digits [][]uint32
}

func (l leaf) evaluate(dst []big.Int, first int, _ *workspace, _ int) {
	l.table.Combine(dst, l.digits, first)
}

// A fork is left*leftFactor + right*rightFactor.
type fork struct {
	left, right             node
	leftFactor, rightFactor *bigint.Factor
}

func (f fork) evaluate(dst []big.Int, first int, w *workspace, depth int) {
	right := w.row(depth, len(dst))
	f.left.evaluate(dst, first, w, depth)
	f.right.evaluate(right, first, w, depth+1)
	for i := range dst {
		dst[i].Add(f.leftFactor.Mul(&w.q, &dst[i]), f.rightFactor.Mul(&w.t, &right[i]))
	}
}

// A scaled node is value*unit, reduced.
type scaled struct {
	value   node
	unit    *bigint.Factor
	modulus *bigint.Divisor
}

func (s scaled) evaluate(dst []big.Int, first int, w *workspace, depth int) {
	s.value.evaluate(dst, first, w, depth)
	for i := range dst {
		s.modulus.Mod(&dst[i], s.unit.Mul(&w.t, &dst[i]))
	}
}

// newCombiner prepares images at distinct primes, with at most leafDigits digits in a leaf.
func newCombiner(ctx context.Context, images []modular.Image, scale *big.Int, leafDigits int) (*combiner, error) {
	tree := newModuli(images)
	c := &combiner{modulus: tree.product, shift: uint(max(tree.product.BitLen()-topBits, 0))}
	c.top.Rsh(c.modulus, c.shift)
	c.root = tree.node(ctx, scale, big.NewInt(1), leafDigits)
	return c, ctx.Err()
}

// leafSize returns the number of digits that a leaf may have.
func leafSize(images []modular.Image) int {
	return max(maxLeaf*maxLeaf/max(digitCount(images), maxLeaf), minLeaf)
}

func digitCount(images []modular.Image) (total int) {
	for _, image := range images {
		total += image.Exponent
	}
	return total
}

// combine returns n <= bigint.Batch values from coefficient first on, each of
// them about the least in magnitude of its class. They belong to the workspace.
func (c *combiner) combine(first, n int, w *workspace) []big.Int {
	values := w.row(0, n)
	c.root.evaluate(values, first, w, 1)
	for i := range values {
		v := &values[i]
		w.t.Add(w.t.Rsh(v, c.shift), w.q.Rsh(&c.top, 1))
		w.q.QuoRem(&w.t, &c.top, &w.t)
		v.Sub(v, w.t.Mul(c.modulus, &w.q))
	}
	return values
}
