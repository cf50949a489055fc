// Package triangular is the kind that splits finitely many solutions into triangular sets.
package triangular

import (
	"context"
	"errors"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/triangular"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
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
	p.Direct = isSparse
	p.Derived = []images.Derivation{{Tag: tag, Variables: s.Variables, FromPoints: true, Derive: sets}}
	return p.Steps(func(whole *images.Description) result.Result {
		d := &result.Decomposition{Variables: s.Variables, Characteristic: s.Characteristic, Evidence: result.Likely()}
		for _, list := range whole.Lists[tag] {
			d.Sets = append(d.Sets, canonical.Primitive(list.Polynomials))
		}
		return d
	}), nil
}

// glance is the work, some 10 ms, within which a sparse system has its basis.
const glance = 1 << 27

// isSparse reports whether the sets come cheaply from bases alone.
func isSparse(ctx context.Context, s *locus.Pass) bool {
	sys := s.Locus[0].System
	if s.Engine == locus.Kronecker || locus.ExpansionWork(sys) > glance {
		return false
	}
	ideal, err := groebner.Ideal(budget.With(ctx, glance), sys, s.Field, s.Rng)
	if err != nil {
		return false
	}
	size, err := quotient.Size(ctx, ideal)
	if err == nil {
		_, err = triangular.OfIdeal(budget.With(ctx, quotient.SparseBudget(ideal, size)), ideal, s.Rng)
	}
	return err == nil
}

func sets(ctx context.Context, s *images.Source) ([]canonical.Polys, error) {
	stage.Report(ctx, "triangular sets")
	found, err := decompose(ctx, s)
	lists := make([]canonical.Polys, len(found))
	for i, set := range found {
		lists[i], *s.Dimension = canonical.New(len(s.Variables), set), 0
	}
	return lists, err
}

func decompose(ctx context.Context, s *images.Source) ([]triangular.Set, error) {
	if !s.Direct {
		return triangular.Decompose(ctx, s.Points.Sets()...)
	}
	ideal, err := groebner.Ideal(ctx, s.Locus[0].System, s.Field, s.Rng)
	if err != nil {
		return nil, err
	}
	found, err := triangular.OfIdeal(ctx, ideal, s.Rng)
	if errors.Is(err, quotient.ErrInfinite) {
		err = modular.Unlucky("the survey found finitely many solutions")
	}
	return found, err
}
