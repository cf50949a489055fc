package result

import (
	"context"
	"io"
)

// A Variety is a solution set, as the components that are irreducible over its field.
type Variety struct {
	Variables      []string
	Characteristic uint32
	// Dimension is 0 for finitely many solutions and -1 for none.
	Dimension int
	// Components is sorted by dimension, then by degree. None lies inside another.
	Components []Irreducible
	Evidence   Evidence
}

// An Irreducible is a component of a [Variety]. Its points are all that it has on
// its slice, and their Q need not be irreducible unless its dimension is 0.
type Irreducible struct {
	Component
	// Equations is the reduced grevlex basis of its prime ideal, scaled like a [Basis].
	// It is nil if it was not asked for, and empty for the whole space.
	Equations []Polynomial
}

// WriteJSON implements [Result].
func (v *Variety) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, v) }

func (*Variety) kind() Kind { return "components" }

func (v *Variety) describe(c *coder) {
	ring(c, &v.Variables, &v.Characteristic)
	field(c, "dimension", &v.Dimension, number)
	field(c, "components", &v.Components, irreducibles(v.Variables))
	field(c, "evidence", &v.Evidence, evidence)
}

func irreducibles(variables []string) format[[]Irreducible] {
	return lines(func(c *coder, m *Irreducible) {
		object(c, func() {
			m.describe(c, variables)
			if optional(c, "equations", m.Equations != nil, &m.Equations, list(polynomial(variables))) && m.Equations == nil {
				m.Equations = []Polynomial{}
			}
		})
	})
}
