package kronecker

import (
	"context"

	"github.com/geores/geores/algebra/internal/budget"
)

// afford spends the cost of round i, on a curve of the degree that has really
// been reached.
func (r *run) afford(ctx context.Context, i, degree int) error {
	if i >= len(r.degrees) {
		return nil
	}
	return budget.Spend(ctx, roundCost(r.transforms, r.terms, i, float64(degree), float64(r.degrees[i])))
}
