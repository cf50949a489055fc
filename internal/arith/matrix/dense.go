// Package matrix is dense linear algebra over a prime field, arranged so that
// nearly all the work is done by matrix products. Vectors are rows.
package matrix

import (
	"context"
	"math/rand/v2"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/vec"
)

const (
	// ParallelWork is the number of multiply-adds, some 30 microseconds' worth,
	// below which waking other threads costs more than it saves.
	ParallelWork = 1 << 20
	// A task of a large product has so many rows and columns. It copies its columns
	// of the right factor, which takes as long as some 8 rows do: 2% of its time.
	taskRows, taskColumns = 384, 128
)

// A Dense is a view of a matrix stored by rows: entry (i, j) is Data[i*Stride+j].
type Dense vec.Block

// New returns a matrix of zeros, whose rows are contiguous.
func New(rows, cols int) Dense { return View(make([]uint32, rows*cols), rows, cols) }

// View returns the matrix whose rows follow each other in data.
func View(data []uint32, rows, cols int) Dense {
	return Dense{Data: data, Rows: rows, Cols: cols, Stride: cols}
}

// Random returns a uniformly random matrix.
func Random(f *field.Field, rows, cols int, rng *rand.Rand) Dense {
	return View(f.RandomVector(rng, rows*cols), rows, cols)
}

// Row returns row i, without copying it.
func (a Dense) Row(i int) []uint32 { return a.Data[i*a.Stride:][:a.Cols] }

// Slice returns a view of the rows in [from, to).
func (a Dense) Slice(from, to int) Dense {
	a.Data, a.Rows = a.Data[min(from*a.Stride, len(a.Data)):], to-from
	return a
}

// Columns returns a view of the columns in [from, to).
func (a Dense) Columns(from, to int) Dense {
	a.Data, a.Cols = a.Data[min(from, len(a.Data)):], to-from
	return a
}

// Copy sets a to b, which has the same size.
func (a Dense) Copy(b Dense) {
	for i := range a.Rows {
		copy(a.Row(i), b.Row(i))
	}
}

// Clone returns a copy of a.
func (a Dense) Clone() Dense {
	b := New(a.Rows, a.Cols)
	b.Copy(a)
	return b
}

// Transpose returns a transposed copy of a.
func (a Dense) Transpose() Dense {
	b := New(a.Cols, a.Rows)
	for i := range a.Rows {
		for j, c := range a.Row(i) {
			b.Data[j*b.Stride+i] = c
		}
	}
	return b
}

// SelectRows returns a copy of the given rows.
func (a Dense) SelectRows(rows []int) Dense {
	b := New(len(rows), a.Cols)
	for k, i := range rows {
		copy(b.Row(k), a.Row(i))
	}
	return b
}

// SelectColumns returns a copy of the given columns.
func (a Dense) SelectColumns(columns []int) Dense {
	b := New(a.Rows, len(columns))
	for i := range a.Rows {
		from, to := a.Row(i), b.Row(i)
		for k, j := range columns {
			to[k] = from[j]
		}
	}
	return b
}

// Product returns a*b.
func Product(ctx context.Context, f *field.Field, a, b Dense) (Dense, error) {
	c := New(a.Rows, b.Cols)
	return c, Mul(ctx, f, c, a, b)
}

// Mul sets c to a*b. It overlaps neither factor.
func Mul(ctx context.Context, f *field.Field, c, a, b Dense) error {
	if a.Rows == 1 {
		mulRow(f, c.Row(0), a.Row(0), b)
		return nil
	}
	return inPanels(ctx, f.Vec.MatMul, c, a, b)
}

// mulRow is Mul for one row, which does not repay the packing of b.
func mulRow(f *field.Field, dst, row []uint32, b Dense) {
	coefficients, rows := make([]uint32, 0, b.Rows), make([][]uint32, 0, b.Rows)
	for i, c := range row {
		if c != 0 {
			coefficients, rows = append(coefficients, c), append(rows, b.Row(i))
		}
	}
	f.Vec.Combine(dst, coefficients, rows)
}

// AddMul adds a*b to c, which overlaps neither factor.
func AddMul(ctx context.Context, f *field.Field, c, a, b Dense) error {
	return inPanels(ctx, f.Vec.MatMulAdd, c, a, b)
}

// inPanels cuts a large product into tasks, to share it and to heed ctx.
func inPanels(ctx context.Context, kernel func(c, a, b vec.Block), c, a, b Dense) error {
	if c.Rows == 0 || c.Cols == 0 {
		return nil
	}
	if c.Rows*c.Cols*a.Cols < ParallelWork {
		kernel(vec.Block(c), vec.Block(a), vec.Block(b))
		return nil
	}
	down, across := (c.Rows+taskRows-1)/taskRows, (c.Cols+taskColumns-1)/taskColumns
	return parallel.For(ctx, down*across, func(_, task int) {
		top, left := task%down*taskRows, task/down*taskColumns
		bottom, right := min(top+taskRows, c.Rows), min(left+taskColumns, c.Cols)
		kernel(vec.Block(c.Slice(top, bottom).Columns(left, right)), vec.Block(a.Slice(top, bottom)), vec.Block(b.Columns(left, right)))
	})
}
