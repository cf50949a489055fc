package f4

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job/memory"
)

// A builder does the symbolic preprocessing, and keeps its room between steps.
type builder struct {
	*skeleton
	sorter    sorter
	sieve     sieve
	hasher    *hasher
	outgrown  bool // a multiple is beyond the hasher
	matrix    matrix
	columns   *table
	keys      *table  // of the multiples that may be shared: the factor, then the family
	shared    []int32 // the multiple of each key
	key       []uint64
	multiples []multiple
	reducers  []reducer // for each column
	products  int64
	// pending lists the stretches whose columns are still to be found.
	pending []pendingStretch
	factors []uint64 // of those

	// Scratch space of arrange.
	number []uint32
	starts []int32 // for each reducer, that of its element
	counts []int32
}

// A multiple is a family times a monomial. Its stretch reaches from the largest
// lead in use to the end, and the index has room for the whole support.
type multiple struct {
	stretch
	reducers int32
}

// A reducer is an element of a multiple; a free column has noReducer.
type reducer struct{ multiple, element int32 }

type pendingStretch struct {
	stretch
	factor int32 // its number
}

func newBuilder(s *skeleton) *builder {
	return &builder{
		skeleton: s, sorter: sorter{packing: s.packing}, sieve: sieve{skeleton: s}, hasher: newHasher(s),
		columns: newTable(s.words), keys: newTable(s.words + 1), key: make([]uint64, s.words+1),
	}
}

const (
	// A wave is the columns whose reducers are chosen together.
	waveColumns = 1 << 12
	// A share is what one thread takes at a time, 10 to 20 microseconds' worth,
	// and a batch enough shares to pay for waking the others. A larger batch would
	// leave more to the one thread that adds the new columns.
	shareColumns, shareProducts, batchShares = 1 << 8, 1 << 12, 32
)

// build returns the matrix that reduces the pairs by the active elements. It has
// at least the given free columns, and is valid until the next call.
func (b *builder) build(ctx context.Context, pairs []pair, free []uint64, work *meter) (*matrix, error) {
	m := &b.matrix
	b.columns.reset()
	b.columns.exact = b.hasher.radix > 0
	b.keys.reset()
	m.index.reset()
	b.sieve.prepare()
	b.multiples, b.reducers, b.pending, b.products = b.multiples[:0], b.reducers[:0], b.pending[:0], 0
	b.shared, b.factors = b.shared[:0], b.factors[:0]
	for monomial := range slices.Chunk(free, b.words) {
		b.columns.addHashed(monomial, b.hasher.hash(monomial))
	}
	b.split(pairs)
	for {
		if b.outgrown {
			b.outgrown = false
			b.hasher.randomize()
			return b.build(ctx, pairs, free, work)
		}
		if err := b.findColumns(ctx, work); err != nil {
			return nil, err
		}
		if len(b.reducers) == b.columns.count {
			break
		}
		if err := b.chooseReducers(ctx); err != nil {
			return nil, err
		}
	}
	if err := b.arrange(ctx); err != nil {
		return nil, err
	}
	return m, work.spend(ctx, b.cost())
}

// chooseReducers serves the next wave of columns.
func (b *builder) chooseReducers(ctx context.Context) error {
	first := len(b.reducers)
	count := min(b.columns.count-first, waveColumns)
	b.reducers = reserve(b.reducers, count)[:first+count]
	err := inShares(ctx, count, shareColumns, func(low, high int) {
		for column := first + low; column < first+high; column++ {
			b.reducers[column].element = b.sieve.reducer(b.columns.at(uint32(column)))
		}
	})
	for column := first; column < first+count && err == nil; column++ {
		if r := &b.reducers[column]; r.element != noReducer {
			divide(b.factor(), b.columns.at(uint32(column)), b.lead(r.element))
			r.multiple = b.multiply(r.element, !b.isSmall(b.elements[r.element].family))
			b.multiples[r.multiple].reducers++
		}
	}
	return err
}

// inShares cuts [0, n) into ranges of the given size, for the threads.
func inShares(ctx context.Context, n, size int, body func(low, high int)) error {
	if n < 4*size {
		body(0, n)
		return ctx.Err()
	}
	return parallel.For(ctx, (n+size-1)/size, func(_, i int) { body(i*size, min((i+1)*size, n)) })
}

// columnBytes is what a builder holds for a column with a multiple of its own,
// apart from two monomials: 48 in the tables, 24 for the multiple, 28 for its
// sweep and 36 in lists of numbers.
const columnBytes = 136

// findColumns fills the index of the pending stretches. All threads look a batch
// of products up, and then one adds those that are new, in order; so the
// width changes no column's number.
func (b *builder) findColumns(ctx context.Context, work *meter) error {
	for pending := b.pending; len(pending) > 0; {
		count, products := 0, 0
		for ; count < len(pending) && products < batchShares*shareProducts; count++ {
			products += int(pending[count].length)
		}
		batch, before := pending[:count], b.columns.count
		shared := parallel.Width(ctx) > 1 && 2*products > batchShares*shareProducts
		if shared {
			err := inShares(ctx, count, (count+batchShares-1)/batchShares, func(low, high int) {
				for _, s := range batch[low:high] {
					p := b.operands(s)
					b.columns.findProducts(&p)
				}
			})
			if err != nil {
				return err
			}
		}
		for _, s := range batch {
			p := b.operands(s)
			if !shared {
				b.columns.findProducts(&p)
			}
			b.columns.addProducts(&p)
		}
		if b.columns.seen&b.guards != 0 {
			return errOverflow
		}
		if bits.Len(uint(before)) < bits.Len(uint(b.columns.count)) { // they will double again
			if err := memory.Reserve(ctx, float64(b.columns.count)*float64(columnBytes+16*b.words)); err != nil {
				return err
			}
		}
		pending, b.products = pending[count:], b.products+int64(products)
		if err := work.check(ctx, b.cost()); err != nil {
			return err
		}
	}
	b.pending, b.factors = b.pending[:0], b.factors[:0]
	return nil
}

func (b *builder) operands(s pendingStretch) productList {
	factor := b.at(b.factors, int(s.factor))
	return productList{
		factor: factor, factorHash: b.hasher.hash(factor), numbers: b.matrix.index.list(s.spot, s.length),
		list: b.families[s.family].support[int(s.start)*b.words:], hashes: b.hasher.known[s.family].hashes[s.start:],
	}
}

func (b *builder) cost() int64 { return b.products*productCost + int64(b.columns.count)*columnCost }

func (b *builder) factor() monomial { return b.key[:b.words] }

// split makes the halves of the pairs.
func (b *builder) split(pairs []pair) {
	halves := b.matrix.halves[:0]
	add := func(e int32, row int, negative bool) {
		multiple, el := b.multiply(e, true), b.elements[e]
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
	return stretch{s.family, start, s.length + s.start - start, spot{s.chunk, s.at + start - s.start}}
}

// smallSupport is the number of products that cost as much to find as a key does.
const smallSupport = 32

// isSmall tells of a family whose multiples are not worth keys: each serves one
// reducer, and if a pair needs it too it is quickly made again.
func (b *builder) isSmall(family int32) bool {
	f := &b.families[family]
	return len(f.leads) == b.words && len(f.support) <= smallSupport*b.words
}

// multiply asks for the columns of the tail of b.factor times e, and returns the
// number of the multiple that holds them.
func (b *builder) multiply(e int32, share bool) int32 {
	el, m, number := b.elements[e], &b.matrix, int32(len(b.multiples))
	if share {
		b.key[b.words] = uint64(el.family)
		key := b.keys.add(b.key)
		if int(key) == len(b.shared) {
			b.shared = push(b.shared, number)
		}
		number = b.shared[key]
	}
	if int(number) == len(b.multiples) {
		size := b.size(el.family)
		b.outgrown = b.outgrown || !b.hasher.serves(el.family, b.factor())
		whole := stretch{el.family, 0, int32(size), m.index.reserve(size)}
		b.multiples = push(b.multiples, multiple{stretch: whole.from(whole.length)})
	}
	if s := &b.multiples[number].stretch; el.start < s.start {
		fresh := s.from(el.start)
		*s, fresh.length = fresh, s.start-el.start
		b.pending = push(b.pending, pendingStretch{fresh, int32(len(b.pending))})
		b.factors = append(reserve(b.factors, b.words), b.factor()...)
	}
	return number
}
