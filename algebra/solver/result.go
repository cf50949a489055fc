package solver

import (
	"math/big"

	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/job/modular"
)

// A Result is the answer to a request, in normal form. Its numbers may be
// shared, so none may be changed. Polynomials in T are lists of coefficients,
// the constant term first, with no zero at the end.
type Result struct {
	Kind           Kind
	Variables      []string
	Characteristic uint32
	// Dimension is that of the solution set, or -1 if it is empty.
	Dimension int
	// Components is sorted by dimension, then multiplicity. Groebner and
	// Triangular have none; Implies has its counterexample, if there is one.
	Components []Component
	// Roots lists isolated points over Q, once the rounds have been attached.
	// Listed and Precision repeat the options for them, so that a reader can tell
	// "no real root" from "none asked for".
	Roots     []Root
	Listed    string
	Precision int
	Evidence  Evidence

	// RUR and Matrices are present if the options ask for them.
	RUR      *RUR
	Matrices *Matrices
	// Basis is the result of Groebner, by increasing leading monomial. Variables
	// then lists only those that are not eliminated.
	Basis []Polynomial
	// Sets is the result of Triangular. Each starts with its univariate member.
	Sets [][]Polynomial
	// Holds is the result of Implies.
	Holds bool

	points *roots.Set // during the rounds; Problem.pointsLock guards it
}

// A Component is a geometric resolution: each root T of Q gives the point
// x_i = W[i](T) / (Denominators[i] * Q'(T)), at which Form has the value T.
type Component struct {
	Dimension int
	// Multiplicity is that of each point, or 0 if the dimension is positive.
	Multiplicity int
	// Slice has Dimension rows c_1 .. c_n c_0, each meaning c.x + c_0 = 0.
	Slice        [][]*big.Int
	Form         []*big.Int
	Q            []*big.Int
	W            [][]*big.Int
	Denominators []*big.Int
	// Local describes multiple points, if the options ask for it.
	Local []LocalPiece
}

// A Root is a box that holds exactly one solution.
type Root = roots.Root

// A Coordinate is one side of a box.
type Coordinate = roots.Coordinate

// An Interval is closed, and its ends are exact.
type Interval = roots.Interval

// Evidence says how sure it is that every point listed is a solution, and that
// no solution is missing. Each is Proved or Probable.
type Evidence struct{ Genuine, Complete string }

// The grades of evidence.
const (
	Proved   = "proved"
	Probable = "probable"
)

// A LocalPiece gives the local algebra at the points of a component for which
// T is a root of Q. Its polynomials have one more variable, the last, for T.
type LocalPiece struct {
	Q []*big.Int
	// Hilbert holds the dimensions of m^i/m^(i+1), m being the maximal ideal.
	Hilbert []int
	// Basis holds monomials, in which each variable stands for its offset from
	// the point.
	Basis []Polynomial
	// Matrices[i][r][c] is the coefficient of Basis[r] in x_i * Basis[c], a
	// polynomial in T.
	Matrices [][][]Polynomial
	// Ideal generates the primary ideal, again in the offsets from the point.
	Ideal []Polynomial
}

// RUR is Rouillier's rational univariate representation: each root T of the
// monic Chi gives the point x_i = Coordinates[i](T) / One(T), with the same
// multiplicity, at which Form has the value T.
type RUR struct {
	Form        []*big.Int
	Chi, One    modular.Fractions
	Coordinates []modular.Fractions
}

// Matrices describes the quotient by the ideal, on its grevlex staircase.
type Matrices struct {
	// Basis holds the monomials of the staircase, in increasing order.
	Basis []Polynomial
	// Entries[i] holds a square matrix, row after row, over its least
	// denominator. Column c holds the coordinates of x_i * Basis[c].
	Entries []modular.Fractions
}
