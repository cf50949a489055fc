package mpoly

import "iter"

// Monomials yields those in n variables up to a degree, in one slice that it changes.
func Monomials(n, degree int) iter.Seq[Monomial] {
	return func(yield func(Monomial) bool) {
		for m, v := make(Monomial, n), 0; yield(m); m[v]++ {
			for v = 0; v < n && m.Degree() == degree; v++ {
				m[v] = 0
			}
			if v == n {
				return
			}
		}
	}
}
