package images

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
)

// surveyComponents gives each stratum its form, and the plan its cuts and components.
func (s *pass) surveyComponents(ctx context.Context, found *findings) error {
	plan := found.plan
	plan.cuts = make([]locus.Cut, len(plan.layout.slice)+1)
	for i := range found.strata {
		t := &found.strata[i]
		if plan.layout.dimension = t.Dimension; s.problem.Points == TopStratum && i < len(found.strata)-1 {
			continue // one counterexample will do
		}
		t.Reduced = len(t.Points.Parts) == 1 && t.Points.Parts[0].Multiplicity == 1
		if t.Dimension < len(plan.cuts) {
			plan.cuts[t.Dimension] = t.Cut
		}
		switch {
		case s.problem.Points == Hidden:
		case len(t.Points.Parts) == 0:
			found.add(componentLayout{dimension: t.Dimension, degree: t.Degree}, resolution.Resolution{})
		default:
			if err := s.surveyPoints(ctx, found, t); err != nil {
				return err
			}
		}
	}
	return nil
}

func (found *findings) add(c componentLayout, r resolution.Resolution) {
	found.plan.layout.components, found.vectors = append(found.plan.layout.components, c), append(found.vectors, c.vector(r))
}

// surveyPoints adds the components of a stratum.
func (s *pass) surveyPoints(ctx context.Context, found *findings, t *locus.Stratum) error {
	t.Points = s.problem.grouped(t.Dimension, t.Points)
	form, err := s.chooseForm(ctx, t)
	switch {
	case errors.Is(err, resolution.ErrNoForm) && s.Characteristic == 0:
		return modular.Unlucky(err.Error())
	case errors.Is(err, resolution.ErrNoForm):
		t.Points, err = t.Points.Layers(ctx)
	case err == nil:
		if small, ok := smallForm(form); ok {
			s.Prefer(t.Cut, small)
		}
	}
	if err != nil {
		return err
	}
	for _, part := range t.Points.Parts {
		if t.Points.Scattered {
			form = zpoly.FromWords(part.Form)
		}
		found.add(componentLayout{t.Dimension, part.Multiplicity, part.Degree(), form}, part.Resolution)
	}
	// Over a finite field no other check follows. A gcd needs none.
	if s.Characteristic == 0 || len(s.Variables) == 1 {
		return nil
	}
	for _, points := range t.Points.Sets() {
		if err := s.CheckPoints(ctx, points, found.plan.layout.slice[:t.Dimension]); err != nil {
			return err
		}
	}
	return nil
}

// grouped merges the parts, where the job does not tell multiplicities apart.
func (p *Problem) grouped(dimension int, points resolution.Isolated) resolution.Isolated {
	if len(points.Parts) == 0 || p.Points == WithMultiplicities && dimension == 0 {
		return points
	}
	sets := points.Sets()
	points.Parts = make([]resolution.Part, len(sets))
	for i, set := range sets {
		if points.Parts[i].Resolution = set; dimension == 0 {
			points.Parts[i].Multiplicity = 1
		}
	}
	return points
}

// chooseForm puts a stratum in the user's form, or else in its canonical one.
// The user cannot know the slice, so only isolated points refuse a form.
func (s *pass) chooseForm(ctx context.Context, t *locus.Stratum) ([]*big.Int, error) {
	stage.Report(ctx, "separating form")
	if s.problem.Form != nil {
		err := inForm(ctx, &t.Points, s.problem.Form)
		if !errors.Is(err, resolution.ErrNotSeparating) {
			return s.problem.Form, err
		}
		if t.Dimension == 0 {
			return nil, &locus.DoubtfulError{Err: job.BadInput("the form does not separate the %d solutions: it takes the same value at two of them", t.Points.Points())}
		}
	}
	if t.Form == nil {
		var err error
		if t.Form, err = t.Points.CanonicalForm(ctx); err != nil {
			return nil, err
		}
	}
	form := zpoly.FromWords(t.Form)
	return form, inForm(ctx, &t.Points, form)
}

// inForm changes the form of all the parts, or else of none.
func inForm(ctx context.Context, points *resolution.Isolated, form []*big.Int) error {
	wanted := residues(points.Parts[0].Field, form)
	if !points.Scattered && slices.Equal(points.Parts[0].Form, wanted) {
		return nil
	}
	parts, err := resolution.Gather(ctx, points.Parts, wanted)
	if err == nil {
		*points = resolution.Isolated{Dimension: points.Dimension, Parts: parts}
	}
	return err
}

func residues(f *field.Field, form []*big.Int) []uint32 {
	reduced := make([]uint32, len(form))
	for i, c := range form {
		reduced[i] = f.FromBig(c)
	}
	return reduced
}

// smallForm returns a form as machine integers, if it fits.
func smallForm(form []*big.Int) ([]int64, bool) {
	small := make([]int64, len(form))
	for i, c := range form {
		if small[i] = c.Int64(); !c.IsInt64() {
			return nil, false
		}
	}
	return small, true
}

// vector returns the section of a resolution.
func (c componentLayout) vector(r resolution.Resolution) []uint32 {
	vector := make([]uint32, c.section().Len())
	if c.bare() {
		return vector
	}
	copy(vector, r.Q[:c.degree])
	rest, implied := vector[c.degree:], c.implied()
	for i, w := range r.W {
		if i != implied {
			copy(rest, w)
			rest = rest[c.degree:]
		}
	}
	return vector
}

// resolution undoes vector.
func (c componentLayout) resolution(f *field.Field, vector []uint32) resolution.Resolution {
	r := resolution.Resolution{Field: f, Form: residues(f, c.form), W: make([]upoly.Poly, len(c.form))}
	r.Q = append(slices.Clone(vector[:c.degree]), 1)
	implied := c.implied()
	for i := range r.W {
		if i == implied {
			r.W[i] = resolution.FormNumerator(f, r.Q)
			continue
		}
		vector = vector[c.degree:]
		r.W[i] = upoly.Trim(vector[:c.degree:c.degree])
	}
	return r
}
