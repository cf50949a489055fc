package solver

import (
	"encoding"
	"sync"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/internal/job/modular"
)

// A Plan is what a survey leaves for the later primes. It is safe for
// concurrent use, and dear to parse, so a worker should keep it.
type Plan struct {
	Shape  modular.Shape
	Advice Advice

	// job tells whose plan it is. The rest may well be the same for two systems.
	job    string
	layout *layout
	// cuts is indexed by dimension. Their systems are not encoded, but rebuilt.
	cuts    []cut
	rebuild sync.Once
	// traces replays the Groebner bases of the job's ideal, if it has one.
	traces []*f4.Trace
}

// cut returns the way to the stratum of dimension k.
func (p *Plan) cut(l locus, k int) cut {
	p.rebuild.Do(func() {
		for k, c := range p.cuts {
			if len(c.routes) > 0 && c.systems == nil {
				p.cuts[k].systems = l.sliced(p.layout.slice[:k])
			}
		}
	})
	return p.cuts[k]
}

// Advice is modular.Advice.
type Advice = modular.Advice

// WorkPerSecond is modular.WorkPerSecond.
const WorkPerSecond = modular.WorkPerSecond

// MarshalBinary encodes the plan, for ParsePlan.
func (p *Plan) MarshalBinary() ([]byte, error) {
	return encode(p.code), nil
}

// ParsePlan decodes what Plan.MarshalBinary wrote.
func ParsePlan(data []byte) (*Plan, error) {
	p := new(Plan)
	err := decode(data, p.code)
	if err == nil {
		p.layout, err = parseLayout(p.Shape)
	}
	if err == nil && len(p.cuts) > len(p.layout.slice)+1 {
		err = errEncoding
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Plan) code(c *codec) {
	word(c, &p.job)
	blob(c, &p.Shape.Layout)
	list(c, &p.Shape.Sections, func(c *codec, s *modular.Section) { list(c, &s.Groups, number) })
	a := &p.Advice
	flag(c, &a.Final)
	flag(c, &a.Conclusive)
	list(c, &a.Lifts, flag)
	number(c, &a.PrimeStep)
	number(c, &a.Exponent)
	for _, work := range []*float64{&a.SolveWork, &a.LiftWork, &a.DigitWork, &a.CarryWork} {
		float(c, work)
	}
	number(c, &a.DigitBytes)
	list(c, &p.cuts, func(c *codec, cut *cut) {
		list(c, &cut.routes, func(c *codec, r *route) {
			byF4 := r.recipe != nil
			if flag(c, &byF4); byF4 {
				nested(c, &r.recipe, groebner.ParseRecipe)
			}
		})
	})
	list(c, &p.traces, func(c *codec, trace **f4.Trace) { nested(c, trace, f4.ParseTrace) })
}

// nested codes a value that has a format of its own.
func nested[T encoding.BinaryMarshaler](c *codec, x *T, parse func([]byte) (T, error)) {
	var (
		data []byte
		err  error
	)
	if c.reading {
		blob(c, &data)
		*x, err = parse(data)
	} else {
		data, err = (*x).MarshalBinary()
		blob(c, &data)
	}
	if err != nil {
		c.fail()
	}
}
