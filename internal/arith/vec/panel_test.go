package vec

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPanel(t *testing.T) {
	forEachModulus(t, func(t *testing.T, m *Modulus, rng *rand.Rand) {
		const size = 20
		var p Panel
		for range 30 {
			p.Reset(m, size, 1+rng.IntN(50))
			lanes := p.Lanes()
			want := make([]uint32, size*lanes)
			for range 3 {
				columns := make([]uint32, rng.IntN(12))
				for c, column := range rng.Perm(size)[:len(columns)] {
					columns[c] = uint32(column)
				}
				rows, entries := randomRow(rng, rng.IntN(20), 50), randomRow(rng, 50+size, uint64(m.P))
				weights := randomRow(rng, len(rows)*lanes, uint64(m.P))
				p.Spread(columns, weights, entries, rows)
				for c, column := range columns {
					for i, weight := range weights {
						sum := &want[int(column)*lanes+i%lanes]
						*sum = mulAdd(m, *sum, weight, entries[int(rows[i/lanes])+c])
					}
				}
			}
			for range 3 {
				order, entries := rng.Perm(size), randomRow(rng, 1+rng.IntN(9), uint64(m.P))
				lead, columns := want[order[size-1]*lanes:][:lanes], make([]uint32, len(entries))
				for c, entry := range entries {
					columns[c] = uint32(order[c])
					for l, x := range lead {
						want[order[c]*lanes+l] = mulAdd(m, want[order[c]*lanes+l], m.P-x, entry)
					}
				}
				if p.Cancel(uint32(order[size-1]), columns, entries) != (slices.Max(lead) > 0) {
					t.Fatalf("Cancel is wrong about whether %v is zero", lead)
				}
			}
			columns, labels := randomRow(rng, size, size), randomRow(rng, size, 1<<32)
			got, kept := make([]uint32, size*lanes), make([]uint32, size)
			kept = kept[:p.Opposites(got, kept, columns, labels)]
			var nonzero []uint32
			for c, column := range columns {
				if sums := want[int(column)*lanes:][:lanes]; slices.Max(sums) > 0 {
					expectRow(t, "Opposites", got[len(nonzero)*lanes:][:lanes], func(l int) uint32 { return (m.P - sums[l]) % m.P })
					nonzero = append(nonzero, labels[c])
				}
			}
			if !slices.Equal(kept, nonzero) {
				t.Fatalf("kept %v, not %v", kept, nonzero)
			}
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
