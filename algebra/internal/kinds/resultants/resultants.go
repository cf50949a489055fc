// Package resultants holds the kinds whose result is one polynomial that eliminates
// variables: resultants, discriminants and Chow forms. Each gives a *result.Eliminant.
package resultants

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/resultant"
	"github.com/geores/geores/algebra/internal/sampling"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/syntax"
)

// Resultant eliminates n variables from n+1 equations.
var Resultant = kind.Kind{
	Spec: job.Spec{
		Name: "resultant", Inputs: []string{"FILE"},
		Short: "Eliminate n variables from n+1 equations by their resultant",
		Long: `Compute Macaulay's resultant of n+1 polynomials in the n variables to eliminate,
or of n forms. It is a polynomial in the other variables, and vanishes just where
the equations have a common solution, perhaps at infinity.

If that is always so, the methods dixon and canny give a multiple of the eliminant.`,
		Example: "  geores resultant examples/folium.txt --eliminate t\n  geores resultant examples/circles.txt --eliminate x,y --method dixon",
		Options: []job.Flag{kind.Eliminate, method},
	},
	Open: open,
}

// Discriminant tells where a polynomial is singular.
var Discriminant = kind.Kind{
	Spec: job.Spec{
		Name: "discriminant", Inputs: []string{"FILE"},
		Short: "Compute the discriminant of a polynomial",
		Long: `Compute the discriminant of one polynomial in the variables to eliminate. It
vanishes just where there is a multiple root or a singular point, perhaps at infinity.`,
		Example: "  echo 'x^3 + p*x + q' | geores discriminant - --eliminate x",
		Options: []job.Flag{kind.Eliminate},
	},
	Open: open,
}

var method = job.Option[string]{
	Name: "method", Usage: "the resultant, or a multiple of the eliminant",
	Choices: []string{string(result.Macaulay), string(result.Dixon), string(result.Canny)},
}

// An elimination is a request for a resultant or a discriminant.
type elimination struct {
	// Eliminant is the result, but for what the steps find.
	result.Eliminant
	system     *system.System
	eliminated []int
	seed       uint64
	expanded   atomic.Pointer[resultant.Forms]
}

func open(in *kind.Input) (job.Steps, error) {
	s := in.Systems[0]
	e := &elimination{system: s, seed: in.Seed()}
	e.Eliminant = result.Eliminant{Kind: result.Kind(in.Kind), Characteristic: s.Characteristic, Evidence: result.Likely()}
	for _, name := range kind.Eliminate.Of(in.Options) {
		v := slices.IndexFunc(s.Variables, func(v string) bool { return syntax.NameKey(v) == syntax.NameKey(name) })
		if v < 0 {
			return nil, fmt.Errorf("cannot eliminate %.40q, which is not a variable of the system", name)
		} else if slices.Contains(e.eliminated, v) {
			return nil, fmt.Errorf("%.40q is named twice among the variables to eliminate", name)
		}
		e.eliminated, e.Eliminated = append(e.eliminated, v), append(e.Eliminated, s.Variables[v])
	}
	e.Variables = slices.DeleteFunc(slices.Clone(s.Variables), func(v string) bool { return slices.Contains(e.Eliminated, v) })
	switch {
	case len(e.eliminated) == 0:
		return nil, fmt.Errorf("%s needs the variables to eliminate, as in --eliminate %s", in.Kind, s.Variables[0])
	case len(s.InequationDegrees) > 0:
		return nil, fmt.Errorf("%s takes only polynomial equations, not inequations or denominators; groebner --eliminate takes those", in.Kind)
	case e.Kind == "resultant":
		e.Method = result.Method(method.Of(in.Options))
	case len(s.Degrees) != 1:
		return nil, fmt.Errorf("a discriminant is that of one polynomial other than 0, not of %d", len(s.Degrees))
	}
	return e.steps, nil
}

// forms returns the forms, which it keeps for later replays.
func (e *elimination) forms(ctx context.Context) (*resultant.Forms, error) {
	if forms := e.expanded.Load(); forms != nil {
		return forms, nil
	}
	forms, err := e.expand(ctx)
	switch {
	case err != nil:
		return nil, cmp.Or[error](ctx.Err(), &job.InputError{Err: err})
	case !forms.Homogenized && e.Method == result.Dixon:
		return nil, job.BadInput("the method dixon takes one equation more than variables; set a variable of the forms to 1, or use the method canny")
	}
	e.expanded.Store(forms)
	return forms, nil
}

// expand takes the equations as they were written.
func (e *elimination) expand(ctx context.Context) (*resultant.Forms, error) {
	s := e.system
	polys, err := s.Equations.ExpandExact(ctx)
	if err != nil {
		return nil, err
	}
	for i, poly := range polys {
		polys[i] = nil
		for _, t := range poly {
			if t.Coefficient = expr.Mul(t.Coefficient, s.Factors[i]); s.Characteristic != 0 {
				t.Coefficient = residue(s.Characteristic, t.Coefficient)
			}
			if t.Coefficient.Sign() != 0 {
				polys[i] = append(polys[i], t)
			}
		}
	}
	if e.Method == "" {
		return resultant.Discriminant(polys[0], len(s.Variables), e.eliminated)
	}
	return resultant.New(polys, len(s.Variables), e.eliminated)
}

// residue returns the integer nearest to zero that is c modulo p.
func residue(p uint32, c *big.Rat) *big.Rat {
	modulus := big.NewInt(int64(p))
	r := new(big.Int).ModInverse(c.Denom(), modulus)
	if r.Mod(r.Mul(r, c.Num()), modulus).Int64() > int64(p/2) {
		r.Sub(r, modulus)
	}
	return expr.Integer(r)
}

func (e *elimination) steps(ctx context.Context, d job.Driver) (job.Finish, error) {
	forms, err := e.forms(ctx)
	if err != nil {
		return nil, err
	}
	found, err := sampling.Once(ctx, d, "surveying", codeSurvey, func(ctx context.Context) (survey, error) { return e.survey(ctx, forms) })
	if err != nil {
		return nil, err
	}
	r := e.Eliminant
	r.Homogeneous = !forms.Homogenized
	r.Cause, r.Polynomial = found.cause, result.Polynomial{Variables: e.Variables, Denominator: big.NewInt(1)}
	source := &sampling.Source{
		Variables: e.Variables, Characteristic: e.Characteristic, Seed: e.seed, Count: 1,
		Bounds: forms.Bounds(), Work: forms.Work(), LiftBelow: forms.LeastField(),
		Open: func(ctx context.Context, f *field.Field, _ []uint32, rng *rand.Rand) (sampling.Boxes, error) {
			box, err := e.box(ctx, forms, found, f, rng)
			return sampling.Boxes{Values: box}, err
		},
	}
	switch {
	case e.Method == result.Dixon && len(found.Rows) == 0:
		return job.Ready(&r), nil
	case e.Method == result.Dixon:
		source.Bounds, source.Work, source.Setup = forms.DixonBounds(found.Minor), found.Work, 300*found.Work
	case found.order > 0:
		source.Work *= float64(forms.Perturbations())
	}
	polys, err := source.Run(ctx, d)
	return func(ctx context.Context) (result.Result, error) {
		list, err := polys(ctx)
		if err != nil {
			return nil, err
		}
		whole, r := modular.Fractions{Numerators: list[0].Numerators, Denominator: list[0].Denominator}, r
		err = zpoly.LowestTerms(ctx, &whole, big.NewInt(1))
		r.Polynomial.Exponents, r.Polynomial.Numerators, r.Polynomial.Denominator = list[0].Exponents, whole.Numerators, whole.Denominator
		if len(whole.Numerators) > 0 && found.order == 0 {
			r.Cause = ""
		}
		return &r, err
	}, err
}

func (e *elimination) box(ctx context.Context, forms *resultant.Forms, found survey, f *field.Field, rng *rand.Rand) (interpolate.Box, error) {
	switch {
	case e.Method == result.Dixon:
		return forms.Dixon(ctx, f, found.Minor)
	case found.order > 0:
		return forms.Canny(f, found.order, rng)
	}
	return forms.Resultant(f, rng)
}
