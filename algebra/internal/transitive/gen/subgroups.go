package main

import (
	"log"
	"slices"

	"github.com/geores/geores/algebra/internal/perm"
)

// A subgroup is a conjugate of the group with some number.
type subgroup struct {
	number     int
	conjugator perm.Perm
	group      *perm.Group
}

// maximal returns the maximal transitive subgroups of u, up to conjugacy in u.
// The groups are all those of its degree, by increasing order.
//
// Whether c^-1 T c lies in u, and its class there, depend only on the coset c u.
// Larger subgroups come first, so one is maximal and new if no conjugate of it
// lies in one that was kept.
func maximal(u *perm.Group, groups []*perm.Group) (kept []subgroup) {
	symmetric := groups[len(groups)-1]
	for k, t := range slices.Backward(groups) {
		if t.Order() == u.Order() || u.Order()%t.Order() != 0 {
			continue
		}
		for c := range symmetric.Cosets(u) {
			if c = c.Inverse(); !u.ContainsConjugate(t, c) {
				continue
			}
			h := t.Conjugate(c)
			if !slices.ContainsFunc(kept, func(m subgroup) bool { return conjugatesInto(h, m.group, u) }) {
				kept = append(kept, subgroup{k + 1, c, h})
			}
		}
	}
	return kept
}

// conjugatesInto reports whether an element of u conjugates h into its subgroup m.
func conjugatesInto(h, m, u *perm.Group) bool {
	if m.Order()%h.Order() != 0 {
		return false
	}
	for c := range u.Cosets(m) {
		if m.ContainsConjugate(h, c.Inverse()) {
			return true
		}
	}
	return false
}

// invariant returns a monomial whose orbit under h is not one of u. It has the
// least degree, and then the shortest orbit. As h is maximal, no other element
// of u fixes the sum of that orbit.
func invariant(n int, u, h *perm.Group) perm.Monomial {
	symmetric := perm.FromCycles(perm.SymmetricCycles(n))
	for _, shape := range shapes(n) {
		var best []perm.Monomial
		orbitOf := map[perm.Monomial]perm.Monomial{}
		for _, m := range symmetric.Orbit(shape) {
			if _, seen := orbitOf[m]; seen {
				continue
			}
			orbit := h.Orbit(m)
			for _, image := range orbit {
				orbitOf[image] = m
			}
			leaves := func(image perm.Monomial) bool {
				return slices.ContainsFunc(u.Generators(), func(a perm.Perm) bool { return orbitOf[image.Image(a)] != m })
			}
			if (best == nil || len(orbit) < len(best)) && slices.ContainsFunc(orbit, leaves) {
				best = orbit
			}
		}
		if best != nil {
			return best[0]
		}
	}
	log.Fatal("a subgroup is not proper") // nothing but the identity fixes the last shape
	return perm.Monomial{}
}

// shapes returns a monomial in n variables for each partition of n, by increasing
// degree: the variables of the largest part have exponent 0, those of the next 1, and so on.
func shapes(n int) (list []perm.Monomial) {
	var fill func(m perm.Monomial, left, largest int, exponent uint8)
	fill = func(m perm.Monomial, left, largest int, exponent uint8) {
		if left == 0 {
			list = append(list, m)
		}
		for part := 1; part <= min(left, largest); part++ {
			m[left-part] = exponent
			fill(m, left-part, part, exponent+1)
		}
	}
	fill(perm.Monomial{}, n, n, 0)
	degree := func(m perm.Monomial) (d int) {
		for _, e := range m {
			d += int(e)
		}
		return d
	}
	slices.SortStableFunc(list, func(a, b perm.Monomial) int { return degree(a) - degree(b) })
	return list
}
