package solver

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/modular"
)

// matricesFamily returns the sum of the standard monomials, then for each
// variable its products with them, in increasing order, as normal forms.
func matricesFamily(ctx context.Context, basis *f4.Ideal) (family, error) {
	algebra, err := quotient.New(ctx, basis)
	if errors.Is(err, quotient.ErrInfinite) {
		err = unlucky(err.Error()) // the points were finite in number
	}
	if err != nil {
		return family{}, err
	}
	d := algebra.Dimension()
	y := family{variables: basis.Ring.Variables, monomials: algebra.Staircase()}
	decreasing := make([]uint32, d)
	for i := range decreasing {
		decreasing[i] = uint32(d - 1 - i)
	}
	y.rows = []f4.Row{{Terms: decreasing, Coefficients: slices.Repeat([]uint32{1}, d)}}
	if d == 0 {
		return y, nil
	}
	matrices, err := algebra.Matrices(ctx)
	if err != nil {
		return y, err
	}
	for _, m := range matrices {
		for i := range d {
			slices.Reverse(m.Row(i))
			y.rows = append(y.rows, f4.Row{Terms: decreasing, Coefficients: m.Row(i)})
		}
	}
	return y, nil
}

// assembleMatrices reads the polynomials of matricesFamily.
func assembleMatrices(ctx context.Context, polys []Polynomial) (*Matrices, error) {
	if len(polys) == 0 || len(polys) != 1+len(polys[0].Variables)*len(polys[0].Numerators) {
		return nil, errForeignPlan
	}
	basis, places := staircase(polys[0])
	m, d := &Matrices{Basis: basis}, len(basis)
	for v := range polys[0].Variables {
		columns := polys[1+v*d:][:d]
		groups := make([]modular.Fractions, d)
		for c, column := range columns {
			groups[c] = modular.Fractions{Numerators: column.Numerators, Denominator: column.Denominator}
		}
		denominator, numerators, err := commonDenominator(ctx, groups)
		if err != nil {
			return nil, err
		}
		entries := slices.Repeat([]*big.Int{zero}, d*d)
		for c, column := range columns {
			for t, entry := range numerators[c] {
				entries[places[column.monomial(t).Key()]*d+c] = entry
			}
		}
		m.Entries = append(m.Entries, modular.Fractions{Numerators: entries, Denominator: denominator})
	}
	return m, nil
}

// staircase returns the monomials of a sum in increasing order, and the place of each.
func staircase(sum Polynomial) ([]Polynomial, map[string]int) {
	monomials, places := make([]Polynomial, len(sum.Numerators)), map[string]int{}
	for i := range monomials {
		m := sum.monomial(len(monomials) - 1 - i)
		monomials[i], places[m.Key()] = Polynomial{sum.Variables, m, []*big.Int{one}, one}, i
	}
	return monomials, places
}

func (f Polynomial) monomial(t int) mpoly.Monomial {
	n := len(f.Variables)
	return f.Exponents[t*n : (t+1)*n : (t+1)*n]
}
