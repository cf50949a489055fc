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
	Evidence       Evidence
}

// WriteJSON implements [Result].
func (i *Implication) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, i) }

func (*Implication) kind() Kind { return "implies" }

func (i *Implication) describe(c *coder) {
	ring(c, &i.Variables, &i.Characteristic)
	field(c, "implies", &i.Holds, boolean)
	optional(c, "counterexample", i.Counterexample != nil, &i.Counterexample, pointer(component(i.Variables)))
	laterEvidence(c, &i.Evidence)
}
