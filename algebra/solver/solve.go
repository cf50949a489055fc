package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/job/modular"
)

var errForeignPlan = errors.New("the plan or the sections belong to another job")

// passFor starts work on a plan.
func (p *Problem) passFor(plan *Plan, prime uint32) (*pass, error) {
	if plan.job != p.job || !plan.layout.fits(len(p.variables)) {
		return nil, errForeignPlan
	}
	for _, c := range plan.layout.components {
		if c.dimension >= len(plan.cuts) || len(plan.cuts[c.dimension].routes) != len(p.locus) {
			return nil, errForeignPlan
		}
	}
	return p.newPass(prime)
}

// Solve returns the images modulo a prime of the wanted sections, in order; nil
// wants them all. It trusts the plan, so it is no second opinion on the shape.
func (p *Problem) Solve(ctx context.Context, plan *Plan, prime uint32, wanted []bool) ([]modular.Image, error) {
	s, err := p.passFor(plan, prime)
	if err != nil {
		return nil, err
	}
	if wanted == nil {
		wanted = slices.Repeat([]bool{true}, len(plan.Shape.Sections))
	}
	vectors, err := s.solve(ctx, plan, wanted)
	if err != nil {
		return nil, err
	}
	return s.images(vectors), nil
}

// solve returns a vector for each section, nil for those not wanted.
func (s *pass) solve(ctx context.Context, plan *Plan, wanted []bool) ([][]uint32, error) {
	l := plan.layout
	if len(wanted) != len(plan.Shape.Sections) {
		return nil, errForeignPlan
	}
	vectors := make([][]uint32, len(wanted))
	// The families that come from points precede the one of the ideal.
	first, last := len(l.components), len(wanted)
	if s.ideal != nil {
		last--
	}
	var families []family
	for k := range plan.cuts {
		from, to := l.stratum(k)
		wantsFamilies := k == 0 && slices.Contains(wanted[first:max(first, last)], true)
		if !wantsFamilies && !slices.Contains(wanted[from:to], true) {
			continue
		}
		points, err := s.followStratum(ctx, plan, k)
		if err != nil {
			return nil, err
		}
		for i := from; i < to; i++ {
			vectors[i] = l.components[i].vector(points.Parts[i-from].Resolution)
		}
		if wantsFamilies {
			if families, err = s.familiesOfPoints(ctx, points); err != nil {
				return nil, err
			}
			if err := fill(vectors[first:last], l.families[:last-first], families); err != nil {
				return nil, err
			}
		}
	}
	if last >= first && last < len(wanted) && wanted[last] {
		y, _, err := (&basisRun{pass: s, traces: plan.traces}).family(ctx)
		if err != nil {
			return nil, err
		}
		if err := fill(vectors[last:], l.families[last-first:], []family{y}); err != nil {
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

// fill sets the vectors to the coefficients of the families.
func fill(vectors [][]uint32, layouts []familyLayout, families []family) error {
	fits := len(families) == len(layouts)
	for i := 0; fits && i < len(families); i++ {
		vectors[i], fits = layouts[i].coefficients(families[i])
	}
	if !fits {
		return unlucky("the monomials of the result differ from the survey's")
	}
	return nil
}

// followStratum returns the points of dimension k, as the plan's components have them.
func (s *pass) followStratum(ctx context.Context, plan *Plan, k int) (resolution.Isolated, error) {
	points, err := s.followCut(ctx, plan.cut(s.locus, k))
	if err != nil {
		return points, err
	}
	points = s.grouped(k, points)
	from, to := plan.layout.stratum(k)
	if from == to {
		return points, nil
	}
	components := plan.layout.components[from:to]
	if !slices.EqualFunc(components, points.Parts, func(c componentLayout, part resolution.Part) bool {
		return c.degree == part.Degree() && c.multiplicity == part.Multiplicity
	}) {
		return points, unlucky("the points differ from the survey's in number or multiplicity")
	}
	if err = inForm(ctx, &points, components[0].form); errors.Is(err, resolution.ErrNotSeparating) {
		err = unlucky(err.Error())
	}
	return points, err
}

// Confirm checks reconstructed sections, reduced modulo a prime that had no part
// in them. It returns ErrRefuted if they are wrong, and modular.ErrUnlucky if
// this prime cannot tell.
//
// Components are substituted. Families are computed again, and so are
// components in one variable, where that is far cheaper.
func (p *Problem) Confirm(ctx context.Context, plan *Plan, prime uint32, residues [][]uint32) error {
	s, err := p.passFor(plan, prime)
	if err != nil {
		return err
	}
	if !slices.EqualFunc(residues, plan.Shape.Sections, func(v []uint32, section modular.Section) bool { return len(v) == section.Len() }) {
		return errForeignPlan
	}
	l := plan.layout
	again := slices.Repeat([]bool{true}, len(residues))
	for k := 0; k < len(plan.cuts) && len(p.variables) > 1; k++ {
		from, to := l.stratum(k)
		if from == to {
			continue
		}
		var points resolution.Isolated
		for i := from; i < to; i++ {
			points.Parts, again[i] = append(points.Parts, resolution.Part{Resolution: l.components[i].resolution(s.f, residues[i])}), false
		}
		if err := s.checkPoints(ctx, points.Whole(), l.slice[:k]); err != nil {
			return err
		}
	}
	vectors, err := s.solve(ctx, plan, again)
	if err != nil {
		return err
	}
	for i, vector := range vectors {
		if again[i] && !slices.Equal(vector, residues[i]) {
			return refuted("it differs from a fresh image")
		}
	}
	return nil
}

// familiesOfPoints returns the families that the job derives from its isolated points.
func (s *pass) familiesOfPoints(ctx context.Context, points resolution.Isolated) ([]family, error) {
	switch {
	case len(points.Parts) == 0:
		return nil, nil
	case s.kind == Triangular:
		return triangularFamilies(ctx, points.Whole())
	case s.options.Local:
		return s.localFamilies(ctx, points)
	}
	return nil, nil
}
