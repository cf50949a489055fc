// Package solve is the kind that describes all the solutions of a system.
package solve

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/answer"
	"github.com/geores/geores/algebra/internal/ideal"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// Kind gives a *result.Answer.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "solve", Inputs: []string{"FILE"}, Roots: true,
		Short: "Find all the solutions of a system",
		Long: `Find all the solutions of a system of polynomial equations, and enclose the real ones.

FILE holds the equations, one to a line, or in the layout of msolve or PHCpack.
It may be - for standard input.`,
		Example: `  geores solve examples/robot.txt
  geores solve examples/camera.txt --certify --precision 200 -o answer.json
  geores solve examples/camera.txt --plot roots.svg --axes a`,
		Options: slices.Concat(answer.Options, []job.Flag{withLocal, withRUR, withMatrices}),
	},
	TakesConditions: true,
	Open:            open,
}

var (
	withLocal    = job.Option[bool]{Name: "local", Usage: "add the local algebra of each multiple solution"}
	withRUR      = job.Option[bool]{Name: "rur", Usage: "add Rouillier's rational univariate representation"}
	withMatrices = job.Option[bool]{Name: "matrices", Usage: "add the multiplication matrices"}
)

var zero, one = big.NewInt(0), big.NewInt(1)

func open(in *kind.Input) (job.Steps, error) {
	s := in.Systems[0]
	for _, flag := range []job.Option[bool]{withLocal, withRUR, withMatrices} {
		if err := s.RefuseConditions("solve --" + flag.Name); err != nil && flag.Of(in.Options) {
			return nil, err
		}
	}
	p, err := in.Images(locus.Locus{{System: s}}, images.WithMultiplicities)
	if err != nil {
		return nil, err
	}
	if withLocal.Of(in.Options) {
		p.Derived = append(p.Derived, images.Derivation{
			Tag: withLocal.Name, Variables: result.WithParameter(s.Variables), FromPoints: true, Derive: localLists,
		})
	}
	if withMatrices.Of(in.Options) {
		saturated, err := ideal.New(s, ideal.Grevlex, nil)
		if err != nil {
			return nil, err
		}
		p.Finite, p.Derived = "multiplication matrices exist", append(p.Derived, matricesOf(saturated))
	}
	if withRUR.Of(in.Options) {
		p.Finite = "Rouillier's representation exists"
	}
	if len(p.Derived) == 0 && !withRUR.Of(in.Options) {
		return answer.Steps(in, p, nil), nil
	}
	return answer.Steps(in, p, func(ctx context.Context, a *result.Answer, whole *images.Description) (err error) {
		for _, list := range whole.Lists[withLocal.Name] {
			if err := addLocalPiece(a, list); err != nil {
				return err
			}
		}
		for _, list := range whole.Lists[withMatrices.Name] {
			if a.Matrices, err = assembleMatrices(ctx, list.Polynomials); err != nil {
				return err
			}
		}
		if withRUR.Of(in.Options) {
			a.RUR, err = rur(ctx, a)
		}
		return err
	}), nil
}
