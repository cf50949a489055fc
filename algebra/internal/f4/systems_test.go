package f4

import (
	"testing"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
)

func grevlex(p uint32, variables int) mpoly.Ring {
	return mpoly.Ring{Field: field.New(p), Variables: variables}
}

// term returns c times the given variables, which may repeat.
func term(r mpoly.Ring, c int64, variables ...int) mpoly.Poly {
	m := make(mpoly.Monomial, r.Variables)
	for _, v := range variables {
		m[v]++
	}
	return powers(r, c, m...)
}

func powers(r mpoly.Ring, c int64, exponents ...uint32) mpoly.Poly {
	return r.MulTerm(r.Constant(1), r.Field.FromInt(c), exponents)
}

func sum(r mpoly.Ring, terms ...mpoly.Poly) (total mpoly.Poly) {
	for _, t := range terms {
		total = r.Add(total, t)
	}
	return total
}

// katsura has regular top forms, and 2^(n-1) solutions.
func katsura(r mpoly.Ring) []mpoly.Poly {
	n := r.Variables
	polys := make([]mpoly.Poly, n)
	for m := range n - 1 {
		polys[m] = term(r, -1, m)
		for i := m + 1 - n; i < n; i++ {
			polys[m] = r.Add(polys[m], term(r, 1, max(i, -i), max(m-i, i-m)))
		}
	}
	polys[n-1] = term(r, -1)
	for i := 1 - n; i < n; i++ {
		polys[n-1] = r.Add(polys[n-1], term(r, 1, max(i, -i)))
	}
	return polys
}

// cyclic has many falls of degree.
func cyclic(r mpoly.Ring) []mpoly.Poly {
	n := r.Variables
	polys, twice := make([]mpoly.Poly, n), make([]int, 2*n)
	for i := range twice {
		twice[i] = i % n
	}
	for k := 1; k < n; k++ {
		for i := range n {
			polys[k-1] = r.Add(polys[k-1], term(r, 1, twice[i:i+k]...))
		}
	}
	polys[n-1] = r.Add(term(r, 1, twice[:n]...), term(r, -1))
	return polys
}

// noon has a sparse basis, and 3^n - 2n solutions.
func noon(r mpoly.Ring) []mpoly.Poly {
	polys := make([]mpoly.Poly, r.Variables)
	for i := range polys {
		polys[i] = r.Add(term(r, -11, i), term(r, 10))
		for j := range polys {
			if j != i {
				polys[i] = r.Add(polys[i], term(r, 10, i, j, j))
			}
		}
	}
	return polys
}

type example struct {
	name              string
	make              func(mpoly.Ring) []mpoly.Poly
	variables         int
	dimension, degree int
}

var examples = []example{
	{"katsura-9", katsura, 9, 0, 256},
	{"cyclic-4", cyclic, 4, 1, 4},
	{"cyclic-7", cyclic, 7, 0, 924},
	{"noon-6", noon, 6, 0, 717},
}

func learn(t testing.TB, r mpoly.Ring, polys ...mpoly.Poly) (*Ideal, *Trace) {
	t.Helper()
	g, trace, err := Learn(t.Context(), r, polys, seeded())
	if err != nil {
		t.Fatal(err)
	}
	return g, trace
}

func BenchmarkBasis(b *testing.B) {
	for _, e := range examples {
		b.Run(e.name, func(b *testing.B) {
			r := grevlex(prime, e.variables)
			polys, work := e.make(r), int64(0)
			for b.Loop() {
				g, _ := learn(b, r, polys...)
				work += g.Work
			}
			b.ReportMetric(float64(work)/float64(b.Elapsed()), "work/ns")
		})
	}
}

func BenchmarkReplay(b *testing.B) {
	for _, e := range examples {
		b.Run(e.name, func(b *testing.B) {
			r := grevlex(prime, e.variables)
			polys := e.make(r)
			_, trace := learn(b, r, polys...)
			for b.Loop() {
				if _, err := trace.Replay(b.Context(), r.Field, polys); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
