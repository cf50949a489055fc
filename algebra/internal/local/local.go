// Package local describes the local algebra of a system at an isolated root: the
// power series around the root modulo the equations. Its dimension is the
// multiplicity. Conjugate roots are treated together, without factoring.
package local

import (
	"github.com/geores/geores/internal/arith/upoly"
)

// A Piece holds the local algebras at the roots of Q, which have one dimension.
// All its entries are polynomials in T modulo Q.
type Piece struct {
	// Q is monic and squarefree.
	Q upoly.Poly
	// Point holds the coordinates of the root.
	Point []upoly.Poly
	// Matrices has the matrix of multiplication by each variable, in any basis.
	Matrices []Matrix
	// One holds the coordinates of the element 1 in that basis.
	One []upoly.Poly
}

// A Matrix is a list of rows. Column k is the image of basis vector k.
type Matrix [][]upoly.Poly

// NewMatrix returns a matrix of zeros.
func NewMatrix(rows, columns int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		m[i] = make([]upoly.Poly, columns)
	}
	return m
}
