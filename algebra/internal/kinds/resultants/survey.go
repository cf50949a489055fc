package resultants

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/resultant"
	"github.com/geores/geores/algebra/internal/sampling"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// voteBits asks for two samples in agreement over Q, and for more over a small field.
const voteBits = 60

// A survey is what holds for generic values of the parameters.
type survey struct {
	// cause says why the resultant vanishes, if it does.
	cause result.Cause
	// order is that of Canny's polynomial.
	order int
	// DixonSurvey has no rows if the eliminant is zero. It is Sound if the minor is a multiple of it.
	resultant.DixonSurvey
}

func codeSurvey(c *codec.Codec, s *survey) {
	codec.Word(c, &s.cause)
	codec.Number(c, &s.order)
	codec.List(c, &s.Rows, codec.Number)
	codec.List(c, &s.Columns, codec.Number)
	codec.Flag(c, &s.Sound)
	codec.Float(c, &s.Work)
}

func (e *elimination) survey(ctx context.Context, forms *resultant.Forms) (survey, error) {
	p, least := float64(e.Characteristic), max(forms.LeastField(), 8*float64(forms.Bounds().Total))
	if e.Method == result.Canny {
		least = max(least, float64(forms.Perturbations()+1))
	}
	tooSmall := job.BadInput("the field of %d elements is too small for the method %s on this system; use a larger prime, or the method macaulay", e.Characteristic, e.Method)
	switch small := p != 0 && p < least; {
	case small && (e.Method == result.Canny || e.Method == result.Dixon):
		return survey{}, tooSmall
	case small && len(e.Variables) > 0:
		return survey{}, nil
	case small:
		cause, err := causeOf(ctx, forms, field.New(e.Characteristic), rand.New(rand.NewPCG(e.seed, 0)))
		return survey{cause: cause}, err
	}
	found, err := sampling.Vote(e.Characteristic, e.seed, voteBits, codeSurvey, func(f *field.Field, rng *rand.Rand) (s survey, err error) {
		if e.Method != result.Dixon {
			return e.sample(ctx, forms, f, rng)
		}
		if s.DixonSurvey, err = forms.SurveyDixon(ctx, f, rng); err != nil {
			return s, err
		}
		if degree := forms.DixonBounds(s.Minor).Total; degree > int(f.P/8) {
			return s, tooSmall
		}
		return vetDixon(ctx, forms, s, f, rng)
	})
	if err == nil && len(found.Rows) > 0 && !found.Sound {
		err = job.BadInput("the minor of Dixon's matrix misses some solutions of this system; use the method canny")
	} else if errors.Is(err, resultant.ErrDixonSize) {
		err = job.BadInput("%v; try another method, or groebner --eliminate", err)
	}
	return found, err
}

// sample finds whether the resultant vanishes at a random point, and why.
func (e *elimination) sample(ctx context.Context, forms *resultant.Forms, f *field.Field, rng *rand.Rand) (s survey, err error) {
	box, err := forms.Resultant(f, rng)
	if err != nil {
		return s, err
	}
	if value, err := box(ctx, matrix.Random(f, 1, len(e.Variables), rng)); err != nil || value.Data[0] != 0 {
		return s, err
	}
	if s.cause, err = causeOf(ctx, forms, f, rng); err == nil && e.Method == result.Canny {
		s.order, err = forms.CannyOrder(ctx, f, rng)
	}
	return s, err
}

// causeOf says where the common zeros are, if there are any.
func causeOf(ctx context.Context, forms *resultant.Forms, f *field.Field, rng *rand.Rand) (result.Cause, error) {
	if !forms.Homogenized {
		return result.CommonSolution, nil
	}
	solvable, err := forms.Solvable(ctx, f, rng)
	if solvable {
		return result.CommonSolution, err
	}
	return result.AtInfinity, err
}

// vetDixon tests on a line a minor that the theory does not vouch for.
func vetDixon(ctx context.Context, forms *resultant.Forms, s survey, f *field.Field, rng *rand.Rand) (survey, error) {
	if s.Sound {
		return s, nil
	}
	if solvable, err := forms.Solvable(ctx, f, rng); solvable || err != nil {
		return survey{cause: result.CommonSolution}, err
	}
	if len(s.Rows) == 0 {
		return s, nil
	}
	box, err := forms.Dixon(ctx, f, s.Minor)
	if err == nil {
		s.Sound, err = forms.Covers(ctx, f, box, forms.DixonBounds(s.Minor).Total, rng)
	}
	return s, err
}
