package realset

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// A point is a root of a find, without its multipliers.
type point struct {
	find int
	result.Root
}

// points returns the roots of the finds, sorted by their coordinates.
func (s *search) points() (points []point) {
	for i, f := range s.finds {
		for _, root := range f.answer.Roots {
			root.Box = last(root.Box, s.unknowns)
			points = append(points, point{i, root})
		}
	}
	slices.SortStableFunc(points, func(a, b point) int {
		return slices.CompareFunc(a.Box, b.Box, func(x, y result.Enclosure) int {
			if meet(x, y) {
				return 0
			}
			return x.Re.Low.Cmp(y.Re.Low)
		})
	})
	return points
}

// last returns the entries of the unknowns, which follow those of the multipliers.
func last[T any](list []T, n int) []T { return list[max(len(list)-n, 0):] }

func meet(x, y result.Enclosure) bool {
	return x.Re.Low.Cmp(y.Re.High) <= 0 && y.Re.Low.Cmp(x.Re.High) <= 0
}

func boxesMeet(a, b []result.Enclosure) bool { return slices.EqualFunc(a, b, meet) }

func isExact(box []result.Enclosure) bool {
	return !slices.ContainsFunc(box, func(x result.Enclosure) bool { return !x.Re.IsExact() })
}

// distinct drops each point that is shown to be the one before it, found again.
// Boxes that meet show nothing, for two components may be as close as they like:
// the point must be exact, or a solution of both systems at once.
func (s *search) distinct(ctx context.Context, d job.Driver, points []point) ([]point, error) {
	repeated := make([]bool, len(points))
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		switch {
		case a.find == b.find || !boxesMeet(a.Box, b.Box):
		case isExact(a.Box) && isExact(b.Box):
			repeated[i] = true
		default:
			first, second := s.finds[a.find], s.finds[b.find]
			both := func(t *sheet) { first.locus(t); second.locus(t) }
			queue(s, "solve", both, func(_ context.Context, common *result.Answer) error {
				repeated[i] = slices.ContainsFunc(common.Roots, func(r result.Root) bool {
					box := last(r.Box, s.unknowns)
					return boxesMeet(box, a.Box) && boxesMeet(box, b.Box) && first.meeting(box) == 1 && second.meeting(box) == 1
				})
				return nil
			})
		}
	}
	err := s.answerAll(ctx, d)
	var kept []point
	for i, p := range points {
		if !repeated[i] {
			kept = append(kept, p)
		}
	}
	return kept, err
}

// meeting counts the roots whose boxes meet one.
func (f find) meeting(box []result.Enclosure) (count int) {
	for _, r := range f.answer.Roots {
		if boxesMeet(box, last(r.Box, len(box))) {
			count++
		}
	}
	return count
}

// resolutions returns the components that hold the points, and the points as their roots.
func (s *search) resolutions(points []point) (components []result.Component, roots []result.Root) {
	places := map[[2]int]int{}
	for _, p := range points {
		key := [2]int{p.find, p.Component}
		if _, known := places[key]; !known {
			c := s.finds[p.find].answer.Components[p.Component]
			form := last(c.Form, s.unknowns)
			if slices.ContainsFunc(c.Form[:len(c.Form)-len(form)], func(c *big.Int) bool { return c.Sign() != 0 }) {
				form = nil
			}
			places[key] = len(components)
			components = append(components, result.Component{
				Multiplicity: 1, Form: form, Q: c.Q, W: last(c.W, s.unknowns), Denominators: last(c.Denominators, s.unknowns),
			})
		}
		p.Component = places[key]
		roots = append(roots, p.Root)
	}
	return components, roots
}
