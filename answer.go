package geores

import "math/big"

// An Answer describes a solution set. Its numbers may share storage, so copy
// one before changing it.
type Answer struct {
	// Variables names the unknowns, in the order of every list of coordinates.
	Variables []string
	// Characteristic is 0 for the rationals, or else a prime.
	Characteristic uint32
	// Dimension is 0 for finitely many solutions and -1 for none.
	Dimension int
	// Components is sorted by dimension, then by multiplicity. None lies inside
	// another.
	Components []Component

	// Listed says which of the isolated solutions are in Roots. It is NoRoots
	// over a finite field.
	Listed Roots
	// Precision bounds the sides of the boxes: see [Root].
	Precision int
	// Roots has the real solutions first, and is sorted by the value of the form.
	Roots []Root

	Evidence Evidence

	// RUR and Matrices are nil unless the options ask for them.
	RUR      *RUR
	Matrices *Matrices
}

// Degree returns the degree of the part of the solution set that has the given
// dimension. Degree(0) is the number of distinct isolated solutions.
func (a *Answer) Degree(dimension int) int {
	degree := 0
	for _, c := range a.Components {
		if c.Dimension == dimension {
			degree += c.Degree()
		}
	}
	return degree
}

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
}

// Degree returns the number of points, which is the degree of Q.
func (c Component) Degree() int { return len(c.Q) - 1 }

// A Root is a box that holds exactly one solution and meets no other box. No
// side is longer than 2^-Precision times the size of its coordinate, so a real
// coordinate has a known sign. A coordinate that is zero, and a point that is
// rational, are exact.
type Root struct {
	// Component indexes the answer's components.
	Component int
	Real      bool
	// Box has one entry for each variable.
	Box []Enclosure
}

// An Enclosure is a rectangle in the complex plane. Im is [0, 0] in a real root.
type Enclosure struct{ Re, Im Interval }

// An Interval includes its ends.
type Interval struct{ Low, High *big.Rat }

// Evidence says how sure a result is.
type Evidence struct {
	// Genuine grades the claim that every point listed is a solution.
	Genuine Grade
	// Complete grades the claim that no solution is missing.
	Complete Grade
}

// A Grade tells a proof from a check that could, very rarely, be fooled.
type Grade string

// The grades.
const (
	Proved   Grade = "proved"
	Probable Grade = "probable"
)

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
type Fractions struct {
	Numerators  []*big.Int
	Denominator *big.Int
}
