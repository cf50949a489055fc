// Package triangular is the kind that splits finitely many solutions into triangular sets.
package triangular

import (
	"context"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/algebra/internal/triangular"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/result"
)

// Kind gives a *result.Decomposition.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "triangular", Inputs: []string{"FILE"},
		Short: "Split finitely many solutions into triangular sets",
		Long: `Split finitely many solutions into triangular sets, which can be solved one
variable at a time, from the last: the equiprojectable decomposition.`,
		Example: "  geores triangular examples/tangent.txt",
	},
	Open: open,
}

const tag = "set"

func open(in *kind.Input) (job.Steps, error) {
	s := in.Systems[0]
	p, err := in.Images(locus.Locus{{System: s}}, images.Hidden)
	if err != nil {
		return nil, err
	}
	p.Finite = "triangular sets exist"
	p.Derived = []images.Derivation{{Tag: tag, Variables: s.Variables, FromPoints: true, Derive: sets}}
	return p.Steps(func(whole *images.Description) result.Result {
		d := &result.Decomposition{Variables: s.Variables, Characteristic: s.Characteristic, Evidence: result.Likely()}
		for _, list := range whole.Lists[tag] {
			d.Sets = append(d.Sets, canonical.Primitive(list.Polynomials))
		}
		return d
	}), nil
}

func sets(ctx context.Context, s *images.Source) ([]canonical.Polys, error) {
	if len(s.Points.Parts) == 0 {
		return nil, nil
	}
	r := s.Points.Whole()
	stage.Report(ctx, "triangular sets of %d points", r.Degree())
	found, err := triangular.Decompose(ctx, r)
	lists := make([]canonical.Polys, len(found))
	for i, set := range found {
		lists[i] = canonical.New(len(r.W), set)
	}
	return lists, err
}
