package geores

import (
	"context"
	"io"

	"github.com/geores/geores/internal/result"
)

// A Result is what a job gives: the type that the function of its kind returns.
// Its method WriteJSON streams it in the format of docs/answer.md. Its numbers may
// share storage, so copy one before changing it.
type Result = result.Result

// The results.
type (
	// An Answer describes a solution set: its components, and boxes around its roots.
	Answer = result.Answer
	// A PointList holds the solutions that lie in the field of the coefficients.
	PointList = result.PointList
	// A Basis is a reduced Gröbner basis.
	Basis = result.Basis
	// A Decomposition is the equiprojectable decomposition of a finite solution set.
	Decomposition = result.Decomposition
	// Groups holds the Galois group of each irreducible component of a finite set.
	Groups = result.Groups
	// A Sweep holds the answers of one system for the rows of a table: see its method Rows.
	Sweep = result.Sweep
	// A Variety is a solution set, as the components that are irreducible over its field.
	Variety = result.Variety
	// RegularChains has a regular chain for each irreducible component.
	RegularChains = result.RegularChains
	// A Sample has a point in each connected component of a real set.
	Sample = result.Sample
	// An Implication says whether an expression vanishes on every solution.
	Implication = result.Implication
)

// The parts of results.
type (
	// A Component is a geometric resolution: each root T of Q gives the point
	// x_i = W[i](T) / (Denominators[i] * Q'(T)).
	Component = result.Component
	// An Irreducible is a component of a [Variety], with the equations of its prime ideal.
	Irreducible = result.Irreducible
	// An Explanation lists the components on which an expression vanishes, and the others.
	Explanation = result.Explanation
	// Conditions tells which points of an answer's components are solutions.
	Conditions = result.Conditions
	// An Unknown is one of an answer's variables, or the angle of two.
	Unknown = result.Unknown
	// A Root is a box that holds exactly one solution and meets no other box.
	Root = result.Root
	// A Row is the Answer for one row of a table, or else its Err.
	Row = result.Row
	// An Enclosure is a rectangle in the complex plane.
	Enclosure = result.Enclosure
	// An Interval includes its ends, Low and High.
	Interval = result.Interval
	// Evidence says how sure a result is.
	Evidence = result.Evidence
	// A Grade tells a proof from a check that could, very rarely, be fooled.
	Grade = result.Grade
	// A LocalPiece gives the local algebra at some points of a component.
	LocalPiece = result.LocalPiece
	// A Group permutes the points of a component.
	Group = result.Group
	// A Resolvent is a Lagrange resolvent, with its factors.
	Resolvent = result.Resolvent
	// A Picture is what it takes to draw a real set in the plane.
	Picture = result.Picture
	// RUR is Rouillier's rational univariate representation.
	RUR = result.RUR
	// Matrices describes multiplication in the quotient by the ideal.
	Matrices = result.Matrices
	// A Polynomial has its terms in decreasing order, and none that is zero.
	Polynomial = result.Polynomial
	// Fractions is a list of rational numbers over a positive common denominator.
	Fractions = result.Fractions
)

// The grades.
const (
	Proved   = result.Proved
	Probable = result.Probable
)

// ReadResult reads the JSON of any result. It checks only the syntax, and passes
// over fields that it does not know: see [Verify] for the meaning.
func ReadResult(ctx context.Context, r io.Reader) (Result, error) {
	read, _, err := result.Read(ctx, r)
	if err != nil && ctx.Err() == nil {
		err = classified{err, ErrInput}
	}
	return read, err
}
