package perm

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// closure is the slow twin of Generate: all products of the generators.
func closure(generators []Perm) map[Perm]bool {
	list, seen := []Perm{Identity()}, map[Perm]bool{Identity(): true}
	for i := 0; i < len(list); i++ {
		for _, s := range generators {
			if a := s.After(list[i]); !seen[a] {
				list, seen[a] = append(list, a), true
			}
		}
	}
	return seen
}

func TestGroupsAgreeWithClosures(t *testing.T) {
	rng, all := rand.New(rand.NewPCG(1, 2)), FromCycles(SymmetricCycles(6))
	for range 100 {
		g := Generate(all.Random(rng), all.Random(rng))
		want := closure(g.Generators())
		if g.Order() != len(want) {
			t.Fatalf("%v has order %d, not %d", g.Generators(), g.Order(), len(want))
		}
		for a := range all.Elements() {
			if g.Contains(a) != want[a] {
				t.Fatalf("%v is wrong about %v", g.Generators(), a)
			}
		}
		h := Generate(g.Random(rng), g.Random(rng).Conjugate(g.Random(rng)))
		for a := range g.Cosets(h) {
			for b := range h.Elements() {
				if !want[a.After(b)] {
					t.Fatalf("%v lies in two cosets, or outside the group", a.After(b))
				}
				delete(want, a.After(b))
			}
		}
		if len(want) > 0 {
			t.Fatalf("the cosets of %v in %v miss %d elements", h.Generators(), g.Generators(), len(want))
		}
	}
}

func TestSymmetricAndAlternatingGroups(t *testing.T) {
	for n, order := 3, 6; n <= Points; n, order = n+1, order*(n+1) {
		s, a := FromCycles(SymmetricCycles(n)), FromCycles(AlternatingCycles(n))
		if s.Order() != order || a.Order() != order/2 || s.IsSolvable() != (n < 5) || a.IsSolvable() != (n < 5) {
			t.Errorf("degree %d: orders %d and %d, solvable %v and %v", n, s.Order(), a.Order(), s.IsSolvable(), a.IsSolvable())
		}
		if got := len(a.Orbit(Monomial{1, 1})); got != n*(n-1)/2 {
			t.Errorf("degree %d has %d pairs", n, got)
		}
	}
}

func TestSpelling(t *testing.T) {
	rng, all := rand.New(rand.NewPCG(3, 4)), FromCycles(SymmetricCycles(Points))
	for range 100 {
		a := all.Random(rng)
		if b, err := Parse(a.String()); err != nil || a != b {
			t.Fatalf("%v is read as %v, %v", a, b, err)
		}
	}
	a, _ := Parse("(1,3,2)(4,5)")
	if !slices.Equal(a[:6], []uint8{2, 0, 1, 4, 3, 5}) || a.Type() != TypeOf([]int{1, 2, 3}) {
		t.Errorf("read as %v, of type %v", a[:], a.Type())
	}
	for _, text := range []string{"", "(1,12)", "(1,2)(2,3)", "(a)"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
