package quotient

import (
	"context"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/parallel"
)

const (
	// Bands are made of groups of rows, as many as the product kernel takes at once.
	groupRows = 4
	// maxGroups keeps enough bands for the threads, and each in the second cache.
	maxGroups = 24
	// An entry of a band costs 16 products, or 0.4 ns. In that unit, gathering the
	// forms at a column, a cache line, takes 2 ns, and starting a band 200 ns.
	gatherCost, bandCost = 5, 500
)

// A banded is an operator laid out for many products with blocks of forms. A
// product has terms only up to its own degree, and in a system with a grading
// only of its own grade, so neighbouring rows share most of their zeros.
type banded struct {
	*operator
	bands []band
	// entries counts those of the bands.
	entries int
	// scratch has a matrix for each lane, for a band's forms and its products.
	scratch []matrix.Dense
}

// A band is consecutive dense rows, without the columns where all are zero.
type band struct {
	first   int
	entries matrix.Dense
	columns []int // nil if they are simply the first ones
}

// A support is a set of columns.
type support []uint64

func (s support) include(t support) {
	for i, word := range t {
		s[i] |= word
	}
}

// cost returns the work of a band with this support for one form, and whether
// the columns are better gathered than taken up to the last.
func (s support) cost(rows int) (work int, gather bool) {
	count, length := 0, 0
	for i, word := range s {
		if word != 0 {
			count, length = count+bits.OnesCount64(word), 64*i+bits.Len64(word)
		}
	}
	gathered, whole := (rows+gatherCost)*count, rows*length
	return bandCost + min(gathered, whole), gathered < whole
}

func (s support) columns() (columns []int) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			columns = append(columns, 64*i+bits.TrailingZeros64(word))
		}
	}
	return columns
}

// groupSupports returns the support of each group of dense rows.
func (op *operator) groupSupports() []support {
	supports := make([]support, (op.dense.Rows+groupRows-1)/groupRows)
	for g := range supports {
		supports[g] = make(support, (op.dense.Cols+63)/64)
		for k := g * groupRows; k < min((g+1)*groupRows, op.dense.Rows); k++ {
			for i, row := 0, op.dense.Row(k)[:op.lengths[k]]; len(row) > 0; i, row = i+1, row[min(64, len(row)):] {
				var word uint64
				for j, c := range row[:min(64, len(row))] {
					word |= (uint64(c) + 1<<32 - 1) >> 32 << (j & 63) // 1 unless c is 0
				}
				supports[g][i] |= word
			}
		}
	}
	return supports
}

// inBands finds the cheapest cut into bands, by dynamic programming.
func (op *operator) inBands() *banded {
	supports := op.groupSupports()
	union := make(support, (op.dense.Cols+63)/64)
	// The best cut of the first g groups costs work[g], and has its last band from start[g].
	work, start := make([]int, len(supports)+1), make([]int, len(supports)+1)
	for end := 1; end <= len(supports); end++ {
		clear(union)
		for g := end - 1; g >= max(end-maxGroups, 0); g-- {
			union.include(supports[g])
			if cost, _ := union.cost((end - g) * groupRows); g == end-1 || work[g]+cost < work[end] {
				work[end], start[end] = work[g]+cost, g
			}
		}
	}
	b := &banded{operator: op}
	for end := len(supports); end > 0; end = start[end] { // long rows first
		clear(union)
		for _, s := range supports[start[end]:end] {
			union.include(s)
		}
		b.add(start[end]*groupRows, min(end*groupRows, op.dense.Rows), union)
	}
	return b
}

func (b *banded) add(from, to int, union support) {
	rows := b.dense.Slice(from, to)
	added := band{first: from, entries: rows.Columns(0, slices.Max(b.lengths[from:to]))}
	if _, gather := union.cost(rows.Rows); gather {
		added.columns = union.columns()
		added.entries = rows.SelectColumns(added.columns)
	}
	b.bands, b.entries = append(b.bands, added), b.entries+rows.Rows*added.entries.Cols
}

// compose sets dst to the forms in the columns of src, composed with the
// multiplication. The blocks have blockForms columns, and contiguous rows.
func (b *banded) compose(ctx context.Context, dst, src matrix.Dense) error {
	serial := parallel.WithWidth(ctx, 1)
	if b.entries*blockForms < matrix.ParallelWork {
		ctx = serial
	}
	for len(b.scratch) < parallel.Width(ctx) {
		b.scratch = append(b.scratch, matrix.New(maxGroups*groupRows+src.Rows, blockForms))
	}
	return parallel.For(ctx, len(b.bands)+1, func(lane, task int) {
		if task == len(b.bands) {
			for i, j := range b.next {
				if j >= 0 {
					*blockRow(dst, i) = *blockRow(src, int(j))
				}
			}
			return
		}
		band, scratch := b.bands[task], b.scratch[lane]
		products, forms := scratch.Slice(0, band.entries.Rows), src.Slice(0, band.entries.Cols)
		if band.columns != nil {
			forms = scratch.Slice(products.Rows, products.Rows+forms.Rows)
			gather(forms, src, band.columns)
		}
		_ = matrix.Mul(serial, b.f, products, band.entries, forms) // For reports the end of ctx
		for k := range products.Rows {
			*blockRow(dst, b.denseAt[band.first+k]) = *blockRow(products, k)
		}
	})
}

// blockRow returns a row as an array, which is copied without a call.
func blockRow(block matrix.Dense, i int) *[blockForms]uint32 {
	return (*[blockForms]uint32)(block.Data[i*blockForms:])
}

func gather(dst, src matrix.Dense, rows []int) {
	for k, i := range rows {
		*blockRow(dst, k) = *blockRow(src, i)
	}
}
