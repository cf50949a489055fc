package f4

import (
	"context"
	"errors"
	"math"
)

// ErrBudget reports that a computation has spent the work that it was allowed.
var ErrBudget = errors.New("the work allowed for the Groebner basis is spent")

type budgetKey struct{}

// WithBudget returns a context under which Basis and Learn give up with
// ErrBudget after about the given work, in the unit of Ideal.Work.
func WithBudget(ctx context.Context, work int64) context.Context {
	return context.WithValue(ctx, budgetKey{}, work)
}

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
	if budget, ok := ctx.Value(budgetKey{}).(int64); ok {
		return &meter{budget: budget}
	}
	return unlimited()
}

// check tells whether to go on, with some work under way.
func (m *meter) check(ctx context.Context, pending int64) error {
	if m.spent+pending > m.budget {
		return ErrBudget
	}
	return ctx.Err()
}

func (m *meter) spend(ctx context.Context, work int64) error {
	m.spent += work
	return m.check(ctx, 0)
}
