package realset

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
	"github.com/geores/geores/internal/system/expr"
)

// mostDrawn is the highest degree that a picture can show.
const mostDrawn = 100

// picture returns that of a set in the plane, or nil if a degree is too high.
func (s *search) picture(ctx context.Context) (p *result.Picture, err error) {
	curves, conditions := s.zero.Select(), s.nonNegative.Join(s.strict)
	for _, curve := range s.curves {
		curves = curves.Join(curve)
	}
	if slices.ContainsFunc(curves.Join(conditions).Bounds(), func(b system.Bound) bool { return b.Degree > mostDrawn }) {
		return nil, nil
	}
	p = &result.Picture{Filled: len(s.zero.Outputs) == 0}
	if p.Curves, err = expand(ctx, curves, s.in.Systems[0].Variables); err == nil {
		p.Conditions, err = expand(ctx, conditions, s.in.Systems[0].Variables)
	}
	return p, err
}

// expand returns positive multiples of the outputs of a program.
func expand(ctx context.Context, p *system.Program, variables []string) ([]result.Polynomial, error) {
	sums, err := p.ExpandExact(ctx)
	exponents := func(t expr.Term) mpoly.Monomial {
		m := make(mpoly.Monomial, len(variables))
		for p := range t.Monomial.Powers {
			m[p.Atom] = uint32(p.Exponent)
		}
		return m
	}
	list := make([]result.Polynomial, len(sums))
	for i, sum := range sums {
		f, scale := result.Polynomial{Variables: variables, Denominator: big.NewInt(1)}, expr.One
		for _, t := range sum {
			scale = expr.Mul(scale, expr.Integer(expr.Mul(scale, t.Coefficient).Denom()))
		}
		for _, t := range slices.SortedFunc(slices.Values(sum), func(a, b expr.Term) int { return mpoly.Grevlex.Compare(exponents(b), exponents(a)) }) {
			f.Exponents, f.Numerators = append(f.Exponents, exponents(t)...), append(f.Numerators, expr.Mul(scale, t.Coefficient).Num())
		}
		list[i] = f
	}
	return list, err
}
