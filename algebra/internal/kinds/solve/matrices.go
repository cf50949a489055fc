package solve

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideal"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// matricesList returns the sum of the standard monomials, then for each
// variable its products with them, in increasing order, as normal forms.
func matricesList(ctx context.Context, basis *f4.Ideal) (canonical.Polys, error) {
	algebra, err := quotient.New(ctx, basis)
	if errors.Is(err, quotient.ErrInfinite) {
		err = modular.Unlucky(err.Error()) // the points were finite in number
	}
	if err != nil {
		return canonical.Polys{}, err
	}
	d := algebra.Dimension()
	decreasing := make([]uint32, d)
	for i := range decreasing {
		decreasing[i] = uint32(d - 1 - i)
	}
	rows := []f4.Row{{Terms: decreasing, Coefficients: slices.Repeat([]uint32{1}, d)}}
	var matrices []matrix.Dense
	if d > 0 {
		matrices, err = algebra.Matrices(ctx)
	}
	for _, m := range matrices {
		for i := range d {
			slices.Reverse(m.Row(i))
			rows = append(rows, f4.Row{Terms: decreasing, Coefficients: m.Row(i)})
		}
	}
	return canonical.OfRows(basis.Ring.Variables, algebra.Staircase(), rows), err
}

// assembleMatrices reads the polynomials of matricesList.
func assembleMatrices(ctx context.Context, polys []result.Polynomial) (*result.Matrices, error) {
	if len(polys) == 0 || len(polys) != 1+len(polys[0].Variables)*len(polys[0].Numerators) {
		return nil, job.ErrForeign
	}
	basis, places := staircase(polys[0])
	m, d := &result.Matrices{Basis: basis}, len(basis)
	if err := memory.Reserve(ctx, 8*float64(len(polys))*float64(d)); err != nil {
		return nil, err
	}
	for v := range polys[0].Variables {
		columns := polys[1+v*d:][:d]
		groups := make([]modular.Fractions, d)
		for c, column := range columns {
			groups[c] = modular.Fractions{Numerators: column.Numerators, Denominator: column.Denominator}
		}
		denominator, numerators, err := zpoly.CommonDenominator(ctx, groups)
		if err != nil {
			return nil, err
		}
		entries := slices.Repeat([]*big.Int{zero}, d*d)
		for c, column := range columns {
			for t, entry := range numerators[c] {
				entries[places[monomial(column, t).Key()]*d+c] = entry
			}
		}
		m.Entries = append(m.Entries, modular.Fractions{Numerators: entries, Denominator: denominator})
	}
	return m, nil
}

// staircase returns the monomials of a sum in increasing order, and the place of each.
func staircase(sum result.Polynomial) ([]result.Polynomial, map[string]int) {
	monomials, places := make([]result.Polynomial, len(sum.Numerators)), map[string]int{}
	for i := range monomials {
		m := monomial(sum, len(monomials)-1-i)
		monomials[i], places[m.Key()] = result.Polynomial{Variables: sum.Variables, Exponents: m, Numerators: []*big.Int{one}, Denominator: one}, i
	}
	return monomials, places
}

func monomial(f result.Polynomial, t int) mpoly.Monomial {
	n := len(f.Variables)
	return f.Exponents[t*n : (t+1)*n : (t+1)*n]
}

func matricesOf(saturated *ideal.Ideal) images.Derivation {
	return images.Derivation{
		Tag: withMatrices.Name, Variables: saturated.Kept,
		Derive: func(ctx context.Context, s *images.Source) ([]canonical.Polys, error) {
			basis, err := s.Bases.Grevlex(ctx, saturated)
			if err != nil {
				return nil, err
			}
			list, err := matricesList(ctx, basis)
			return []canonical.Polys{list}, err
		},
	}
}
