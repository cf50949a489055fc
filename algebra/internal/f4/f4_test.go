package f4

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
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
	for trial := range 1000 {
		f := field.New([]uint32{2, 3, 101, prime, otherPrime}[trial%5])
		r := mpoly.Ring{Field: f, Variables: 1 + rng.IntN(4), Order: mpoly.Order(rng.IntN(4) - 1)}
		degree := 2
		if r.Order == mpoly.Grevlex || r.Variables < 3 {
			degree = 3
		}
		polys := randomPolys(r, rng.IntN(r.Variables+3), 5, degree, rng)
		g, trace := learn(t, r, polys...)
		want := buchberger(r, polys)
		expectBasis(t, g, want)

		indirect, err := convert(r, polys, false, func(task task) (*Ideal, error) {
			return newEngine(task.ring, widest, unlimited(), rng).solve(t.Context(), task)
		})
		if err != nil {
			t.Fatal(err)
		}
		expectBasis(t, indirect, want)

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

// Over small fields many combinations vanish by chance, and bounds are missed.
func TestSmallFields(t *testing.T) {
	rng := seeded()
	for trial := range 12 {
		r := grevlex([]uint32{2, 3, 5}[trial%3], 7)
		polys := randomPolys(r, 6+trial%4, 50, 2, rng)
		g, _ := learn(t, r, polys...)
		basis := g.Polys()
		for i, a := range basis {
			for _, b := range basis[:i] {
				m, n := a.Monomial(0), b.Monomial(0)
				polys = append(polys, r.Sub(r.MulTerm(a, 1, quotient(n, m)), r.MulTerm(b, 1, quotient(m, n))))
			}
		}
		forms, err := g.NormalForms(t.Context(), polys)
		if err != nil {
			t.Fatal(err)
		}
		for i := range polys {
			if forms.Poly(i).Len() > 0 {
				t.Fatalf("trial %d: an input or S-polynomial does not reduce to zero", trial)
			}
		}
	}
}

func expectDimension(t *testing.T, g *Ideal, dimension int, degree *big.Int) {
	t.Helper()
	if d, n, err := g.Dimension(t.Context()); err != nil || d != dimension || n.Cmp(degree) != 0 {
		t.Fatalf("dimension %d and degree %v (%v), not %d and %v", d, n, err, dimension, degree)
	}
}

func TestExamples(t *testing.T) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			r := grevlex(prime, e.variables)
			g, _ := learn(t, r, e.make(r)...)
			expectDimension(t, g, e.dimension, big.NewInt(int64(e.degree)))
		})
	}
}

func TestTrivialIdeals(t *testing.T) {
	for _, order := range []mpoly.Order{mpoly.Grevlex, mpoly.Lex, mpoly.Eliminate(1)} {
		for variables := range 3 {
			r := mpoly.Ring{Field: field.New(7), Variables: variables, Order: order}
			zero, _ := learn(t, r, mpoly.Poly{})
			expectBasis(t, zero, nil)
			expectDimension(t, zero, variables, big.NewInt(1))
			unit, _ := learn(t, r, mpoly.Poly{}, r.Constant(3))
			expectBasis(t, unit, []mpoly.Poly{r.Constant(1)})
			expectDimension(t, unit, -1, new(big.Int))
		}
	}
}

func TestHighDegrees(t *testing.T) {
	// The inputs fit the narrower fields, but their least common multiple does not.
	for _, d := range []uint32{100, 30_000, 1_000_000} {
		r := grevlex(prime, 2)
		polys := []mpoly.Poly{
			sum(r, powers(r, 1, d, 1), powers(r, -1, 1, 0)),
			sum(r, powers(r, 1, 1, d), powers(r, -2, 0, 1)),
		}
		g, trace := learn(t, r, polys...)
		expectDimension(t, g, 0, big.NewInt(int64(d)*int64(d-2)+1))
		again, err := throughBytes(t, trace).Replay(t.Context(), r.Field, polys)
		if err != nil {
			t.Fatal(err)
		}
		expectBasis(t, again, g.Polys())
	}
}

func TestLexBasisOfHighDegreeIsSeenAtOnce(t *testing.T) {
	r := mpoly.Ring{Field: field.New(prime), Variables: 2, Order: mpoly.Lex}
	basis := []mpoly.Poly{sum(r, powers(r, 1, 0, 1_000_000), powers(r, -1, 0, 0)), sum(r, powers(r, 1, 1, 0), powers(r, -1, 0, 999_999))}
	g, err := Basis(budget.With(t.Context(), 1<<20), r, basis, seeded())
	if err != nil {
		t.Fatal(err)
	}
	expectBasis(t, g, basis)
}

func TestNormalFormOfHigherDegreeThanTheBasisCanHold(t *testing.T) {
	r := grevlex(prime, 1)
	g, _ := learn(t, r, sum(r, powers(r, 1, 3), powers(r, -2, 0)))
	forms, err := g.NormalForms(t.Context(), []mpoly.Poly{powers(r, 1, 60_001)})
	if want := powers(r, int64(r.Field.Pow(2, 20_000)), 1); err != nil || !forms.Poly(0).Equal(want) {
		t.Fatalf("got %v (%v), not %v", forms, err, want)
	}
}

func TestManyVariables(t *testing.T) {
	const n = 300
	r := grevlex(prime, n)
	var squares, path []mpoly.Poly
	for v := range n {
		squares, path = append(squares, sum(r, term(r, 1, v, v), term(r, -1, (v+1)%n))), append(path, term(r, 1, v, (v+1)%n))
	}
	g, _ := learn(t, r, squares...)
	expectDimension(t, g, 0, new(big.Int).Lsh(big.NewInt(1), n))
	// A path on 2k vertices has k+1 largest independent sets.
	g, _ = learn(t, r, path[:n-1]...)
	expectDimension(t, g, n/2, big.NewInt(n/2+1))
}

func TestGivesUp(t *testing.T) {
	r := grevlex(prime, 6)
	g, _ := learn(t, r, cyclic(r)...)
	if _, err := Basis(budget.With(t.Context(), float64(g.Work)), r, cyclic(r), seeded()); err != nil {
		t.Errorf("with enough budget: %v", err)
	}
	if _, err := Basis(budget.With(t.Context(), float64(g.Work)/2), r, cyclic(r), seeded()); !errors.Is(err, budget.ErrSpent) {
		t.Errorf("with half the budget: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Basis(ctx, r, cyclic(r), seeded()); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: %v", err)
	}
}
