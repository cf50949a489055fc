// Package formula writes short parametric resolutions of degree 1 and 2 as explicit formulas.
//
// Every cancellation is an exact division, so the formulas are right whether or not the
// gcds behind them are the greatest. Over a prime field they are taken over Z and reduced.
package formula

import (
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system/expr"
)

// A polynomial of a resolution is short up to these. No product below then has an exponent beyond a byte.
const maxTerms, maxExponent, maxCoefficientBits = 150, 30, 256

// Of returns the formulas of a component, or nil if its degree is higher or it is long.
func Of(c result.ParametricComponent, characteristic uint32) *result.Formulas {
	long := func(f result.Polynomial) bool {
		return len(f.Numerators) > maxTerms || slices.ContainsFunc(f.Exponents, func(e uint32) bool { return e > maxExponent }) ||
			slices.ContainsFunc(f.Numerators, func(c *big.Int) bool { return c.BitLen() > maxCoefficientBits })
	}
	if c.Degree() > 2 || slices.ContainsFunc(slices.Concat(c.Q, c.Denominators, slices.Concat(c.W...)), long) {
		return nil
	}
	variables := c.Q[0].Variables
	coefficient := func(list []result.Polynomial, k int) poly {
		if k >= len(list) {
			return poly{}
		}
		f := list[k]
		f.Numerators = balanced(f.Numerators, characteristic)
		return fromResult(f)
	}
	// With q = a T^2 + b T + c, q' is a square root of the discriminant, which is square^2 * radicand.
	a, b := coefficient(c.Q, 2), coefficient(c.Q, 1)
	var square, radicand poly
	if c.Degree() == 2 {
		square, radicand = splitSquare(sum(product(1, b, b), product(-4, a, coefficient(c.Q, 0))))
	}
	formulas := &result.Formulas{Radicand: radicand.result(variables, characteristic)}
	for i, w := range c.W {
		d, w0, w1 := coefficient(c.Denominators, i), coefficient(w, 0), coefficient(w, 1)
		var rational, radical fraction
		if c.Degree() == 1 {
			rational, radical = lowest(w0, d, b), lowest(nil, d)
		} else {
			rational = lowest(w1, product(2, a), d)
			radical = lowest(sum(product(2, a, w0), product(-1, b, w1)), radicand, square, product(2, a), d)
		}
		shared := gcd(rational.below, radical.below)
		forRational, forRadical := radical.below.over(shared), rational.below.over(shared)
		below := product(1, rational.below, forRational)
		sign := int64(below.result(variables, 0).Numerators[0].Sign())
		formulas.Coordinates = append(formulas.Coordinates, result.Formula{
			Rational:    product(sign, rational.above, forRational).result(variables, characteristic),
			Radical:     product(sign, radical.above, forRadical).result(variables, characteristic),
			Denominator: product(sign, below).result(variables, characteristic),
		})
	}
	return formulas
}

// balanced returns the integers nearest to zero that have the residues.
func balanced(residues []*big.Int, characteristic uint32) []*big.Int {
	if characteristic == 0 {
		return residues
	}
	half := slices.Repeat([]*big.Int{big.NewInt(int64(characteristic / 2))}, len(residues))
	shifted := zpoly.InField(zpoly.Add(residues, half), characteristic)
	for i := range shifted {
		shifted[i].Sub(shifted[i], half[i])
	}
	return shifted
}

type fraction struct{ above, below poly }

// lowest returns a over the product of the factors, in lowest terms.
func lowest(a poly, factors ...poly) fraction {
	f := fraction{a, constant(len(factors[0].lead()), big.NewInt(1))}
	for _, factor := range factors {
		shared := gcd(factor, f.above)
		f = fraction{f.above.over(shared), product(1, f.below, factor.over(shared))}
	}
	return f
}

// splitSquare writes a, which is not zero, as square^2 * rest, with as little left in the rest as it can.
func splitSquare(a poly) (square, rest poly) {
	variables := len(a.lead())
	content := constant(variables, commonContent(a))
	outside, inside := expr.ExtractRoot(expr.Integer(content[content.lead()]), 2)
	square, rest = constant(variables, outside.Num()), a.over(content)
	for {
		// A factor of multiplicity e has e-1 in repeated, and 1 in the rest over that.
		repeated := rest
		for v := range variables {
			repeated = gcd(repeated, rest.derivative(v))
		}
		twice := gcd(repeated, rest.over(repeated))
		if twice.isConstant() {
			return square, product(1, rest, constant(variables, inside))
		}
		twice = product(int64(twice[twice.lead()].Sign()), twice)
		square, rest = product(1, square, twice), rest.over(twice).over(twice)
	}
}
