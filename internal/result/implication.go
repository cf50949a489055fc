package result

import (
	"context"
	"io"
)

// An Implication says whether an expression vanishes on every solution.
type Implication struct {
	Variables      []string
	Characteristic uint32
	Holds          bool
	// Counterexample holds solutions at which it does not; it is nil if Holds.
	Counterexample *Component
	// Explanation is nil unless the options ask for it.
	Explanation *Explanation
	Evidence    Evidence
}

// An Explanation sorts the irreducible components of the solution set. On one of
// those that fail, the expression is zero only in a lower dimension.
type Explanation struct{ Holds, Fails []Irreducible }

// WriteJSON implements [Result].
func (i *Implication) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, i) }

func (*Implication) kind() Kind { return "implies" }

func (i *Implication) describe(c *coder) {
	ring(c, &i.Variables, &i.Characteristic)
	field(c, "implies", &i.Holds, boolean)
	optional(c, "counterexample", i.Counterexample != nil, &i.Counterexample, pointer(component(i.Variables)))
	optional(c, "explanation", i.Explanation != nil, &i.Explanation, pointer(func(c *coder, e *Explanation) {
		object(c, func() {
			field(c, "holds", &e.Holds, irreducibles(i.Variables))
			field(c, "fails", &e.Fails, irreducibles(i.Variables))
		})
	}))
	laterEvidence(c, &i.Evidence)
}
