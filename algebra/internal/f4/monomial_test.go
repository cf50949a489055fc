package f4

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/geores/geores/internal/arith/mpoly"
)

func randomMonomials(count, variables int, bound uint32, rng *rand.Rand) []mpoly.Monomial {
	monomials := make([]mpoly.Monomial, count)
	for i := range monomials {
		monomials[i] = make(mpoly.Monomial, variables)
		for range rng.IntN(5) {
			monomials[i][rng.IntN(variables)] = 1 + rng.Uint32N(bound)
		}
	}
	return monomials
}

func TestPackedMonomialsMatchPlainOnes(t *testing.T) {
	rng := seeded()
	for range 100 {
		order, variables, width := mpoly.Order(rng.IntN(12)-1), 1+rng.IntN(30), uint(narrowest)<<rng.IntN(3)
		p, known := newPacking(order, variables, width), newTable(newPacking(order, variables, width).words)
		for _, m := range randomMonomials(80, variables, 1<<(width-3)-1, rng) {
			packed, err := p.pack(nil, m)
			if err != nil {
				t.Fatal(err)
			}
			known.add(packed)
		}
		list, _ := p.sorted(known.list)
		plain, colon := p.unpack(list), make(monomial, p.words)
		for i, a := range plain {
			for j, b := range plain {
				x, y := p.at(list, i), p.at(list, j)
				p.colon(colon, x, y)
				switch {
				case order.Compare(a, b) != p.compare(x, y) || (i < j) != (p.compare(x, y) > 0):
					t.Fatalf("%v and %v are out of order %d", a, b, order)
				case a.Divides(b) != p.divides(x, y) || a.Divides(b) && p.sketch(x)&^p.sketch(y) != 0:
					t.Fatalf("wrong about whether %v divides %v", a, b)
				case !slices.Equal(p.unpack(colon)[0], quotient(a, b)) || p.degree(colon) != quotient(a, b).Degree():
					t.Fatalf("wrong colon of %v by %v", a, b)
				}
			}
		}
	}
}

// Taylor's formula, a sum over all the subsets of generators, is the oracle.
func TestHilbertMatchesInclusionAndExclusion(t *testing.T) {
	rng := seeded()
	for range 200 {
		r := grevlex(2, 1+rng.IntN(6))
		var polys []mpoly.Poly
		for _, m := range randomMonomials(rng.IntN(12), r.Variables, 3, rng) {
			if m.Degree() > 0 {
				polys = append(polys, powers(r, 1, m...))
			}
		}
		g, _ := learn(t, r, polys...)
		want := make(series, horizon)
		var visit func(rest []mpoly.Monomial, lcm mpoly.Monomial, sign int64)
		visit = func(rest []mpoly.Monomial, lcm mpoly.Monomial, sign int64) {
			want[lcm.Degree()] += sign
			for i, m := range rest {
				visit(rest[i+1:], r.MulTerm(powers(r, 1, lcm...), 1, quotient(m, lcm)).Monomial(0), -sign)
			}
		}
		visit(g.Leads, make(mpoly.Monomial, r.Variables), 1)
		if got := make(series, horizon).plus(0, newForecast(r.Variables, nil, nil, unlimited()).numerator(g.Leads)); !slices.Equal(got, want) {
			t.Fatalf("wrong numerator for %v", g.Leads)
		}
		// Divide by 1 - t while the value at 1, the last partial sum, is zero.
		dimension := r.Variables + 1
		for ; want[horizon-1] == 0; dimension-- {
			for i := 1; i < horizon; i++ {
				want[i] += want[i-1]
			}
		}
		expectDimension(t, g, dimension, big.NewInt(want[horizon-1]))
	}
}
