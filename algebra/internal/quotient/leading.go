package quotient

import (
	"cmp"
	"context"
	"slices"

	"github.com/geores/geores/internal/arith/mpoly"
)

// A monomialIdeal lists minimal generators.
type monomialIdeal []mpoly.Monomial

// minimal returns the ideal that the monomials generate, and reorders them.
func minimal(monomials []mpoly.Monomial) monomialIdeal {
	slices.SortFunc(monomials, func(a, b mpoly.Monomial) int { return cmp.Compare(a.Degree(), b.Degree()) })
	var ideal monomialIdeal
	for _, m := range monomials {
		if !ideal.contains(m) {
			ideal = append(ideal, m)
		}
	}
	return ideal
}

func (ideal monomialIdeal) contains(m mpoly.Monomial) bool {
	return slices.ContainsFunc(ideal, func(g mpoly.Monomial) bool { return g.Divides(m) })
}

// uses returns the number of generators in which each of n variables occurs.
func (ideal monomialIdeal) uses(n int) []int {
	counts := make([]int, n)
	for _, g := range ideal {
		for v, e := range g {
			if e > 0 {
				counts[v]++
			}
		}
	}
	return counts
}

// exponents returns the distinct positive exponents of variable v, in order.
func (ideal monomialIdeal) exponents(v int) []uint32 {
	var exponents []uint32
	for _, g := range ideal {
		if g[v] > 0 {
			exponents = append(exponents, g[v])
		}
	}
	slices.Sort(exponents)
	return slices.Compact(exponents)
}

// layer returns the monomials free of variable v whose product with its e-th
// power lies in the ideal.
func (ideal monomialIdeal) layer(v int, e uint32) monomialIdeal {
	var generators []mpoly.Monomial
	for _, g := range ideal {
		if g[v] > e {
			continue
		}
		if g[v] > 0 {
			g = slices.Clone(g)
			g[v] = 0
		}
		generators = append(generators, g)
	}
	return minimal(generators)
}

// corners returns the monomials outside the ideal whose products with each of
// the variables lie in it. The ideal involves no other variable.
func (ideal monomialIdeal) corners(ctx context.Context, n int, variables []int) []mpoly.Monomial {
	one := make(mpoly.Monomial, n)
	if ctx.Err() != nil || ideal.contains(one) {
		return nil
	}
	if len(variables) == 0 {
		return []mpoly.Monomial{one}
	}
	// The rarest variable branches least, and not at all if it is absent.
	uses := ideal.uses(n)
	v := slices.MinFunc(variables, func(a, b int) int { return cmp.Compare(uses[a], uses[b]) })
	others := slices.DeleteFunc(slices.Clone(variables), func(w int) bool { return w == v })
	var corners []mpoly.Monomial
	for _, e := range ideal.exponents(v) {
		for _, m := range ideal.layer(v, e-1).corners(ctx, n, others) {
			if m[v] = e; ideal.contains(m) {
				m[v]--
				corners = append(corners, m)
			}
		}
	}
	return corners
}
