package result

import (
	"context"
	"io"
)

// A Decomposition is the equiprojectable decomposition of a finite solution set.
type Decomposition struct {
	Variables      []string
	Characteristic uint32
	// Sets holds triangular sets, whose solutions partition those of the system.
	// Each starts with a polynomial in the last variable alone, and each later
	// member brings in one more. They are scaled like those of a [Basis].
	Sets     [][]Polynomial
	Evidence Evidence
}

// WriteJSON implements [Result].
func (d *Decomposition) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, d) }

func (*Decomposition) kind() Kind { return "triangular" }

func (d *Decomposition) describe(c *coder) {
	ring(c, &d.Variables, &d.Characteristic)
	field(c, "sets", &d.Sets, lines(list(polynomial(d.Variables))))
	laterEvidence(c, &d.Evidence)
}
