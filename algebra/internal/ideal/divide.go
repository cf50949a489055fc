package ideal

import (
	"context"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

// Divide returns the reduced basis, and then the normal forms of some expressions.
// Each is a system of at most one equation, in the variables that are kept.
func (r *Run) Divide(ctx context.Context, d *Ideal, dividends []*system.System) ([]canonical.Polys, error) {
	basis, polys, err := r.contract(ctx, d)
	if err != nil {
		return nil, err
	}
	if ring := r.ring(len(d.Kept)); d.order != mpoly.Grevlex {
		// The members that an elimination leaves are a basis for grevlex.
		if d.order == mpoly.Lex || len(d.Kept) == len(d.system.Variables) {
			ring.Order = d.order
		}
		if basis, err = f4.Basis(ctx, ring, polys, r.Rng); err != nil {
			return nil, err
		}
	}
	polys = make([]mpoly.Poly, len(dividends))
	for i, s := range dividends {
		if len(s.Factors) == 0 {
			continue
		}
		factor, defined := r.Field.FromRat(s.Factors[0])
		if !defined || factor == 0 || s.Characteristic == 0 && s.Equations.Divides(r.Field.P) {
			return nil, modular.Unlucky("the prime divides a coefficient or a denominator")
		}
		expanded, err := s.Equations.Expand(ctx, basis.Ring)
		if err != nil {
			return nil, err
		}
		polys[i] = basis.Ring.Mul(expanded[0], basis.Ring.Constant(factor))
	}
	forms, err := basis.NormalForms(ctx, polys)
	return []canonical.Polys{canonical.OfBasis(basis), canonical.OfRows(len(d.Kept), forms.Monomials, forms.Rows)}, err
}
