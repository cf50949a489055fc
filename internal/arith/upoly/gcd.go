package upoly

import (
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

// GCD returns the monic greatest common divisor of a and b, or zero if both are.
func GCD(f *field.Field, a, b Poly) Poly {
	e := euclid{f: f}
	return Monic(f, e.run(a, b, nil))
}

// InverseMod returns the inverse of a modulo q, and whether there is one.
func InverseMod(f *field.Field, a, q Poly) (Poly, bool) {
	inverse, resultant := InverseAndResultant(f, a, q)
	return inverse, resultant != 0 || len(q) == 1
}

// InverseAndResultant returns the inverse of a modulo q and the resultant of q
// and a, for the price of the first. If the resultant is zero, so is the inverse.
func InverseAndResultant(f *field.Field, a, q Poly) (Poly, uint32) {
	if len(a) == 0 || len(q) == 0 {
		return nil, 0
	}
	// A column of zeros costs nothing: only the cofactor of a is followed.
	e, m := euclid{f: f}, transition{{nil, nil}, {nil, {1}}}
	g := e.run(q, a, &m)
	if len(g) > 1 {
		return nil, 0
	}
	return Rem(f, Scale(f, m[0][1], f.Inv(g[0])), q), e.resultant(q, a, g[0])
}

// Resultant returns the resultant of a and b, at their true degrees.
func Resultant(f *field.Field, a, b Poly) uint32 {
	if len(a) == 0 || len(b) == 0 {
		return 0
	}
	e := euclid{f: f}
	if g := e.run(a, b, nil); len(g) == 1 {
		return e.resultant(a, b, g[0])
	}
	return 0
}

// resultant finishes a run on a and b that ended at the constant last. Going
// back up the quotients gives the leading term of each remainder, and
// Res(A, B) = (-1)^(deg A deg B) lc(B)^(deg A - deg C) Res(B, C) for C = A mod B.
func (e *euclid) resultant(a, b Poly, last uint32) uint32 {
	f := e.f
	result, divisor, remainderDegree := uint32(1), leadingTerm{0, last}, 0
	for _, q := range slices.Backward(e.quotients) {
		dividend := leadingTerm{divisor.degree + q.degree, f.Mul(divisor.coefficient, q.coefficient)}
		if q.coefficient == 0 { // a was the shorter, and the first step a swap
			dividend, divisor = leadingTerm{a.Degree(), a.Lead()}, leadingTerm{b.Degree(), b.Lead()}
		}
		result = f.Mul(result, f.Pow(divisor.coefficient, uint64(dividend.degree-remainderDegree)))
		if dividend.degree&divisor.degree&1 == 1 {
			result = f.Neg(result)
		}
		divisor, remainderDegree = dividend, divisor.degree
	}
	return result
}

// BerlekampMassey returns a monic polynomial m of least degree such that the sum
// of m[j] sequence[i+j] is zero wherever it is defined. It is the minimal
// polynomial of an infinite sequence if given twice its degree in terms.
func BerlekampMassey(f *field.Field, sequence []uint32) Poly {
	n := len(sequence)
	a, b := make(Poly, n+1), Trim(sequence).Reverse(n)
	a[n] = 1
	e := euclid{f: f}
	m := e.half(a, b)
	// A cofactor of b is a recurrence once it is longer than its remainder.
	if a, b = e.apply(m, a, b); len(b) >= len(m[1][1]) {
		e.step(a, b, &m)
	}
	return Monic(f, m[1][1])
}
