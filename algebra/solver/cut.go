package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// A cut is the locus on a slice: one system for each cell, and the way to solve it.
type cut struct {
	systems []*system.System
	routes  []route
}

// commonFormTries is the number of random forms tried on a union of points.
// Over a large field the first one serves.
const commonFormTries = 64

// exploreCut returns the isolated points of a cut, assuming nothing. For a
// locus that is not one plain system, their Dimension is only an upper bound.
func (s *pass) exploreCut(ctx context.Context, systems []*system.System) (resolution.Isolated, cut, error) {
	c := cut{systems, make([]route, len(systems))}
	found := make([]resolution.Isolated, len(systems))
	for i, sys := range systems {
		var err error
		if found[i], c.routes[i], err = s.explore(ctx, sys); err != nil {
			return resolution.Isolated{}, c, err
		}
	}
	points, err := s.combine(ctx, found)
	return points, c, err
}

// followCut is exploreCut for a later prime.
func (s *pass) followCut(ctx context.Context, c cut) (resolution.Isolated, error) {
	found := make([]resolution.Isolated, len(c.systems))
	for i, sys := range c.systems {
		var err error
		if found[i], err = s.follow(ctx, sys, c.routes[i]); err != nil {
			return resolution.Isolated{}, err
		}
	}
	return s.combine(ctx, found)
}

// combine turns the isolated points of the cells' systems into those of the locus.
func (s *pass) combine(ctx context.Context, found []resolution.Isolated) (resolution.Isolated, error) {
	all := resolution.Isolated{Dimension: -1}
	for i := range found {
		if err := s.filter(ctx, s.locus[i], &found[i]); err != nil {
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
	for range commonFormTries {
		union, err := s.union(ctx, found)
		if errors.Is(err, resolution.ErrNotSeparating) {
			continue
		}
		if err == nil && union.Degree() > 0 {
			all.Parts = []resolution.Part{{Resolution: union}}
		}
		return all, err
	}
	return all, s.smallField("no separating form was found for the points of both sets", 0, all.Dimension)
}

// filter drops the points that a cell leaves out. What remains of an isolated
// point's neighbourhood is still only that point, so nothing else changes.
func (s *pass) filter(ctx context.Context, c cell, points *resolution.Isolated) error {
	if c.unless == nil {
		return nil
	}
	for i, part := range points.Parts {
		a, _ := resolution.NewAlgebra(part.Resolution)
		excluded, err := commonZeros(ctx, a, c.unless.Equations)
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
func (s *pass) union(ctx context.Context, found []resolution.Isolated) (resolution.Resolution, error) {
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
			form = s.f.RandomVector(s.rng, len(points.Parts[0].W))
			union = resolution.Empty(s.f, form)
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
	for i, c := range s.locus {
		if others := union.Restrict(cofactor(s.f, union.Q, own[i])); found[i].Dimension > 0 && others.Degree() > 0 {
			covered, err := s.inClosure(ctx, c, others)
			if err != nil {
				return union, err
			}
			union = union.Without(covered)
		}
	}
	return union, nil
}

// inClosure returns the factor of Q for the points in the closure of a cell.
// Only points that solve its equations and are excluded need a Groebner basis.
func (s *pass) inClosure(ctx context.Context, c cell, r resolution.Resolution) (upoly.Poly, error) {
	a, _ := resolution.NewAlgebra(r)
	solved, err := commonZeros(ctx, a, c.Equations)
	if err != nil {
		return nil, err
	}
	excluded, err := c.excluded(ctx, a)
	if err != nil {
		return nil, err
	}
	pieces := []*system.System{c.System}
	if c.unless != nil {
		pieces = nil
		for i := range c.unless.Degrees {
			pieces = append(pieces, c.Join(failureOfEquation(c.unless, i)))
		}
	}
	outside := upoly.GCD(s.f, solved, excluded)
	for _, piece := range pieces {
		if outside.Degree() == 0 {
			break
		}
		closure, err := groebner.Ideal(ctx, piece, s.f, s.rng)
		if err != nil {
			return nil, err
		}
		outside = cofactor(s.f, outside, r.Zeros(a.Values(closure.Polys())...))
	}
	return upoly.Div(s.f, solved, outside), nil
}
