package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/perm"
)

// classes returns count transitive groups of degree n, no two of them conjugate.
// It draws subgroups of those that it knows until it has them all.
func classes(n, count int, rng *rand.Rand) []*perm.Group {
	known := []*perm.Group{perm.FromCycles(perm.SymmetricCycles(n))}
	if n > 2 {
		known = append(known, perm.FromCycles(perm.AlternatingCycles(n)))
	}
	below, seen := known[len(known)-1].Order(), map[string]bool{}
	consider := func(g *perm.Group) {
		if !g.IsTransitive(n) || g.Order() >= below {
			return
		}
		if key := signature(n, g); !seen[key] {
			seen[key], known = true, append(known, tidy(n, g, rng))
		}
	}
	if big.NewInt(int64(n)).ProbablyPrime(0) {
		consider(affine(n)) // too small a part of the symmetric group to be drawn
	}
	for len(known) < count {
		u := known[rng.IntN(len(known))]
		generators := make([]perm.Perm, 1+rng.IntN(4))
		for i := range generators {
			a := u.Random(rng)
			generators[i] = a
			for range rng.IntN(3) {
				generators[i] = generators[i].After(a)
			}
		}
		if g := perm.Generate(generators...); g.Order() < u.Order() {
			consider(g)
		}
	}
	return known
}

// affine returns the group of the maps x -> ax + b modulo a prime p.
func affine(p int) *perm.Group {
	generators := []perm.Perm{perm.Cycle(perm.Range(0, p))}
	for a := 2; a < p; a++ {
		times := perm.Identity()
		for x := range p {
			times[x] = uint8(a * x % p)
		}
		generators = append(generators, times)
	}
	return perm.Generate(generators...)
}

// signature is the same for conjugate groups, and up to degree 11 for no others: the
// number of elements of each cycle type, and the sizes of the orbits on pairs, ordered and not.
func signature(n int, g *perm.Group) string {
	types, pairs := map[perm.Type]int{}, map[[2]int]int{}
	for a := range g.Elements() {
		types[a.Type()]++
	}
	for j := 1; j < n; j++ {
		unordered, ordered := perm.Monomial{1}, perm.Monomial{2}
		unordered[j], ordered[j] = 1, 1
		pairs[[2]int{len(g.Orbit(unordered)), len(g.Orbit(ordered))}]++
	}
	return fmt.Sprint(types, pairs) // which sorts the keys
}

// tidy returns a conjugate of g whose generators are pleasant to read: they are
// few, the first has long cycles of consecutive points, and the others move few points.
func tidy(n int, g *perm.Group, rng *rand.Rand) *perm.Group {
	var best []perm.Perm
	score := func(generators []perm.Perm) []int {
		s := []int{len(generators), len(generators[0].Cycles(n))}
		for _, a := range generators[1:] {
			s = append(s, len(a.String()))
		}
		return s
	}
	for range 2000 {
		generators := []perm.Perm{g.Random(rng)}
		for perm.Generate(generators...).Order() < g.Order() {
			generators = append(generators, g.Random(rng))
		}
		if best == nil || slices.Compare(score(generators), score(best)) < 0 {
			best = generators
		}
	}
	cycles, names := best[0].Cycles(n), perm.Identity()
	slices.SortStableFunc(cycles, func(a, b []int) int { return len(b) - len(a) })
	for name, point := range slices.Concat(cycles...) {
		names[point] = uint8(name)
	}
	return perm.Generate(best...).Conjugate(names)
}
