package f4

import (
	"cmp"
	"context"
	"slices"
)

// A matrix is one step's Macaulay matrix without its coefficients. The columns
// that have no reducer, the free ones, come first, by decreasing monomial.
type matrix struct {
	columns, free int
	pivots        []uint32 // the other columns, of which the sweeps hold pieces
	halves        []half   // of the rows to reduce; those of a multiple are adjacent
	sweeps        []sweep  // the reducers, in the order in which they apply
	monomials     []uint64 // of the free columns
	entries       int64    // in the sweeps
	products      int64    // monomial products that it took to build
}

// A multiple is a family times a monomial.
type multiple struct {
	family int32
	start  int32 // columns is filled from here on
	// columns has the column of each place in the family's support.
	columns []uint32
}

// A half is the tail of a multiple of an element, as a summand of a row. Leads
// cancel, so a pair is the difference of two halves.
type half struct {
	*multiple
	element
	row      int32
	negative bool
}

// A sweep applies several reducers of one multiple to columns that lie below
// all their leads. So once the sweeps with larger last leads are done, the
// columns of its leads are final.
type sweep struct {
	family  int32
	start   int32 // the place in the support of columns[0]
	leads   []uint32
	offsets []uint32 // of the reducers among the family's coefficients
	columns []uint32
}

// sweepRows bounds the rows that a kernel call combines, so that their weights
// and a cache line of each stay in the first-level cache.
const sweepRows = 64

// A builder does the symbolic preprocessing, and keeps its room between steps.
type builder struct {
	*skeleton
	columns, factors *table
	multiples        []*multiple
	known            map[[2]uint32]int32 // from family and factor to multiple
	reducers         []reducer
	arena            []uint32
	factor, scratch  monomial
	products         int64
}

type reducer struct {
	multiple, element int32
	column            uint32
}

func newBuilder(s *skeleton) *builder {
	return &builder{
		skeleton: s, columns: newTable(s.packing), factors: newTable(s.packing),
		factor: make(monomial, s.words), scratch: make(monomial, s.words),
	}
}

// checkEvery is the number of columns between looks at the context and budget.
const checkEvery = 256

// build returns the matrix that reduces the pairs by the active elements.
func (b *builder) build(ctx context.Context, pairs []pair, work *meter) (*matrix, error) {
	b.columns.reset()
	b.factors.reset()
	b.multiples, b.reducers, b.known, b.products = b.multiples[:0], b.reducers[:0], map[[2]uint32]int32{}, 0
	m := &matrix{halves: b.halves(pairs)}
	var free []uint32
	for column := uint32(0); int(column) < b.columns.count && !b.columns.overflowed(); column++ {
		if column%checkEvery == 0 {
			if err := work.check(ctx, b.products*productCost); err != nil {
				return nil, err
			}
		}
		target := b.columns.monomial(column)
		if e, ok := b.reducer(target); ok {
			divide(b.factor, target, b.lead(e))
			b.reducers = append(b.reducers, reducer{b.multiply(e), e, column})
		} else {
			free = append(free, column)
		}
	}
	if b.columns.overflowed() {
		return nil, errOverflow
	}
	m.columns, m.free, m.products = b.columns.count, len(free), b.products
	b.schedule(m)
	b.renumber(m, free)
	return m, work.spend(ctx, b.products*productCost)
}

func (b *builder) halves(pairs []pair) []half {
	type entry struct {
		multiple, element, row int32
		negative               bool
	}
	entries := make([]entry, 0, 2*len(pairs))
	for row, p := range pairs {
		if p.second == alone {
			clear(b.factor)
			entries = append(entries, entry{b.multiply(p.first), p.first, int32(row), false})
			continue
		}
		b.colon(b.factor, b.lead(p.second), b.lead(p.first))
		entries = append(entries, entry{b.multiply(p.first), p.first, int32(row), false})
		b.colon(b.factor, b.lead(p.first), b.lead(p.second))
		entries = append(entries, entry{b.multiply(p.second), p.second, int32(row), true})
	}
	slices.SortFunc(entries, func(x, y entry) int {
		if x.multiple != y.multiple {
			return int(x.multiple - y.multiple)
		}
		return int(x.element - y.element)
	})
	halves := make([]half, len(entries))
	for i, e := range entries {
		halves[i] = half{b.multiples[e.multiple], b.elements[e.element], e.row, e.negative}
	}
	return halves
}

// multiply gives columns to the tail of b.factor times e, and returns the index
// of the multiple that holds them.
func (b *builder) multiply(e int32) int32 {
	el := b.elements[e]
	key := [2]uint32{uint32(el.family), b.factors.add(b.factor)}
	index, ok := b.known[key]
	if !ok {
		size := b.size(el.family)
		index = int32(len(b.multiples))
		b.known[key] = index
		b.multiples = append(b.multiples, &multiple{el.family, int32(size), b.allocate(size)})
	}
	if m := b.multiples[index]; el.start < m.start {
		b.columns.addProducts(m.columns[el.start:m.start], b.factor, b.families[el.family].support[int(el.start)*b.words:], b.scratch)
		b.products += int64(m.start - el.start)
		m.start = el.start
	}
	return index
}

// allocate cuts n numbers from an arena that grows with the matrix.
func (b *builder) allocate(n int) []uint32 {
	const least, most = 1 << 10, 1 << 20
	if n > len(b.arena) {
		b.arena = make([]uint32, n+min(least+int(b.products/2), most))
	}
	piece := b.arena[:n:n]
	b.arena = b.arena[n:]
	return piece
}

// schedule turns the reducers into sweeps.
func (b *builder) schedule(m *matrix) {
	slices.SortFunc(b.reducers, func(x, y reducer) int {
		if x.multiple != y.multiple {
			return int(x.multiple - y.multiple)
		}
		return int(x.element - y.element)
	})
	leads, offsets := make([]uint32, len(b.reducers)), make([]uint32, len(b.reducers))
	for i, r := range b.reducers {
		leads[i], offsets[i] = r.column, b.elements[r.element].offset
	}
	// cover makes sweeps of reducers [low, high), up to a place in the support.
	// What lies below the last lead is a rectangle; the rest is cut in two.
	var cover func(low, high int, end int32)
	cover = func(low, high int, end int32) {
		source := b.multiples[b.reducers[low].multiple]
		start := b.elements[b.reducers[high-1].element].start
		if start < end && high-low <= sweepRows {
			m.sweeps = append(m.sweeps, sweep{source.family, start, leads[low:high], offsets[low:high], source.columns[start:end]})
			m.entries += int64(high-low) * int64(end-start)
			end = start
		}
		if b.elements[b.reducers[low].element].start < end {
			cover(low, (low+high)/2, end)
			cover((low+high)/2, high, end)
		}
	}
	for low, high := 0, 0; low < len(b.reducers); low = high {
		for high < len(b.reducers) && b.reducers[high].multiple == b.reducers[low].multiple {
			high++
		}
		cover(low, high, int32(len(b.multiples[b.reducers[low].multiple].columns)))
	}
	last := func(s *sweep) monomial { return b.columns.monomial(s.leads[len(s.leads)-1]) }
	slices.SortFunc(m.sweeps, func(x, y sweep) int { return cmp.Or(b.compare(last(&y), last(&x))) })
	m.pivots = leads
}

// renumber puts the free columns first.
func (b *builder) renumber(m *matrix, free []uint32) {
	number := make([]uint32, m.columns)
	m.monomials = b.columns.sort(free)
	for i, column := range free {
		number[column] = uint32(i)
	}
	for i, column := range m.pivots {
		m.pivots[i] = uint32(len(free) + i)
		number[column] = m.pivots[i]
	}
	for _, source := range b.multiples {
		columns := source.columns[source.start:]
		for i, column := range columns {
			columns[i] = number[column]
		}
	}
}
