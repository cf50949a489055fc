package decompose

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/internal/arith/mpoly"
)

// unmixed returns an ideal without its primary components below its dimension. Those
// of that dimension must be the conjugates of one prime. The result is certain.
func unmixed(ctx context.Context, ideal *f4.Ideal, dimension, degree int, rng *rand.Rand) (*f4.Ideal, error) {
	if ok, err := cohenMacaulay(ctx, ideal, dimension, degree, rng); ok || err != nil {
		return ideal, err
	}
	// The lesser components are not dominant over independent variables, so they go when
	// the leading coefficients in those are inverted (Gianni, Trager and Zacharias).
	n := ideal.Ring.Variables
	bound := dependentVariables(ideal.Leads, nil, n-dimension)
	basis, back, err := withFirst(ctx, ideal, bound, mpoly.Eliminate(len(bound)), rng)
	var leads []mpoly.Monomial // of a minimal basis over the fractions in the others
	var inverted []mpoly.Poly
	for i := 0; i < len(basis) && err == nil; i++ {
		lead := basis[i].Monomial(0)[:len(bound)]
		if !isStandard(lead, leads) {
			continue
		}
		leads = append(leads, lead)
		h := renamed(ideal.Ring, leadingCoefficient(basis[i], sequence(len(bound))), back)
		if h.Degree() > 0 && !slices.ContainsFunc(inverted, h.Equal) {
			inverted = append(inverted, h)
			ideal, err = ideals.Saturate(ctx, ideal, []mpoly.Poly{h}, rng)
		}
	}
	return ideal, err
}

// cohenMacaulay tries to show that the cone over the ideal is so, and thus has no
// lesser component. It is if dimension+1 linear forms cut it down to its degree.
func cohenMacaulay(ctx context.Context, ideal *f4.Ideal, dimension, degree int, rng *rand.Rand) (bool, error) {
	n := ideal.Ring.Variables
	if len(ideal.Leads) == n-dimension {
		return true, nil
	}
	cone := mpoly.Ring{Field: ideal.Ring.Field, Variables: n + 1}
	var polys []mpoly.Poly
	for _, g := range ideal.Polys() {
		h, top := ideals.Resize(g, n+1), g.Degree()
		for t := range h.Len() {
			h.Monomial(t)[0] = uint32(top - g.Monomial(t).Degree())
		}
		polys = append(polys, h)
	}
	for range dimension + 1 {
		var form mpoly.Poly
		for v := range n + 1 {
			form = cone.AddScaled(form, cone.Variable(v), cone.Field.Random(rng))
		}
		polys = append(polys, form)
	}
	cut, err := f4.Basis(ctx, cone, polys, rng)
	if err != nil {
		return false, err
	}
	return hasSize(ctx, cut, 0, degree)
}

// dependentVariables extends chosen to at most count variables, among which each
// monomial has one. It returns nil if that cannot be done.
func dependentVariables(monomials []mpoly.Monomial, chosen []int, count int) []int {
	missed := slices.IndexFunc(monomials, func(m mpoly.Monomial) bool {
		return !slices.ContainsFunc(chosen, func(v int) bool { return m[v] > 0 })
	})
	if missed < 0 {
		return chosen
	}
	for v, e := range monomials[missed] {
		if e > 0 && len(chosen) < count {
			if all := dependentVariables(monomials[missed+1:], append(chosen, v), count); all != nil {
				return all
			}
		}
	}
	return nil
}

// withFirst returns the basis for an order, in a ring that has the given variables
// first. Its variable v is back[v] of the ideal's.
func withFirst(ctx context.Context, ideal *f4.Ideal, first []int, order mpoly.Order, rng *rand.Rand) (basis []mpoly.Poly, back []int, err error) {
	ring, polys := ideal.Ring, ideal.Polys()
	ring.Order = order
	back = append(slices.Clone(first), slices.DeleteFunc(sequence(ring.Variables), func(v int) bool { return slices.Contains(first, v) })...)
	places := make([]int, len(back))
	for place, v := range back {
		places[v] = place
	}
	for i, g := range polys {
		polys[i] = renamed(ring, g, places)
	}
	if ideal, err = f4.Basis(ctx, ring, polys, rng); err != nil {
		return nil, nil, err
	}
	return ideal.Polys(), back, nil
}

// leadingCoefficient returns the polynomial that multiplies, in g, the powers that the
// given variables have in its first term.
func leadingCoefficient(g mpoly.Poly, variables []int) (h mpoly.Poly) {
	lead := g.Monomial(0)
	for t, c := range g.Coefficients {
		m := slices.Clone(g.Monomial(t))
		if slices.ContainsFunc(variables, func(v int) bool { return m[v] != lead[v] }) {
			continue
		}
		for _, v := range variables {
			m[v] = 0
		}
		h.Append(c, m)
	}
	return h
}
