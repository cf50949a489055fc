package result

import (
	"cmp"
	"context"
	"io"
)

// An Answer describes a solution set.
type Answer struct {
	// Kind is the command that the answer comes from; empty means solve.
	Kind Kind
	// Variables names the unknowns, in the order of every list of coordinates.
	Variables []string
	// Characteristic is 0 for the rationals, or else a prime.
	Characteristic uint32
	// Dimension is 0 for finitely many solutions and -1 for none.
	Dimension int
	// Components is sorted by dimension, then by multiplicity. None lies inside
	// another.
	Components []Component
	// Conditions is nil unless only some points of the components are solutions.
	Conditions *Conditions
	// Text is nil unless the answer has just been computed, from one system.
	Text *Text

	// Listed says which of the isolated solutions are in Roots. It is NoRoots
	// over a finite field.
	Listed Roots
	// Precision bounds the sides of the boxes: see [Root].
	Precision int
	// Roots has the real solutions first, and is sorted by the value of the form.
	Roots []Root

	Evidence Evidence

	// RUR and Matrices are nil unless the options ask for them.
	RUR      *RUR
	Matrices *Matrices
}

// Degree returns the degree of the part of the solution set that has the given
// dimension. Degree(0) is the number of distinct isolated solutions. It counts
// only what is known to meet the conditions.
func (a *Answer) Degree(dimension int) int {
	degree := 0
	for i, c := range a.Components {
		if c.Dimension == dimension {
			degree += max(a.Kept(i), 0)
		}
	}
	return degree
}

// WriteJSON implements [Result].
func (a *Answer) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, a) }

func (a *Answer) kind() Kind { return cmp.Or(a.Kind, "solve") }

func blankAnswer(kind Kind) func() Result { return func() Result { return &Answer{Kind: kind} } }

func (a *Answer) describe(c *coder) {
	ring(c, &a.Variables, &a.Characteristic)
	field(c, "dimension", &a.Dimension, number)
	field(c, "components", &a.Components, lines(component(a.Variables)))
	optional(c, "conditions", a.Conditions != nil, &a.Conditions, pointer(conditions(a)))
	listedRoots(c, &a.Listed, &a.Precision, &a.Roots)
	optional(c, "rur", a.RUR != nil, &a.RUR, pointer(rur))
	optional(c, "matrices", a.Matrices != nil, &a.Matrices, pointer(matrices(a.Variables)))
	field(c, "evidence", &a.Evidence, evidence)
}
