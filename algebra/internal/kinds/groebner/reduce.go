package groebner

import (
	"context"
	"errors"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/ideal"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

var reduce = job.Option[[]string]{Name: "reduce", Usage: "print the normal forms of the polynomials `F,G` in place of the basis"}

// withNormalForms returns the steps to a basis and to the remainders by it.
func withNormalForms(in *kind.Input, d *ideal.Ideal) (job.Steps, error) {
	if radical.Of(in.Options) {
		return nil, errors.New("--reduce does not go with --radical: save the radical, and reduce by that")
	}
	s := in.Systems[0]
	ring := &system.System{Variables: d.Kept, Characteristic: s.Characteristic}
	for _, text := range reduce.Of(in.Options) {
		dividend, err := in.ReadExpression(ring, "expression", text)
		if err != nil {
			return nil, err
		}
		in.Systems = append(in.Systems, dividend)
	}
	p, err := in.Images(locus.Locus{{System: s}}, images.Ignored)
	if err != nil {
		return nil, err
	}
	p.Derived = []images.Derivation{{Tag: tag, Variables: d.Kept, Derive: func(ctx context.Context, s *images.Source) ([]canonical.Polys, error) {
		return s.Bases.Divide(ctx, d, in.Systems[1:])
	}}}
	return p.Steps(func(whole *images.Description) result.Result {
		basis, forms := whole.Lists[tag][0], whole.Lists[tag][1]
		return &result.Basis{
			Variables: d.Kept, Characteristic: s.Characteristic, Evidence: result.Likely(),
			Polynomials: canonical.Primitive(basis.Polynomials), NormalForms: forms.Polynomials,
		}
	}), nil
}
