package solver

import (
	"context"
	"errors"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/algebra/internal/triangular"
	"github.com/geores/geores/internal/job/stage"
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

// coverPoints stands in for stratify when no form over a small field separates
// a finite set, as triangular sets need none. One free variable on one random
// row over an extension is a form over that. Without those two coordinates the
// resolution lists each point several times, which does no harm.
func (s *pass) coverPoints(ctx context.Context, count int) ([]stratum, error) {
	hazards := leastHazards + float64(count)*float64(count)
	systems, err := s.overExtension(1, 1, max(s.extensionOf(hazards/greatestRisk), 2))
	if err != nil {
		return nil, err
	}
	points, _, err := s.exploreCut(ctx, systems)
	if errors.As(err, new(*smallFieldError)) || err == nil && points.Dimension != 0 {
		err = unlucky("a random form over an extension does not separate the points")
	}
	if err != nil {
		return nil, err
	}
	cover := points.Whole()
	cover.Form, cover.W = nil, cover.W[:len(s.variables)]
	points.Parts = []resolution.Part{{Resolution: cover}}
	return []stratum{{points: points}}, nil
}
