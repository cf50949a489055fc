package msolve

import (
	"context"
	"math/big"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// msolve has one parametrization where an answer has a component for each
// multiplicity. Those of (q, w) and (r, v) join to (q r, w r + v q).

// joinModular also divides by q', as msolve does over a finite field.
func (p *parametrization) joinModular(components []geores.Component) error {
	f := field.New(p.characteristic)
	q, w := upoly.Poly{1}, make([]upoly.Poly, len(p.variables)-1)
	for _, c := range components {
		r := residues(f, c.Q)
		for i := range w {
			w[i] = upoly.Add(f, upoly.Mul(f, w[i], r), upoly.Mul(f, residues(f, c.W[i]), q))
		}
		q = upoly.Mul(f, q, r)
	}
	ring := upoly.NewQuotient(f, q)
	inverse, ok := ring.Inverse(upoly.Derivative(f, q))
	if !ok {
		return errSmallField
	}
	p.q, p.denominator = integers(q), []*big.Int{one}
	for _, numerator := range w {
		p.numerators = append(p.numerators, integers(upoly.Neg(f, ring.Mul(numerator, inverse))))
	}
	return nil
}

func residues(f *field.Field, coefficients []*big.Int) upoly.Poly {
	a := make([]uint32, len(coefficients))
	for i, c := range coefficients {
		a[i] = f.FromBig(c)
	}
	return upoly.Trim(a)
}

func integers(a upoly.Poly) []*big.Int {
	coefficients := make([]*big.Int, len(a))
	for i, c := range a {
		coefficients[i] = big.NewInt(int64(c))
	}
	return coefficients
}

func (p *parametrization) joinRational(ctx context.Context, components []geores.Component) error {
	first := components[0]
	for i := range len(p.variables) - 1 {
		q, w, d := first.Q, first.W[i], first.Denominators[i]
		for _, c := range components[1:] {
			if err := ctx.Err(); err != nil {
				return err
			}
			sum := addProduct(nil, w, addProduct(nil, c.Q, c.Denominators[i:i+1]))
			w = addProduct(sum, addProduct(nil, c.W[i], []*big.Int{d}), q)
			q, d = addProduct(nil, q, c.Q), new(big.Int).Mul(d, c.Denominators[i])
			w, d = lowestTerms(w, d)
		}
		// msolve gives each numerator as many coefficients as q'.
		w = negated(w)
		for len(w) < len(q)-1 {
			w = append(w, new(big.Int))
		}
		p.numerators, p.divisors = append(p.numerators, w), append(p.divisors, d)
	}
	p.q = first.Q
	for _, c := range components[1:] {
		p.q = addProduct(nil, p.q, c.Q)
	}
	for i, c := range p.q[1:] {
		p.denominator = append(p.denominator, new(big.Int).Mul(c, big.NewInt(int64(i+1))))
	}
	return nil
}

// addProduct adds the product of the polynomials a and b to sum, in place.
func addProduct(sum, a, b []*big.Int) []*big.Int {
	var product big.Int
	for i, x := range a {
		for j, y := range b {
			if i+j == len(sum) {
				sum = append(sum, new(big.Int))
			}
			sum[i+j].Add(sum[i+j], bigint.Mul(&product, x, y))
		}
	}
	return sum
}

// lowestTerms divides w and d by their greatest common divisor, in place.
func lowestTerms(w []*big.Int, d *big.Int) ([]*big.Int, *big.Int) {
	common := d
	for _, c := range w {
		common = bigint.GCD(new(big.Int), common, c)
	}
	for _, c := range w {
		c.Quo(c, common)
	}
	return w, new(big.Int).Quo(d, common)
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
