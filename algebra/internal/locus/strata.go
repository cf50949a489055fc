package locus

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
)

// A Stratum is the part of the locus that has one dimension k, less what lies in
// larger parts. A good slice of k rows misses the smaller parts and leaves the
// larger ones infinite, so its isolated points are those of the stratum.
type Stratum struct {
	Dimension int
	Points    resolution.Isolated
	Cut       Cut
	// Reduced tells that every point is a simple solution of the cut.
	Reduced bool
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

// Stratify returns the strata that are not empty, by increasing dimension, and
// the first slice of the sequence that is good for all of them.
func (s *Pass) Stratify(ctx context.Context) ([]Stratum, [][]int64, error) {
	isolated, degrees, err := s.degrees(ctx)
	if err != nil || len(degrees) <= 1 {
		return isolated, nil, err
	}
	top := len(degrees) - 1
	if s.Finite != "" {
		return nil, nil, s.NotFinite(top)
	}
	for try := range sliceTries {
		rows := sliceOfSequence(try, top, len(s.Variables))
		if strata, err := s.trySlice(ctx, rows, degrees, isolated); err != nil || strata != nil {
			return strata, rows, err
		}
	}
	reason := fmt.Sprintf("no good slice was found for the solution set, which has dimension %d and degree %d", top, degrees[top])
	return nil, nil, s.smallField(reason, 0, top)
}

// degrees returns the stratum of isolated points, if there are any, and the
// degree of each stratum up to the last that is not empty.
func (s *Pass) degrees(ctx context.Context) (isolated []Stratum, degrees []int, err error) {
	degrees = make([]int, s.Locus.LeastDimension())
	for k, top := len(degrees), len(s.Variables); k <= top; k++ {
		var m measurement
		if k == 0 {
			points, c, err := s.exploreCut(ctx, s.Locus.Sliced(nil))
			if err != nil {
				return nil, nil, err
			}
			if m = (measurement{points.Points(), points.Dimension}); m.points > 0 {
				isolated = []Stratum{{Points: points, Cut: c}}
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
func (s *Pass) trySlice(ctx context.Context, rows [][]int64, degrees []int, strata []Stratum) ([]Stratum, error) {
	strata = slices.Clip(strata)
	for k := 1; k < len(degrees); k++ {
		if degrees[k] == 0 {
			continue
		}
		if slices.ContainsFunc(strata, func(t Stratum) bool { return s.meets(t, rows[:k]) }) {
			return nil, nil
		}
		stage.Report(ctx, "slicing dimension %d", k)
		points, c, err := s.exploreCut(ctx, s.Locus.Sliced(rows[:k]))
		switch {
		case errors.As(err, new(*SmallFieldError)):
			return nil, nil
		case err != nil:
			return nil, err
		case points.Points() > degrees[k]:
			return nil, modular.Unlucky("a random slice lost a point")
		case points.Points() < degrees[k]:
			return nil, nil
		}
		strata = append(strata, Stratum{Dimension: k, Points: points, Cut: c})
	}
	return strata, nil
}

// meets reports whether the rows pass through one of a stratum's points.
func (s *Pass) meets(t Stratum, rows [][]int64) bool {
	residues := s.residueRows(rows[t.Dimension:])
	return slices.ContainsFunc(t.Points.Parts, func(part resolution.Part) bool { return part.OnHyperplanes(residues).Degree() > 0 })
}

func (s *Pass) residueRows(rows [][]int64) [][]uint32 {
	residues := make([][]uint32, len(rows))
	for i, row := range rows {
		residues[i] = resolution.Residues(s.Field, row)
	}
	return residues
}

// NotFinite refuses an infinite set, as Finite asks.
func (s *Pass) NotFinite(dimension int) error {
	return &DoubtfulError{fmt.Errorf("%s only for a finite set of solutions, and this one has dimension %d", s.Finite, dimension)}
}
