package resolution

import (
	"slices"
	"sync"

	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

// An Algebra is the ring of functions on the points of a resolution, that is,
// the polynomials in T modulo Q. It is safe for concurrent use.
type Algebra struct {
	Resolution
	Ring *upoly.Quotient
	// Coordinates returns the variables as elements of the ring.
	Coordinates func() []upoly.Poly

	unit upoly.Poly // 1/Q'
}

// NewAlgebra returns the functions on the points of r, which has some. It
// reports false if Q is not squarefree after all.
func NewAlgebra(r Resolution) (*Algebra, bool) {
	a := &Algebra{Resolution: r, Ring: upoly.NewQuotient(r.Field, r.Q)}
	a.Coordinates = sync.OnceValue(func() []upoly.Poly { return scaled(a.Ring, r.W, a.unit) })
	var ok bool
	a.unit, ok = a.Ring.Inverse(upoly.Derivative(r.Field, r.Q))
	return a, ok
}

// linear returns a linear form as an element of the ring.
func (a *Algebra) linear(form []uint32) upoly.Poly {
	return a.Ring.Mul(a.numerator(form), a.unit)
}

// Values returns expanded polynomials as elements of the ring. They share the
// products that give their monomials.
func (a *Algebra) Values(polys []mpoly.Poly) []upoly.Poly {
	monomials := monomialValues{a, map[string]upoly.Poly{}}
	values := make([]upoly.Poly, len(polys))
	for i, g := range polys {
		sum := make([]uint32, a.Degree())
		for t, c := range g.Coefficients {
			value := monomials.value(g.Monomial(t))
			a.Field.Vec.AddScaled(sum[:len(value)], value, c)
		}
		values[i] = upoly.Trim(sum)
	}
	return values
}

type monomialValues struct {
	*Algebra
	known map[string]upoly.Poly
}

// value gets each monomial from a divisor, by one product.
func (v monomialValues) value(m mpoly.Monomial) upoly.Poly {
	key := m.Key()
	value, ok := v.known[key]
	if ok {
		return value
	}
	value = upoly.Poly{1}
	for i, e := range m {
		if e > 0 {
			divisor := slices.Clone(m)
			divisor[i]--
			value = v.Ring.Mul(v.value(divisor), v.Coordinates()[i])
			break
		}
	}
	v.known[key] = value
	return value
}
