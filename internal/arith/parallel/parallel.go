// Package parallel spreads a loop over the cores that its context allows.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

type widthKey struct{}

// WithWidth returns a context whose loops use up to width goroutines.
func WithWidth(ctx context.Context, width int) context.Context {
	return context.WithValue(ctx, widthKey{}, max(width, 1))
}

// Width returns the number of goroutines that a loop may use; by default, one.
func Width(ctx context.Context) int {
	if width, ok := ctx.Value(widthKey{}).(int); ok {
		return width
	}
	return 1
}

// For calls body for each i in [0, n), handing the indices out in order. Calls
// that share a lane, which is below Width(ctx), never overlap, so a lane can
// own scratch space. For gives up when ctx ends and returns its error. A panic
// in body is raised again in the caller.
func For(ctx context.Context, n int, body func(lane, i int)) error {
	var (
		next    atomic.Int64
		others  sync.WaitGroup
		failure atomic.Pointer[any]
	)
	done := ctx.Done()
	run := func(lane int) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			select {
			case <-done:
				return
			default:
				body(lane, i)
			}
		}
	}
	for lane := 1; lane < min(Width(ctx), n); lane++ {
		others.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.Store(&cause)
				}
			}()
			run(lane)
		})
	}
	run(0)
	others.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
	return ctx.Err()
}
