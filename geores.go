// Package geores solves systems of polynomial equations exactly, over the
// rationals or a prime field.
//
// [Solve] and its siblings run a job in this process, on all cores; they open no
// port and need no set-up. A [Client] runs the same jobs on a cluster, and gets
// the same results.
package geores

import "context"

// Solve describes all the solutions of a system, and by default encloses the
// isolated real ones in boxes.
func Solve(ctx context.Context, system System, options Options) (*Answer, error) {
	return runAs[*Answer](ctx, Request{Kind: KindSolve, Systems: []System{system}, Options: options})
}

// Each solves a system once for each row of a table, whose header names some of
// its symbols. A row that fails spoils no other. For a long table set options.Row.
func Each(ctx context.Context, system System, table string, options Options) (*Sweep, error) {
	if options.Table = table; table == "" {
		return nil, badInput("the table is empty")
	}
	return runAs[*Sweep](ctx, Request{Kind: KindSolve, Systems: []System{system}, Options: options})
}

// Groebner returns the reduced Gröbner basis of a system's ideal, for
// options.Order and without the variables in options.Eliminate.
func Groebner(ctx context.Context, system System, options Options) (*Basis, error) {
	return runAs[*Basis](ctx, Request{Kind: KindGroebner, Systems: []System{system}, Options: options})
}

// Triangular splits a finite solution set into triangular sets.
func Triangular(ctx context.Context, system System, options Options) (*Decomposition, error) {
	return runAs[*Decomposition](ctx, Request{Kind: KindTriangular, Systems: []System{system}, Options: options})
}

// Components splits the solutions into the components that are irreducible over the
// system's field, each with its equations unless options.NoEquations is set.
func Components(ctx context.Context, system System, options Options) (*Variety, error) {
	return runAs[*Variety](ctx, Request{Kind: KindComponents, Systems: []System{system}, Options: options})
}

// Chains returns a regular chain for each of the [Components].
func Chains(ctx context.Context, system System, options Options) (*RegularChains, error) {
	return runAs[*RegularChains](ctx, Request{Kind: KindChains, Systems: []System{system}, Options: options})
}

// Points lists the solutions whose coordinates all lie in the field of the
// coefficients. Over the rationals there must be finitely many complex ones.
func Points(ctx context.Context, system System, options Options) (*PointList, error) {
	return runAs[*PointList](ctx, Request{Kind: KindPoints, Systems: []System{system}, Options: options})
}

// Implies tells whether an expression vanishes on every solution of a system,
// the complex ones included.
func Implies(ctx context.Context, system System, expression string, options Options) (*Implication, error) {
	request := Request{Kind: KindImplies, Systems: []System{system}, Expression: expression, Options: options}
	return runAs[*Implication](ctx, request)
}

// Galois finds the Galois group of each irreducible component of a finite solution set.
func Galois(ctx context.Context, system System, options Options) (*Groups, error) {
	return runAs[*Groups](ctx, Request{Kind: KindGalois, Systems: []System{system}, Options: options})
}

// Real finds at least one point in each connected component of the real solutions
// of equations and inequalities.
func Real(ctx context.Context, system System, options Options) (*Sample, error) {
	return runAs[*Sample](ctx, Request{Kind: KindReal, Systems: []System{system}, Options: options})
}

// Union describes the points that solve a or b. Variables are matched by name:
// those of a come first. Every multiplicity is 1.
func Union(ctx context.Context, a, b System, options Options) (*Answer, error) {
	return runAs[*Answer](ctx, Request{Kind: KindUnion, Systems: []System{a, b}, Options: options})
}

// Intersect is like [Union], for the points that solve both a and b.
func Intersect(ctx context.Context, a, b System, options Options) (*Answer, error) {
	return runAs[*Answer](ctx, Request{Kind: KindIntersect, Systems: []System{a, b}, Options: options})
}

// Minus is like [Union], for the Zariski closure of the points that solve a
// but not b.
func Minus(ctx context.Context, a, b System, options Options) (*Answer, error) {
	return runAs[*Answer](ctx, Request{Kind: KindMinus, Systems: []System{a, b}, Options: options})
}

func runAs[T Result](ctx context.Context, request Request) (T, error) {
	result, err := Run(ctx, request)
	typed, ok := result.(T)
	if err == nil && !ok {
		err = badInput("this request gives a %T, not a %T; Solve takes no parameter, and SolveParametric needs one", result, typed)
	}
	return typed, err
}
