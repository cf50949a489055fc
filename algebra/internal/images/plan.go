package images

import (
	"slices"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
)

// A plan implements job.Plan.
type plan struct {
	*Problem
	shape  modular.Shape
	advice modular.Advice
	layout *layout
	// cuts is indexed by dimension. Their systems are not encoded, but rebuilt.
	cuts []locus.Cut
	// traces replays the Groebner bases of the derivations, if they have any.
	traces []*f4.Trace
}

func (p *plan) Shape() modular.Shape { return p.shape }

func (p *plan) Advice() modular.Advice { return p.advice }

func (p *plan) MarshalBinary() ([]byte, error) { return codec.Encode(p.code), nil }

// ParsePlan implements job.Images.
func (p *Problem) ParsePlan(data []byte) (job.Plan, error) {
	parsed := &plan{Problem: p}
	err := codec.Decode(data, parsed.code)
	if err == nil {
		parsed.layout, err = p.parseLayout(parsed.shape)
	}
	if err != nil {
		return nil, err
	}
	l := parsed.layout
	if len(parsed.cuts) > len(l.slice)+1 || slices.ContainsFunc(l.components, func(c componentLayout) bool {
		return !c.bare() && (c.dimension >= len(parsed.cuts) || len(parsed.cuts[c.dimension].Routes) != len(p.Locus))
	}) {
		return nil, job.ErrForeign
	}
	for k, c := range parsed.cuts {
		if len(c.Routes) > 0 {
			parsed.cuts[k].Systems = p.Locus.Sliced(l.slice[:k])
		}
	}
	return parsed, nil
}

func (p *plan) code(c *codec.Codec) {
	identity := p.Identity
	if codec.Word(c, &identity); identity != p.Identity {
		c.Fail()
	}
	codec.Blob(c, &p.shape.Layout)
	codec.List(c, &p.shape.Sections, func(c *codec.Codec, s *modular.Section) { codec.List(c, &s.Groups, codec.Number) })
	a := &p.advice
	codec.Flag(c, &a.Final)
	codec.Flag(c, &a.Conclusive)
	codec.List(c, &a.Lifts, codec.Flag)
	codec.Number(c, &a.PrimeStep)
	codec.Number(c, &a.Exponent)
	for _, work := range []*float64{&a.SolveWork, &a.LiftWork, &a.DigitWork, &a.CarryWork} {
		codec.Float(c, work)
	}
	codec.Number(c, &a.DigitBytes)
	codec.List(c, &p.cuts, func(c *codec.Codec, cut *locus.Cut) {
		codec.List(c, &cut.Routes, func(c *codec.Codec, r *locus.Route) {
			byF4 := r.Recipe != nil
			if codec.Flag(c, &byF4); byF4 {
				codec.Nested(c, &r.Recipe, groebner.ParseRecipe)
			}
		})
	})
	codec.List(c, &p.traces, func(c *codec.Codec, trace **f4.Trace) { codec.Nested(c, trace, f4.ParseTrace) })
}
