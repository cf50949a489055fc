// Package resolution describes finite sets of points over the closure of a
// prime field by one univariate polynomial, and computes with such descriptions.
package resolution

import (
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// A Resolution has one point for each root T of Q, with the coordinates
// x_i = W[i](T) / Q'(T). Form takes the value T there. Given the form, it is
// unique. It is never changed once built, so several may share memory.
type Resolution struct {
	Field *field.Field
	// Form is nil if T is not a linear function of the coordinates, as may be
	// unavoidable over a small field.
	Form []uint32
	// Q is monic and squarefree. It is 1 if there is no point.
	Q upoly.Poly
	// W has one polynomial for each variable, of degree below that of Q.
	W []upoly.Poly
}

// Degree returns the number of points.
func (r Resolution) Degree() int { return r.Q.Degree() }

// A Part holds the isolated solutions that have one multiplicity.
type Part struct {
	Multiplicity int
	Resolution
}

// Isolated is what an engine finds out about a system.
type Isolated struct {
	// Dimension is that of the whole solution set, or -1 if it is empty.
	Dimension int
	// Parts is sorted by multiplicity, and none is empty. They have one form,
	// which separates the points of all of them.
	Parts []Part
	// Scattered tells that no such form has been found, as happens over a small
	// field. The parts are then disjoint, in no order, and each has its own T.
	Scattered bool
	// Bounds, unless nil, bounds the degree of the part of each dimension.
	Bounds []float64

	orbits bool // each part is one
}

// Points returns the number of distinct isolated points.
func (s Isolated) Points() int {
	total := 0
	for _, part := range s.Parts {
		total += part.Degree()
	}
	return total
}
