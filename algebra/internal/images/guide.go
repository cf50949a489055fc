package images

import (
	"context"
	"slices"

	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
)

// guided surveys by the trace and the form of the Guide, or returns nil if they
// prove nothing here.
//
// A replay only combines the equations, so its polynomials lie in the ideal; and
// they have the guide's leading monomials. So there are at most as many solutions as
// the guide has, with multiplicity. If that many distinct ones pass substitution,
// they are all, and simple. A form that fails to separate the generic points fails
// on these too, so the guide's form is the first that serves.
func (p *Problem) guided(ctx context.Context, prime uint32) (job.Plan, []modular.Image) {
	guide, ok := p.Guide.(*plan)
	if !ok || p.Characteristic != 0 || !p.isPlain() || !guide.isPlain() || !slices.Equal(p.Variables, guide.Variables) {
		return nil, nil
	}
	l := guide.layout
	if l.dimension != 0 || len(l.components) != 1 || l.components[0].multiplicity != 1 || guide.cuts[0].Routes[0].Recipe == nil {
		return nil, nil
	}
	like := &plan{Problem: p, shape: guide.shape, advice: guide.advice, layout: l}
	like.cuts, like.advice.Conclusive = []locus.Cut{{Systems: p.Locus.Sliced(nil), Routes: guide.cuts[0].Routes}}, p.conclusive(l)
	found, err := like.Solve(ctx, prime, nil)
	if err != nil || like.Confirm(ctx, prime, [][]uint32{found[0].Digits}) != nil {
		return nil, nil
	}
	return like, found
}

// isPlain reports whether the problem asks for the solutions of some equations, and no more.
func (p *Problem) isPlain() bool {
	return p.Points == WithMultiplicities && len(p.Derived) == 0 && len(p.Locus[0].InequationDegrees) == 0
}
