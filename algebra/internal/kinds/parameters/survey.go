package parameters

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/algebra/internal/parametric"
	"github.com/geores/geores/algebra/internal/sampling"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job"
)

const (
	// Over Q, two samples must agree on the shape. One is enough for the degrees, as a
	// result of too low a degree is never confirmed.
	shapeBits, degreeBits = 60, 30
	// A field has room for random points from roomyField elements on, and never below leastField.
	leastField, roomyField = 64, 1 << 14
)

// A survey is what holds for generic values of the parameters.
type survey struct {
	parametric.Shape
	parametric.Degrees
}

func codeSurvey(c *codec.Codec, s *survey) {
	codeShape(c, &s.Shape)
	codeDegrees(c, &s.Degrees)
	codec.Float(c, &s.Work)
	codec.Float(c, &s.Setup)
}

func codeShape(c *codec.Codec, s *parametric.Shape) {
	codec.Number(c, &s.Dimension)
	codec.List(c, &s.Parts, func(c *codec.Codec, part *parametric.Part) {
		codec.Number(c, &part.Multiplicity)
		codec.Number(c, &part.Degree)
	})
	codec.List(c, &s.Form, codec.Number)
}

func codeDegrees(c *codec.Codec, d *parametric.Degrees) {
	codec.List(c, &d.Degrees, codec.Number)
	codec.Number(c, &d.Total)
	codec.List(c, &d.Fractions, func(c *codec.Codec, f *parametric.Fraction) {
		codec.Number(c, &f.Numerator)
		codec.Number(c, &f.Denominator)
	})
}

// crowded reports whether the special values of the parameters might be most of a finite
// field's. Those that change the dimension have at most Bezout's number for their degree.
func (p *problem) crowded() bool {
	s, size := p.System, int64(p.System.Characteristic)
	highest := slices.Max(slices.Concat(s.Degrees, s.InequationDegrees, []int{0}))
	return size != 0 && (size < leastField || size < 8*int64(highest) || size < roomyField && s.Bezout().Cmp(big.NewInt(size/2)) > 0)
}

func (p *problem) survey(ctx context.Context) (found survey, err error) {
	characteristic := p.System.Characteristic
	if p.crowded() {
		return found, sampling.TooSmall(characteristic)
	}
	found.Shape, err = sampling.Vote(characteristic, p.seed, shapeBits, codeShape, func(f *field.Field, rng *rand.Rand) (parametric.Shape, error) {
		return p.Sample(ctx, f, p.form, rng)
	})
	switch {
	case err != nil || found.Dimension != 0:
		return found, err
	case found.Form == nil && p.form != nil:
		return found, job.BadInput("the form does not separate the solutions; leave it out, or choose another")
	case found.Form == nil || characteristic != 0 && found.Parts[len(found.Parts)-1].Multiplicity >= int(characteristic):
		// A root of multiplicity p need not be a rational function of the parameters.
		return found, sampling.TooSmall(characteristic)
	}
	found.Degrees, err = sampling.Vote(characteristic, p.seed, degreeBits, codeDegrees, func(f *field.Field, rng *rand.Rand) (parametric.Degrees, error) {
		pencil, err := p.Pencil(ctx, f, found.Shape, f.RandomVector(rng, len(p.Parameters)), rng)
		if err != nil {
			return parametric.Degrees{}, err
		}
		return pencil.Measure(ctx, rng)
	})
	switch {
	case errors.Is(err, interpolate.ErrSmallField):
		return found, sampling.TooSmall(characteristic)
	case errors.Is(err, parametric.ErrHighDegree):
		return found, &job.InputError{Err: err}
	}
	return found, err
}
