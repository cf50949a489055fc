package result

import (
	"context"
	"io"
)

// A Sample is finitely many points of a real set, at least one in each of its
// connected components. So it has none only if the set is empty.
type Sample struct {
	Variables []string
	// Any tells that the search ended at its first point, and may have missed components.
	Any bool
	// Components holds the points exactly, among others that are not real or not in
	// the set. A Form is empty if T is no linear form in the variables.
	Components []Component
	Conditions Conditions
	Precision  int
	// Roots is sorted by the coordinates. Two boxes may meet, if their components differ.
	Roots []Root
	// Picture is nil unless there are two variables.
	Picture *Picture
	// Evidence grades the claims that each point lies in the set, and that no component is missed.
	Evidence Evidence
}

// A Picture is what it takes to draw a set in the plane.
type Picture struct {
	// Curves holds square-free polynomials. Where no condition is negative, their
	// zeros are the curves of the set, or the edges that belong to it.
	Curves, Conditions []Polynomial
	// Filled tells that the set has no equation, and so holds all that meets the conditions.
	Filled bool
}

// Empty reports whether the set is.
func (s *Sample) Empty() bool { return len(s.Roots) == 0 }

// Answer returns the points as the real roots of a finite set.
func (s *Sample) Answer() *Answer {
	return &Answer{
		Variables: s.Variables, Components: s.Components, Conditions: &s.Conditions,
		Listed: RealRoots, Precision: s.Precision, Roots: s.Roots, Evidence: s.Evidence,
	}
}

// WriteJSON implements [Result].
func (s *Sample) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, s) }

func (*Sample) kind() Kind { return "real" }

func (s *Sample) describe(c *coder) {
	ring(c, &s.Variables, new(uint32))
	field(c, "empty", new(s.Empty()), boolean)
	optional(c, "any", s.Any, &s.Any, boolean)
	field(c, "components", &s.Components, lines(component(s.Variables)))
	field(c, "conditions", &s.Conditions, conditions(s.Answer()))
	listedRoots(c, new(RealRoots), &s.Precision, &s.Roots)
	optional(c, "picture", s.Picture != nil, &s.Picture, pointer(picture(s.Variables)))
	field(c, "evidence", &s.Evidence, evidence)
}

func picture(variables []string) format[Picture] {
	return func(c *coder, p *Picture) {
		object(c, func() {
			field(c, "curves", &p.Curves, list(polynomial(variables)))
			field(c, "conditions", &p.Conditions, list(polynomial(variables)))
			field(c, "filled", &p.Filled, boolean)
		})
	}
}
