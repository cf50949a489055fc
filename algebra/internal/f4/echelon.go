package f4

import (
	"context"
	"slices"
	"sync"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/vec"
	"github.com/geores/geores/internal/job/memory"
)

const (
	// maxLanes is the width of a pass: enough to hide the cost of reading the
	// reducers, and little enough for a panel to stay near the processor.
	maxLanes = 32
	// maxSums bounds the size of a panel, to 128 MB. It is narrower for long rows.
	maxSums = 1 << 24
	// nearSums is the size of a panel that fits the second cache, 1 MB.
	nearSums = 1 << 17
	// denseDepth is the number of rows in a sweep from which its products take
	// longer than fetching its sums from the third cache.
	denseDepth = 8
)

// passLanes returns the width of a pass, given the mean number of rows in a sweep.
// Where the sums cost more than the reducers, a wide pass saves nothing.
func passLanes(columns int, depth int64) int {
	lanes := maxLanes
	if depth < denseDepth && lanes*columns > nearSums {
		lanes /= 2
	}
	for lanes > vec.PanelStep && lanes*columns > maxSums {
		lanes /= 2
	}
	return lanes
}

// An arithmetic holds the coefficients of a skeleton's families modulo one
// prime, and does the linear algebra.
type arithmetic struct {
	field        *field.Field
	coefficients [][]uint32
	benches      []*bench
	mostSums     int // in a panel so far
	work         *meter
}

// spareBenches saves the next computation the page faults of a new panel.
var spareBenches = sync.Pool{New: func() any { return new(bench) }}

// equip makes sure of n benches.
func (a *arithmetic) equip(n int) {
	for len(a.benches) < n {
		b := spareBenches.Get().(*bench)
		b.field, a.benches = a.field, append(a.benches, b)
	}
}

// reservePanels asks for the memory of the passes through m, unless an earlier
// matrix needed as much.
func (a *arithmetic) reservePanels(ctx context.Context, m *matrix) error {
	sums := m.columns * m.lanes
	if sums <= a.mostSums {
		return nil
	}
	a.mostSums = sums
	return memory.Reserve(ctx, 8*float64(sums)*float64(parallel.Width(ctx)))
}

func (a *arithmetic) release() {
	for _, b := range a.benches {
		spareBenches.Put(b)
	}
	a.benches = nil
}

// A row is a remainder: coefficients in increasing free columns.
type row struct {
	pivot            uint32
	columns, entries []uint32
}

// span extends an echelon form by the remainders of the passes that the search
// asks for. Several goroutines reduce the passes that it will want if none
// disappoints; the others are thrown away, so the width changes nothing.
func (a *arithmetic) span(ctx context.Context, m *matrix, s *search, slabs []*slab) ([]*slab, error) {
	if err := a.reservePanels(ctx, m); err != nil {
		return nil, err
	}
	for {
		wave := s.foresee(parallel.Width(ctx))
		if len(wave) == 0 {
			return slabs, nil
		}
		a.equip(len(wave))
		err := parallel.For(ctx, len(wave), func(_, i int) {
			a.benches[i].reduce(ctx, m, a.coefficients, wave[i])
			a.benches[i].clear(slabs)
		})
		if err != nil {
			return nil, err
		}
		for i, p := range wave {
			if wanted, ok := s.next(); !ok || wanted != p {
				break
			}
			b := a.benches[i]
			found := b.collect(m.free, p.lanes)
			independent := b.echelonize(found)
			if later := a.benches[i+1 : len(wave)]; len(independent) > 0 {
				slabs = append(slabs, found)
				_ = parallel.For(ctx, len(later), func(_, j int) { later[j].clear(slabs[len(slabs)-1:]) }) // spend reports the end of ctx
			}
			s.record(p, independent)
			if err := a.work.spend(ctx, b.work); err != nil {
				return nil, err
			}
		}
	}
}

// backSubstitute returns the reduced echelon form, by increasing pivot.
func (a *arithmetic) backSubstitute(ctx context.Context, free int, slabs []*slab) ([]row, error) {
	entries := 0.0
	for _, s := range slabs {
		entries += float64(len(s.entries))
	}
	if err := memory.Reserve(ctx, 2*4*entries); err != nil { // the rows, and their families
		return nil, err
	}
	reduced := slices.Clone(slabs)
	err := a.each(ctx, len(slabs)-1, func(b *bench, i int) {
		b.restore(slabs[i], free)
		b.clear(slabs[i+1:])
		reduced[i] = b.collect(free, len(slabs[i].offsets))
	})
	if err != nil {
		return nil, err
	}
	var rows []row
	for i, s := range reduced {
		for r, pivot := range slabs[i].pivots {
			place, _ := slices.BinarySearch(s.columns, pivot)
			rows = append(rows, row{pivot, s.columns[place+1:], s.row(r)[place+1:]})
		}
	}
	slices.SortFunc(rows, func(x, y row) int { return int(x.pivot) - int(y.pivot) })
	return rows, nil
}

// remainders reduces each of the matrix's count rows on its own.
func (a *arithmetic) remainders(ctx context.Context, m *matrix, count int) ([]row, error) {
	if err := a.reservePanels(ctx, m); err != nil {
		return nil, err
	}
	rows, lanes := make([]row, count), m.lanes
	err := a.each(ctx, (count+lanes-1)/lanes, func(b *bench, i int) {
		p := pass{low: i * lanes, high: min((i+1)*lanes, count), step: 1}
		p.lanes = p.high - p.low
		b.reduce(ctx, m, a.coefficients, p)
		s := b.collect(m.free, p.lanes)
		for r := range p.lanes {
			rows[p.low+r] = row{columns: s.columns, entries: s.row(r)}
		}
	})
	return rows, err
}

// each runs n independent jobs, each of which resets its bench once.
func (a *arithmetic) each(ctx context.Context, n int, job func(b *bench, i int)) error {
	if n <= 0 {
		return nil
	}
	work := make([]int64, min(n, parallel.Width(ctx)))
	a.equip(len(work))
	err := parallel.For(ctx, n, func(lane, i int) {
		job(a.benches[lane], i)
		work[lane] += a.benches[lane].work
	})
	for _, w := range work {
		a.work.spent += w
	}
	if err != nil {
		return err
	}
	return a.work.check(ctx, 0)
}
