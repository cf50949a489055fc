// Package groebner is the kind that computes a reduced Gröbner basis.
package groebner

import (
	"context"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/ideal"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// Kind gives a *result.Basis, or when streaming perhaps a *result.PackedBasis.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "groebner", Inputs: []string{"FILE"},
		Short: "Compute the reduced Gröbner basis",
		Long: `Compute the reduced Gröbner basis of a system, and print it as a system in
msolve's layout. The first variable is the largest.`,
		Example: "  geores groebner examples/tangent.txt --order lex\n  geores groebner examples/folium.txt --eliminate t",
		Options: []job.Flag{Order, kind.Eliminate, radical, reduce},
	},
	Open: open,
}

// Order is the monomial order.
var Order = job.Option[string]{Name: "order", Usage: "the monomial order", Choices: []string{ideal.Grevlex, ideal.Lex, ideal.Block}}

const tag = "basis"

func open(in *kind.Input) (job.Steps, error) {
	s := in.Systems[0]
	p, err := in.Images(locus.Locus{{System: s}}, images.Ignored)
	if err != nil {
		return nil, err
	}
	d, err := ideal.New(s, Order.Of(in.Options), kind.Eliminate.Of(in.Options))
	if err != nil {
		return nil, err
	}
	if len(reduce.Of(in.Options)) > 0 {
		return withNormalForms(in, d)
	}
	if radical.Of(in.Options) {
		return ofRadical(in, d.Kept), nil
	}
	p.Derived = []images.Derivation{{Tag: tag, Variables: d.Kept, Derive: func(ctx context.Context, s *images.Source) (_ []canonical.Polys, err error) {
		var basis canonical.Polys
		basis, *s.Dimension, err = s.Bases.Reduced(ctx, d)
		return []canonical.Polys{basis}, err
	}}}
	return func(ctx context.Context, driver job.Driver) (job.Finish, error) {
		outcome, err := p.Run(ctx, driver)
		return func(ctx context.Context) (result.Result, error) {
			return finish(ctx, outcome, result.Basis{Variables: d.Kept, Characteristic: s.Characteristic, Evidence: result.Likely()})
		}, err
	}, nil
}

// finish gives b its polynomials.
func finish(ctx context.Context, outcome *images.Outcome, b result.Basis) (result.Result, error) {
	packed := &result.PackedBasis{Basis: b}
	if ok, err := outcome.Pack(ctx, packed); ok || err != nil {
		return packed, err
	}
	whole, err := outcome.Describe(ctx)
	if err != nil {
		return nil, err
	}
	for _, list := range whole.Lists[tag] {
		b.Polynomials = canonical.Primitive(list.Polynomials)
	}
	return &b, nil
}
