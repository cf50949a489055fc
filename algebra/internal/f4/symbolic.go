package f4

import (
	"cmp"
	"context"
	"slices"
)

// A builder does the symbolic preprocessing, and keeps its room between steps.
type builder struct {
	*skeleton
	sorter    sorter
	matrix    matrix
	columns   *table
	keys      *table // of the multiples: the factor, then the family
	key       []uint64
	multiples []multiple
	reducers  []reducer // for each column
	products  int64

	// Scratch space of arrange.
	number   []uint32
	starts   []int32 // for each reducer, that of its element
	unsorted []sweep
	counts   []int32
}

// A multiple is a family times a monomial. Its stretch reaches from the largest
// lead in use to the end, and the index has room for the whole support.
type multiple struct {
	stretch
	reducers int32
}

// A reducer is an element of a multiple; a free column has element -1.
type reducer struct{ multiple, element int32 }

func newBuilder(s *skeleton) *builder {
	return &builder{
		skeleton: s, sorter: sorter{packing: s.packing},
		columns: newTable(s.words), keys: newTable(s.words + 1), key: make([]uint64, s.words+1),
	}
}

// checkEvery is the number of columns between looks at the context and budget.
const checkEvery = 256

// build returns the matrix that reduces the pairs by the active elements. It has
// at least the given free columns, and is valid until the next call.
func (b *builder) build(ctx context.Context, pairs []pair, free []uint64, work *meter) (*matrix, error) {
	m := &b.matrix
	b.columns.reset()
	b.keys.reset()
	b.multiples, b.reducers, b.products, m.index = b.multiples[:0], b.reducers[:0], 0, m.index[:0]
	for monomial := range slices.Chunk(free, b.words) {
		b.columns.add(monomial)
	}
	b.split(pairs)
	for column := 0; column < b.columns.count; column++ {
		if b.columns.seen&b.guards != 0 {
			return nil, errOverflow
		}
		if column%checkEvery == 0 {
			if err := work.check(ctx, b.cost()); err != nil {
				return nil, err
			}
		}
		target, r := b.columns.at(uint32(column)), reducer{element: -1}
		if e, ok := b.reducer(target); ok {
			divide(b.factor(), target, b.lead(e))
			r = reducer{b.multiply(e), e}
			b.multiples[r.multiple].reducers++
		}
		b.reducers = push(b.reducers, r)
	}
	b.arrange()
	return m, work.spend(ctx, b.cost())
}

func (b *builder) cost() int64 { return b.products*productCost + int64(b.columns.count)*columnCost }

func (b *builder) factor() monomial { return b.key[:b.words] }

// split makes the halves of the pairs.
func (b *builder) split(pairs []pair) {
	halves := b.matrix.halves[:0]
	add := func(e int32, row int, negative bool) {
		multiple, el := b.multiply(e), b.elements[e]
		halves = push(halves, half{b.multiples[multiple].from(el.start), uint32(multiple), el.offset, int32(row), negative})
	}
	for row, p := range pairs {
		if p.second == alone {
			clear(b.factor())
			add(p.first, row, false)
			continue
		}
		b.colon(b.factor(), b.lead(p.second), b.lead(p.first))
		add(p.first, row, false)
		b.colon(b.factor(), b.lead(p.first), b.lead(p.second))
		add(p.second, row, true)
	}
	slices.SortFunc(halves, func(x, y half) int {
		return cmp.Compare(uint64(x.multiple)<<32|uint64(x.offset), uint64(y.multiple)<<32|uint64(y.offset))
	})
	b.matrix.halves = halves
}

// from returns the stretch with another start and the same end.
func (s stretch) from(start int32) stretch {
	return stretch{s.family, start, s.length + s.start - start, s.at + int(start-s.start)}
}

// multiply gives columns to the tail of b.factor times e, and returns the
// number of the multiple that holds them.
func (b *builder) multiply(e int32) int32 {
	el, m := b.elements[e], &b.matrix
	b.key[b.words] = uint64(el.family)
	number := b.keys.add(b.key)
	if int(number) == len(b.multiples) {
		size := b.size(el.family)
		m.index = reserve(m.index, size)[:len(m.index)+size]
		b.multiples = push(b.multiples, multiple{stretch: stretch{el.family, int32(size), 0, len(m.index)}})
	}
	if s := &b.multiples[number].stretch; el.start < s.start {
		count := int(s.start - el.start)
		b.columns.addProducts(m.index[s.at-count:s.at], b.factor(), b.families[el.family].support[int(el.start)*b.words:])
		b.products += int64(count)
		*s = s.from(el.start)
	}
	return int32(number)
}

// reserve makes room for n more items. Unlike append it doubles, as fresh pages
// are dear.
func reserve[T any](s []T, n int) []T {
	if len(s)+n > cap(s) {
		return append(make([]T, 0, 2*(len(s)+n)), s...)
	}
	return s
}

func push[T any](s []T, item T) []T { return append(reserve(s, 1), item) }

// arrange numbers the columns, the free ones first and each kind by decreasing
// monomial, and turns the reducers into sweeps.
func (b *builder) arrange() {
	m, reducers := &b.matrix, int32(0)
	for i := range b.multiples { // from here on, a multiple's reducers is where its next goes
		b.multiples[i].reducers, reducers = reducers, reducers+b.multiples[i].reducers
	}
	m.columns, m.free = b.columns.count, b.columns.count-int(reducers)
	m.leads, m.offsets = resize(m.leads, int(reducers)), resize(m.offsets, int(reducers))
	b.starts, b.number = resize(b.starts, int(reducers)), resize(b.number, m.columns)
	m.monomials = make([]uint64, 0, m.free*b.words)
	free, pivot := uint32(0), uint32(m.free)
	for _, column := range b.sorter.decreasing(b.columns.list) {
		r := b.reducers[column]
		if r.element < 0 {
			b.number[column], free = free, free+1
			m.monomials = append(m.monomials, b.columns.at(column)...)
			continue
		}
		i := b.multiples[r.multiple].reducers
		b.multiples[r.multiple].reducers++
		m.leads[i], m.offsets[i], b.starts[i] = pivot, b.elements[r.element].offset, b.elements[r.element].start
		b.number[column], pivot = pivot, pivot+1
	}
	b.unsorted = b.unsorted[:0]
	low, number := int32(0), b.number
	for _, source := range b.multiples {
		columns := m.index[source.at:][:source.length]
		for i, column := range columns {
			columns[i] = number[column]
		}
		if low < source.reducers {
			b.cover(source.stretch, low, source.reducers)
		}
		low = source.reducers
	}
	b.schedule()
}

// cover makes the sweeps of reducers [low, high) up to the end of a stretch.
// What lies below the last lead is a rectangle; the rest is cut in two.
func (b *builder) cover(s stretch, low, high int32) {
	if rectangle := s.from(b.starts[high-1]); rectangle.length > 0 && high-low <= sweepRows {
		b.unsorted = push(b.unsorted, sweep{rectangle, low, high})
		s.length -= rectangle.length
	}
	if s.from(b.starts[low]).length > 0 {
		b.cover(s, low, (low+high)/2)
		b.cover(s, (low+high)/2, high)
	}
}

// schedule sorts the sweeps by their last leads.
func (b *builder) schedule() {
	m := &b.matrix
	b.counts, m.sweeps = resize(b.counts, m.columns+1), resize(m.sweeps, len(b.unsorted))
	clear(b.counts)
	for _, s := range b.unsorted {
		b.counts[m.leads[s.high-1]+1]++
	}
	for i := range m.columns {
		b.counts[i+1] += b.counts[i]
	}
	for _, s := range b.unsorted {
		place := &b.counts[m.leads[s.high-1]]
		m.sweeps[*place] = s
		*place++
	}
}
