package solver

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job/modular"
)

// SurveyStep is the PrimeStep for surveys, whose images can then be lifted
// whatever their size turns out to be.
const SurveyStep = 1 << 18

// finiteFieldTries bounds the fresh random choices over a finite field, where
// there is no other prime to turn to.
const finiteFieldTries = 8

// A pass is one computation modulo one prime.
type pass struct {
	*Problem
	f   *field.Field
	rng *rand.Rand
}

func (p *Problem) newPass(prime uint32) (*pass, error) {
	switch {
	case p.characteristic != 0:
		prime = p.characteristic
	case prime >= 1<<31 || !field.IsPrime(prime):
		return nil, fmt.Errorf("%d is not a prime below 2^31", prime)
	case p.locus.divides(prime):
		return nil, unlucky("the prime divides a coefficient or a denominator")
	}
	return &pass{p, field.New(prime), rand.New(rand.NewPCG(p.seed, uint64(prime)))}, nil
}

// findings is a survey in the making.
type findings struct {
	plan    *Plan
	vectors [][]uint32
	strata  []stratum
	// work is that of a later prime, apart from the strata.
	work float64
}

// Survey solves the problem modulo a prime, assuming nothing, and returns the
// image of each section. The outcome depends on the request and the prime
// alone. Over a finite field the prime is ignored.
func (p *Problem) Survey(ctx context.Context, prime uint32) (*Plan, []modular.Image, error) {
	s, err := p.newPass(prime)
	if err != nil {
		return nil, nil, err
	}
	found, err := s.survey(ctx)
	for try := 1; p.characteristic != 0 && errors.Is(err, modular.ErrUnlucky); try++ {
		if try == finiteFieldTries {
			return nil, nil, fmt.Errorf("%d attempts modulo %d have failed, the last with: %s", try, s.f.P, err.Error())
		}
		found, err = s.survey(ctx)
	}
	if err != nil {
		return nil, nil, err
	}
	found.plan.job, found.plan.Shape = p.job, found.plan.layout.shape()
	found.plan.Advice = p.advise(found)
	return found.plan, s.images(found.vectors), nil
}

func (s *pass) survey(ctx context.Context) (*findings, error) {
	found := &findings{plan: &Plan{layout: &layout{dimension: -1}}}
	if s.kind != Groebner {
		if err := s.surveyLocus(ctx, found); err != nil {
			return nil, err
		}
	}
	families, err := s.surveyFamilies(ctx, found)
	if err != nil {
		return nil, err
	}
	for _, y := range families {
		l := y.layout()
		coefficients, _ := l.coefficients(y)
		found.plan.layout.families, found.vectors = append(found.plan.layout.families, l), append(found.vectors, coefficients)
	}
	return found, nil
}

// surveyLocus finds the strata and, unless the job wants other results, their components.
func (s *pass) surveyLocus(ctx context.Context, found *findings) error {
	l := found.plan.layout
	var err error
	if found.strata, l.slice, err = s.stratify(ctx); err == nil {
		err = s.surveyComponents(ctx, found)
	}
	small, isSmall := errors.AsType[*smallFieldError](err)
	switch {
	case isSmall && s.kind == Implies:
		// The verdict stands without its counterexample.
		*found = findings{plan: &Plan{layout: &layout{dimension: small.dimension}}}
		return nil
	case isSmall && s.needsFinite() != "" && small.dimension > 0:
		return s.notFinite(small.dimension)
	case isSmall && s.kind == Triangular:
		found.strata, err = s.coverPoints(ctx, small.points)
		l.dimension = 0
		return err
	case err != nil && s.characteristic == 0 && errors.As(err, new(*doubtfulError)):
		return s.secondOpinion(ctx, err)
	case err != nil:
		return err
	}
	return s.checkSize(found)
}

// A doubtfulError is a refusal that over Q may be due to the prime alone.
type doubtfulError struct{ error }

func (e *doubtfulError) Unwrap() error { return e.error }

// secondOpinion upholds a refusal only if another, random prime repeats it.
func (s *pass) secondOpinion(ctx context.Context, refusal error) error {
	var other *pass
	for other == nil || other.f.P == s.f.P {
		other, _ = s.newPass(1<<29 + s.rng.Uint32N(1<<29))
	}
	found := &findings{plan: &Plan{layout: new(layout)}}
	var err error
	if found.strata, _, err = other.stratify(ctx); err == nil {
		err = other.surveyComponents(ctx, found)
	}
	if err == nil {
		return unlucky("only modulo this prime, " + refusal.Error())
	}
	return err
}

// surveyFamilies returns the families, in the order of their sections.
func (s *pass) surveyFamilies(ctx context.Context, found *findings) ([]family, error) {
	var families []family
	if len(found.strata) > 0 && found.strata[0].dimension == 0 {
		var err error
		if families, err = s.familiesOfPoints(ctx, found.strata[0].points); err != nil {
			return nil, err
		}
	}
	if s.ideal == nil {
		return families, nil
	}
	run := &basisRun{pass: s, learning: true}
	y, dimension, err := run.family(ctx)
	if s.kind == Groebner {
		found.plan.layout.dimension = dimension
	}
	found.plan.traces, found.work = run.traces, run.work
	return append(families, y), err
}

// images wraps the vectors of the sections, leaving out those that are nil.
func (s *pass) images(vectors [][]uint32) []modular.Image {
	images := make([]modular.Image, 0, len(vectors))
	for section, vector := range vectors {
		if vector != nil {
			images = append(images, modular.Image{Section: section, Prime: s.f.P, Exponent: 1, Digits: vector})
		}
	}
	return images
}

// reachesBezout reports whether there are as many distinct isolated points as a
// square system can have. They are then simple, so each is the image of a
// solution over Q, and there is no room for any other.
func (p *Problem) reachesBezout(l *layout) bool {
	if p.kind != Solve || p.system.Sampled || len(p.system.Degrees) != len(p.variables) {
		return false
	}
	points := int64(0)
	for _, c := range l.components {
		if c.dimension == 0 {
			points += int64(c.degree)
		}
	}
	return points > 0 && p.system.Bezout().Cmp(big.NewInt(points)) == 0
}

// conclusive also asks that no form was passed over, which the prime might have caused.
func (p *Problem) conclusive(l *layout) bool {
	return p.reachesBezout(l) && len(l.families) == 0 && (p.form != nil ||
		!slices.ContainsFunc(l.components, func(c componentLayout) bool { return c.implied() != len(p.variables)-1 }))
}
