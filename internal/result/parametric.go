package result

import (
	"context"
	"io"
	"math/big"
)

// A Parametric describes the solutions for generic values of some parameters. At
// special values there may be others. All its polynomials are in the parameters.
type Parametric struct {
	// Variables names the unknowns. An angle a is there as cos(a) and sin(a).
	Variables      []string
	Characteristic uint32
	Parameters     []string
	Angles         []string
	// Inequations tells that the system has some, or denominators. At special values
	// they may exclude a point that a component gives.
	Inequations bool
	// Dimension is 0 for finitely many solutions and -1 for none.
	Dimension int
	// Components is sorted by multiplicity. It is empty unless Dimension is 0.
	Components []ParametricComponent
	Evidence   Evidence
}

// A ParametricComponent is a [Component] whose entries are polynomials. Over the
// rationals Q is primitive, W[i]/Denominators[i] is in lowest terms, and the first
// coefficients of the denominators and of the last entry of Q are positive; over a
// finite field those are 1. It gives distinct solutions wherever these entries and
// the discriminant of Q are not zero.
type ParametricComponent struct {
	Multiplicity int
	Form         []*big.Int
	Q            []Polynomial
	W            [][]Polynomial
	Denominators []Polynomial
	// Formulas is nil unless the degree is 1 or 2, and the entries are short.
	Formulas *Formulas
}

// Formulas gives solutions explicitly, wherever no denominator vanishes.
type Formulas struct {
	// Radicand has a square root for each solution. It is zero if there is one.
	Radicand Polynomial
	// Coordinates has a formula for each variable.
	Coordinates []Formula
}

// A Formula is (Rational + Radical * s)/Denominator, for a square root s of the radicand.
type Formula struct{ Rational, Radical, Denominator Polynomial }

// Degree returns the number of points, which is the degree of Q.
func (c ParametricComponent) Degree() int { return len(c.Q) - 1 }

// WriteJSON implements [Result].
func (p *Parametric) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, p) }

func (*Parametric) kind() Kind { return "parametric" }

func (p *Parametric) describe(c *coder) {
	ring(c, &p.Variables, &p.Characteristic)
	field(c, "parameters", &p.Parameters, list(text[string]))
	optional(c, "angles", len(p.Angles) > 0, &p.Angles, list(text[string]))
	optional(c, "inequations", p.Inequations, &p.Inequations, boolean)
	field(c, "dimension", &p.Dimension, number)
	field(c, "components", &p.Components, lines(parametricComponent(polynomial(p.Parameters))))
	field(c, "evidence", &p.Evidence, evidence)
}

func parametricComponent(entry format[Polynomial]) format[ParametricComponent] {
	return func(c *coder, m *ParametricComponent) {
		object(c, func() {
			dimension, degree := 0, m.Degree()
			field(c, "dimension", &dimension, natural)
			field(c, "degree", &degree, natural)
			field(c, "multiplicity", &m.Multiplicity, atLeast[int](1))
			field(c, "form", &m.Form, integers)
			field(c, "q", &m.Q, list(entry))
			field(c, "w", &m.W, list(list(entry)))
			field(c, "denominators", &m.Denominators, list(entry))
			optional(c, "formulas", m.Formulas != nil, &m.Formulas, pointer(formulas(entry)))
		})
	}
}

func formulas(entry format[Polynomial]) format[Formulas] {
	coordinate := func(c *coder, f *Formula) {
		object(c, func() {
			field(c, "rational", &f.Rational, entry)
			field(c, "radical", &f.Radical, entry)
			field(c, "denominator", &f.Denominator, entry)
		})
	}
	return func(c *coder, f *Formulas) {
		object(c, func() {
			field(c, "radicand", &f.Radicand, entry)
			field(c, "coordinates", &f.Coordinates, list(coordinate))
		})
	}
}
