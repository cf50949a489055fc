package perm

import (
	"iter"
	"math/rand/v2"
	"slices"
)

// A Group is held as a chain of stabilizers, after Schreier and Sims: level k
// is the subgroup that fixes the points before k. Each element is one product
// of a representative from each level, in order. A Group is immutable.
type Group struct {
	generators []Perm
	levels     [Points]level
}

type level struct {
	generators []Perm
	// orbit holds the images of k. For each such j, to[j] takes k to j, and back[j] undoes that.
	orbit    []uint8
	reached  [Points]bool
	to, back [Points]Perm
}

// Generate returns the least group that holds the permutations.
func Generate(generators ...Perm) *Group {
	g := &Group{generators: generators}
	for k := range g.levels {
		g.reach(k, Identity())
	}
	for _, a := range generators {
		g.insert(0, a)
	}
	return g
}

// FromCycles returns the group that some cycles generate.
func FromCycles(cycles [][]int) *Group {
	generators := make([]Perm, len(cycles))
	for i, cycle := range cycles {
		generators[i] = Cycle(cycle)
	}
	return Generate(generators...)
}

// insert adds a, which fixes the points before k, to level k. With reach, it is
// Knuth's form of the algorithm: each product of a generator and a
// representative is tried once.
func (g *Group) insert(k int, a Perm) {
	if g.holds(k, a) {
		return
	}
	l := &g.levels[k]
	l.generators = append(l.generators, a)
	for _, j := range l.orbit {
		g.reach(k, a.After(l.to[j]))
	}
}

// reach makes a a representative if it takes k to a new point, and else leaves
// what is new in it to the next level.
func (g *Group) reach(k int, a Perm) {
	l, j := &g.levels[k], a[k]
	if l.reached[j] {
		g.insert(k+1, l.back[j].After(a))
		return
	}
	l.orbit, l.reached[j], l.to[j], l.back[j] = append(l.orbit, j), true, a, a.Inverse()
	for _, s := range l.generators {
		g.reach(k, s.After(a))
	}
}

// holds reports whether a, which fixes the points before k, lies in level k.
func (g *Group) holds(k int, a Perm) bool {
	for ; k < Points; k++ {
		if l, j := &g.levels[k], a[k]; int(j) != k {
			if !l.reached[j] {
				return false
			}
			a = l.back[j].After(a)
		}
	}
	return true
}

// Generators returns those that g was made from. The caller must not change them.
func (g *Group) Generators() []Perm { return g.generators }

// Contains reports whether a lies in g.
func (g *Group) Contains(a Perm) bool { return g.holds(0, a) }

// ContainsConjugate reports whether c h c^-1 is a subgroup of g.
func (g *Group) ContainsConjugate(h *Group, c Perm) bool {
	return !slices.ContainsFunc(h.generators, func(a Perm) bool { return !g.Contains(a.Conjugate(c)) })
}

// Conjugate returns c g c^-1.
func (g *Group) Conjugate(c Perm) *Group {
	generators := make([]Perm, len(g.generators))
	for i, a := range g.generators {
		generators[i] = a.Conjugate(c)
	}
	return Generate(generators...)
}

// Order returns the number of elements.
func (g *Group) Order() int {
	order := 1
	for k := range g.levels {
		order *= len(g.levels[k].orbit)
	}
	return order
}

// IsTransitive reports whether the first point has n images.
func (g *Group) IsTransitive(n int) bool { return len(g.levels[0].orbit) == n }

// Random returns a uniformly random element.
func (g *Group) Random(rng *rand.Rand) Perm {
	a := Identity()
	for k := range g.levels {
		l := &g.levels[k]
		a = a.After(l.to[l.orbit[rng.IntN(len(l.orbit))]])
	}
	return a
}

// Elements yields each element once.
func (g *Group) Elements() iter.Seq[Perm] { return g.Cosets(Generate()) }

// Cosets yields the lexicographically least element of each coset a h of the
// subgroup h. That is the a for which, at each level k of h, a[k] is the least
// image of the orbit.
func (g *Group) Cosets(h *Group) iter.Seq[Perm] {
	return func(yield func(Perm) bool) { g.cosets(h, 0, Identity(), yield) }
}

// cosets goes on from an a whose first k images are settled.
func (g *Group) cosets(h *Group, k int, a Perm, yield func(Perm) bool) bool {
	if k == Points {
		return yield(a)
	}
	l, least := &g.levels[k], uint8(0)
	for i := range k {
		if h.levels[i].reached[k] {
			least = max(least, a[i])
		}
	}
	for _, j := range l.orbit {
		// The orbit of h lies in that of g, and the rest of it needs larger images.
		room := 0
		for _, other := range l.orbit {
			if a[other] >= a[j] {
				room++
			}
		}
		if a[j] >= least && room >= len(h.levels[k].orbit) && !g.cosets(h, k+1, a.After(l.to[j]), yield) {
			return false
		}
	}
	return true
}

// IsSolvable reports whether the derived series ends in the trivial group.
func (g *Group) IsSolvable() bool {
	if g.Order() == 1 {
		return true
	}
	derived := g.derived()
	return derived.Order() < g.Order() && derived.IsSolvable()
}

// derived returns the normal closure of the commutators of the generators.
func (g *Group) derived() *Group {
	var pending []Perm
	for i, a := range g.generators {
		for _, b := range g.generators[:i] {
			pending = append(pending, a.Conjugate(b).After(a.Inverse()))
		}
	}
	d := Generate()
	for i := 0; i < len(pending); i++ {
		if a := pending[i]; !d.Contains(a) {
			d.generators = append(d.generators, a)
			d.insert(0, a)
			for _, b := range g.generators {
				pending = append(pending, a.Conjugate(b))
			}
		}
	}
	return d
}

// A Monomial has an exponent for each point.
type Monomial [Points]uint8

// Image returns m with each point i renamed a[i].
func (m Monomial) Image(a Perm) (image Monomial) {
	for i, e := range m {
		image[a[i]] = e
	}
	return image
}

// Orbit returns the distinct images of m under g, m being the first.
func (g *Group) Orbit(m Monomial) []Monomial {
	orbit, seen := []Monomial{m}, map[Monomial]bool{m: true}
	for i := 0; i < len(orbit); i++ {
		for _, a := range g.generators {
			if image := orbit[i].Image(a); !seen[image] {
				orbit, seen[image] = append(orbit, image), true
			}
		}
	}
	return orbit
}
