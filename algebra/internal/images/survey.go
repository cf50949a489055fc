package images

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/ideal"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
)

// finiteFieldTries bounds the fresh random choices over a finite field, where
// there is no other prime to turn to.
const finiteFieldTries = 8

// A pass is the problem modulo one prime.
type pass struct {
	*locus.Pass
	problem *Problem
}

func (p *Problem) at(prime uint32) (*pass, error) {
	s, err := p.NewPass(prime)
	return &pass{s, p}, err
}

// findings is a survey in the making.
type findings struct {
	plan    *plan
	vectors [][]uint32
	strata  []locus.Stratum
	// work is that of a later prime, apart from the strata.
	work float64
}

// Survey implements job.Images.
func (p *Problem) Survey(ctx context.Context, prime uint32) (job.Plan, []modular.Image, error) {
	if like, found := p.guided(ctx, prime); like != nil {
		return like, found, nil
	}
	s, err := p.at(prime)
	if err != nil {
		return nil, nil, err
	}
	found, err := s.survey(ctx)
	for try := 1; p.Characteristic != 0 && errors.Is(err, modular.ErrUnlucky); try++ {
		if try == finiteFieldTries {
			return nil, nil, fmt.Errorf("%d attempts modulo %d have failed, the last with: %s", try, s.Field.P, err.Error())
		}
		found, err = s.survey(ctx)
	}
	if err != nil {
		return nil, nil, err
	}
	found.plan.Problem, found.plan.shape = p, found.plan.layout.shape()
	found.plan.advice = p.advise(found)
	return found.plan, s.images(found.vectors), nil
}

func (s *pass) survey(ctx context.Context) (*findings, error) {
	found := &findings{plan: &plan{layout: &layout{dimension: -1}}}
	if s.problem.Points != Ignored && (s.problem.Direct == nil || !s.problem.Direct(ctx, s.Pass)) {
		if err := s.surveyLocus(ctx, found); err != nil {
			return nil, err
		}
	}
	return found, s.surveyDerived(ctx, found)
}

// surveyLocus finds the strata and, unless the job wants other results, their components.
func (s *pass) surveyLocus(ctx context.Context, found *findings) error {
	l := found.plan.layout
	var err error
	if found.strata, l.slice, err = s.Stratify(ctx); err == nil {
		err = s.surveyComponents(ctx, found)
	}
	switch {
	case err != nil && s.Characteristic == 0 && errors.As(err, new(*locus.DoubtfulError)):
		return s.secondOpinion(ctx, err)
	case err != nil:
		return err
	}
	return s.checkSize(found)
}

// secondOpinion upholds a refusal only if another, random prime repeats it.
func (s *pass) secondOpinion(ctx context.Context, refusal error) error {
	var other *pass
	for other == nil || other.Pass == nil || other.Field.P == s.Field.P {
		other, _ = s.problem.at(1<<29 + s.Rng.Uint32N(1<<29))
	}
	found := &findings{plan: &plan{layout: new(layout)}}
	var err error
	if found.strata, _, err = other.Stratify(ctx); err == nil {
		err = other.surveyComponents(ctx, found)
	}
	if err == nil {
		return modular.Unlucky("only modulo this prime, " + refusal.Error())
	}
	return err
}

// surveyDerived adds a section for each list that is derived.
func (s *pass) surveyDerived(ctx context.Context, found *findings) error {
	source := &Source{Pass: s.Pass, Bases: &ideal.Run{Field: s.Field, Rng: s.Rng, Learning: true}, Dimension: &found.plan.layout.dimension}
	source.Direct = len(found.plan.cuts) == 0
	if len(found.strata) > 0 && found.strata[0].Dimension == 0 {
		source.Points = found.strata[0].Points
	}
	for _, d := range s.problem.Derived {
		derived, err := d.Derive(ctx, source)
		if err != nil {
			return err
		}
		for _, polys := range derived {
			support := polys.Support()
			coefficients, _ := support.Coefficients(polys)
			found.plan.layout.lists, found.vectors = append(found.plan.layout.lists, list{d.Tag, support}), append(found.vectors, coefficients)
		}
	}
	found.plan.traces, found.work = source.Bases.Traces, source.Bases.Work
	return nil
}

// images wraps the vectors of the sections, leaving out those that are nil.
func (s *pass) images(vectors [][]uint32) []modular.Image {
	images := make([]modular.Image, 0, len(vectors))
	for section, vector := range vectors {
		if vector != nil {
			images = append(images, modular.Image{Section: section, Prime: s.Field.P, Exponent: 1, Digits: vector})
		}
	}
	return images
}

// reachesBezout reports whether there are as many distinct isolated points as a
// square system can have. They are then simple, so each is the image of a
// solution over Q, and there is no room for any other.
func (p *Problem) reachesBezout(l *layout) bool {
	if p.Points != WithMultiplicities || p.Locus[0].Sampled || len(p.Locus[0].Degrees) != len(p.Variables) {
		return false
	}
	points := int64(0)
	for _, c := range l.components {
		if c.dimension == 0 {
			points += int64(c.degree)
		}
	}
	return points > 0 && p.Locus[0].Bezout().Cmp(big.NewInt(points)) == 0
}

// conclusive also asks that no form was passed over, which the prime might have caused.
func (p *Problem) conclusive(l *layout) bool {
	return p.reachesBezout(l) && len(l.lists) == 0 && (p.Form != nil ||
		!slices.ContainsFunc(l.components, func(c componentLayout) bool { return c.implied() != len(p.Variables)-1 }))
}
