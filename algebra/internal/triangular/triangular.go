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

// Decompose returns the sets of some points, sorted by their degrees, which differ
// from set to set. The points come in parts, none empty. It makes no random choice.
func Decompose(ctx context.Context, parts ...resolution.Resolution) ([]Set, error) {
	var sets []Set
	for pending := [][]resolution.Resolution{parts}; len(pending) > 0; pending = pending[1:] {
		points := pending[0]
		if len(points) == 0 {
			continue
		}
		basis, err := quotient.BasisOfPoints(ctx, mpoly.Lex, points...)
		if err != nil {
			return nil, err
		}
		if len(basis) == len(points[0].W) {
			sets = append(sets, basis)
		} else {
			pending = append(pending, byFibreSize(points, initialsByDegree(basis))...)
		}
	}
	return sorted(sets), nil
}

func sorted(sets []Set) []Set {
	slices.SortFunc(sets, func(a, b Set) int { return slices.Compare(a.degrees(), b.degrees()) })
	return sets
}

// initialsByDegree takes the lexicographic basis of some points, and in it the
// members of the first variable that leads more than one. It groups their initials
// by increasing degree in that variable. By the theorem of Gianni and Kalkbrener,
// a fibre's size is that of the first group that does not vanish under it.
func initialsByDegree(basis []mpoly.Poly) (groups [][]mpoly.Poly) {
	end := len(basis)
	for basis[end-2].MainVariable() != basis[end-1].MainVariable() {
		end--
	}
	v := basis[end-1].MainVariable()
	level := basis[slices.IndexFunc(basis, func(g mpoly.Poly) bool { return g.MainVariable() == v }):end]
	for i, g := range level {
		if i == 0 || g.Monomial(0)[v] != level[i-1].Monomial(0)[v] {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], initial(g, v))
	}
	return groups
}

// byFibreSize returns, for each group, the points at which it is the first not to vanish.
func byFibreSize(parts []resolution.Resolution, groups [][]mpoly.Poly) [][]resolution.Resolution {
	pieces := make([][]resolution.Resolution, len(groups))
	for _, points := range parts {
		algebra, _ := resolution.NewAlgebra(points)
		values := algebra.Values(slices.Concat(groups...))
		for i, group := range groups {
			larger := points.Zeros(values[:len(group)]...)
			if values = values[len(group):]; larger.Degree() < points.Degree() {
				pieces[i], points = append(pieces[i], points.Without(larger)), points.Restrict(larger)
			}
		}
	}
	return pieces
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
