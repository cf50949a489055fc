package resultant

import (
	"context"
	"fmt"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
)

// Chow returns the box of the Chow form of disjoint sets, with fewer points than the
// field has elements: the product of u_0 + u_1 x_1 + .. + u_n x_n over the points x. Its
// variables are u_1..u_n, and its polynomial k is the coefficient of u_0^k.
func Chow(f *field.Field, sets []resolution.Resolution) (interpolate.Box, error) {
	algebras, degree := make([]*resolution.Algebra, len(sets)), 0
	for i, set := range sets {
		var ok bool
		if algebras[i], ok = resolution.NewAlgebra(set); !ok {
			return nil, fmt.Errorf("two points meet modulo %d: %w", f.P, modular.ErrUnlucky)
		}
		degree += set.Degree()
	}
	return func(ctx context.Context, points matrix.Dense) (matrix.Dense, error) {
		values, opposite := matrix.New(points.Rows, degree+1), make([]uint32, points.Cols)
		for k := range points.Rows {
			f.Vec.Scale(opposite, points.Row(k), f.Neg(1))
			product := upoly.Poly{1}
			for _, a := range algebras {
				factor, err := a.Characteristic(ctx, opposite)
				if err != nil {
					return values, err
				}
				product = upoly.Mul(f, product, factor)
			}
			copy(values.Row(k), product)
		}
		return values, nil
	}, nil
}
