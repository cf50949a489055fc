// Package memory lets a computation ask before it allocates much. Go cannot
// recover from an allocation that fails, and the algebra does not know what the
// machine has; so whoever runs a task puts a guard in its context.
package memory

import "context"

// negligible is the size, in bytes, up to which nobody is asked. Growth in such
// steps is slow enough for a watch on the heap to stop it.
const negligible = 1 << 24

// ceiling is beyond any machine, and keeps the sums of sizes within an int64.
const ceiling = 1 << 60

// A Guard returns an error unless so many more bytes fit. It must be safe for
// concurrent use.
type Guard func(bytes int64) error

type guardKey struct{}

// WithGuard returns a context under which Reserve asks the guard.
func WithGuard(ctx context.Context, guard Guard) context.Context {
	return context.WithValue(ctx, guardKey{}, guard)
}

// A ShortError is a guard's refusal. Nothing has been allocated, so a method
// that needs less may still be tried.
type ShortError struct{ Err error }

func (e *ShortError) Error() string { return e.Err.Error() }

func (e *ShortError) Unwrap() error { return e.Err }

// Reserve returns a *ShortError unless so many more bytes fit. It keeps no
// account: the caller allocates them next, or not at all.
func Reserve(ctx context.Context, bytes float64) error {
	if bytes <= negligible {
		return nil
	}
	if guard, ok := ctx.Value(guardKey{}).(Guard); ok {
		if err := guard(int64(min(bytes, ceiling))); err != nil {
			return &ShortError{err}
		}
	}
	return nil
}
