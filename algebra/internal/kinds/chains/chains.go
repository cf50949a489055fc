// Package chains is the kind that gives each irreducible component as a regular chain.
package chains

import (
	"context"

	"github.com/geores/geores/algebra/internal/decompose"
	"github.com/geores/geores/algebra/internal/irreducible"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/triangular"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// Kind gives a *result.RegularChains.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "chains", Inputs: []string{"FILE"},
		Short: "Split the solutions into regular chains",
		Long: `Give each irreducible component, of any dimension, as a regular chain: choose its
free variables, then solve for the others one at a time, from the last. This is
Kalkbrener's decomposition. A chain gives the points of its component at which
no initial vanishes, and those are dense in it.`,
		Example: "  geores chains examples/linkage.txt",
	},
	Open: open,
}

func open(in *kind.Input) (job.Steps, error) {
	return func(ctx context.Context, d job.Driver) (job.Finish, error) {
		set, err := irreducible.Find(ctx, d, in)
		if err != nil {
			return nil, err
		}
		fetch, err := set.DeriveEach(ctx, d, func(ctx context.Context, image *irreducible.Image, i int) ([]mpoly.Poly, error) {
			if set.Dimension(i) == 0 {
				return ofPoints(ctx, image, i)
			}
			prime, err := image.Prime(ctx, i)
			if err != nil {
				return nil, err
			}
			return decompose.Chain(ctx, prime, image.Rng)
		})
		return func(ctx context.Context) (result.Result, error) {
			s := in.Systems[0]
			chains, err := fetch(ctx)
			return &result.RegularChains{Variables: s.Variables, Characteristic: s.Characteristic, Chains: chains, Evidence: result.Likely()}, err
		}, err
	}, nil
}

// ofPoints needs no basis: conjugate points are equiprojectable, and so one triangular set.
func ofPoints(ctx context.Context, image *irreducible.Image, i int) ([]mpoly.Poly, error) {
	points, err := image.Points(ctx, i)
	if err != nil {
		return nil, err
	}
	sets, err := triangular.Decompose(ctx, points)
	if err != nil {
		return nil, err
	}
	if len(sets) > 1 {
		return nil, modular.Unlucky("conjugate points have unequal fibres modulo the prime")
	}
	return sets[0], nil
}
