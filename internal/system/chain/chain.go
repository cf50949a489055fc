// Package chain finds short addition chains for sets of monomials: few
// products, such that each monomial of the set is a product of two known ones.
package chain

import (
	"maps"
	"math"
	"slices"

	"github.com/geores/geores/internal/system/expr"
)

// A Chain tells how to form monomials. The atoms and 1 are given.
type Chain struct {
	// links holds the factors of the monomials that are computed and kept, and
	// ends those of the others, which are only summed.
	links, ends map[expr.Monomial]pair
}

type pair [2]expr.Monomial

// A rule splits a monomial of three or more factors. It may decline, by giving 1 as a factor.
type rule func(c *Chain, m expr.Monomial) pair

// Len returns the number of products that are computed and kept.
func (c *Chain) Len() int { return len(c.links) }

// Factors splits a monomial of the set, or a factor that came from an earlier
// call. The second factor of an atom, or of 1, is 1.
func (c *Chain) Factors(m expr.Monomial) (left, right expr.Monomial) {
	factors, ok := c.links[m]
	if !ok {
		factors, ok = c.ends[m]
	}
	if !ok {
		factors = halves(c, m)
	}
	return factors[0], factors[1]
}

// New returns the shortest of the chains that a few rules give. Finding the
// shortest of all is NP-hard. Monomials of up to two factors need no chain, and
// may be left out. The slice is overwritten.
func New(monomials []expr.Monomial) *Chain {
	long := byFactors(monomials)
	var best *Chain
	bound := math.MaxInt
	for _, split := range rules(long) {
		if c := build(long, split, bound); c != nil {
			best, bound = c, c.Len()
		}
	}
	return best
}

// byFactors returns the distinct monomials, those with fewer factors first.
func byFactors(monomials []expr.Monomial) []expr.Monomial {
	slices.Sort(monomials)
	classes := map[int][]expr.Monomial{}
	for _, m := range slices.Compact(monomials) {
		classes[m.Factors()] = append(classes[m.Factors()], m)
	}
	sorted := monomials[:0]
	for _, factors := range slices.Sorted(maps.Keys(classes)) {
		sorted = append(sorted, classes[factors]...)
	}
	return sorted
}

func rules(monomials []expr.Monomial) []rule {
	highest, atoms := 0, map[expr.Atom]bool{}
	for _, m := range monomials {
		for p := range m.Powers {
			highest, atoms[p.Atom] = max(highest, p.Exponent), true
		}
	}
	list := []rule{halves}
	if highest > 2 {
		// The cube root suits what Horner's rule leaves of a high degree.
		cube := Stride(highest, 3)
		list = append(list, babyGiant(Stride(highest, 2)), babyGiant(cube), babyGiant(cube+1))
	}
	if len(atoms) > 1 {
		list = append(list, byAtom(median(atoms)))
	}
	if search := greedy(monomials); search != nil {
		list = append(list, search)
	}
	return list
}

// build returns nil unless the chain is shorter than bound.
func build(monomials []expr.Monomial, split rule, bound int) *Chain {
	c := &Chain{links: map[expr.Monomial]pair{}, ends: map[expr.Monomial]pair{}}
	for _, m := range monomials {
		if !c.known(m) {
			c.ends[m] = c.prepare(m, split)
		}
		if c.Len() >= bound {
			return nil
		}
	}
	return c
}

func (c *Chain) known(m expr.Monomial) bool {
	if m.Len() == 0 || m.Len() == 1 && m.At(0).Exponent == 1 {
		return true
	}
	_, ok := c.links[m]
	return ok
}

// prepare splits m and makes both factors known.
func (c *Chain) prepare(m expr.Monomial, split rule) pair {
	var factors pair
	if m.Factors() > 2 {
		factors = split(c, m)
	}
	if factors[0] == "" || factors[1] == "" {
		factors = halves(c, m)
	}
	for _, factor := range factors {
		if !c.known(factor) {
			c.links[factor] = c.prepare(factor, split)
		}
	}
	return factors
}
