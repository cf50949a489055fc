package system

import (
	"math/big"

	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/system/expr"
)

// WithPolynomials returns s with more equations, which are not zero and have its
// variables. They are residues, so the result has a meaning only modulo their prime.
func (s *System) WithPolynomials(polys []mpoly.Poly) *System {
	t := &System{Inequations: s.Inequations.Select()}
	sums := make([]expr.Sum, len(polys))
	var powers []expr.Power
	for i, g := range polys {
		for j, c := range g.Coefficients {
			powers = powers[:0]
			for v, e := range g.Monomial(j) {
				powers = append(powers, expr.Power{Atom: expr.Atom(v), Exponent: int(e)})
			}
			sums[i] = append(sums[i], expr.Term{Coefficient: expr.Integer(big.NewInt(int64(c))), Monomial: expr.NewMonomial(powers...)})
		}
		sums[i], t.Degrees = expr.Collect(sums[i], expr.Add), append(t.Degrees, g.Degree())
	}
	t.Equations = compile(len(s.Variables), new(expr.Graph), sums)
	return s.Join(t)
}
