package result

import (
	"math/big"
	"slices"

	"github.com/geores/geores/internal/job/modular"
)

// RUR is Rouillier's rational univariate representation. Each root T of the
// monic Chi gives the point x_i = Coordinates[i](T) / One(T), which has the
// multiplicity of that root, and at which Form has the value T.
type RUR struct {
	Form        []*big.Int
	Chi, One    Fractions
	Coordinates []Fractions
}

// Matrices describes multiplication in the quotient by the ideal.
type Matrices struct {
	// Basis holds the monomials under the grevlex staircase, in increasing order.
	Basis []Polynomial
	// Entries[i] holds a square matrix, row after row. Its column c holds the
	// coordinates of x_i * Basis[c].
	Entries []Fractions
}

// Fractions is a list of rational numbers over a positive common denominator.
type Fractions = modular.Fractions

func rur(c *coder, r *RUR) {
	object(c, func() {
		field(c, "form", &r.Form, integers)
		field(c, "chi", &r.Chi, fractions(integers))
		field(c, "one", &r.One, fractions(integers))
		field(c, "coordinates", &r.Coordinates, list(fractions(integers)))
	})
}

func fractions(numerators format[[]*big.Int]) format[Fractions] {
	return func(c *coder, f *Fractions) {
		object(c, func() {
			field(c, "numerators", &f.Numerators, numerators)
			field(c, "denominator", &f.Denominator, integer)
		})
	}
}

func matrices(variables []string) format[Matrices] {
	return func(c *coder, m *Matrices) {
		square := func(c *coder, entries *[]*big.Int) {
			rows := slices.Collect(slices.Chunk(*entries, max(len(m.Basis), 1)))
			if list(integers)(c, &rows); c.reading() {
				*entries = slices.Concat(rows...)
			}
		}
		object(c, func() {
			field(c, "basis", &m.Basis, list(polynomial(variables)))
			field(c, "entries", &m.Entries, list(fractions(square)))
		})
	}
}
