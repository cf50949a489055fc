package solver

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/job/stage"
)

// A stratum is the part of the locus that has one dimension k, less what lies in
// larger parts. A good slice of k rows misses the smaller parts and leaves the
// larger ones infinite, so its isolated points are those of the stratum.
type stratum struct {
	dimension int
	points    resolution.Isolated
	cut       cut
	// reduced tells that every point is a simple solution of the cut.
	reduced bool
}

const (
	// sliceTries is the length of the sequence of slices. Over a large field
	// the first or the second serves.
	sliceTries = 64
	// The entries of the first slice are up to firstSliceBound, and the bound
	// doubles at each of the first sliceDoublings failures.
	firstSliceBound, sliceDoublings = 16, 20
)

// sliceOfSequence returns k rows of slice number try, in n variables. A row
// does not depend on k.
func sliceOfSequence(try, k, n int) [][]int64 {
	bound := uint64(firstSliceBound) << min(try, sliceDoublings)
	stream := rand.NewPCG(uint64(try), uint64(n))
	rows := make([][]int64, k)
	for i := range rows {
		rows[i] = make([]int64, n+1)
		for j := range rows[i] {
			draw := stream.Uint64()
			rows[i][j] = (1 + int64(draw/2%bound)) * (1 - 2*int64(draw%2))
		}
	}
	return rows
}

// stratify returns the strata that are not empty, by increasing dimension, and
// the first slice of the sequence that is good for all of them.
func (s *pass) stratify(ctx context.Context) ([]stratum, [][]int64, error) {
	isolated, degrees, err := s.degrees(ctx)
	if err != nil || len(degrees) <= 1 {
		return isolated, nil, err
	}
	top := len(degrees) - 1
	if s.needsFinite() != "" {
		return nil, nil, s.notFinite(top)
	}
	for try := range sliceTries {
		rows := sliceOfSequence(try, top, len(s.variables))
		if strata, err := s.trySlice(ctx, rows, degrees, isolated); err != nil || strata != nil {
			return strata, rows, err
		}
	}
	reason := fmt.Sprintf("no good slice was found for the solution set, which has dimension %d and degree %d", top, degrees[top])
	return nil, nil, s.smallField(reason, 0, top)
}

// degrees returns the stratum of isolated points, if there are any, and the
// degree of each stratum up to the last that is not empty.
func (s *pass) degrees(ctx context.Context) (isolated []stratum, degrees []int, err error) {
	degrees = make([]int, s.locus.leastDimension())
	for k, top := len(degrees), len(s.variables); k <= top; k++ {
		var m measurement
		if k == 0 {
			points, c, err := s.exploreCut(ctx, s.locus.sliced(nil))
			if err != nil {
				return nil, nil, err
			}
			if m = (measurement{points.Points(), points.Dimension}); m.points > 0 {
				isolated = []stratum{{points: points, cut: c}}
			}
		} else if m, err = s.genericCut(ctx, k); err != nil {
			return nil, nil, err
		}
		degrees, top = append(degrees, m.points), k+m.dimension
	}
	for len(degrees) > 0 && degrees[len(degrees)-1] == 0 {
		degrees = degrees[:len(degrees)-1]
	}
	return isolated, degrees, nil
}

// trySlice adds the strata of positive dimension to those given, or returns nil
// if the slice is not as good as a random one. When each stratum shows its full
// degree, the points on its rows are all that it has there; so the further rows
// miss it if they miss those points.
func (s *pass) trySlice(ctx context.Context, rows [][]int64, degrees []int, strata []stratum) ([]stratum, error) {
	strata = slices.Clip(strata)
	for k := 1; k < len(degrees); k++ {
		if degrees[k] == 0 {
			continue
		}
		if slices.ContainsFunc(strata, func(t stratum) bool { return s.meets(t, rows[:k]) }) {
			return nil, nil
		}
		stage.Report(ctx, "slicing dimension %d", k)
		points, c, err := s.exploreCut(ctx, s.locus.sliced(rows[:k]))
		switch {
		case errors.As(err, new(*smallFieldError)):
			return nil, nil
		case err != nil:
			return nil, err
		case points.Points() > degrees[k]:
			return nil, unlucky("a random slice lost a point")
		case points.Points() < degrees[k]:
			return nil, nil
		}
		strata = append(strata, stratum{dimension: k, points: points, cut: c})
	}
	return strata, nil
}

// meets reports whether the rows pass through one of a stratum's points.
func (s *pass) meets(t stratum, rows [][]int64) bool {
	residues := s.residueRows(rows[t.dimension:])
	return slices.ContainsFunc(t.points.Parts, func(part resolution.Part) bool { return part.OnHyperplanes(residues).Degree() > 0 })
}

func (s *pass) residueRows(rows [][]int64) [][]uint32 {
	residues := make([][]uint32, len(rows))
	for i, row := range rows {
		residues[i] = resolution.Residues(s.f, row)
	}
	return residues
}

// needsFinite names the wanted result that an infinite set does not have, if any.
func (p *Problem) needsFinite() string {
	switch {
	case p.kind == Triangular:
		return "triangular sets exist"
	case p.options.RUR:
		return "Rouillier's representation exists"
	case p.options.Matrices:
		return "multiplication matrices exist"
	}
	return ""
}

func (p *Problem) notFinite(dimension int) error {
	return &doubtfulError{fmt.Errorf("%s only for a finite set of solutions, and this one has dimension %d", p.needsFinite(), dimension)}
}
