package f4

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/algebra/field"
	"github.com/geores/geores/internal/algebra/mpoly"
)

const prime, otherPrime = 1<<30 - 35, 1<<31 - 1

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func randomPolys(r mpoly.Ring, count, terms, degree int, rng *rand.Rand) []mpoly.Poly {
	polys := make([]mpoly.Poly, count)
	for i := range polys {
		for range 1 + rng.IntN(terms) {
			m := make(mpoly.Monomial, r.Variables)
			for range max(rng.IntN(degree+1), rng.IntN(degree+1)) {
				m[rng.IntN(r.Variables)]++
			}
			polys[i].Append(r.Field.Random(rng), m)
		}
	}
	return polys
}

func expectBasis(t *testing.T, g *Ideal, want []mpoly.Poly) {
	t.Helper()
	if got := g.Polys(); !slices.EqualFunc(got, want, mpoly.Poly.Equal) {
		t.Fatalf("modulo %d in order %d the basis is\n%v, not\n%v", g.Ring.Field.P, g.Ring.Order, got, want)
	}
}

func TestAgreesWithBuchberger(t *testing.T) {
	rng := seeded()
	for trial := range 1500 {
		f := field.New([]uint32{2, 3, 101, prime, otherPrime}[trial%5])
		r := mpoly.Ring{Field: f, Variables: 1 + rng.IntN(4), Order: mpoly.Order(rng.IntN(4) - 1)}
		degree := 2
		if r.Order == mpoly.Grevlex || r.Variables < 3 {
			degree = 3
		}
		polys := randomPolys(r, rng.IntN(r.Variables+3), 5, degree, rng)
		g, trace, err := Learn(t.Context(), r, polys, rng)
		if err != nil {
			t.Fatal(err)
		}
		want := buchberger(r, polys)
		expectBasis(t, g, want)

		others := randomPolys(r, rng.IntN(40), 4, 4, rng)
		forms, err := g.NormalForms(t.Context(), others)
		if err != nil {
			t.Fatal(err)
		}
		for i, a := range others {
			if remainder := divideNaively(r, r.Normalize(a), want); !forms.Poly(i).Equal(remainder) {
				t.Fatalf("the normal form of %v by %v is %v, not %v", a, want, forms.Poly(i), remainder)
			}
		}
		if g, err = throughBytes(t, trace).Replay(t.Context(), f, polys); err != nil {
			t.Fatal(err)
		}
		expectBasis(t, g, want)
	}
}

func throughBytes(t *testing.T, trace *Trace) *Trace {
	t.Helper()
	data, err := trace.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	parsed, err := ParseTrace(data)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}
