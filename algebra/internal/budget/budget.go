// Package budget lets methods take turns where the best cannot be told in
// advance: each gets some work, and gives up when that is spent.
//
// The unit is one multiply-add in a product of matrices, a tenth of a nanosecond
// or less. Work is counted, never timed, so every machine makes the same choices.
package budget

import (
	"context"
	"errors"
	"math"
)

// ErrSpent reports that a computation has spent the work that it was allowed.
var ErrSpent = errors.New("the work allowed for this method is spent")

// An account is charged along with those that it lies within.
type account struct {
	allowed, used float64
	outer         *account
}

type accountKey struct{}

func accountOf(ctx context.Context) *account {
	a, _ := ctx.Value(accountKey{}).(*account)
	return a
}

// With returns a context that allows the given work in all, and no more than ctx
// does. It is for one goroutine.
func With(ctx context.Context, work float64) context.Context {
	return context.WithValue(ctx, accountKey{}, &account{allowed: work, outer: accountOf(ctx)})
}

// Left returns the work that is still allowed, which may be infinite or negative.
func Left(ctx context.Context) float64 {
	left := math.Inf(1)
	for a := accountOf(ctx); a != nil; a = a.outer {
		left = min(left, a.allowed-a.used)
	}
	return left
}

// Used returns the work done under a context that With has made.
func Used(ctx context.Context) float64 { return accountOf(ctx).used }

// Charge accounts for work that has been done.
func Charge(ctx context.Context, work float64) {
	for a := accountOf(ctx); a != nil; a = a.outer {
		a.used += work
	}
}

// Spend accounts for work that is about to be done. If that is not allowed, it
// charges nothing and returns ErrSpent. It also returns the error of ctx.
func Spend(ctx context.Context, work float64) error {
	if work > Left(ctx) {
		return ErrSpent
	}
	Charge(ctx, work)
	return ctx.Err()
}
