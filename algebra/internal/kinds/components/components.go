// Package components is the kind that splits a solution set into irreducible components.
package components

import (
	"context"

	"github.com/geores/geores/algebra/internal/irreducible"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// Kind gives a *result.Variety.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "components", Inputs: []string{"FILE"},
		Short: "Split the solutions into irreducible components",
		Long: `Split the solution set into the components that are irreducible over its field,
in every dimension. Each comes with its dimension, its degree, and the reduced
grevlex basis of its prime ideal.`,
		Example: "  geores components examples/linkage.txt",
		Options: []job.Flag{noEquations},
	},
	Open: open,
}

var noEquations = job.Option[bool]{Name: "no-equations", Usage: "leave out the equations, which can be far larger than all else"}

func open(in *kind.Input) (job.Steps, error) {
	return func(ctx context.Context, d job.Driver) (job.Finish, error) {
		set, err := irreducible.Find(ctx, d, in)
		if err != nil {
			return nil, err
		}
		resolutions, err := set.Resolutions(ctx, d)
		var equations irreducible.Bases
		if err == nil && !noEquations.Of(in.Options) {
			equations, err = set.DeriveEach(ctx, d, func(ctx context.Context, image *irreducible.Image, i int) ([]mpoly.Poly, error) {
				return image.Equations(ctx, i)
			})
		}
		return func(ctx context.Context) (result.Result, error) {
			components, err := resolutions(ctx)
			if err != nil {
				return nil, err
			}
			s := in.Systems[0]
			v := &result.Variety{Variables: s.Variables, Characteristic: s.Characteristic, Dimension: -1, Evidence: result.Likely()}
			for _, c := range components {
				v.Components, v.Dimension = append(v.Components, result.Irreducible{Component: c}), c.Dimension
			}
			if equations == nil {
				return v, nil
			}
			bases, err := equations(ctx)
			for i, basis := range bases {
				v.Components[i].Equations = basis
			}
			return v, err
		}, err
	}, nil
}
