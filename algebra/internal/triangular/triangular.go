// Package triangular finds the equiprojectable decomposition of a finite set of
// points (Dahan, Moreno Maza, Schost, Wu and Xie). The points are grouped by the
// size of their fibre when the first variable is forgotten, each group likewise
// when the second is, and so on. Unlike other triangular decompositions, it
// depends on the points alone, so it commutes with reduction at a good prime.
package triangular

import (
	"context"
	"slices"

	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/mpoly"
)

// A Set is a reduced lexicographic basis with one member for each variable,
// from the last variable to the first. Each is monic in its own variable.
type Set []mpoly.Poly

// degrees returns the degree of each member in its own variable. Their product
// is the number of points.
func (s Set) degrees() []int {
	degrees := make([]int, len(s))
	for i, g := range s {
		degrees[i] = g.Monomial(0).Degree()
	}
	return degrees
}

// Decompose returns the sets of the points, of which there must be some, sorted
// by their degrees, which differ from set to set. It makes no random choice, and
// allows a point to stand over several roots of Q.
func Decompose(ctx context.Context, r resolution.Resolution) ([]Set, error) {
	var sets []Set
	for pending := []resolution.Resolution{r}; len(pending) > 0; pending = pending[1:] {
		points := pending[0]
		basis, err := quotient.LexOfPoints(ctx, points)
		if err != nil {
			return nil, err
		}
		if len(basis) == len(points.W) {
			sets = append(sets, basis)
		} else {
			pending = append(pending, byFibreSize(points, basis)...)
		}
	}
	slices.SortFunc(sets, func(a, b Set) int { return slices.Compare(a.degrees(), b.degrees()) })
	return sets, nil
}

// byFibreSize splits the points at the first variable that leads more than one
// member of their basis. By the theorem of Gianni and Kalkbrener, a fibre's size
// is the least degree of a member whose initial does not vanish under it.
func byFibreSize(points resolution.Resolution, basis []mpoly.Poly) (pieces []resolution.Resolution) {
	end := len(basis)
	for mainVariable(basis[end-2]) != mainVariable(basis[end-1]) {
		end--
	}
	v := mainVariable(basis[end-1])
	level := basis[slices.IndexFunc(basis, func(g mpoly.Poly) bool { return mainVariable(g) == v }):end]
	initials := make([]mpoly.Poly, len(level))
	for i, g := range level {
		initials[i] = initial(g, v)
	}
	algebra, _ := resolution.NewAlgebra(points)
	values := algebra.Values(initials)
	for from, to := 0, 1; to <= len(level); to++ {
		if to < len(level) && level[to].Monomial(0)[v] == level[from].Monomial(0)[v] {
			continue
		}
		larger := points.Zeros(values[from:to]...)
		if larger.Degree() < points.Degree() {
			pieces, points = append(pieces, points.Without(larger)), points.Restrict(larger)
		}
		from = to
	}
	return pieces
}

// mainVariable returns the first variable that occurs in g.
func mainVariable(g mpoly.Poly) int {
	return slices.IndexFunc(g.Monomial(0), func(e uint32) bool { return e > 0 })
}

// initial returns the leading coefficient of g as a polynomial in its main variable v.
func initial(g mpoly.Poly, v int) (coefficient mpoly.Poly) {
	for t := 0; t < g.Len() && g.Monomial(t)[v] == g.Monomial(0)[v]; t++ {
		m := slices.Clone(g.Monomial(t))
		m[v] = 0
		coefficient.Append(g.Coefficients[t], m)
	}
	return coefficient
}
