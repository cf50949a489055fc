package result

import (
	"context"
	"io"
)

// RegularChains is Kalkbrener's decomposition of a solution set into irreducible parts.
type RegularChains struct {
	Variables      []string
	Characteristic uint32
	// Chains has one for each component of the [Variety], in that order. The members
	// have their terms in lexicographic order, and increasing main variables; the other
	// variables are free. A member's initial, its leading coefficient in its main
	// variable, has only free ones. The component is the closure of the chain's zeros
	// at which no initial vanishes. Members are scaled like those of a [Basis].
	Chains   [][]Polynomial
	Evidence Evidence
}

// WriteJSON implements [Result].
func (r *RegularChains) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, r) }

func (*RegularChains) kind() Kind { return "chains" }

func (r *RegularChains) describe(c *coder) {
	ring(c, &r.Variables, &r.Characteristic)
	field(c, "chains", &r.Chains, lines(list(polynomial(r.Variables))))
	field(c, "evidence", &r.Evidence, evidence)
}
