package kronecker

import (
	"context"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/internal/job/memory"
)

// seriesBytes times the square of a curve's degree is what each coordinate takes
// while it is lifted: two transforms of four times that many residues.
const seriesBytes = 2 * 4 * 4

// afford spends the cost of round i, on a curve of the degree that has really
// been reached, and checks that there is room for it.
func (r *run) afford(ctx context.Context, i, degree int) error {
	if i >= len(r.degrees) {
		return nil
	}
	if err := memory.Reserve(ctx, seriesBytes*float64(i+1)*float64(degree)*float64(degree)); err != nil {
		return err
	}
	return budget.Spend(ctx, roundCost(r.transforms, r.terms, i, float64(degree), float64(r.degrees[i])))
}
