package geores

import (
	"context"

	"github.com/geores/geores/internal/result"
)

type (
	// An Eliminant is a resultant, a discriminant or a Chow form.
	Eliminant = result.Eliminant
	// A Method is a way for [Resultant] to eliminate.
	Method = result.Method
	// A Parametric describes the solutions for generic values of some parameters.
	Parametric = result.Parametric
	// A ParametricComponent is a [Component] whose entries are polynomials in the parameters.
	ParametricComponent = result.ParametricComponent
)

// The methods. The last two give a multiple of the eliminant.
const (
	Macaulay = result.Macaulay
	Dixon    = result.Dixon
	Canny    = result.Canny
)

// Resultant eliminates the n variables in options.Eliminate from n+1 equations, by options.Method.
func Resultant(ctx context.Context, system System, options Options) (*Eliminant, error) {
	return runAs[*Eliminant](ctx, Request{Kind: KindResultant, Systems: []System{system}, Options: options})
}

// Discriminant returns that of one polynomial, in the variables in options.Eliminate.
func Discriminant(ctx context.Context, system System, options Options) (*Eliminant, error) {
	return runAs[*Eliminant](ctx, Request{Kind: KindDiscriminant, Systems: []System{system}, Options: options})
}

// Chow returns the Chow form of a finite solution set.
func Chow(ctx context.Context, system System, options Options) (*Eliminant, error) {
	return runAs[*Eliminant](ctx, Request{Kind: KindChow, Systems: []System{system}, Options: options})
}

// SolveParametric describes the solutions in terms of options.Parameters, or of the
// symbols that the text does not list among its unknowns. There must be some.
func SolveParametric(ctx context.Context, system System, options Options) (*Parametric, error) {
	return runAs[*Parametric](ctx, Request{Kind: KindSolve, Systems: []System{system}, Options: options})
}
