// Package parameters is the variant of solve that gives the solutions in terms of parameters.
package parameters

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/geores/geores/algebra/internal/formula"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/algebra/internal/parametric"
	"github.com/geores/geores/algebra/internal/sampling"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// Kind gives a *result.Parametric.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "solve",
		Long: `With --parameters the solutions are given in terms of those symbols, for generic
values of them: by formulas if there are one or two, and else by a polynomial.`,
		Example: "  geores solve examples/arm.txt --parameters px,py",
		Options: []job.Flag{kind.Parameters, kind.Form},
	},
	When:    func(in *kind.Input) bool { return len(in.Systems[0].Parameters) > 0 },
	Variant: "solve with parameters", TakesConditions: true, TakesParameters: true,
	Open: open,
}

// A problem is a request that has been read.
type problem struct {
	*parametric.Family
	// form is the user's, or nil.
	form []int64
	seed uint64
	// blank is the result, but for its dimension and its components.
	blank result.Parametric
}

func open(in *kind.Input) (job.Steps, error) {
	s := in.Systems[0]
	p := &problem{
		Family: &parametric.Family{System: s, Kronecker: kind.Engine.Of(in.Options) == locus.Kronecker, NoLift: kind.Lift.Of(in.Options) == "off"},
		seed:   in.Seed(),
		blank:  result.Parametric{Characteristic: s.Characteristic, Parameters: s.Parameters, Inequations: len(s.InequationDegrees) > 0, Evidence: result.Likely()},
	}
	for _, u := range s.Unknowns {
		if p.Unknowns = append(p.Unknowns, u.Variable); u.Angle {
			p.Unknowns, p.blank.Angles = append(p.Unknowns, u.Variable+1), append(p.blank.Angles, u.Name)
		}
	}
	n := len(p.Unknowns)
	for j := range s.Parameters {
		p.Parameters = append(p.Parameters, n+j)
	}
	p.blank.Variables = s.Variables[:n]
	if err := refuse(s, n); err != nil {
		return nil, err
	}
	for _, text := range kind.Form.Of(in.Options) {
		c, err := strconv.ParseInt(text, 10, 64)
		if p.form = append(p.form, c); err != nil {
			return nil, fmt.Errorf("with parameters, the form's coefficient %.40q must be an integer below 2^63", text)
		}
	}
	if p.form != nil && len(p.form) != n {
		return nil, fmt.Errorf("the form has %d coefficient(s), but there are %d unknown(s)", len(p.form), n)
	}
	return p.steps, nil
}

// refuse names what has no generic meaning: which real roots meet a condition depends on the parameters.
func refuse(s *system.System, unknowns int) error {
	added := s.Variables[unknowns+len(s.Parameters):]
	switch {
	case unknowns == 0:
		return errors.New("every symbol is a parameter, so there is no unknown to solve for")
	case len(added) > 0:
		return fmt.Errorf("solve with parameters cannot take %.40s, which is one root among several; "+
			"give it an unknown and an equation to get them all, or a parameter of its own", added[0])
	case len(s.Strict) > 0:
		return errors.New("solve with parameters cannot take an inequality, which holds for some values and not for others; " +
			"leave it out, or give the parameters values")
	}
	return nil
}

func (p *problem) steps(ctx context.Context, d job.Driver) (job.Finish, error) {
	found, err := sampling.Once(ctx, d, "surveying", codeSurvey, p.survey)
	if err != nil {
		return nil, err
	}
	r := p.blank
	if r.Dimension = found.Dimension; r.Dimension != 0 {
		return job.Ready(&r), nil
	}
	source := &sampling.Source{
		Variables: r.Parameters, Characteristic: r.Characteristic, Seed: p.seed,
		Count: found.Polynomials(), Bounds: found.Bounds, Work: found.Work, Setup: found.Setup, HasLines: true, Normalize: found.Normalize,
		Open: func(ctx context.Context, f *field.Field, centre []uint32, rng *rand.Rand) (sampling.Boxes, error) {
			pencil, err := p.Pencil(ctx, f, found.Shape, centre, rng)
			if err != nil {
				return sampling.Boxes{}, err
			}
			return sampling.Boxes{Values: pencil.Values(found.Degrees), Lines: pencil.Lines(found.Degrees)}, nil
		},
		Confirm: func(ctx context.Context, f *field.Field, point, values []uint32, rng *rand.Rand) error {
			return p.Confirm(ctx, f, found.Shape, point, values, rng)
		},
	}
	if err := source.CheckDense(float64(source.Count) * source.Bounds.Monomials()); err != nil {
		return nil, err
	}
	polys, err := source.Run(ctx, d)
	return func(ctx context.Context) (result.Result, error) {
		all, err := polys(ctx)
		if err != nil {
			return nil, err
		}
		r := r
		for k, fractions := range parametric.Fractions(found.Shape, all) {
			c := assemble(fractions)
			for _, weight := range found.Form {
				c.Form = append(c.Form, big.NewInt(weight))
			}
			c.Multiplicity, c.Formulas = found.Parts[k].Multiplicity, formula.Of(c, r.Characteristic)
			r.Components = append(r.Components, c)
		}
		return &r, ctx.Err()
	}, err
}

// assemble clears the common denominator of the fractions of a part. The first coefficient
// of E was 1, and whatever makes q primitive multiplies each w too.
func assemble(fractions [][]result.Polynomial) result.ParametricComponent {
	c := result.ParametricComponent{Q: fractions[0]}
	makePrimitive(c.Q, big.NewInt(1))
	for _, fraction := range fractions[1:] {
		makePrimitive(fraction, c.Q[c.Degree()].Numerators[0])
		w := fraction[:c.Degree()]
		for len(w) > 0 && len(w[len(w)-1].Numerators) == 0 {
			w = w[:len(w)-1]
		}
		c.W, c.Denominators = append(c.W, w), append(c.Denominators, fraction[c.Degree()])
	}
	return c
}

// makePrimitive multiplies the numerators of a fraction by a factor, and divides all by their content.
func makePrimitive(fraction []result.Polynomial, factor *big.Int) {
	last := len(fraction) - 1
	content := fraction[last].Numerators[0]
	for k, f := range fraction {
		f.Numerators, f.Denominator = slices.Clone(f.Numerators), big.NewInt(1)
		if k < last {
			f.Numerators = zpoly.Scale(f.Numerators, factor)
		}
		fraction[k], content = f, zpoly.Content(content, f.Numerators)
	}
	for _, f := range fraction {
		for t, c := range f.Numerators {
			f.Numerators[t] = new(big.Int).Quo(c, content)
		}
	}
}
