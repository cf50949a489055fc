package quotient

import (
	"context"
	"slices"

	"github.com/geores/geores/internal/algebra/field"
	"github.com/geores/geores/internal/algebra/matrix"
	"github.com/geores/geores/internal/algebra/parallel"
)

// bandRows is the number of dense rows that share one length. Short bands skip
// more zeros; tall ones reuse the other factor of a product more often.
const bandRows = 48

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

// compose sets dst to the forms in the columns of src, composed with the
// multiplication. Scratch has a row for each dense row.
func (op *operator) compose(ctx context.Context, dst, src, scratch matrix.Dense) error {
	serial := parallel.WithWidth(ctx, 1)
	if op.dense.Rows*op.dense.Cols*src.Cols < matrix.ParallelWork {
		ctx = serial
	}
	bands := (op.dense.Rows + bandRows - 1) / bandRows
	return parallel.For(ctx, bands+1, func(_, task int) {
		if task == bands {
			op.shift(dst, src)
			return
		}
		from := (bands - 1 - task) * bandRows // long rows first
		to := min(from+bandRows, op.dense.Rows)
		length := slices.Max(op.lengths[from:to])
		_ = matrix.Mul(serial, op.f, scratch.Slice(from, to), op.dense.Slice(from, to).Columns(0, length), src.Slice(0, length))
		for k := from; k < to; k++ {
			copy(dst.Row(op.denseAt[k]), scratch.Row(k))
		}
	})
}

// shift is the part of compose that the unit rows do.
func (op *operator) shift(dst, src matrix.Dense) {
	for i, j := range op.next {
		if j >= 0 {
			copy(dst.Row(i), src.Row(int(j)))
		}
	}
}

// composeOne is compose for a single form.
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

// entries returns the number of entries that compose multiplies for each form.
func (op *operator) entries() int {
	total := 0
	for _, length := range op.lengths {
		total += length
	}
	return total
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
