package transitive

import (
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/perm"
)

func TestTable(t *testing.T) {
	for n, count := range []int{0, 1, 1, 2, 5, 5, 16, 7, 50, 34, 45, 8} {
		if Count(n) != count {
			t.Fatalf("degree %d has %d groups, not %d", n, Count(n), count)
		}
		below, order := map[int]bool{}, 0
		for k := 1; k <= count; k++ {
			u := Get(n, k)
			if !u.IsTransitive(n) || u.Order() < order {
				t.Errorf("%s is not transitive, or is out of order", Label(n, k))
			}
			order = u.Order()
			for _, s := range u.Maximal {
				checkSubgroup(t, u, s)
				below[s.Number] = true
			}
		}
		if n > 2 && len(below) != count-2 {
			t.Errorf("only %d groups of degree %d are maximal in another", len(below), n)
		}
	}
}

func checkSubgroup(t *testing.T, u Group, s Subgroup) {
	h := Get(u.Degree, s.Number).Conjugate(s.Conjugator)
	if !u.ContainsConjugate(h, perm.Identity()) || h.Order() == u.Order() {
		t.Errorf("%d is no subgroup of %s", s.Number, Label(u.Degree, u.Number))
	}
	orbit := h.Orbit(s.Monomial)
	for a := range u.Cosets(h) {
		if a != perm.Identity() && !slices.ContainsFunc(orbit, func(m perm.Monomial) bool { return !slices.Contains(orbit, m.Image(a)) }) {
			t.Errorf("%v in %s fixes the invariant of %d", a, Label(u.Degree, u.Number), s.Number)
		}
	}
}

func TestWellKnownGroups(t *testing.T) {
	for _, c := range []struct {
		degree, number, order int
		solvable              bool
		maximal               []int
	}{
		{4, 3, 8, true, []int{2, 1}},
		{7, 6, 2520, false, []int{5, 5}}, // the symmetric group fuses the two Fano planes
		{8, 5, 8, true, nil},
		{8, 47, 1152, true, []int{46, 45, 35}},
		{11, 6, 7920, false, []int{5}},
	} {
		g := Get(c.degree, c.number)
		var maximal []int
		for _, s := range g.Maximal {
			maximal = append(maximal, s.Number)
		}
		if g.Order() != c.order || g.IsSolvable() != c.solvable || !slices.Equal(maximal, c.maximal) {
			t.Errorf("%s: order %d, solvable %v, maximal %v", Label(c.degree, c.number), g.Order(), g.IsSolvable(), maximal)
		}
	}
	if Count(16) != 1954 || Count(32) != 0 {
		t.Errorf("the counts of degrees 16 and 32 are %d and %d", Count(16), Count(32))
	}
}
