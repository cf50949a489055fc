package vec

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// A shadowedPanel does each operation on residues too.
type shadowedPanel struct {
	Panel
	want []uint32
	rng  *rand.Rand
}

const panelColumns = 20

func (p *shadowedPanel) column(c uint32) []uint32 { return p.want[int(c)*p.lanes:][:p.lanes] }

func (p *shadowedPanel) someColumns(n int) (columns []uint32) {
	for _, column := range p.rng.Perm(panelColumns)[:n] {
		columns = append(columns, uint32(column))
	}
	return columns
}

func (p *shadowedPanel) spread() {
	columns, bound := p.someColumns(p.rng.IntN(panelColumns)), uint64(p.m.P)
	rows, entries := randomRow(p.rng, p.rng.IntN(20), 50), randomRow(p.rng, 50+panelColumns, bound)
	weights := randomRow(p.rng, len(rows)*p.lanes, bound)
	p.Spread(columns, weights, entries, rows)
	for c, column := range columns {
		for i, weight := range weights {
			sum := &p.column(column)[i%p.lanes]
			*sum = mulAdd(p.m, *sum, weight, entries[int(rows[i/p.lanes])+c])
		}
	}
}

func (p *shadowedPanel) cancel(t *testing.T) {
	columns := p.someColumns(2 + p.rng.IntN(9))
	lead, columns := columns[0], columns[1:]
	entries := randomRow(p.rng, len(columns), uint64(p.m.P))
	for c, column := range columns {
		for l, x := range p.column(lead) {
			p.column(column)[l] = mulAdd(p.m, p.column(column)[l], p.m.P-x, entries[c])
		}
	}
	if p.Cancel(lead, columns, entries) != (slices.Max(p.column(lead)) > 0) {
		t.Fatalf("Cancel is wrong about whether %v is zero", p.column(lead))
	}
}

func (p *shadowedPanel) expectOpposites(t *testing.T) {
	columns, labels := randomRow(p.rng, panelColumns, panelColumns), randomRow(p.rng, panelColumns, 1<<32)
	got, kept := make([]uint32, len(p.want)), make([]uint32, panelColumns)
	kept = kept[:p.Opposites(got, kept, columns, labels)]
	var nonzero []uint32
	for c, column := range columns {
		if sums := p.column(column); slices.Max(sums) > 0 {
			expectRow(t, "Opposites", got[len(nonzero)*p.lanes:][:p.lanes], func(l int) uint32 { return (p.m.P - sums[l]) % p.m.P })
			nonzero = append(nonzero, labels[c])
		}
	}
	if !slices.Equal(kept, nonzero) {
		t.Fatalf("kept %v, not %v", kept, nonzero)
	}
}

func TestPanel(t *testing.T) {
	forEachModulus(t, func(t *testing.T, m *Modulus, rng *rand.Rand) {
		p := shadowedPanel{rng: rng}
		for range 30 {
			p.Reset(m, panelColumns, 1+rng.IntN(50))
			p.want = make([]uint32, panelColumns*p.Lanes())
			for range 3 {
				p.spread()
				p.cancel(t)
			}
			p.expectOpposites(t)
		}
	})
}

func BenchmarkSpread(b *testing.B) {
	const size, lanes = 2000, 32
	m, rng := NewModulus(1<<30-35), rand.New(rand.NewPCG(1, 1))
	columns := make([]uint32, size)
	for c, column := range rng.Perm(size) {
		columns[c] = uint32(column)
	}
	for _, count := range []int{1, 8, 64} {
		b.Run(fmt.Sprintf("rows=%d", count), func(b *testing.B) {
			var p Panel
			p.Reset(m, size, lanes)
			rows := make([]uint32, count)
			for r := range rows {
				rows[r] = uint32(r * size)
			}
			weights, entries := randomRow(rng, count*lanes, uint64(m.P)), randomRow(rng, count*size, uint64(m.P))
			for b.Loop() {
				p.Spread(columns, weights, entries, rows)
			}
			b.ReportMetric(float64(b.N)*size*lanes*float64(count)/float64(b.Elapsed()), "products/ns")
		})
	}
}
