package result

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/geores/geores/internal/spool"
)

// A Basis is a reduced Gröbner basis.
type Basis struct {
	// Variables lists those that were not eliminated, the largest first.
	Variables      []string
	Characteristic uint32
	// Polynomials is sorted by increasing leading monomial. Over the rationals
	// each has coprime integer coefficients, the first of them positive; over a
	// finite field each is monic.
	Polynomials []Polynomial
	Evidence    Evidence
}

// WriteJSON implements [Result].
func (b *Basis) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, b) }

func (*Basis) kind() Kind { return "groebner" }

func (b *Basis) describe(c *coder) {
	ring(c, &b.Variables, &b.Characteristic)
	field(c, "basis", &b.Polynomials, lines(polynomial(b.Variables)))
	laterEvidence(c, &b.Evidence)
}

// WriteSystem streams the basis to w as a system in msolve's layout, which
// geores reads too.
func (b *Basis) WriteSystem(ctx context.Context, w io.Writer) error {
	out := spool.New(ctx, w)
	out.Text(strings.Join(b.Variables, ",") + "\n" + strconv.Itoa(int(b.Characteristic)) + "\n")
	for i, f := range b.Polynomials {
		if i > 0 {
			out.Text(",\n")
		}
		out.Later(f.size(), func() []byte { return []byte(f.String()) })
	}
	if len(b.Polynomials) == 0 {
		out.Text("0")
	}
	out.Text("\n")
	return out.Flush()
}
