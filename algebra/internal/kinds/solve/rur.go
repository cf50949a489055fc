package solve

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// rur merges the components of a finite set. With their monic Q_m and W_m, and
// C_m the product of the other Qs, Chi is the product of the Q_m^m, One is the
// sum of the m Q_m' C_m, and a coordinate is the sum of the m W_m C_m.
func rur(ctx context.Context, a *result.Answer) (*result.RUR, error) {
	if err := memory.Reserve(ctx, chiBytes(a)); err != nil {
		return nil, err
	}
	n := len(a.Variables)
	ring := zpoly.Ring{Characteristic: a.Characteristic}
	form := zpoly.FromWords(resolution.Variable(n, n-1))
	chi, q := zpoly.Constant(1), zpoly.Constant(1)
	sums := slices.Repeat([]modular.Fractions{zpoly.Constant(0)}, n+1)
	for i, c := range a.Components {
		if c.Bare() || i > 0 && (!zpoly.Equal(form, c.Form) || sharesValue(a, i)) {
			return nil, errors.New("there is no univariate representation: over this small field no one form separates all the solutions")
		}
		form = c.Form
		lead := c.Q[len(c.Q)-1]
		monic := modular.Fractions{Numerators: c.Q, Denominator: lead}
		terms := []modular.Fractions{{Numerators: zpoly.Derivative(c.Q), Denominator: lead}}
		for j, w := range c.W {
			terms = append(terms, modular.Fractions{Numerators: w, Denominator: bigint.Mul(new(big.Int), lead, c.Denominators[j])})
		}
		weighted := ring.Mul(q, zpoly.Constant(int64(c.Multiplicity)))
		for j, term := range terms {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			sums[j] = ring.Add(ring.Mul(sums[j], monic), ring.Mul(term, weighted))
		}
		chi, q = ring.Mul(chi, ring.Pow(monic, c.Multiplicity)), ring.Mul(q, monic)
	}
	all := append(sums, chi)
	if err := zpoly.AllLowestTerms(ctx, all, one); err != nil {
		return nil, err
	}
	return &result.RUR{Form: form, Chi: all[n+1], One: all[0], Coordinates: all[1 : n+1]}, nil
}

// sharesValue reports whether the form takes a value both on component i and on
// an earlier one, as it can over a small field.
func sharesValue(a *result.Answer, i int) bool {
	if a.Characteristic == 0 {
		return false
	}
	f := field.New(a.Characteristic)
	q := zpoly.Mod(f, a.Components[i].Q)
	return slices.ContainsFunc(a.Components[:i], func(c result.Component) bool { return upoly.GCD(f, q, zpoly.Mod(f, c.Q)).Degree() > 0 })
}

// chiBytes estimates the room for Chi, whose degree a short answer may make huge.
// The heights of its factors add up, and a product needs the room a few times over.
func chiBytes(a *result.Answer) float64 {
	const copies, integerBytes = 4, 48
	degree, bits := 0.0, 0.0
	for _, c := range a.Components {
		degree += float64(c.Multiplicity) * float64(c.Degree())
		norm := new(big.Int)
		for _, x := range c.Q {
			norm.Add(norm, new(big.Int).Abs(x))
		}
		if a.Characteristic == 0 {
			bits += float64(c.Multiplicity) * float64(norm.BitLen()-1)
		}
	}
	return copies * degree * (integerBytes + bits/8)
}
