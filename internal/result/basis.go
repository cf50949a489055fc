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
	// NormalForms holds the remainders of the polynomials that the options name, unscaled.
	NormalForms []Polynomial
	Evidence    Evidence
}

// WriteJSON implements [Result].
func (b *Basis) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, b) }

func (*Basis) kind() Kind { return "groebner" }

func (b *Basis) describe(c *coder) { describeBasis(c, b, &b.Polynomials, polynomial) }

// describeBasis codes b, with polynomials of any type in place of its own.
func describeBasis[P any](c *coder, b *Basis, polynomials *[]P, in func(variables []string) format[P]) {
	ring(c, &b.Variables, &b.Characteristic)
	field(c, "basis", polynomials, lines(in(b.Variables)))
	optional(c, "normal_forms", len(b.NormalForms) > 0, &b.NormalForms, lines(polynomial(b.Variables)))
	laterEvidence(c, &b.Evidence)
}

// WriteSystem streams the basis to w as a system in msolve's layout, which
// geores reads too.
func (b *Basis) WriteSystem(ctx context.Context, w io.Writer) error {
	return writeSystem(ctx, w, b, b.Polynomials, func(out *spool.Writer, f Polynomial) {
		out.Later(f.size(), func() []byte { return []byte(f.String()) })
	})
}

func writeSystem[P any](ctx context.Context, w io.Writer, b *Basis, polynomials []P, spell func(*spool.Writer, P)) error {
	out := spool.New(ctx, w)
	out.Text(strings.Join(b.Variables, ",") + "\n" + strconv.Itoa(int(b.Characteristic)) + "\n")
	for i, f := range polynomials {
		if i > 0 {
			out.Text(",\n")
		}
		spell(out, f)
	}
	if len(polynomials) == 0 {
		out.Text("0")
	}
	out.Text("\n")
	return out.Flush()
}
