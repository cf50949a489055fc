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
		if s.problem.Points == Hidden {
			continue
		}
		t.Points = s.problem.grouped(t.Dimension, t.Points)
		form, err := s.chooseForm(ctx, t)
		if err != nil {
			return err
		}
		if small, ok := smallForm(form); ok {
			s.Prefer(t.Cut, small)
		}
		for _, part := range t.Points.Parts {
			c := componentLayout{t.Dimension, part.Multiplicity, part.Degree(), form}
			plan.layout.components, found.vectors = append(plan.layout.components, c), append(found.vectors, c.vector(part.Resolution))
		}
		// Over a finite field no other check follows. A gcd needs none.
		if s.Characteristic != 0 && len(s.Variables) > 1 {
			if err := s.CheckPoints(ctx, t.Points.Whole(), plan.layout.slice[:t.Dimension]); err != nil {
				return err
			}
		}
	}
	return nil
}

// grouped merges the parts, where the job does not tell multiplicities apart.
func (p *Problem) grouped(dimension int, points resolution.Isolated) resolution.Isolated {
	if len(points.Parts) == 0 || p.Points == WithMultiplicities && dimension == 0 {
		return points
	}
	whole := resolution.Part{Resolution: points.Whole()}
	if dimension == 0 {
		whole.Multiplicity = 1
	}
	points.Parts = []resolution.Part{whole}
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
	whole := t.Points.Whole()
	small, err := whole.CanonicalForm(ctx)
	if errors.Is(err, resolution.ErrNoForm) {
		if s.Characteristic != 0 && whole.Form != nil {
			return zpoly.FromWords(whole.Form), nil // forms are scarce, and the engine had more luck
		}
		err = s.NoForm(whole.Degree(), t.Points.Dimension+t.Dimension)
	}
	if err != nil {
		return nil, err
	}
	form := zpoly.FromWords(small)
	return form, inForm(ctx, &t.Points, form)
}

// inForm changes the form of all the parts, or else of none.
func inForm(ctx context.Context, points *resolution.Isolated, form []*big.Int) error {
	parts := slices.Clone(points.Parts)
	for i, part := range parts {
		var err error
		if parts[i].Resolution, err = part.WithForm(ctx, residues(part.Field, form)); err != nil {
			return err
		}
		if slices.Equal(part.Form, parts[i].Form) {
			continue
		}
		for _, other := range parts[:i] {
			if upoly.GCD(part.Field, parts[i].Q, other.Q).Degree() > 0 {
				return resolution.ErrNotSeparating
			}
		}
	}
	points.Parts = parts
	return nil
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
