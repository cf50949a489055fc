// Package ideals computes with ideals of any dimension through Gröbner bases
// alone. Nothing here is dense, so sparse ideals stay cheap however many
// solutions they have. All of it is exact in any characteristic, and counts
// against the budget of the context.
package ideals

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/memory"
)

// What F4's own count leaves out, in the unit of package budget. Both are read
// off profiles of small bases.
const (
	runWork  = 1 << 19 // setting up a run: some 40 microseconds
	termWork = 1 << 11 // writing a term out, and sorting and packing it again
)

// Generators returns the reduced basis as polynomials, if the budget allows
// another run of F4 on them.
func Generators(ctx context.Context, ideal *f4.Ideal) ([]mpoly.Poly, error) {
	terms := float64(len(ideal.Leads))
	for _, row := range ideal.Tails.Rows {
		terms += float64(len(row.Terms))
	}
	if err := budget.Spend(ctx, runWork+termWork*terms); err != nil {
		return nil, err
	}
	if err := memory.Reserve(ctx, 4*terms*float64(ideal.Ring.Variables+1)); err != nil {
		return nil, err
	}
	return ideal.Polys(), nil
}

// Sum returns the ideal with more generators.
func Sum(ctx context.Context, ideal *f4.Ideal, more []mpoly.Poly, rng *rand.Rand) (*f4.Ideal, error) {
	if len(more) == 0 {
		return ideal, nil
	}
	polys, err := Generators(ctx, ideal)
	if err != nil {
		return nil, err
	}
	return f4.Basis(ctx, ideal.Ring, append(polys, more...), rng)
}

// Reorder returns the ideal with its basis for another order.
func Reorder(ctx context.Context, ideal *f4.Ideal, order mpoly.Order, rng *rand.Rand) (*f4.Ideal, error) {
	polys, err := Generators(ctx, ideal)
	if err != nil {
		return nil, err
	}
	ring := ideal.Ring
	ring.Order = order
	return f4.Basis(ctx, ring, polys, rng)
}

// Eliminate takes polynomials with k more variables in front of those of the
// ring, and returns the part of their ideal that lies in the ring.
func Eliminate(ctx context.Context, ring mpoly.Ring, k int, polys []mpoly.Poly, rng *rand.Rand) (*f4.Ideal, error) {
	if k > 0 {
		wide := mpoly.Ring{Field: ring.Field, Variables: k + ring.Variables, Order: mpoly.Eliminate(k)}
		graph, err := f4.Basis(ctx, wide, polys, rng)
		if err != nil {
			return nil, err
		}
		polys = nil
		for _, g := range graph.Polys() {
			if slices.Max(g.Monomial(0)[:k]) == 0 {
				polys = append(polys, Resize(g, ring.Variables))
			}
		}
	}
	return f4.Basis(ctx, ring, polys, rng)
}

// Saturate returns the ideal without its primary components on which all of the
// polynomials g_i vanish. Elsewhere, and only there, 1 is a sum of z_i g_i.
func Saturate(ctx context.Context, ideal *f4.Ideal, by []mpoly.Poly, rng *rand.Rand) (*f4.Ideal, error) {
	polys, err := Generators(ctx, ideal)
	if err != nil {
		return nil, err
	}
	wide := mpoly.Ring{Field: ideal.Ring.Field, Variables: len(by) + ideal.Ring.Variables}
	for i, g := range polys {
		polys[i] = Resize(g, wide.Variables)
	}
	relation := wide.Constant(1)
	for z, g := range by {
		relation = wide.Sub(relation, wide.Mul(wide.Variable(z), wide.Normalize(Resize(g, wide.Variables))))
	}
	return Eliminate(ctx, ideal.Ring, len(by), append(polys, relation), rng)
}

// Resize adds or drops unused first variables, so that there are n.
func Resize(g mpoly.Poly, n int) mpoly.Poly {
	if len(g.Exponents) == g.Len()*n {
		return g
	}
	exponents := make([]uint32, g.Len()*n)
	for i := range g.Len() {
		m := g.Monomial(i)
		shared := min(len(m), n)
		copy(exponents[(i+1)*n-shared:], m[len(m)-shared:])
	}
	return mpoly.Poly{Coefficients: g.Coefficients, Exponents: exponents}
}
