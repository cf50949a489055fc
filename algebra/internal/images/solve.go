package images

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/ideal"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
)

// Solve implements job.Plan.
func (p *plan) Solve(ctx context.Context, prime uint32, wanted []bool) ([]modular.Image, error) {
	s, err := p.at(prime)
	if err != nil {
		return nil, err
	}
	if wanted == nil {
		wanted = slices.Repeat([]bool{true}, len(p.shape.Sections))
	}
	vectors, err := s.solve(ctx, p, wanted)
	if err != nil {
		return nil, err
	}
	return s.images(vectors), nil
}

// solve returns a vector for each section, nil for those not wanted.
func (s *pass) solve(ctx context.Context, plan *plan, wanted []bool) ([][]uint32, error) {
	l := plan.layout
	if len(wanted) != len(plan.shape.Sections) {
		return nil, job.ErrForeign
	}
	derived := slices.DeleteFunc(slices.Clone(s.problem.Derived), func(d Derivation) bool {
		return !slices.ContainsFunc(l.tagged(d.Tag), func(section int) bool { return wanted[section] })
	})
	needsPoints := slices.ContainsFunc(derived, func(d Derivation) bool { return d.FromPoints })
	source := &Source{Pass: s.Pass, Bases: &ideal.Run{Field: s.Field, Rng: s.Rng, Traces: plan.traces}, Dimension: new(int), Direct: len(plan.cuts) == 0}
	vectors := make([][]uint32, len(wanted))
	for k := range plan.cuts {
		from, to := l.stratum(k)
		if (k > 0 || !needsPoints) && !slices.Contains(wanted[from:to], true) {
			continue
		}
		points, err := s.followStratum(ctx, plan, k)
		if err != nil {
			return nil, err
		}
		for i := from; i < to; i++ {
			vectors[i] = l.components[i].vector(points.Parts[i-from].Resolution)
		}
		if k == 0 {
			source.Points = points
		}
	}
	for _, d := range derived {
		if err := l.derive(ctx, d, source, vectors); err != nil {
			return nil, err
		}
	}
	for i := range vectors {
		if !wanted[i] {
			vectors[i] = nil
		}
	}
	return vectors, nil
}

// derive sets the vectors of a derivation's sections.
func (l *layout) derive(ctx context.Context, d Derivation, source *Source, vectors [][]uint32) error {
	derived, err := d.Derive(ctx, source)
	if err != nil {
		return err
	}
	sections := l.tagged(d.Tag)
	fits := len(derived) == len(sections)
	for i := 0; fits && i < len(sections); i++ {
		vectors[sections[i]], fits = l.list(sections[i]).Coefficients(derived[i])
	}
	if !fits {
		return modular.Unlucky("the monomials of the result differ from the survey's")
	}
	return nil
}

// followStratum returns the points of dimension k, as the plan's components have them.
func (s *pass) followStratum(ctx context.Context, plan *plan, k int) (resolution.Isolated, error) {
	points, err := s.FollowCut(ctx, plan.cuts[k])
	if err != nil {
		return points, err
	}
	points = s.problem.grouped(k, points)
	from, to := plan.layout.stratum(k)
	if from == to {
		return points, nil
	}
	components := plan.layout.components[from:to]
	if !slices.EqualFunc(components, points.Parts, func(c componentLayout, part resolution.Part) bool {
		return c.degree == part.Degree() && c.multiplicity == part.Multiplicity
	}) {
		return points, modular.Unlucky("the points differ from the survey's in number or multiplicity")
	}
	if err = inForm(ctx, &points, components[0].form); errors.Is(err, resolution.ErrNotSeparating) {
		err = modular.Unlucky(err.Error())
	}
	return points, err
}

// Confirm substitutes the components. Lists are computed again, and so are
// components in one variable, where that is far cheaper.
func (p *plan) Confirm(ctx context.Context, prime uint32, residues [][]uint32) error {
	s, err := p.at(prime)
	if err != nil {
		return err
	}
	if !slices.EqualFunc(residues, p.shape.Sections, func(v []uint32, section modular.Section) bool { return len(v) == section.Len() }) {
		return job.ErrForeign
	}
	l := p.layout
	again := slices.Repeat([]bool{true}, len(residues))
	for k := 0; k < len(p.cuts) && len(p.Variables) > 1; k++ {
		from, to := l.stratum(k)
		if from == to {
			continue
		}
		var points resolution.Isolated
		for i := from; i < to; i++ {
			points.Parts, again[i] = append(points.Parts, resolution.Part{Resolution: l.components[i].resolution(s.Field, residues[i])}), false
		}
		if err := s.CheckPoints(ctx, points.Whole(), l.slice[:k]); err != nil {
			return err
		}
	}
	vectors, err := s.solve(ctx, p, again)
	if err != nil {
		return err
	}
	for i, vector := range vectors {
		if again[i] && !slices.Equal(vector, residues[i]) {
			return modular.Refuted("it differs from a fresh image")
		}
	}
	return nil
}
