package result

import (
	"cmp"
	"math/big"
	"slices"
)

// A Component is a geometric resolution. Each root T of Q gives one point, at
// which Form has the value T:
//
//	x_i = W[i](T) / (Denominators[i] * Q'(T))
//
// A polynomial in T is the list of its coefficients, the constant term first,
// with no zero at the end. Over the rationals Q is squarefree and primitive,
// with a positive leading coefficient, and W[i]/Denominators[i] is in lowest
// terms. Over a finite field Q is monic and the denominators are 1.
type Component struct {
	// Dimension is 0 for isolated points. Otherwise the points are those in
	// which Slice cuts the part of the solution set that has this dimension.
	Dimension int
	// Multiplicity is that of each isolated point, or 0 in positive dimension.
	Multiplicity int
	// Slice has Dimension rows c_1 .. c_n c_0, each meaning c.x + c_0 = 0.
	Slice [][]*big.Int

	Form         []*big.Int
	Q            []*big.Int
	W            [][]*big.Int
	Denominators []*big.Int

	// Local describes multiple points, if the options ask for it.
	Local []LocalPiece

	// BareDegree is zero, unless a small field has no slice or no form for the
	// component. It then stands for Slice, Form, Q, W and Denominators, which are nil.
	BareDegree int

	deferred *deferral
}

// Degree returns the number of points, which is the degree of Q.
func (c Component) Degree() int { return cmp.Or(c.BareDegree, len(c.Q)-1) }

// Bare reports whether the component has its degree alone, and no points.
func (c Component) Bare() bool { return c.BareDegree != 0 }

func component(variables []string) format[Component] {
	return func(c *coder, m *Component) { object(c, func() { m.describe(c, variables) }) }
}

// describe codes the fields of a component, for an object that may have more.
func (c *Component) describe(in *coder, variables []string) {
	field(in, "dimension", &c.Dimension, natural)
	isolated, degree := c.Dimension == 0, c.Degree()
	if optional(in, "multiplicity", isolated, &c.Multiplicity, atLeast[int](1)) != isolated {
		in.fail("a component has a multiplicity if its dimension is 0, and else a slice")
	}
	hasDegree := optional(in, "degree", true, &degree, atLeast[int](1))
	hasSlice := optional(in, "slice", !isolated && !c.Bare(), &c.Slice, list(integers))
	if !optional(in, "form", !c.Bare(), &c.Form, integers) {
		if !hasDegree || hasSlice {
			in.fail(`the field "form" is missing`)
		} else if in.reading() {
			c.BareDegree = degree
		}
		return
	}
	if hasSlice == isolated {
		in.fail("a component has a multiplicity if its dimension is 0, and else a slice")
	}
	if field(in, "q", &c.Q, integers); hasDegree && degree != c.Degree() {
		in.fail("the degree is not that of q")
	}
	if c.deferred != nil {
		c.writeDeferred(in)
	} else {
		field(in, "w", &c.W, list(integers))
		field(in, "denominators", &c.Denominators, integers)
	}
	optional(in, "local", len(c.Local) > 0, &c.Local, list(localPiece(WithParameter(variables))))
}

// WithParameter returns the variables and then a name for T that none of them has.
func WithParameter(variables []string) []string {
	name := "T"
	for slices.Contains(variables, name) {
		name += "_"
	}
	return append(slices.Clip(variables), name)
}

// A LocalPiece gives the local algebra at those points of a component for which
// T is a root of Q. In its polynomials each variable stands for its offset from
// the point, and one more variable, the last, for T.
type LocalPiece struct {
	Q []*big.Int
	// Hilbert holds the dimensions of m^i/m^(i+1), m being the maximal ideal.
	// They add up to the multiplicity.
	Hilbert []int
	// Basis holds the monomials that span the algebra.
	Basis []Polynomial
	// Matrices[i][r][c] is the coefficient of Basis[r] in x_i * Basis[c].
	Matrices [][][]Polynomial
	// Ideal generates the primary ideal.
	Ideal []Polynomial
}

func localPiece(variables []string) format[LocalPiece] {
	polynomials := list(polynomial(variables))
	return func(c *coder, p *LocalPiece) {
		object(c, func() {
			field(c, "q", &p.Q, integers)
			field(c, "hilbert", &p.Hilbert, list(natural[int]))
			field(c, "basis", &p.Basis, polynomials)
			field(c, "matrices", &p.Matrices, list(list(polynomials)))
			field(c, "ideal", &p.Ideal, polynomials)
		})
	}
}
