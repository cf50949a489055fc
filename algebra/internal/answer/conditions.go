package answer

import (
	"context"
	"slices"
	"sync"

	"github.com/geores/geores/algebra/internal/boxes"
	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/algebra/internal/signs"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// A sieve is the search for those points of some components, from the first on,
// that meet the conditions.
type sieve struct {
	first, count int
	found        func(context.Context) ([]result.Root, error)
}

// sift is enclose for a system with conditions. It looks at the isolated
// points, whether or not they are to be listed. A constant has one value all
// over an irreducible part, so the points of a slice tell how much of a larger
// part is left; they tell nothing of inequalities.
func (s *steps) sift(ctx context.Context, d job.Driver, posed *system.System) (err error) {
	components := s.answer.Components
	s.conditioned = posed
	if count := len(isolated(components)); count > 0 {
		s.sieves = append(s.sieves, sieve{count: count})
	}
	for i, c := range components {
		if c.Dimension > 0 && !posed.RealOnly {
			s.sieves = append(s.sieves, sieve{first: i, count: 1})
		}
	}
	for i := 0; i < len(s.sieves) && err == nil; i++ {
		s.sieves[i].found, err = s.search(s.sieves[i], posed).Run(ctx, d)
	}
	return err
}

func (s *steps) search(v sieve, posed *system.System) boxes.Search {
	var once sync.Once
	var set *roots.Set
	var filter *signs.Filter
	outline := s.answer.Components[v.first:][:v.count]
	if outline[0].Dimension > 0 {
		// It does not matter which points of a slice are real.
		constants := *posed
		constants.Constants = slices.DeleteFunc(slices.Clone(posed.Constants), func(c system.Constant) bool { return c.Imaginary })
		posed = &constants
	}
	return boxes.Search{
		Outline: outline, All: !posed.RealOnly, Precision: max(s.answer.Precision, 1),
		Set: func(ctx context.Context) (*roots.Set, error) {
			whole, err := s.outcome.Describe(ctx)
			if err != nil {
				return nil, err
			}
			once.Do(func() {
				components := whole.Components[v.first:][:v.count]
				set = roots.NewSet(components[0].Form, components)
				filter = signs.NewFilter(posed, set, components, whole.Dimension == 0)
			})
			return set, nil
		},
		Keep: func(ctx context.Context, site roots.Site, root *roots.Root) (bool, error) {
			return filter.Admits(ctx, site, root)
		},
	}
}

// attachSifted gives an answer its conditions, and the roots that meet them.
func (s *steps) attachSifted(ctx context.Context, a *result.Answer, posed *system.System) error {
	a.Conditions = &result.Conditions{RealOnly: posed.RealOnly, Kept: slices.Repeat([]int{result.Undecided}, len(a.Components))}
	for _, u := range posed.Unknowns {
		a.Conditions.Unknowns = append(a.Conditions.Unknowns, result.Unknown(u))
	}
	var others []result.Root
	for _, v := range s.sieves {
		found, err := v.found(ctx)
		if err != nil {
			return err
		}
		clear(a.Conditions.Kept[v.first:][:v.count])
		for _, root := range found {
			if unit := posed.ImaginaryUnit(); unit >= 0 {
				if root.Box[unit].Im.Low.Sign() < 0 {
					continue
				}
				root.Real = !slices.ContainsFunc(slices.Concat(root.Box[:unit], root.Box[unit+1:]), func(x result.Enclosure) bool { return !x.Im.IsZero() })
			}
			a.Conditions.Kept[v.first+root.Component]++
			switch {
			case a.Listed == result.NoRoots || a.Components[v.first].Dimension > 0:
			case root.Real:
				a.Roots = append(a.Roots, root)
			case a.Listed == result.AllRoots:
				others = append(others, root)
			}
		}
	}
	a.Roots = append(a.Roots, others...)
	return nil
}
