package ideals

import (
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

// InVariable returns u at variable v of the ring.
func InVariable(ring mpoly.Ring, v int, u upoly.Poly) (g mpoly.Poly) {
	m := make(mpoly.Monomial, ring.Variables)
	for e, c := range slices.Backward(u) {
		if m[v] = uint32(e); c != 0 {
			g.Append(c, m)
		}
	}
	return g
}

// Univariate undoes InVariable for a normal polynomial. It reports false if g
// has another variable.
func Univariate(g mpoly.Poly, v int) (upoly.Poly, bool) {
	for t := range g.Len() {
		if m := g.Monomial(t); m.Degree() != int(m[v]) {
			return nil, false
		}
	}
	u := make(upoly.Poly, g.Degree()+1)
	for t, c := range g.Coefficients {
		u[g.Monomial(t)[v]] = c
	}
	return u, true
}

// Eliminants returns for each variable the member of the basis that has no
// other, or nil. It generates all that the ideal has in that variable.
func Eliminants(ideal *f4.Ideal) []upoly.Poly {
	eliminants := make([]upoly.Poly, ideal.Ring.Variables)
	for i, lead := range ideal.Leads {
		v := slices.Index(lead, uint32(lead.Degree()))
		if v < 0 || lead[v] == 0 {
			continue
		}
		if tail, ok := Univariate(ideal.Tails.Poly(i), v); ok {
			eliminants[v] = append(tail.Padded(int(lead[v])), 1)
		}
	}
	return eliminants
}
