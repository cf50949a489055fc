package solver

import (
	"context"

	"github.com/geores/geores/internal/algebra/resolution"
	"github.com/geores/geores/internal/algebra/stage"
	"github.com/geores/geores/internal/algebra/triangular"
)

// triangularFamilies returns one family for each triangular set.
func triangularFamilies(ctx context.Context, r resolution.Resolution) ([]family, error) {
	stage.Report(ctx, "triangular sets of %d points", r.Degree())
	sets, err := triangular.Decompose(ctx, r)
	families := make([]family, len(sets))
	for i, set := range sets {
		families[i] = familyOfPolys(len(r.W), set)
	}
	return families, err
}
