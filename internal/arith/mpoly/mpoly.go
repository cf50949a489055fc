// Package mpoly provides sparse polynomials in several variables modulo a
// prime, and monomial orders.
package mpoly

import (
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

// A Poly is a sum of terms. The zero value is the zero polynomial. It is normal
// for a ring when its coefficients are not zero and its monomials strictly
// decrease in the ring's order. A Ring's methods return normal polynomials and
// leave their arguments alone.
type Poly struct {
	Coefficients []uint32
	// Exponents holds the monomials of the terms, one after the other.
	Exponents []uint32
}

// Len returns the number of terms.
func (a Poly) Len() int { return len(a.Coefficients) }

// Monomial returns the exponents of term i, without copying them.
func (a Poly) Monomial(i int) Monomial {
	n := len(a.Exponents) / len(a.Coefficients)
	return a.Exponents[i*n : (i+1)*n : (i+1)*n]
}

// MainVariable returns the first variable of the leading monomial.
func (a Poly) MainVariable() int {
	return slices.IndexFunc(a.Monomial(0), func(e uint32) bool { return e > 0 })
}

// Append adds the term c*m at the end, whether or not a stays normal.
func (a *Poly) Append(c uint32, m Monomial) {
	a.Coefficients = append(a.Coefficients, c)
	a.Exponents = append(a.Exponents, m...)
}

// Degree returns the largest degree of a term, or -1 when there is none.
func (a Poly) Degree() int {
	degree := -1
	for i := range a.Len() {
		degree = max(degree, a.Monomial(i).Degree())
	}
	return degree
}

// Equal reports whether a and b have the same terms in the same order.
func (a Poly) Equal(b Poly) bool {
	return slices.Equal(a.Coefficients, b.Coefficients) && slices.Equal(a.Exponents, b.Exponents)
}

// A Ring is a polynomial ring over a prime field, with a monomial order.
type Ring struct {
	Field     *field.Field
	Variables int
	Order     Order
}

// Constant returns the residue c as a polynomial.
func (r Ring) Constant(c uint32) Poly {
	if c == 0 {
		return Poly{}
	}
	return Poly{Coefficients: []uint32{c}, Exponents: make([]uint32, r.Variables)}
}

// Variable returns the variable of index v, counted from 0.
func (r Ring) Variable(v int) Poly {
	x := r.Constant(1)
	x.Exponents[v] = 1
	return x
}

// Normalize sorts the terms of any polynomial and collects like ones.
func (r Ring) Normalize(a Poly) Poly {
	rank := make([]int, a.Len())
	for i := range rank {
		rank[i] = i
	}
	slices.SortFunc(rank, func(i, j int) int { return r.Order.Compare(a.Monomial(j), a.Monomial(i)) })
	sum := r.withRoom(a.Len())
	for i := 0; i < len(rank); {
		m, c := a.Monomial(rank[i]), uint32(0)
		for ; i < len(rank) && slices.Equal(m, a.Monomial(rank[i])); i++ {
			c = r.Field.Add(c, a.Coefficients[rank[i]])
		}
		if c != 0 {
			sum.Append(c, m)
		}
	}
	return sum
}

func (r Ring) withRoom(terms int) Poly {
	return Poly{Coefficients: make([]uint32, 0, terms), Exponents: make([]uint32, 0, terms*r.Variables)}
}
