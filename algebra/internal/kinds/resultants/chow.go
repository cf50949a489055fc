package resultants

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/algebra/internal/resultant"
	"github.com/geores/geores/algebra/internal/sampling"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// Chow describes a finite set by one polynomial.
var Chow = kind.Kind{
	Spec: job.Spec{
		Name: "chow", Inputs: []string{"FILE"},
		Short: "Compute the Chow form of a finite solution set",
		Long: `Compute the product of u0 + u1*x1 + .. + un*xn over the distinct solutions x,
with coprime integer coefficients. There must be finitely many.`,
		Example: "  geores chow examples/tangent.txt",
	},
	Open: func(in *kind.Input) (job.Steps, error) {
		return func(ctx context.Context, d job.Driver) (job.Finish, error) { return chow(ctx, d, in) }, nil
	},
}

func chow(ctx context.Context, d job.Driver, in *kind.Input) (job.Finish, error) {
	outcomes, err := d.Jobs(ctx, job.Jobs{Name: "solving", Requests: []job.Request{in.Sub("solve", job.Options{kind.Roots.Name: string(result.NoRoots)})}})
	if err != nil {
		return nil, err
	}
	a, err := job.ResultOf[*result.Answer](ctx, outcomes[0])
	if err != nil {
		return nil, err
	} else if a.Dimension > 0 {
		return nil, job.BadInput("chow takes a finite set, and these solutions have dimension %d; components describes them", a.Dimension)
	}
	n, degree := len(a.Variables), a.Degree(0)
	names := make([]string, n+1)
	for i := range names {
		names[i] = fmt.Sprint("u", i)
	}
	points := float64(degree)
	source := &sampling.Source{
		Variables: names[1:], Characteristic: a.Characteristic, Seed: in.Seed(), Count: degree + 1,
		Bounds: interpolate.Bounds{Degrees: slices.Repeat([]int{degree}, n), Total: degree},
		Work:   3e4 + points*(3000+2*points), Setup: 1e4 * points * float64(n), LiftBelow: points + 1,
		Open: func(_ context.Context, f *field.Field, _ []uint32, _ *rand.Rand) (boxes sampling.Boxes, err error) {
			sets := make([]resolution.Resolution, len(a.Components))
			for i := 0; i < len(sets) && err == nil; i++ {
				sets[i], err = reduce(f, a.Components[i])
			}
			if err == nil {
				boxes.Values, err = resultant.Chow(f, sets)
			}
			return boxes, err
		},
	}
	if err := source.CheckDense(interpolate.Lines(n+1, degree)); err != nil {
		return nil, err
	}
	polys, err := source.Run(ctx, d)
	return func(ctx context.Context) (result.Result, error) {
		byPower, err := polys(ctx)
		if err != nil {
			return nil, err
		}
		form, err := withFirstVariable(ctx, names, byPower)
		return &result.Eliminant{
			Kind: "chow", Variables: names, Characteristic: a.Characteristic, Eliminated: a.Variables, Polynomial: form, Evidence: result.Likely(),
		}, err
	}, err
}

// reduce returns the points of a component modulo a prime.
func reduce(f *field.Field, c result.Component) (resolution.Resolution, error) {
	q := zpoly.Mod(f, c.Q)
	r := resolution.Resolution{Field: f, Q: upoly.Monic(f, q)}
	for i, w := range c.W {
		below := f.Mul(f.FromBig(c.Denominators[i]), q.Coefficient(c.Degree()))
		if below == 0 {
			return r, fmt.Errorf("%d divides a denominator of the solutions: %w", f.P, modular.ErrUnlucky)
		}
		r.W = append(r.W, upoly.Scale(f, zpoly.Mod(f, w), f.Inv(below)))
	}
	return r, nil
}

// withFirstVariable returns the primitive polynomial, given its coefficients as a monic one in its first variable.
func withFirstVariable(ctx context.Context, names []string, byPower []result.Polynomial) (result.Polynomial, error) {
	type term struct {
		monomial    mpoly.Monomial
		coefficient *big.Int
	}
	var terms []term
	n := len(names) - 1
	for power, a := range byPower {
		for i, c := range a.Numerators {
			terms = append(terms, term{append(mpoly.Monomial{uint32(power)}, a.Exponents[i*n:][:n]...), c})
		}
	}
	slices.SortFunc(terms, func(a, b term) int { return mpoly.Grevlex.Compare(b.monomial, a.monomial) })
	form, whole := result.Polynomial{Variables: names, Denominator: big.NewInt(1)}, modular.Fractions{Denominator: terms[0].coefficient}
	for _, t := range terms {
		form.Exponents, whole.Numerators = append(form.Exponents, t.monomial...), append(whole.Numerators, t.coefficient)
	}
	err := zpoly.LowestTerms(ctx, &whole, big.NewInt(1))
	form.Numerators = whole.Numerators
	return form, err
}
