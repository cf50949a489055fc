package f4

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/vec"
)

// A pass is a few rows of a matrix, or a few random combinations of its rows,
// that are reduced together, each in a lane of a panel.
type pass struct {
	low, high int // the rows
	step      int // from one to the next, a power of two
	lanes     int
	seed      uint64 // of the combinations; 0 if each row has its own lane
}

// A slab is dense rows over some of the free columns.
type slab struct {
	columns []uint32 // increasing
	entries []uint32
	offsets []uint32 // of the rows among the entries
	pivots  []uint32 // the first nonzero column of each row, in an echelon form
}

func (s *slab) row(i int) []uint32 { return s.entries[s.offsets[i]:][:len(s.columns)] }

// move renumbers the columns, keeping their order.
func (s *slab) move(places []uint32) {
	for _, columns := range [][]uint32{s.columns, s.pivots} {
		for i, column := range columns {
			columns[i] = places[column]
		}
	}
}

// A bench is where one goroutine reduces a pass.
type bench struct {
	field   *field.Field
	panel   vec.Panel
	weights []uint32
	offsets [sweepRows]uint32
	work    int64 // since the last reset
	charged int64 // lanes, whatever the machine rounds them to

	// Scratch space of collect.
	free, kept, values []uint32
}

func (b *bench) reset(columns, lanes int) {
	b.panel.Reset(b.field.Vec, columns, lanes)
	b.weights = resize(b.weights, sweepRows*b.panel.Lanes())
	b.charged = int64(roundUp(lanes))
	b.work = int64(columns) * b.charged * sumCost
}

// spread adds the first count rows of b.offsets, with b.weights.
func (b *bench) spread(columns, entries []uint32, count int) {
	b.panel.Spread(columns, b.weights, entries, b.offsets[:count])
	b.charge(count, len(columns))
}

func (b *bench) charge(rows, columns int) {
	b.work += int64(rows+min(rows, 1)*touchCost) * int64(columns) * b.charged
}

// cancel subtracts the multiples of monic rows that clear their leads.
func (b *bench) cancel(leads, offsets, columns, entries []uint32) {
	b.spread(columns, entries, b.panel.Opposites(b.weights, b.offsets[:], leads, offsets))
}

// checkEvery is the number of sweeps between looks at the context.
const checkEvery = 256

// reduce leaves in the panel's free columns minus the remainders of the pass.
func (b *bench) reduce(ctx context.Context, m *matrix, coefficients [][]uint32, p pass) {
	b.reset(m.columns, p.lanes)
	b.load(m, coefficients, p)
	for i := range m.sweeps {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return
		}
		s := &m.sweeps[i]
		columns, entries := m.operands(&s.stretch, coefficients)
		if s.high-s.low > 1 {
			b.cancel(m.leads[s.low:s.high], m.offsets[s.low:s.high], columns, entries)
		} else if b.panel.Cancel(m.leads[s.low], columns, entries[m.offsets[s.low]:]) {
			b.charge(1, len(columns))
		}
	}
}

// load puts minus the rows of a pass into the panel.
func (b *bench) load(m *matrix, coefficients [][]uint32, p pass) {
	lanes, count := b.panel.Lanes(), 0
	var first *half // of those that wait in b.offsets; its tail is the longest
	flush := func() {
		if count > 0 {
			columns, entries := m.operands(&first.stretch, coefficients)
			b.spread(columns, entries, count)
		}
		count = 0
	}
	var drawn [maxLanes]uint32
	for i := range m.halves {
		h := &m.halves[i]
		if int(h.row) < p.low || int(h.row) >= p.high || (int(h.row)-p.low)&(p.step-1) != 0 {
			continue
		}
		if count > 0 && (h.multiple != first.multiple || count == sweepRows) {
			flush()
		}
		if count == 0 {
			first = h
		}
		if count == 0 || b.offsets[count-1] != h.offset {
			b.offsets[count] = h.offset
			clear(b.weights[count*lanes:][:lanes])
			count++
		}
		weights := b.weights[(count-1)*lanes:][:lanes]
		p.weigh(drawn[:lanes], int(h.row), b.field.P)
		if h.negative {
			b.field.Vec.Add(weights, weights, drawn[:lanes])
		} else {
			b.field.Vec.Sub(weights, weights, drawn[:lanes])
		}
	}
	flush()
}

// weigh stores the weight of a row in each lane. No residue has a chance above
// 1/prime + 2^-32.
func (p pass) weigh(weights []uint32, row int, prime uint32) {
	clear(weights)
	if p.seed == 0 {
		weights[row-p.low] = 1
		return
	}
	var source rand.PCG
	source.Seed(p.seed, uint64(row)*golden)
	for l := 0; l < p.lanes; l += 2 {
		draw := source.Uint64()
		weights[l], weights[l+1] = uint32(draw>>32*uint64(prime)>>32), uint32(draw&(1<<32-1)*uint64(prime)>>32)
	}
}

// clear cancels the pivots of slabs in echelon form, each of which is zero at
// the pivots of those before it.
func (b *bench) clear(slabs []*slab) {
	for _, s := range slabs {
		b.cancel(s.pivots, s.offsets, s.columns, s.entries)
	}
}

// collect returns minus the first lanes of the free columns.
func (b *bench) collect(free, rows int) *slab {
	for len(b.free) < free {
		b.free = append(b.free, uint32(len(b.free)))
	}
	lanes := b.panel.Lanes()
	b.values, b.kept = resize(b.values, free*lanes), resize(b.kept, free)
	size := b.panel.Opposites(b.values, b.kept, b.free[:free], b.free)
	s := &slab{columns: slices.Clone(b.kept[:size]), entries: make([]uint32, rows*size), offsets: make([]uint32, rows)}
	for r := range rows {
		s.offsets[r] = uint32(r * size)
	}
	transpose(s.entries, b.values, rows, size, lanes)
	return s
}

// transpose sets dst[r*size+c] to src[c*stride+r]. It takes four columns at a
// time, to share the checks of bounds.
func transpose(dst, src []uint32, rows, size, stride int) {
	c := 0
	for ; c+4 <= size; c += 4 {
		w, x, y, z := src[c*stride:][:rows], src[(c+1)*stride:][:rows], src[(c+2)*stride:][:rows], src[(c+3)*stride:][:rows]
		for r := range w {
			four := (*[4]uint32)(dst[r*size+c:])
			four[0], four[1], four[2], four[3] = w[r], x[r], y[r], z[r]
		}
	}
	for ; c < size; c++ {
		for r, x := range src[c*stride:][:rows] {
			dst[r*size+c] = x
		}
	}
}

// restore puts minus the rows of a slab into a new panel.
func (b *bench) restore(s *slab, free int) {
	b.reset(free, len(s.offsets))
	clear(b.weights)
	for r := range s.offsets {
		b.weights[r*b.panel.Lanes()+r] = b.field.P - 1
	}
	b.spread(s.columns, s.entries, copy(b.offsets[:], s.offsets))
}

// echelonize brings the slab to reduced echelon form and drops its zero rows.
// It returns the rows that were independent of those before them.
func (b *bench) echelonize(s *slab) (independent []int) {
	f := b.field
	var (
		places  []int // of the pivots in s.columns
		offsets []uint32
		rows    [][]uint32
		weights [maxLanes]uint32
	)
	for r, offset := range s.offsets {
		row := s.row(r)
		for j, place := range places {
			x := row[place]
			for i, earlier := range rows[:j] {
				x = f.Reduce(uint64(x) + uint64(weights[i])*uint64(earlier[place]))
			}
			weights[j] = f.Neg(x)
		}
		weights[len(rows)] = 1
		f.Vec.Combine(row, weights[:], append(rows, row))
		place := slices.IndexFunc(row, func(x uint32) bool { return x != 0 })
		if place < 0 {
			continue
		}
		f.Vec.Scale(row, row, f.Inv(row[place]))
		places, offsets, rows, independent = append(places, place), append(offsets, offset), append(rows, row), append(independent, r)
		s.pivots = append(s.pivots, s.columns[place])
	}
	for r := len(rows) - 2; r >= 0; r-- {
		weights[0] = 1
		for j := r + 1; j < len(rows); j++ {
			weights[j-r] = f.Neg(rows[r][places[j]])
		}
		f.Vec.Combine(rows[r], weights[:], rows[r:])
	}
	b.work += int64(len(s.offsets) * len(rows) * len(s.columns))
	s.offsets = offsets
	return independent
}
