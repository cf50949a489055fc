package mpoly

import (
	"cmp"
	"slices"
)

// A Monomial is a vector of exponents, one for each variable.
type Monomial []uint32

// Degree returns the sum of the exponents.
func (m Monomial) Degree() int {
	degree := 0
	for _, e := range m {
		degree += int(e)
	}
	return degree
}

// Divides reports whether m divides n.
func (m Monomial) Divides(n Monomial) bool {
	for v, e := range m {
		if e > n[v] {
			return false
		}
	}
	return true
}

// An Order is a monomial order in which the first variable is the largest. A
// positive value is the number of variables eliminated.
type Order int

const (
	// Grevlex compares degrees, then prefers less of the last variable.
	Grevlex Order = 0
	// Lex prefers more of the first variable.
	Lex Order = -1
	// Scalar is Grevlex with the last variable as part of the coefficients: it
	// counts towards no degree, and only breaks ties.
	Scalar Order = -2
)

// Eliminate returns the order that compares the first k variables by Grevlex,
// and breaks ties by Grevlex on the others.
func Eliminate(k int) Order { return Order(k) }

// FirstBlock returns how many of n variables a graded order compares first, or
// zero if it takes them all together.
func (o Order) FirstBlock(n int) int {
	if o == Scalar {
		return n - 1
	}
	return min(max(int(o), 0), n)
}

// Compare returns -1, 0 or +1 as a is below, equal to or above b.
func (o Order) Compare(a, b Monomial) int {
	if o == Lex {
		return slices.Compare(a, b)
	}
	k := o.FirstBlock(len(a))
	if c := compareGrevlex(a[:k], b[:k]); c != 0 {
		return c
	}
	return compareGrevlex(a[k:], b[k:])
}

func compareGrevlex(a, b Monomial) int {
	if c := cmp.Compare(a.Degree(), b.Degree()); c != 0 {
		return c
	}
	for v := len(a) - 1; v >= 0; v-- {
		if a[v] != b[v] {
			return cmp.Compare(b[v], a[v])
		}
	}
	return 0
}
