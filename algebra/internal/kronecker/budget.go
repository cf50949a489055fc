package kronecker

import (
	"context"
	"errors"
)

// ErrBudget means that the next round would cost more than is allowed.
var ErrBudget = errors.New("the work allowed for the Kronecker engine is too little")

type budgetKey struct{}

// WithBudget returns a context under which Solve gives up with ErrBudget before
// a round whose cost, at the degree that has really been reached, exceeds the
// work. As degrees grow geometrically, that bounds the whole too.
func WithBudget(ctx context.Context, work float64) context.Context {
	return context.WithValue(ctx, budgetKey{}, work)
}

// afford checks the budget for round i, on a curve of the given degree.
func (r *run) afford(ctx context.Context, i, degree int) error {
	budget, limited := ctx.Value(budgetKey{}).(float64)
	if !limited || i >= len(r.degrees) {
		return nil
	}
	if roundCost(r.transforms, r.terms, i, float64(degree), float64(r.degrees[i])) > budget {
		return ErrBudget
	}
	return nil
}
