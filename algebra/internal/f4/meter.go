package f4

import (
	"context"
	"math"

	"github.com/geores/geores/algebra/internal/budget"
)

// What other work is worth, in vectorised multiply-adds.
const (
	productCost = 96   // hashing a product
	columnCost  = 3072 // finding a column's reducer, and its place
	touchCost   = 2    // loading and storing a sum of a panel
	sumCost     = 8    // clearing a sum, and reducing it
	visitCost   = 64   // comparing a new lead with an active one
)

// A meter counts work against a budget.
type meter struct{ spent, budget int64 }

func unlimited() *meter { return &meter{budget: math.MaxInt64} }

func newMeter(ctx context.Context) *meter {
	if left := budget.Left(ctx); left < math.MaxInt64 {
		return &meter{budget: int64(left)}
	}
	return unlimited()
}

// check tells whether to go on, with some work under way.
func (m *meter) check(ctx context.Context, pending int64) error {
	if m.spent+pending > m.budget {
		return budget.ErrSpent
	}
	return ctx.Err()
}

func (m *meter) spend(ctx context.Context, work int64) error {
	m.spent += work
	return m.check(ctx, 0)
}

// ErrBudget is budget.ErrSpent.
var ErrBudget = budget.ErrSpent

// WithBudget is budget.With.
func WithBudget(ctx context.Context, work int64) context.Context {
	return budget.With(ctx, float64(work))
}
