package f4

import (
	"slices"

	"github.com/geores/geores/internal/arith/mpoly"
)

func quotient(a, b mpoly.Monomial) mpoly.Monomial {
	q := make(mpoly.Monomial, len(a))
	for v := range q {
		q[v] = a[v] - min(a[v], b[v])
	}
	return q
}

// divideNaively returns the remainder of a by monic polynomials.
func divideNaively(r mpoly.Ring, a mpoly.Poly, basis []mpoly.Poly) mpoly.Poly {
	for i := 0; i < a.Len(); {
		m := a.Monomial(i)
		if j := slices.IndexFunc(basis, func(g mpoly.Poly) bool { return g.Monomial(0).Divides(m) }); j >= 0 {
			a = r.Sub(a, r.MulTerm(basis[j], a.Coefficients[i], quotient(m, basis[j].Monomial(0))))
		} else {
			i++
		}
	}
	return a
}

// buchberger is the oracle: every S-polynomial, smallest lead first.
func buchberger(r mpoly.Ring, polys []mpoly.Poly) []mpoly.Poly {
	var basis, pending []mpoly.Poly
	add := func(a mpoly.Poly) {
		if a = r.Normalize(a); a.Len() > 0 {
			pending = append(pending, a)
		}
	}
	for _, a := range polys {
		add(a)
	}
	increasing := func(a, b mpoly.Poly) int { return r.Order.Compare(a.Monomial(0), b.Monomial(0)) }
	for len(pending) > 0 {
		slices.SortFunc(pending, increasing)
		a := divideNaively(r, pending[0], basis)
		if pending = pending[1:]; a.Len() == 0 {
			continue
		}
		a = r.Scale(a, r.Field.Inv(a.Coefficients[0]))
		for _, g := range basis {
			m, n := a.Monomial(0), g.Monomial(0)
			add(r.Sub(r.MulTerm(a, 1, quotient(n, m)), r.MulTerm(g, 1, quotient(m, n))))
		}
		basis = append(basis, a)
		slices.SortFunc(basis, increasing)
	}
	var reduced []mpoly.Poly
	for _, g := range basis {
		if !slices.ContainsFunc(reduced, func(h mpoly.Poly) bool { return h.Monomial(0).Divides(g.Monomial(0)) }) {
			reduced = append(reduced, divideNaively(r, g, reduced))
		}
	}
	return reduced
}
