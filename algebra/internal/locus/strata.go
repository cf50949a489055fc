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
	// Degree is the number of those points.
	Degree int
	// Points has no parts if no good slice was found, as happens over a small field.
	Points resolution.Isolated
	Cut    Cut
	// Form is the canonical form of the points, if that has had to be found.
	Form []int64
	// Reduced tells that every point is a simple solution of the cut.
	Reduced bool
}

const (
	// sliceTries is the length of the sequence of slices. Over a large field
	// the first or the second serves.
	sliceTries = 64
	// Over a small field none may. The search then ends, though not before
	// leastSliceTries, once the squares of the degrees add up to slicePatience.
	leastSliceTries, slicePatience = 4, 1 << 22
	// The entries of the first slice are up to firstSliceBound, and the bound
	// doubles at each of the first sliceDoublings failures.
	firstSliceBound, sliceDoublings = 16, 20
	// From manyRows on, dense rows are dear: they cost their cube at each prime,
	// and their determinant enters every coefficient of the answer.
	manyRows = 32
	// Where manyDimensions are open, each with its slice, a glance of some 10 ms at
	// the bases may rule most of them out.
	manyDimensions, glance = 8, 1 << 27
)

// sliceOfSequence returns k rows of slice number try. A row does not
// depend on k.
func (s *Pass) sliceOfSequence(try, k int) [][]int64 {
	n := len(s.Variables)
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
	return s.thinned(rows)
}

// thinned puts the rows that every slice has in echelon form, if they are many,
// by overwriting their columns. Generic rows stay generic.
func (s *Pass) thinned(rows [][]int64) [][]int64 {
	if least := s.Locus.LeastDimension(); least >= manyRows {
		for i, row := range rows {
			if clear(row[:least]); i < least {
				row[i] = 1
			}
		}
	}
	return rows
}

// A stratifier knows what holds for all slices.
type stratifier struct {
	*Pass
	isolated Stratum
	// cells has, for each, a bound on the dimension and perhaps on the degrees.
	cells []resolution.Isolated
}

// possible reports whether a stratum can have dimension k, which is positive.
func (s *stratifier) possible(k int) bool {
	return k >= s.Locus.LeastDimension() && slices.ContainsFunc(s.cells, func(c resolution.Isolated) bool {
		return k <= c.Dimension && (c.Bounds == nil || c.Bounds[k] > 0)
	})
}

// lowest returns the least such dimension.
func (s *stratifier) lowest() int {
	k := 1
	for k < s.top() && !s.possible(k) {
		k++
	}
	return k
}

// top returns the greatest.
func (s *stratifier) top() int {
	top := -1
	for _, c := range s.cells {
		top = max(top, c.Dimension)
	}
	return top
}

// Stratify returns the strata that are not empty, by increasing dimension, and
// the first slice of the sequence that is good for all of them. Over a small field
// there may be none: it then takes the first that is good for the most, from
// the lowest up, and the others have only their degrees.
func (s *Pass) Stratify(ctx context.Context) (strata []Stratum, slice [][]int64, err error) {
	t, err := s.newStratifier(ctx)
	if err != nil {
		return nil, nil, err
	}
	degrees, first := profile{t.isolated.Degree}, sighting{}
	if t.top() > 0 {
		var misses bool
		if first, misses, err = t.measureOn(ctx, s.sliceOfSequence(0, t.top())); err == nil {
			degrees, err = t.settle(ctx, first, misses)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	for k, degree := range degrees {
		if degree > 0 {
			strata = append(strata, Stratum{Dimension: k, Degree: degree})
		}
	}
	if degrees[0] > 0 {
		strata[0] = t.isolated
	}
	switch {
	case len(strata) == 0 || strata[len(strata)-1].Dimension == 0:
		return strata, nil, nil
	case s.Finite != "":
		return nil, nil, s.NotFinite(strata[len(strata)-1].Dimension)
	}
	return s.findSlice(ctx, strata, first.strata)
}

// newStratifier solves the cells as they stand, unless they can isolate no point.
func (s *Pass) newStratifier(ctx context.Context) (t *stratifier, err error) {
	t = &stratifier{Pass: s, cells: slices.Repeat([]resolution.Isolated{{Dimension: len(s.Variables)}}, len(s.Locus))}
	if least := s.Locus.LeastDimension(); least > 0 {
		if len(s.Variables)-least >= manyDimensions {
			err = t.findBounds(ctx, glance)
		}
		return t, err
	}
	if t.cells, t.isolated.Cut, err = s.exploreCells(ctx, s.Locus.Sliced(nil)); err == nil {
		t.isolated.Points, err = s.combine(ctx, t.cells)
	}
	t.isolated.Degree = t.isolated.Points.Points()
	return t, err
}

// findSlice gives the strata their points. Those of the first slice of the
// sequence are known, by dimension.
func (s *Pass) findSlice(ctx context.Context, strata, known []Stratum) ([]Stratum, [][]int64, error) {
	var (
		best  []Stratum
		slice [][]int64
	)
	tries := sliceTries
	for _, t := range strata {
		if t.Dimension > 0 && s.Characteristic != 0 {
			tries = min(max(slicePatience/t.Degree/t.Degree, leastSliceTries), tries)
		}
	}
	for try := 0; try < tries && len(best) < len(strata); try, known = try+1, nil {
		rows := s.sliceOfSequence(try, strata[len(strata)-1].Dimension)
		good, err := s.trySlice(ctx, rows, strata, known)
		if err != nil {
			return nil, nil, err
		}
		if len(good) > len(best) {
			best, slice = good, rows[:good[len(good)-1].Dimension]
		}
	}
	if len(best) < len(strata) && s.Characteristic == 0 {
		return nil, nil, modular.Unlucky("no good slice was found")
	}
	return append(best, strata[len(best):]...), slice, nil
}

// trySlice returns the strata, with their points, up to the first for which the
// slice is not as good as a random one. When each stratum shows its full
// degree, the points on its rows are all that it has there; so the further rows
// miss it if they miss those points.
func (s *Pass) trySlice(ctx context.Context, rows [][]int64, strata, known []Stratum) (good []Stratum, err error) {
	for _, t := range strata {
		k := t.Dimension
		switch {
		case k == 0:
		case slices.ContainsFunc(good, func(lower Stratum) bool { return s.meets(lower, rows[:k]) }):
			return good, nil
		case k < len(known) && known[k].Dimension == k:
			t.Points, t.Cut = known[k].Points, known[k].Cut
		default:
			stage.Report(ctx, "slicing dimension %d", k)
			if t.Points, t.Cut, err = s.exploreCut(ctx, s.Locus.Sliced(rows[:k])); err != nil {
				return nil, err
			}
		}
		switch count := t.Points.Points(); {
		case count > t.Degree:
			return nil, modular.Unlucky("a random slice lost a point")
		case count < t.Degree:
			return good, nil
		case k > 0 && s.Characteristic != 0: // where the points may have no form
			if t.Form, err = t.Points.CanonicalForm(ctx); errors.Is(err, resolution.ErrNoForm) {
				return good, nil
			} else if err != nil {
				return nil, err
			}
		}
		good = append(good, t)
	}
	return good, nil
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

// A DoubtfulError is a refusal that over Q may be due to the prime alone.
type DoubtfulError struct{ Err error }

func (e *DoubtfulError) Error() string { return e.Err.Error() }

func (e *DoubtfulError) Unwrap() error { return e.Err }
