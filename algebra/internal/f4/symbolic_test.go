package f4

import (
	"errors"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job/memory"
)

// A map and a scan of the leads are the oracles of the table and the sieve.
func TestMatrixHoldsTheProducts(t *testing.T) {
	r := grevlex(prime, 7)
	g, _ := learn(t, r, noon(r)...)
	for name, c := range map[string]struct {
		width, degree int
		change        func(*hasher)
	}{
		"exact hashes":    {1, 12, func(*hasher) {}},
		"several threads": {3, 19, func(*hasher) {}},
		"outgrown radix":  {1, 12, func(h *hasher) { h.radix = 12 }},
		"equal hashes":    {1, 8, func(h *hasher) { h.radix, h.weights = 0, slices.Repeat([]uint64{golden}, 7) }},
	} {
		t.Run(name, func(t *testing.T) {
			s := &skeleton{packing: g.basis.packing}
			s.adopt(g.basis)
			power, _ := s.pack(nil, mpoly.Monomial{uint32(c.degree), 0, 0, 0, 0, 0, 0})
			b := newBuilder(s)
			c.change(b.hasher)
			if _, err := b.build(parallel.WithWidth(t.Context(), c.width), []pair{s.addInput(power)}, nil, unlimited()); err != nil {
				t.Fatal(err)
			}
			if c.width > 1 && b.products < 4*batchShares*shareProducts {
				t.Fatalf("%d products are too few to be shared", b.products)
			}
			expectMatrix(t, b)
		})
	}
}

func TestSieveFindsTheFirstDivisor(t *testing.T) {
	rng := seeded()
	for _, c := range []struct{ variables, top int }{{2, 600}, {8, 4}, {9, 3}, {40, 2}} {
		s := &skeleton{packing: newPacking(mpoly.Grevlex, c.variables, 2*narrowest)}
		pack := func(m mpoly.Monomial) monomial {
			packed, _ := s.pack(nil, m)
			return packed
		}
		for range 200 { // of one degree, so that none divides another
			m := make(mpoly.Monomial, c.variables)
			for rest := c.top + 2; rest > 0; {
				e := 1 + rng.IntN(rest)
				m[rng.IntN(c.variables)] += uint32(e)
				rest -= e
			}
			s.activateAll([]family{{leads: pack(m)}})
		}
		v := sieve{skeleton: s}
		if v.prepare(); len(s.active) <= fewLeads {
			t.Fatal("too few leads for a sieve")
		}
		for _, m := range randomMonomials(500, c.variables, uint32(c.top), rng) {
			if got, want := v.reducer(pack(m)), firstDivisor(s, pack(m)); got != want {
				t.Fatalf("%v has reducer %d, not %d", m, got, want)
			}
		}
	}
}

func firstDivisor(s *skeleton, m monomial) int32 {
	if first := slices.IndexFunc(s.active, func(e int32) bool { return s.divides(s.lead(e), m) }); first >= 0 {
		return s.active[first]
	}
	return noReducer
}

func expectMatrix(t *testing.T, b *builder) {
	t.Helper()
	columns := map[[2]uint64]uint32{}
	for i, r := range b.reducers {
		m := b.columns.at(uint32(i))
		want := firstDivisor(b.skeleton, m)
		if _, twice := columns[[2]uint64(m)]; twice || r.element != want {
			t.Fatalf("column %v is repeated, or has reducer %d and not %d", b.unpack(m), r.element, want)
		}
		columns[[2]uint64(m)] = b.number[i]
	}
	factor, product := make(monomial, b.words), make(monomial, b.words)
	for column, r := range b.reducers {
		if r.element == noReducer {
			continue
		}
		divide(factor, b.columns.at(uint32(column)), b.lead(r.element))
		tail := b.multiples[r.multiple].from(b.elements[r.element].start)
		for i, got := range b.matrix.index.list(tail.spot, tail.length) {
			b.packing.multiply(product, factor, b.at(b.families[tail.family].support, int(tail.start)+i))
			if want, ok := columns[[2]uint64(product)]; !ok || got != want {
				t.Fatalf("%v is in column %d, not %d", b.unpack(product), got, want)
			}
		}
	}
}

func TestLargeMatrixAsksForMemory(t *testing.T) {
	r := grevlex(prime, 7)
	g, _ := learn(t, r, noon(r)...)
	refusal := errors.New("no room")
	ctx := memory.WithGuard(t.Context(), func(int64) error { return refusal })
	if _, err := g.NormalForms(ctx, []mpoly.Poly{powers(r, 1, 9, 9, 9, 9, 9, 9, 9)}); !errors.Is(err, refusal) {
		t.Errorf("got %v", err)
	}
}
