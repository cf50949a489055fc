package groebner

import (
	"context"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/ideal"
	"github.com/geores/geores/algebra/internal/irreducible"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

var radical = job.Option[bool]{Name: "radical", Usage: "take the radical: all the polynomials that vanish on the solutions"}

// ofRadical intersects the ideals of the components, and then goes on as for any system.
func ofRadical(in *kind.Input, kept []string) job.Steps {
	s := in.Systems[0]
	empty := &system.System{Variables: s.Variables, Characteristic: s.Characteristic, Equations: s.Equations.Select(), Inequations: s.Equations.Select()}
	return func(ctx context.Context, d job.Driver) (job.Finish, error) {
		set, err := irreducible.Find(ctx, d, in)
		if err != nil {
			return nil, err
		}
		fetch, err := set.Derive(ctx, d, kept, func(ctx context.Context, image *irreducible.Image) ([]canonical.Polys, error) {
			polys, err := image.Radical(ctx)
			if err != nil || !Order.In(in.Options) && !kind.Eliminate.In(in.Options) {
				return []canonical.Polys{canonical.New(len(kept), polys)}, err
			}
			wanted, err := ideal.New(empty.WithPolynomials(polys), Order.Of(in.Options), kind.Eliminate.Of(in.Options))
			if err != nil {
				return nil, err
			}
			basis, _, err := image.Bases.Reduced(ctx, wanted)
			return []canonical.Polys{basis}, err
		})
		return func(ctx context.Context) (result.Result, error) {
			lists, err := fetch(ctx)
			b := &result.Basis{Variables: kept, Characteristic: s.Characteristic, Evidence: result.Likely()}
			for _, list := range lists {
				b.Polynomials = canonical.Primitive(list.Polynomials)
			}
			return b, err
		}, err
	}
}
