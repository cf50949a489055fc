package upoly

import (
	"cmp"
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

// A Factor is a monic, squarefree polynomial whose roots all have one multiplicity.
type Factor struct {
	Poly         Poly
	Multiplicity int
}

// IsSquarefree reports whether a is not zero and has no multiple root.
func IsSquarefree(f *field.Field, a Poly) bool {
	return len(GCD(f, a, Derivative(f, a))) == 1
}

// SquarefreePart returns the monic polynomial that has each root of a once.
func SquarefreePart(f *field.Field, a Poly) Poly {
	part := Poly{1}
	for _, factor := range Squarefree(f, a) {
		part = Mul(f, part, factor.Poly)
	}
	return part
}

// Squarefree sorts the roots of a, which is not zero, by increasing multiplicity.
func Squarefree(f *field.Field, a Poly) []Factor {
	a = Monic(f, a)
	factors := yun(f, a)
	p := int(f.P)
	if a.Degree() < p {
		return factors
	}
	// Yun's algorithm saw multiplicities modulo p. What it left is a p-th power,
	// whose root holds the other digits.
	for _, factor := range factors {
		a = Div(f, a, Pow(f, factor.Poly, factor.Multiplicity))
	}
	root := make(Poly, a.Degree()/p+1)
	for i := range root {
		root[i] = a[i*p]
	}
	var merged []Factor
	for _, high := range Squarefree(f, root) {
		for i, low := range factors {
			both := GCD(f, high.Poly, low.Poly)
			merged = append(merged, Factor{both, high.Multiplicity*p + low.Multiplicity})
			high.Poly, factors[i].Poly = Div(f, high.Poly, both), Div(f, low.Poly, both)
		}
		merged = append(merged, Factor{high.Poly, high.Multiplicity * p})
	}
	merged = slices.DeleteFunc(append(merged, factors...), func(factor Factor) bool { return len(factor.Poly) == 1 })
	slices.SortFunc(merged, func(a, b Factor) int { return cmp.Compare(a.Multiplicity, b.Multiplicity) })
	return merged
}

// yun sorts the roots of a by their multiplicity modulo p, leaving out those
// where it is zero. With a'/a = c/b in lowest terms, that multiplicity is the
// residue c/b' at the root.
func yun(f *field.Field, a Poly) []Factor {
	derivative := Derivative(f, a)
	g := GCD(f, a, derivative)
	b, c := Div(f, a, g), Div(f, derivative, g)
	var factors []Factor
	for multiplicity := 1; len(b) > 1; multiplicity++ {
		c = Sub(f, c, Derivative(f, b))
		if g = GCD(f, b, c); len(g) > 1 {
			factors = append(factors, Factor{g, multiplicity})
			b, c = Div(f, b, g), Div(f, c, g)
		}
	}
	return factors
}
