package locus

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// A Cut is the locus on a slice: one system for each cell, and the way to solve it.
type Cut struct {
	Systems []*system.System
	Routes  []Route
}

// commonFormTries is the number of random forms tried on a union of D points.
// Each fails with a chance of at most D^2/2p, and that shows.
const commonFormTries = 8

// exploreCut returns the isolated points of a cut, assuming nothing. For a
// locus that is not one plain system, their Dimension is only an upper bound.
func (s *Pass) exploreCut(ctx context.Context, systems []*system.System) (resolution.Isolated, Cut, error) {
	found, c, err := s.exploreCells(ctx, systems)
	if err != nil {
		return resolution.Isolated{}, c, err
	}
	points, err := s.combine(ctx, found)
	return points, c, err
}

func (s *Pass) exploreCells(ctx context.Context, systems []*system.System) ([]resolution.Isolated, Cut, error) {
	c := Cut{systems, make([]Route, len(systems))}
	found := make([]resolution.Isolated, len(systems))
	for i, sys := range systems {
		var err error
		if found[i], c.Routes[i], err = s.explore(ctx, sys); err != nil {
			return nil, c, err
		}
	}
	return found, c, nil
}

// FollowCut is exploreCut for a later prime.
func (s *Pass) FollowCut(ctx context.Context, c Cut) (resolution.Isolated, error) {
	found := make([]resolution.Isolated, len(c.Systems))
	for i, sys := range c.Systems {
		var err error
		if found[i], err = s.follow(ctx, sys, c.Routes[i]); err != nil {
			return resolution.Isolated{}, err
		}
	}
	return s.combine(ctx, found)
}

// combine turns the isolated points of the cells' systems into those of the locus.
func (s *Pass) combine(ctx context.Context, found []resolution.Isolated) (resolution.Isolated, error) {
	all := resolution.Isolated{Dimension: -1}
	for i := range found {
		if err := s.filter(ctx, s.Locus[i], &found[i]); err != nil {
			return all, err
		}
		all.Dimension = max(all.Dimension, found[i].Dimension)
	}
	if len(found) == 1 {
		return found[0], nil
	}
	if !slices.ContainsFunc(found, func(points resolution.Isolated) bool { return len(points.Parts) > 0 }) {
		return all, nil
	}
	scattered := slices.ContainsFunc(found, func(points resolution.Isolated) bool { return points.Scattered })
	for try := 0; try < commonFormTries && !scattered; try++ {
		union, err := s.union(ctx, found)
		if errors.Is(err, resolution.ErrNotSeparating) {
			continue
		}
		if err == nil && union.Degree() > 0 {
			all.Parts = []resolution.Part{{Resolution: union}}
		}
		return all, err
	}
	var err error
	all.Parts, err = s.unionOfOrbits(ctx, found)
	all.Scattered = true
	return all, err
}

// filters reports whether an engine may return points that the cell leaves out.
func (c Cell) filters() bool { return c.Unless != nil || forF4(c.System) != c.System }

// filter drops the points that a cell leaves out. What remains of an isolated
// point's neighbourhood is still only that point, so nothing else changes.
func (s *Pass) filter(ctx context.Context, c Cell, points *resolution.Isolated) error {
	if !c.filters() {
		return nil
	}
	for i, part := range points.Parts {
		a, _ := resolution.NewAlgebra(part.Resolution)
		excluded, err := c.Excluded(ctx, a)
		if err != nil {
			return err
		}
		points.Parts[i].Resolution = part.Without(excluded)
	}
	points.Parts = slices.DeleteFunc(points.Parts, func(part resolution.Part) bool { return part.Degree() == 0 })
	return nil
}

// union merges the cells' points in a random form, and drops those that lie in
// the closure of a cell without being isolated in it.
func (s *Pass) union(ctx context.Context, found []resolution.Isolated) (resolution.Resolution, error) {
	var (
		union resolution.Resolution
		form  []uint32
		own   = slices.Repeat([]upoly.Poly{{1}}, len(found))
	)
	for i, points := range found {
		if len(points.Parts) == 0 {
			continue
		}
		if form == nil {
			form = s.Field.RandomVector(s.Rng, len(points.Parts[0].W))
			union = resolution.Empty(s.Field, form)
		}
		r, err := points.Whole().WithForm(ctx, form)
		if err != nil {
			return union, err
		}
		common, separates := r.Common(union)
		if !separates {
			return union, resolution.ErrNotSeparating
		}
		union, own[i] = union.Merge(r.Without(common)), r.Q
	}
	for i, c := range s.Locus {
		if others := union.Restrict(cofactor(s.Field, union.Q, own[i])); found[i].Dimension > 0 && others.Degree() > 0 {
			covered, err := s.inClosure(ctx, c, others)
			if err != nil {
				return union, err
			}
			union = union.Without(covered)
		}
	}
	return union, nil
}

// unionOfOrbits is union without a common form. The lexicographic basis of an
// orbit identifies it.
func (s *Pass) unionOfOrbits(ctx context.Context, found []resolution.Isolated) (union []resolution.Part, err error) {
	var keys []string
	orbits, owners := map[string]resolution.Resolution{}, map[string][]int{}
	for i, points := range found {
		for _, orbit := range points.Scatter().Sets() {
			basis, err := quotient.BasisOfPoints(ctx, mpoly.Lex, orbit)
			if err != nil {
				return nil, err
			}
			key := fmt.Sprint(basis)
			if owners[key] = append(owners[key], i); len(owners[key]) == 1 {
				keys, orbits[key] = append(keys, key), orbit
			}
		}
	}
	for _, key := range keys {
		covered := upoly.Poly{1}
		for i, c := range s.Locus {
			if covered.Degree() == 0 && found[i].Dimension > 0 && !slices.Contains(owners[key], i) {
				if covered, err = s.inClosure(ctx, c, orbits[key]); err != nil {
					return nil, err
				}
			}
		}
		if covered.Degree() == 0 {
			union = append(union, resolution.Part{Resolution: orbits[key]})
		}
	}
	return union, nil
}

// inClosure returns the factor of Q for the points in the closure of a cell.
// Only points that solve its equations and are excluded need a Groebner basis.
func (s *Pass) inClosure(ctx context.Context, c Cell, r resolution.Resolution) (upoly.Poly, error) {
	a, _ := resolution.NewAlgebra(r)
	solved, err := CommonZeros(ctx, a, c.Equations)
	if err != nil {
		return nil, err
	}
	excluded, err := c.Excluded(ctx, a)
	if err != nil {
		return nil, err
	}
	pieces := []*system.System{c.System}
	if c.Unless != nil {
		pieces = nil
		for i := range c.Unless.Degrees {
			pieces = append(pieces, c.Join(failureOfEquation(c.Unless, i)))
		}
	}
	outside := upoly.GCD(s.Field, solved, excluded)
	for _, piece := range pieces {
		if outside.Degree() == 0 {
			break
		}
		closure, err := groebner.Ideal(ctx, piece, s.Field, s.Rng)
		if err != nil {
			return nil, err
		}
		outside = cofactor(s.Field, outside, r.Zeros(a.Values(closure.Polys())...))
	}
	return upoly.Div(s.Field, solved, outside), nil
}
