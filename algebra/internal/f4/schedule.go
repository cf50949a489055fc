package f4

import "context"

// arrange numbers the columns, the free ones first and each kind by decreasing
// monomial, and turns the reducers into sweeps.
func (b *builder) arrange(ctx context.Context) error {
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
		if r.element == noReducer {
			b.number[column], free = free, free+1
			m.monomials = append(m.monomials, b.columns.at(column)...)
			continue
		}
		i := b.multiples[r.multiple].reducers
		b.multiples[r.multiple].reducers++
		m.leads[i], m.offsets[i], b.starts[i] = pivot, b.elements[r.element].offset, b.elements[r.element].start
		b.number[column], pivot = pivot, pivot+1
	}
	b.schedule()
	// Renumbering an entry is about eight times quicker than finding it was.
	share := 1 + int(8*shareProducts*int64(len(b.multiples))/(1+b.products))
	return inShares(ctx, len(b.multiples), share, func(low, high int) {
		number := b.number
		for _, source := range b.multiples[low:high] {
			columns := m.index.list(source.spot, source.length)
			for i, column := range columns {
				columns[i] = number[column]
			}
		}
	})
}

// schedule sorts the sweeps by their last leads. It makes them twice, to count
// and then to place them, rather than hold them twice.
func (b *builder) schedule() {
	m := &b.matrix
	b.counts = resize(b.counts, m.columns+1)
	clear(b.counts)
	var entries, touches int64
	b.eachSweep(func(s sweep) {
		b.counts[m.leads[s.high-1]+1]++
		entries, touches = entries+int64(s.length)*int64(s.high-s.low), touches+int64(s.length)
	})
	for i := range m.columns {
		b.counts[i+1] += b.counts[i]
	}
	m.sweeps, m.lanes = resize(m.sweeps, int(b.counts[m.columns])), passLanes(m.columns, entries/(touches+1))
	m.loading, m.sweeping = 0, entries+touchCost*touches+sumCost*int64(m.columns)
	for _, h := range m.halves {
		m.loading += int64(h.length)
	}
	b.eachSweep(func(s sweep) {
		place := &b.counts[m.leads[s.high-1]]
		m.sweeps[*place] = s
		*place++
	})
}

func (b *builder) eachSweep(visit func(sweep)) {
	low := int32(0)
	for _, source := range b.multiples {
		if low < source.reducers {
			b.cover(source.stretch, low, source.reducers, visit)
		}
		low = source.reducers
	}
}

// cover makes the sweeps of reducers [low, high) up to the end of a stretch.
// What lies below the last lead is a rectangle; the rest is cut in two.
func (b *builder) cover(s stretch, low, high int32, visit func(sweep)) {
	if rectangle := s.from(b.starts[high-1]); rectangle.length > 0 && high-low <= sweepRows {
		visit(sweep{rectangle, low, high})
		s.length -= rectangle.length
	}
	if s.from(b.starts[low]).length > 0 {
		b.cover(s, low, (low+high)/2, visit)
		b.cover(s, (low+high)/2, high, visit)
	}
}
