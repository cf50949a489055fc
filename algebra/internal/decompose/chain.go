package decompose

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/internal/arith/mpoly"
)

// Chain returns the regular chain of a prime ideal, from its least main variable up,
// in the lexicographic order. Its initials have only free variables, and each member
// is reduced by the lower ones, primitive over the free variables, and monic. So
// it is unique.
//
// In the lexicographic basis of a prime, the least members with each main variable
// are a regular chain for it (Aubry, Lazard and Moreno Maza). When the free variables
// are made the smallest, their initials have no others.
func Chain(ctx context.Context, prime *f4.Ideal, rng *rand.Rand) ([]mpoly.Poly, error) {
	lex := prime.Ring
	lex.Order = mpoly.Lex
	chain, mains, err := leastMembers(ctx, prime, nil, rng)
	if slices.ContainsFunc(chain, func(g mpoly.Poly) bool { return !hasFreeInitial(g, mains) }) {
		chain, _, err = leastMembers(ctx, prime, slices.Sorted(slices.Values(mains)), rng)
	}
	for i := 0; i < len(chain) && err == nil; i++ {
		g := chain[i]
		for j := i - 1; j >= 0 && ctx.Err() == nil; j-- {
			g = pseudoRemainder(lex, g, chain[j], mains[j])
		}
		// A member of a reduced basis of a prime has no content.
		if !g.Equal(chain[i]) {
			g, err = primitive(ctx, lex, g, mains[i], rng)
		}
		if err == nil {
			chain[i], err = lex.Scale(g, lex.Field.Inv(g.Coefficients[0])), ctx.Err()
		}
	}
	return chain, err
}

// leastMembers returns those of the lexicographic basis with some variables put first,
// and their main variables.
func leastMembers(ctx context.Context, prime *f4.Ideal, first []int, rng *rand.Rand) (chain []mpoly.Poly, mains []int, err error) {
	lex := prime.Ring
	lex.Order = mpoly.Lex
	basis, back, err := withFirst(ctx, prime, first, mpoly.Lex, rng)
	for _, g := range basis {
		if v := back[g.MainVariable()]; !slices.Contains(mains, v) {
			chain, mains = append(chain, renamed(lex, g, back)), append(mains, v)
		}
	}
	return chain, mains, err
}

func hasFreeInitial(g mpoly.Poly, mains []int) bool {
	initial := leadingCoefficient(g, []int{g.MainVariable()})
	return !slices.ContainsFunc(mains, func(v int) bool { return degreeIn(initial, v) > 0 })
}

// highest returns the terms of g that have the highest power of a variable.
func highest(g mpoly.Poly, v int) (h mpoly.Poly) {
	top := degreeIn(g, v)
	for t, c := range g.Coefficients {
		if g.Monomial(t)[v] == top {
			h.Append(c, g.Monomial(t))
		}
	}
	return h
}

func degreeIn(g mpoly.Poly, v int) (degree uint32) {
	for t := range g.Len() {
		degree = max(degree, g.Monomial(t)[v])
	}
	return degree
}

// pseudoRemainder reduces g, times a power of the initial of h, by h in the variable v.
func pseudoRemainder(ring mpoly.Ring, g, h mpoly.Poly, v int) mpoly.Poly {
	initial := leadingCoefficient(highest(h, v), []int{v})
	for d := degreeIn(h, v); degreeIn(g, v) >= d; {
		top := highest(g, v)
		for t := range top.Len() {
			top.Monomial(t)[v] -= d
		}
		g = ring.Sub(ring.Mul(initial, g), ring.Mul(top, h))
	}
	return g
}

// primitive divides g, which is irreducible over the free variables, by its content:
// the factors that it shares with its initial.
func primitive(ctx context.Context, lex mpoly.Ring, g mpoly.Poly, v int, rng *rand.Rand) (mpoly.Poly, error) {
	ideal, err := f4.Basis(ctx, mpoly.Ring{Field: lex.Field, Variables: lex.Variables}, []mpoly.Poly{g}, rng)
	if err == nil {
		ideal, err = ideals.Saturate(ctx, ideal, []mpoly.Poly{leadingCoefficient(highest(g, v), []int{v})}, rng)
	}
	if err != nil {
		return g, err
	}
	return lex.Normalize(ideal.Polys()[0]), nil
}
