package f4

import (
	"context"
	"math"

	"github.com/geores/geores/algebra/internal/budget"
)

// What other work is worth, in vectorised multiply-adds, of which the kernel does
// about 32 in a nanosecond. The times are those of profiles of eco-13 and noon-8
// with AVX-512; BenchmarkBasis gives the overall rate.
// They steer choices between methods, and never change a result.
const (
	productCost = 64   // finding a product in the table, and renumbering it: 2 ns
	columnCost  = 4096 // adding a column, its reducer, its place and its sweep: 130 ns
	touchCost   = 3    // loading and storing a sum of a panel: 0.75 ns for a cache line of 8
	sumCost     = 8    // clearing a sum, and reducing it: 4 ns for 16
	visitCost   = 64   // comparing a new lead with an active one: 2 ns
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
