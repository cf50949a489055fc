package locus

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/extension"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
)

// The degree of a stratum is counted on a slice, and a special slice miscounts.
// So a count is only a candidate until random slices have confirmed it, over a
// field whose size comes from the bound in risk.go.
const (
	// tolerance bounds the chance that a wrong profile is accepted. Candidate
	// number i has the share 1/(i(i+1)) of it, and those add up to 1.
	tolerance = 0x1p-30
	// greatestRisk bounds the chance that one slice is special, so that most runs
	// of confirmations reach their end.
	greatestRisk = 1.0 / 16
	// candidates is the number of those after which the search gives up.
	candidates = 32
	// luckyTries slices cost a quarter of one over the least extension.
	luckyTries = 2
)

// A profile holds the number of isolated points on a slice of k rows, for each k
// from 0 until a slice leaves nothing of positive dimension.
type profile []int

// A sighting is what one sequence of slices has shown.
type sighting struct {
	profile profile
	// strata has the points for each entry, unless they lie over an extension.
	strata []Stratum
}

// measure counts the points that cut finds with each number of rows. Over an
// extension, each of them appears once for each conjugate of the generator.
func (s *stratifier) measure(ctx context.Context, conjugates int, cut func(k int) (resolution.Isolated, Cut, error)) (sighting, error) {
	seen := sighting{make(profile, s.lowest()), make([]Stratum, s.lowest())}
	seen.profile[0], seen.strata[0] = s.isolated.Degree, s.isolated
	for k, top := s.lowest(), s.top(); k <= top; k++ {
		if !s.possible(k) {
			seen.profile, seen.strata = append(seen.profile, 0), append(seen.strata, Stratum{})
			continue
		}
		stage.Report(ctx, "measuring dimension %d", k)
		points, c, err := cut(k)
		if err != nil {
			return seen, err
		}
		seen.profile = append(seen.profile, points.Points()/conjugates)
		seen.strata = append(seen.strata, Stratum{Dimension: k, Degree: points.Points(), Points: points, Cut: c})
		top = min(k+points.Dimension, s.top())
	}
	if conjugates > 1 {
		seen.strata = nil
	}
	return seen, nil
}

// measureOn is measure for the slices that are the first k rows of a matrix. It
// also reports whether those are seen to miss the isolated points.
func (s *stratifier) measureOn(ctx context.Context, rows [][]int64) (seen sighting, misses bool, err error) {
	seen, err = s.measure(ctx, 1, func(k int) (resolution.Isolated, Cut, error) { return s.exploreCut(ctx, s.Locus.Sliced(rows[:k])) })
	return seen, !s.meets(s.isolated, rows[:s.lowest()]), err
}

// measureAtRandom is measureOn for random slices over the extension of a degree.
func (s *stratifier) measureAtRandom(ctx context.Context, degree int) (seen sighting, misses bool, err error) {
	if degree == 1 {
		rows := make([][]int64, s.top())
		for i := range rows {
			for range len(s.Variables) + 1 {
				rows[i] = append(rows[i], int64(s.Field.Random(s.Rng)))
			}
		}
		return s.measureOn(ctx, s.thinned(rows))
	}
	order := s.Locus[0].Equations.ByDegree()
	seen, err = s.measure(ctx, degree, func(k int) (resolution.Isolated, Cut, error) {
		flat, found := extension.RandomFlat(s.Field, order, k, degree, s.Rng), make([]resolution.Isolated, len(s.Locus))
		for i, c := range s.Locus {
			var err error
			if found[i], err = groebner.SolveOn(ctx, forF4(c.System), flat, s.Rng); err != nil {
				return found[i], Cut{}, err
			}
		}
		points, err := s.combine(ctx, found)
		return points, Cut{}, err
	})
	return seen, s.isolated.Degree == 0, err
}

// settle returns the profile of generic slices, given the sighting on any slices.
func (s *stratifier) settle(ctx context.Context, first sighting, misses bool) (profile, error) {
	candidate := first.profile
	if !s.exhausts(candidate, misses) {
		if err := s.tighten(ctx, first); err != nil || s.top() < 1 {
			return profile{s.isolated.Degree}, err
		}
	}
	// One lucky slice over the prime field can spare all those over an extension.
	for range luckyTries {
		if degree, _, _ := s.extensionFor(candidate, tolerance); degree == 1 || s.exhausts(candidate, misses) {
			break
		}
		seen, seenMisses, err := s.measureAtRandom(ctx, 1)
		if err != nil || s.exhausts(seen.profile, seenMisses) {
			return seen.profile, err
		}
	}
	for number, doubt := 1.0, 1.0; !s.exhausts(candidate, misses); {
		goal := tolerance / (number * (number + 1))
		degree, risk, _ := s.extensionFor(candidate, goal/doubt)
		seen, seenMisses, err := s.measureAtRandom(ctx, degree)
		switch misses = seenMisses; {
		case err != nil:
			return nil, err
		case !slices.Equal(seen.profile, candidate) && number == candidates:
			return nil, modular.Unlucky("random slices do not agree")
		case !slices.Equal(seen.profile, candidate):
			candidate, number, doubt = seen.profile, number+1, 1
		case s.Characteristic == 0 || doubt*risk <= goal:
			return candidate, nil
		default:
			doubt *= risk
		}
	}
	return candidate, nil
}

// exhausts reports whether a profile is right for certain. It is if its lowest
// slice misses the isolated points, so that it can only lose points, and still
// shows as many as the parts of positive dimension can have in all.
func (s *stratifier) exhausts(p profile, misses bool) bool {
	return misses && len(p) == s.lowest()+1 && float64(p[s.lowest()]) == s.bound(s.lowest(), s.top())
}

// extensionFor returns the degree of the extension over which it is cheapest to
// confirm a profile until the chance of error is below the goal, the risk of each
// confirmation, and the cost of all in slices over the prime field.
//
// Over Q one confirmation modulo the large prime is all, as the shape is then
// compared with that at other primes.
func (s *stratifier) extensionFor(p profile, goal float64) (best int, risk, cost float64) {
	if s.Characteristic == 0 {
		return 1, 1, 1
	}
	cost = math.Inf(1)
	for degree, r := 1, s.hazard(p)/float64(s.Field.P); ; degree, r = degree+1, r/float64(s.Field.P) {
		count := max(math.Ceil(math.Log(goal)/math.Log(r)), 1)
		if c := count * math.Pow(float64(degree), 3); r <= greatestRisk && c < cost {
			best, risk, cost = degree, r, c
		}
		if r <= greatestRisk && count == 1 {
			return best, risk, cost
		}
	}
}

// tighten looks for better bounds than Bézout's in the bases of the cells, with
// as much work as the confirmations would take without them. If a slice is cheap,
// so is that attempt.
func (s *stratifier) tighten(ctx context.Context, first sighting) error {
	_, _, cost := s.extensionFor(first.profile, tolerance)
	if cost <= 2 {
		return nil
	}
	work := 0.0
	for _, t := range first.strata[1:] {
		work += t.Cut.Work()
	}
	return s.findBounds(ctx, max(cost*work/4, leastBudget))
}

// findBounds solves those cells that the work allows, for their bounds.
func (s *stratifier) findBounds(ctx context.Context, work float64) error {
	ctx = budget.With(ctx, work)
	for i, c := range s.Locus {
		if s.cells[i].Bounds != nil || ExpansionWork(c.System) > budget.Left(ctx) {
			continue
		}
		whole, _, err := groebner.Solve(ctx, forF4(c.System), s.Field, s.Rng)
		if err == nil {
			s.cells[i] = whole
		} else if !errors.Is(err, budget.ErrSpent) && !tooLarge(err) {
			return err
		}
	}
	return nil
}
