package result

import (
	"context"
	"io"
	"math/big"
)

// Groups holds the Galois group of each irreducible component of a finite solution set.
type Groups struct {
	Variables      []string
	Characteristic uint32
	// Groups is sorted by degree, then by the coefficients of Q from the top.
	Groups []Group
	// Resolvent is nil unless the options ask for it.
	Resolvent *Resolvent
	// Evidence is that of the solutions, but Genuine is proved only if every group is too.
	Evidence Evidence
}

// A Group permutes the points of a component. It is given up to their numbering.
type Group struct {
	// Q is irreducible, and its roots are the values of Form at the points.
	Form, Q []*big.Int
	// Order is nil if the group is undetermined. Then CycleTypes holds the lengths
	// of the cycles of some elements, and the fields before it are empty.
	Order *big.Int
	// Label is nTk, for degrees up to 31.
	Label    string
	Solvable bool
	// Generators are products of cycles on the points 1 to Degree, such as (1,2)(3,4).
	Generators []string
	CycleTypes [][]int
	// Grade is that of the claim that this is the group of Q.
	Grade Grade
}

// Degree returns the number of points.
func (g Group) Degree() int { return len(g.Q) - 1 }

// A Resolvent has a root for each distinct polynomial that an expression gives when
// the solutions are permuted. It is scaled like the Q of a [Component], and so are its factors.
type Resolvent struct {
	Polynomial []*big.Int
	// Factors holds the irreducible ones, each as often as it divides. It is empty if the degree is very high.
	Factors [][]*big.Int
}

// WriteJSON implements [Result].
func (g *Groups) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, g) }

func (*Groups) kind() Kind { return "galois" }

func (g *Groups) describe(c *coder) {
	ring(c, &g.Variables, &g.Characteristic)
	field(c, "groups", &g.Groups, lines(group))
	optional(c, "resolvent", g.Resolvent != nil, &g.Resolvent, pointer(resolvent))
	field(c, "evidence", &g.Evidence, evidence)
}

func group(c *coder, g *Group) {
	object(c, func() {
		field(c, "degree", new(g.Degree()), number)
		known := optional(c, "order", g.Order != nil, &g.Order, integer)
		label := g.Label
		if !known {
			label = "undetermined"
		}
		if optional(c, "label", label != "", &label, text) && known && c.reading() {
			g.Label = label
		}
		optional(c, "solvable", known, &g.Solvable, boolean)
		optional(c, "generators", known, &g.Generators, list(text[string]))
		optional(c, "cycle_types", !known, &g.CycleTypes, list(list(natural[int])))
		field(c, "grade", &g.Grade, grade)
		field(c, "form", &g.Form, integers)
		field(c, "q", &g.Q, integers)
	})
}

func resolvent(c *coder, r *Resolvent) {
	object(c, func() {
		field(c, "polynomial", &r.Polynomial, integers)
		optional(c, "factors", len(r.Factors) > 0, &r.Factors, list(integers))
	})
}
