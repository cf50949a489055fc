package groebner

import (
	"context"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/system"
)

// Ideal returns the ideal of the equations, saturated by the inequations, in
// the variables of the system and with its reduced grevlex basis.
func Ideal(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) (*f4.Ideal, error) {
	p, err := expand(ctx, sys, f, nil, rng)
	if err != nil {
		return nil, err
	}
	ring := p.ring
	added := p.invertInequations()
	return ideals.Eliminate(ctx, ring, added, p.equations, rng)
}
