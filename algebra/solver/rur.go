package solver

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/job/modular"
)

// rur merges the components of a finite set. With their monic Q_m and W_m, and
// C_m the product of the other Qs, Chi is the product of the Q_m^m, One is the
// sum of the m Q_m' C_m, and a coordinate is the sum of the m W_m C_m.
func (p *Problem) rur(ctx context.Context, components []Component) (*RUR, error) {
	n := len(p.variables)
	ring := &exactPolynomials{characteristic: big.NewInt(int64(p.characteristic))}
	form := bigInts(resolution.Variable(n, n-1))
	chi, q := constant(one), constant(one)
	sums := slices.Repeat([]modular.Fractions{constant(zero)}, n+1)
	for i, c := range components {
		if i > 0 && !slices.EqualFunc(form, c.Form, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
			return nil, errors.New("there is no univariate representation: over this small field no one form separates all the solutions")
		}
		form = c.Form
		lead := c.Q[len(c.Q)-1]
		monic := modular.Fractions{Numerators: c.Q, Denominator: lead}
		terms := []modular.Fractions{{Numerators: derivative(c.Q), Denominator: lead}}
		for j, w := range c.W {
			terms = append(terms, modular.Fractions{Numerators: w, Denominator: product(lead, c.Denominators[j])})
		}
		weighted := ring.mul(ctx, q, constant(big.NewInt(int64(c.Multiplicity))))
		for j, term := range terms {
			sums[j] = ring.add(ctx, ring.mul(ctx, sums[j], monic), ring.mul(ctx, term, weighted))
		}
		chi, q = ring.mul(ctx, chi, ring.pow(ctx, monic, c.Multiplicity)), ring.mul(ctx, q, monic)
	}
	all := append(sums, chi)
	if err := allLowestTerms(ctx, all, one); err != nil {
		return nil, err
	}
	return &RUR{Form: form, Chi: all[n+1], One: all[0], Coordinates: all[1 : n+1]}, nil
}

func constant(c *big.Int) modular.Fractions {
	return modular.Fractions{Numerators: trimmed([]*big.Int{c}), Denominator: one}
}

func derivative(a []*big.Int) []*big.Int {
	d := make([]*big.Int, len(a)-1)
	for j := range d {
		d[j] = product(a[j+1], big.NewInt(int64(j+1)))
	}
	return d
}

// exactPolynomials computes with polynomials in T over Q or a prime field. Once
// ctx has ended, its results are zero.
type exactPolynomials struct{ characteristic *big.Int }

func (r *exactPolynomials) normal(numerators []*big.Int, denominator *big.Int) modular.Fractions {
	if r.characteristic.Sign() > 0 {
		for i, a := range numerators {
			numerators[i] = new(big.Int).Mod(a, r.characteristic)
		}
	}
	return modular.Fractions{Numerators: trimmed(numerators), Denominator: denominator}
}

func (r *exactPolynomials) add(ctx context.Context, a, b modular.Fractions) modular.Fractions {
	if len(a.Numerators) < len(b.Numerators) {
		a, b = b, a
	}
	denominator, numerators, err := commonDenominator(ctx, []modular.Fractions{a, b})
	if err != nil {
		return constant(zero)
	}
	for i, c := range numerators[1] {
		numerators[0][i] = new(big.Int).Add(numerators[0][i], c)
	}
	return r.normal(numerators[0], denominator)
}

// mul evaluates at a power of two so large that the product's coefficients can
// be read off its value (Kronecker's substitution).
func (r *exactPolynomials) mul(ctx context.Context, a, b modular.Fractions) modular.Fractions {
	x, y := a.Numerators, b.Numerators
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) == 0 || ctx.Err() != nil {
		return constant(zero)
	}
	numerators := make([]*big.Int, len(x)+len(y)-1)
	if len(y) > 1 {
		width := uint(height(x) + height(y) + bits.Len(uint(len(y))) + 2)
		unpack(numerators, product(pack(x, width), pack(y, width)), width)
	} else if copy(numerators, x); rescale(ctx, numerators, y[0], one) != nil {
		return constant(zero)
	}
	return r.normal(numerators, product(a.Denominator, b.Denominator))
}

func (r *exactPolynomials) pow(ctx context.Context, a modular.Fractions, e int) modular.Fractions {
	power := a
	for i := bits.Len(uint(e)) - 2; i >= 0; i-- {
		if power = r.mul(ctx, power, power); e>>i&1 == 1 {
			power = r.mul(ctx, power, a)
		}
	}
	return power
}

func height(a []*big.Int) (most int) {
	for _, c := range a {
		most = max(most, c.BitLen())
	}
	return most
}

// pack returns a(2^width).
func pack(a []*big.Int, width uint) *big.Int {
	if len(a) == 1 {
		return a[0]
	}
	half := len(a) / 2
	value := new(big.Int).Lsh(pack(a[half:], width), uint(half)*width)
	return value.Add(value, pack(a[:half], width))
}

// unpack undoes pack, for coefficients below 2^(width-2) in absolute value.
func unpack(a []*big.Int, value *big.Int, width uint) {
	if len(a) == 1 {
		a[0] = value
		return
	}
	half := len(a) / 2
	shift := uint(half) * width
	high := new(big.Int).Rsh(value, shift-1)
	high.Rsh(high.Add(high, one), 1) // value / 2^shift, rounded to the nearest
	low := new(big.Int).Lsh(high, shift)
	unpack(a[:half], new(big.Int).Set(low.Sub(value, low)), width)
	unpack(a[half:], high, width)
}
