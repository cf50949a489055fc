package resultant

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/modular"
)

// A change of coordinates leaves a zero at infinity with a chance below 1/2, so all
// of them fail with a chance below 2^-coordinateTries.
const coordinateTries = 64

// poisson returns the resultant of any forms. If the first n of F_0..F_n have no zero
// at infinity, it is their resultant there, to the power d_n, times the norm of F_n in
// their affine quotient algebra. If they have a curve of zeros, F_n meets it.
func poisson(ctx context.Context, f *field.Field, forms []mpoly.Poly, degrees []int, rng *rand.Rand) (uint32, error) {
	n := len(forms) - 1
	if i := slices.Index(degrees, 0); i >= 0 {
		constant := mpoly.Ring{Field: f, Variables: n + 1}.Evaluate(forms[i], make([]uint32, n+1))
		return f.Pow(constant, uint64(weight(degrees, i))), nil
	}
	if n == 1 {
		return sylvester(f, forms, degrees), nil
	}
	forms, degrees = slices.Clone(forms), slices.Clone(degrees)
	sign := uint32(1)
	if i := slices.Index(degrees, slices.Max(degrees)); degrees[i] > degrees[n] {
		// The highest degree goes last, at the cost of -1 to the product of the degrees.
		forms[i], forms[n], degrees[i], degrees[n] = forms[n], forms[i], degrees[n], degrees[i]
		if !slices.ContainsFunc(degrees, func(d int) bool { return d%2 == 0 }) {
			sign = f.Neg(1)
		}
	}
	ring := mpoly.Ring{Field: f, Variables: n}
	ideal, err := clearOfInfinity(ctx, ring, forms, int64(weight(degrees, n)), rng)
	if ideal == nil {
		return 0, err
	}
	value, err := norm(ctx, ideal, affine(ring, forms[n]))
	if err != nil {
		return 0, err
	}
	for i, g := range forms[:n] {
		forms[i] = mpoly.Poly{}
		for k, c := range g.Coefficients {
			if g.Monomial(k)[n] == 0 {
				forms[i].Append(c, g.Monomial(k)[:n])
			}
		}
	}
	atInfinity, err := poisson(ctx, f, forms[:n], degrees[:n], rng)
	return f.Mul(f.Mul(sign, value), f.Pow(atInfinity, uint64(degrees[n]))), err
}

// clearOfInfinity changes the coordinates of the forms until all but the last have
// Bezout's number of affine zeros, and returns their ideal; or nil if they have a curve.
func clearOfInfinity(ctx context.Context, ring mpoly.Ring, forms []mpoly.Poly, bezout int64, rng *rand.Rand) (*f4.Ideal, error) {
	whole, polys := mpoly.Ring{Field: ring.Field, Variables: len(forms)}, make([]mpoly.Poly, ring.Variables)
	for range coordinateTries {
		for i := range polys {
			polys[i] = affine(ring, forms[i])
		}
		ideal, err := f4.Basis(ctx, ring, polys, rng)
		if err != nil {
			return nil, err
		}
		dimension, degree, err := ideal.Dimension(ctx)
		switch {
		case err != nil || dimension > 0:
			return nil, err
		case dimension == 0 && degree.Int64() == bezout:
			return ideal, nil
		}
		images := unimodular(whole, rng)
		for i, g := range forms {
			forms[i] = whole.Substitute(whole.Normalize(g), images)
		}
	}
	return nil, fmt.Errorf("no coordinates keep the zeros from infinity: %w", modular.ErrUnlucky)
}

// norm returns the determinant of the product by g, modulo an ideal with finitely many zeros.
func norm(ctx context.Context, ideal *f4.Ideal, g mpoly.Poly) (uint32, error) {
	ring := ideal.Ring
	basis := []mpoly.Monomial{make(mpoly.Monomial, ring.Variables)}
	for v := range ring.Variables {
		for k := 0; k < len(basis); k++ {
			next := slices.Clone(basis[k])
			if next[v]++; !slices.ContainsFunc(ideal.Leads, func(lead mpoly.Monomial) bool { return lead.Divides(next) }) {
				basis = append(basis, next)
			}
		}
	}
	table, err := ideal.NormalForms(ctx, []mpoly.Poly{g})
	if err != nil {
		return 0, err
	}
	g = table.Poly(0)
	products := make([]mpoly.Poly, len(basis))
	for k, m := range basis {
		products[k] = ring.MulTerm(g, 1, m)
	}
	if table, err = ideal.NormalForms(ctx, products); err != nil {
		return 0, err
	}
	index, columns, a := indexOf(basis), make([]int, len(table.Monomials)), square(len(basis))
	for t, m := range table.Monomials {
		columns[t] = index[m.Key()]
	}
	for k, row := range table.Rows {
		for t, c := range row.Coefficients {
			a[k][columns[row.Terms[t]]] += c
		}
	}
	value, _ := determinant(ring.Field, a, 0)
	return value, nil
}

// Solvable reports whether the forms, which were homogenized, have a common zero that
// is not at infinity, for random values of the parameters.
func (s *Forms) Solvable(ctx context.Context, f *field.Field, rng *rand.Rand) (bool, error) {
	r, err := s.reduce(f)
	if err != nil {
		return false, err
	}
	ring, polys := mpoly.Ring{Field: f, Variables: len(s.forms) - 1}, make([]mpoly.Poly, len(s.forms))
	for i, coefficients := range r.atRandom(rng) {
		polys[i] = affine(ring, s.forms[i].poly(coefficients.Data))
	}
	ideal, err := f4.Basis(ctx, ring, polys, rng)
	if err != nil {
		return false, err
	}
	dimension, _, err := ideal.Dimension(ctx)
	return dimension >= 0, err
}
