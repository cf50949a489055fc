package quotient

import (
	"context"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
)

// An operator is the matrix of a multiplication: row i holds the product with
// basis element i. Elements are rows, and linear forms are columns. Most rows
// of a variable's matrix are unit vectors, and only the others are stored.
type operator struct {
	f *field.Field
	// next[i] is the column of the 1 in row i, or -1 if that row is dense.
	next []int32
	// Row k of dense is row denseAt[k], and is zero from lengths[k] on.
	dense   matrix.Dense
	denseAt []int
	lengths []int
}

// denseOperator wraps a matrix without structure.
func denseOperator(f *field.Field, a matrix.Dense) *operator {
	return &operator{
		f: f, dense: a, denseAt: interval(a.Rows),
		next:    slices.Repeat([]int32{-1}, a.Rows),
		lengths: slices.Repeat([]int{a.Cols}, a.Rows),
	}
}

// interval returns 0, 1, .., n-1.
func interval(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// indicesOf returns the places that are marked.
func indicesOf(marked []bool) []int {
	return slices.DeleteFunc(interval(len(marked)), func(i int) bool { return !marked[i] })
}

// apply returns the products with the elements in the rows of src.
func (op *operator) apply(ctx context.Context, src matrix.Dense) (matrix.Dense, error) {
	dst := matrix.New(src.Rows, op.dense.Cols)
	if err := matrix.Mul(ctx, op.f, dst, src.SelectColumns(op.denseAt), op.dense); err != nil {
		return matrix.Dense{}, err
	}
	for k := range src.Rows {
		from, to := src.Row(k), dst.Row(k)
		for i, j := range op.next {
			if j >= 0 {
				to[j] = op.f.Add(to[j], from[i])
			}
		}
	}
	return dst, nil
}

// composeOne sets dst to the form src, composed with the multiplication.
func (op *operator) composeOne(dst, src []uint32) {
	for i, j := range op.next {
		if j >= 0 {
			dst[i] = src[j]
		}
	}
	for k, i := range op.denseAt {
		dst[i] = op.f.Vec.Dot(op.dense.Row(k)[:op.lengths[k]], src[:op.lengths[k]])
	}
}

// generators returns the basis elements that no unit row leads to. Their
// products with the powers of the operator span everything.
func (op *operator) generators() []int {
	reached := make([]bool, len(op.next))
	for _, j := range op.next {
		if j >= 0 {
			reached[j] = true
		}
	}
	return slices.DeleteFunc(interval(len(op.next)), func(i int) bool { return reached[i] })
}

// expand returns the whole matrix.
func (op *operator) expand() matrix.Dense {
	a := matrix.New(len(op.next), op.dense.Cols)
	for i, j := range op.next {
		if j >= 0 {
			a.Row(i)[j] = 1
		}
	}
	for k, i := range op.denseAt {
		copy(a.Row(i), op.dense.Row(k))
	}
	return a
}
