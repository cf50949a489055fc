package triangular

import (
	"context"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/internal/arith/mpoly"
)

// OfIdeal is Decompose for the points of an ideal of dimension zero, if it has
// any. It works with bases alone and never lists the points: that is far quicker
// if the sets are sparse, and far slower otherwise. So it heeds the budget of
// the context. The result does not depend on rng.
func OfIdeal(ctx context.Context, ideal *f4.Ideal, rng *rand.Rand) ([]Set, error) {
	radical, err := quotient.Radical(ctx, ideal, rng)
	if err != nil {
		return nil, err
	}
	var sets []Set
	for pending := []*f4.Ideal{radical}; len(pending) > 0; pending = pending[1:] {
		points := pending[0]
		if points.Leads[0].Degree() == 0 {
			continue
		}
		lex, err := ideals.Reorder(ctx, points, mpoly.Lex, rng)
		if err != nil {
			return nil, err
		}
		if len(lex.Leads) == lex.Ring.Variables {
			sets = append(sets, lex.Polys())
			continue
		}
		for _, initials := range initialsByDegree(lex.Polys()) {
			piece, err := ideals.Saturate(ctx, points, initials, rng)
			if err == nil {
				points, err = ideals.Sum(ctx, points, initials, rng)
			}
			if err != nil {
				return nil, err
			}
			pending = append(pending, piece)
		}
	}
	return sorted(sets), nil
}
