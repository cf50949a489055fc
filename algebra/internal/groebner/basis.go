package groebner

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/system"
)

// Ideal returns the ideal of the equations, saturated by the inequations, in
// the variables of the system and with its reduced grevlex basis.
func Ideal(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) (*f4.Ideal, error) {
	p, err := expand(ctx, sys, f, nil)
	if err != nil {
		return nil, err
	}
	ring := p.ring
	if added := p.invertInequations(); added > 0 {
		p.ring.Order = mpoly.Eliminate(added)
		graph, err := f4.Basis(ctx, p.ring, p.equations, rng)
		if err != nil {
			return nil, err
		}
		p.equations = nil
		for _, g := range graph.Polys() {
			if slices.Max(g.Monomial(0)[:added]) == 0 {
				p.equations = append(p.equations, resize(g, ring.Variables))
			}
		}
	}
	return f4.Basis(ctx, ring, p.equations, rng)
}
