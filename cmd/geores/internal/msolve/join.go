package msolve

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
)

// msolve has one parametrization where an answer has a component for each
// multiplicity. Those of (q, w) and (r, v) join to (q r, w r + v q).

// joinModular also divides by q', as msolve does over a finite field.
func (p *parametrization) joinModular(components []geores.Component) error {
	f := field.New(p.characteristic)
	q, w := upoly.Poly{1}, make([]upoly.Poly, len(p.variables)-1)
	for _, c := range components {
		r := zpoly.Mod(f, c.Q)
		for i := range w {
			w[i] = upoly.Add(f, upoly.Mul(f, w[i], r), upoly.Mul(f, zpoly.Mod(f, c.W[i]), q))
		}
		q = upoly.Mul(f, q, r)
	}
	ring := upoly.NewQuotient(f, q)
	inverse, ok := ring.Inverse(upoly.Derivative(f, q))
	if !ok {
		return errSmallField
	}
	p.q, p.denominator = zpoly.FromWords(q), []*big.Int{one}
	for _, numerator := range w {
		p.numerators = append(p.numerators, zpoly.FromWords(upoly.Neg(f, ring.Mul(numerator, inverse))))
	}
	return nil
}

func (p *parametrization) joinRational(ctx context.Context, components []geores.Component) error {
	var ring zpoly.Ring
	q, w := zpoly.Constant(1), slices.Repeat([]geores.Fractions{zpoly.Constant(0)}, len(p.variables)-1)
	for _, c := range components {
		r := geores.Fractions{Numerators: c.Q, Denominator: one}
		for i := range w {
			w[i] = ring.Add(ring.Mul(w[i], r), ring.Mul(geores.Fractions{Numerators: c.W[i], Denominator: c.Denominators[i]}, q))
		}
		q = ring.Mul(q, r)
	}
	if err := zpoly.AllLowestTerms(ctx, w, one); err != nil {
		return err
	}
	p.q, p.denominator = q.Numerators, zpoly.Derivative(q.Numerators)
	for _, numerator := range w {
		// msolve gives each numerator as many coefficients as q'.
		padding := slices.Repeat([]*big.Int{new(big.Int)}, len(p.denominator)-len(numerator.Numerators))
		p.numerators, p.divisors = append(p.numerators, append(negated(numerator.Numerators), padding...)), append(p.divisors, numerator.Denominator)
	}
	return nil
}

// negated shares the digits of the coefficients, which may be huge.
func negated(coefficients []*big.Int) []*big.Int {
	opposites := make([]*big.Int, len(coefficients))
	for i, c := range coefficients {
		if opposites[i] = new(big.Int).SetBits(c.Bits()); c.Sign() > 0 {
			opposites[i].Neg(opposites[i])
		}
	}
	return opposites
}
