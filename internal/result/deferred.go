package result

import (
	"context"
	"math/big"
)

// A deferral stands for the W and Denominators of a component that are too large
// to hold. It fetches one of each at a time, anew at every call.
type deferral struct {
	fetch func(ctx context.Context, variable int) (Fractions, error)
}

// Defer leaves the W and Denominators of a component, which has its Form, to be
// fetched. Only Numerator and the JSON give them then, so such a component may
// be in a result only if that is Streaming.
func Defer(c *Component, fetch func(ctx context.Context, variable int) (Fractions, error)) {
	c.W, c.Denominators, c.deferred = nil, nil, &deferral{fetch}
}

// Deferred reports whether Defer was called.
func Deferred(c Component) bool { return c.deferred != nil }

// Numerator returns one variable's W over its denominator.
func Numerator(ctx context.Context, c Component, variable int) (Fractions, error) {
	if c.deferred != nil {
		return c.deferred.fetch(ctx, variable)
	}
	return Fractions{Numerators: c.W[variable], Denominator: c.Denominators[variable]}, nil
}

// writeDeferred writes the fields "w" and "denominators".
func (c *Component) writeDeferred(out *coder) {
	denominators, variables := make([]*big.Int, len(c.Form)), make([]int, len(c.Form))
	for i := range variables {
		variables[i] = i
	}
	field(out, "w", &variables, list(func(out *coder, i *int) {
		if w, ok := fetched(out, c, *i); ok {
			denominators[*i] = w.Denominator
			integers(out, &w.Numerators)
		}
	}))
	if out.out.Err() == nil {
		field(out, "denominators", &denominators, integers)
	}
}

func fetched(out *coder, c *Component, variable int) (w Fractions, ok bool) {
	if out.out.Err() != nil {
		return w, false
	}
	w, err := Numerator(out.ctx, *c, variable)
	out.out.Fail(err)
	return w, err == nil
}
