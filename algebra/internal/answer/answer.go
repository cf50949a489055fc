// Package answer has the steps of the kinds that describe a solution set: its
// components, then the boxes of its roots, then its proof.
package answer

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/boxes"
	"github.com/geores/geores/algebra/internal/certify"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// Options lists those that Steps reads.
var Options = []job.Flag{kind.Roots, kind.Precision, kind.Certify, kind.Form}

// An Extension adds to an answer what only one kind has. It owns the list of components.
type Extension func(context.Context, *result.Answer, *images.Description) error

// Steps returns those that lead to a *result.Answer. extend may be nil.
func Steps(in *kind.Input, p *images.Problem, extend Extension) job.Steps {
	blank := result.Answer{Kind: result.Kind(in.Kind), Variables: p.Variables, Characteristic: p.Characteristic, Listed: result.NoRoots}
	if listed := result.Roots(kind.Roots.Of(in.Options)); p.Characteristic == 0 && listed != result.NoRoots {
		blank.Listed, blank.Precision = listed, kind.Precision.Of(in.Options)
	}
	posed := in.Systems[0]
	if len(in.Systems) == 1 {
		blank.Text = &result.Text{Equations: posed.Stated, Decimals: posed.Decimals}
	}
	certified := p.Characteristic == 0 && kind.Certify.Of(in.Options)
	return func(ctx context.Context, d job.Driver) (job.Finish, error) {
		outcome, err := p.Run(ctx, d)
		if err != nil {
			return nil, err
		}
		s := &steps{answer: blank, outcome: outcome, extend: extend}
		outline := outcome.Outline()
		s.answer.Dimension, s.answer.Components, s.answer.Evidence = outline.Dimension, outline.Components, outline.Evidence
		if posed.HasConditions() {
			err = s.sift(ctx, d, posed)
		} else {
			err = s.enclose(ctx, d)
		}
		if err == nil && certified {
			err = s.prove(ctx, d, &p.Setting)
		} else if p.Characteristic == 0 {
			s.unproved = &p.Setting
		}
		return s.finish, err
	}
}

// steps holds an answer in the making, as yet without coefficients or boxes.
type steps struct {
	answer  result.Answer
	outcome *images.Outcome
	extend  Extension
	// roots fetches the boxes, unless it is nil.
	roots func(context.Context) ([]result.Root, error)
	// conditioned is the system, if it has conditions. The sieves then take the place of roots.
	conditioned *system.System
	sieves      []sieve
	// unproved is set if the answer is over Q, and no proof was asked for.
	unproved *locus.Setting
}

// isolated returns the components of dimension 0, which come first.
func isolated(components []result.Component) []result.Component {
	if i := slices.IndexFunc(components, func(c result.Component) bool { return c.Dimension > 0 }); i >= 0 {
		return components[:i]
	}
	return components
}

func (s *steps) enclose(ctx context.Context, d job.Driver) (err error) {
	a := &s.answer
	if a.Listed == result.NoRoots || len(isolated(a.Components)) == 0 {
		return nil
	}
	s.roots, err = boxes.Search{Outline: isolated(a.Components), Set: s.set, All: a.Listed == result.AllRoots, Precision: a.Precision}.Run(ctx, d)
	return err
}

// set returns the isolated points. The pieces share them, and so what is learnt
// of zero coordinates.
func (s *steps) set(ctx context.Context) (*roots.Set, error) {
	return images.Kept(s.outcome, func() (*roots.Set, error) {
		components, _, err := s.outcome.Sketch(ctx, false)
		if err != nil {
			return nil, err
		}
		return roots.NewSet(components[0].Form, isolated(components)), nil
	})
}

func (s *steps) prove(ctx context.Context, d job.Driver, setting *locus.Setting) error {
	var components []result.Component
	// A reader without the coefficients only replays the step, and needs no shares.
	if whole, err := s.outcome.Describe(ctx); err == nil {
		components = whole.Components
	} else if !errors.Is(err, job.ErrWithheld) {
		return err
	}
	var err error
	s.answer.Evidence, err = certify.Prove(ctx, d, setting, components)
	return err
}

func (s *steps) finish(ctx context.Context) (_ result.Result, err error) {
	a := s.answer
	if s.roots != nil {
		if a.Roots, err = s.roots(ctx); err != nil {
			return nil, err
		}
	}
	if s.conditioned != nil {
		if err = s.attachSifted(ctx, &a, s.conditioned); err != nil {
			return nil, err
		}
	}
	if s.extend == nil && result.Streaming(ctx) {
		if components, deferred, err := s.outcome.Sketch(ctx, true); deferred {
			a.Components = components
			return &a, nil
		} else if err != nil && !errors.Is(err, job.ErrWithheld) {
			return nil, err
		}
	}
	whole, err := s.outcome.Describe(ctx)
	if errors.Is(err, job.ErrWithheld) {
		return &a, nil
	} else if err != nil {
		return nil, err
	}
	if s.unproved != nil {
		if a.Evidence, err = certify.ProveTiny(ctx, s.unproved, whole.Components, a.Evidence); err != nil {
			return nil, err
		}
	}
	if a.Components = slices.Clone(whole.Components); s.extend != nil {
		err = s.extend(ctx, &a, whole)
	}
	return &a, err
}
