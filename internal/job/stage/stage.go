// Package stage lets a long computation say what it is doing, without knowing
// who listens.
package stage

import (
	"context"
	"fmt"
)

type listenerKey struct{}

// WithListener returns a context whose reports go to listen, which must be
// quick and safe for concurrent use.
func WithListener(ctx context.Context, listen func(stage string)) context.Context {
	return context.WithValue(ctx, listenerKey{}, listen)
}

// Report names the current stage in a few words, such as "F4, degree 7".
func Report(ctx context.Context, format string, args ...any) {
	if listen, ok := ctx.Value(listenerKey{}).(func(string)); ok {
		listen(fmt.Sprintf(format, args...))
	}
}

// Quiet returns a context whose reports go nowhere, for a step that is repeated too often to be news.
func Quiet(ctx context.Context) context.Context { return context.WithValue(ctx, listenerKey{}, nil) }
