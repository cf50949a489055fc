package f4

import (
	"cmp"
	"slices"
	"sort"
)

// A family is the monomials of polynomials whose tails have about the same
// support. The coefficients form a dense matrix with a row for each member,
// so a multiple of the whole family is hashed once and applied as one product.
type family struct {
	leads   []uint64 // decreasing; none for an input, which is all tail
	support []uint64 // decreasing
}

// An element is a monic polynomial of a family, or an input.
type element struct {
	family int32
	start  int32  // the first place in the support below the lead
	offset uint32 // of its row among the family's coefficients
}

// A skeleton is a growing basis without its coefficients: all that is the same
// for every prime.
type skeleton struct {
	*packing
	families []family
	elements []element // those of a family come by decreasing lead
	leads    []uint64  // of the elements, flat; 1 for an input
	// active lists the elements whose leads no later lead divides, by increasing
	// degree and then by decreasing lead.
	active   []int32
	sketches []uint64 // of the active leads
}

func (s *skeleton) lead(e int32) monomial { return s.at(s.leads, int(e)) }

// size returns the length of a family's support.
func (s *skeleton) size(family int32) int { return len(s.families[family].support) / s.words }

// addInput adds a polynomial that is to be reduced, and returns it as a pair.
func (s *skeleton) addInput(support []uint64) pair {
	s.elements = append(s.elements, element{family: int32(len(s.families))})
	s.leads = append(s.leads, make([]uint64, s.words)...)
	s.families = append(s.families, family{support: support})
	return pair{int32(len(s.elements) - 1), alone}
}

// addFamilies adds elements that are not active yet, and returns them by
// decreasing lead.
func (s *skeleton) addFamilies(families []family) []int32 {
	var added []int32
	for _, f := range families {
		size := len(f.support) / s.words
		for member := range len(f.leads) / s.words {
			lead := s.at(f.leads, member)
			start := sort.Search(size, func(i int) bool { return s.compare(s.at(f.support, i), lead) < 0 })
			added = append(added, int32(len(s.elements)))
			s.elements = append(s.elements, element{int32(len(s.families)), int32(start), uint32(member * size)})
		}
		s.leads = append(s.leads, f.leads...)
		s.families = append(s.families, f)
	}
	slices.SortFunc(added, func(a, b int32) int { return s.compare(s.lead(b), s.lead(a)) })
	return added
}

// activate makes e a reducer, in place of those whose leads its lead divides.
func (s *skeleton) activate(e int32) {
	lead := s.lead(e)
	sketch, degree := s.sketch(lead), s.degree(lead)
	place := sort.Search(len(s.active), func(i int) bool {
		other := s.lead(s.active[i])
		return cmp.Or(s.degree(other)-degree, s.compare(lead, other)) >= 0
	})
	kept := place
	for i := place; i < len(s.active); i++ {
		if sketch&^s.sketches[i] != 0 || !s.divides(lead, s.lead(s.active[i])) {
			s.active[kept], s.sketches[kept] = s.active[i], s.sketches[i]
			kept++
		}
	}
	s.active, s.sketches = slices.Insert(s.active[:kept], place, e), slices.Insert(s.sketches[:kept], place, sketch)
}

// activateAll adds families and makes them active.
func (s *skeleton) activateAll(families []family) {
	for _, e := range s.addFamilies(families) {
		s.activate(e)
	}
}
