package zpoly

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job/modular"
)

func gcd(a, b *big.Int) *big.Int {
	if a.Cmp(b) == 0 {
		return a
	}
	return bigint.GCD(new(big.Int), a, b)
}

// exactQuotient returns a/b, which is an integer.
func exactQuotient(a, b *big.Int) *big.Int {
	if IsOne(b) {
		return a
	}
	q, _ := bigint.NewDivisor(b).QuoRem(new(big.Int), new(big.Int), a)
	return q
}

// Content returns the gcd of a positive bound and the numerators. As a rule the
// first one or two leave little of the bound, and the others cost a division.
func Content(bound *big.Int, numerators []*big.Int) *big.Int {
	var divisor *bigint.Divisor
	remainder := new(big.Int)
	for _, a := range numerators {
		if IsOne(bound) {
			break
		}
		if divisor == nil {
			divisor = bigint.NewDivisor(bound)
		}
		if divisor.Mod(remainder, a).Sign() != 0 {
			bound, divisor = gcd(bound, remainder), nil
		}
	}
	return bound
}

// rescale replaces each numerator by its product with up.
func rescale(ctx context.Context, numerators []*big.Int, up *big.Int) error {
	if IsOne(up) {
		return nil
	}
	factor := bigint.NewFactor(up)
	return parallel.For(ctx, len(numerators), func(_, i int) { numerators[i] = factor.Mul(new(big.Int), numerators[i]) })
}

// LowestTerms multiplies a group by a positive integer, in place, and gives it
// its least denominator.
func LowestTerms(ctx context.Context, group *modular.Fractions, factor *big.Int) error {
	common, err := removeContent(ctx, exactQuotient(group.Denominator, gcd(factor, group.Denominator)), group.Numerators)
	if err != nil {
		return err
	}
	group.Denominator = exactQuotient(group.Denominator, common)
	return Times(ctx, group, factor)
}

// Times multiplies a group by a positive integer, in place. It cancels only that.
func Times(ctx context.Context, group *modular.Fractions, factor *big.Int) error {
	shared := gcd(factor, group.Denominator)
	group.Denominator = exactQuotient(group.Denominator, shared)
	return rescale(ctx, group.Numerators, exactQuotient(factor, shared))
}

// removeContent divides the numerators by Content(bound, numerators), and returns
// that. It takes the content of a few for that of all, until a remainder denies it.
func removeContent(ctx context.Context, bound *big.Int, numerators []*big.Int) (*big.Int, error) {
	const sample = 8 // from each end
	n := len(numerators)
	for some := slices.Concat(numerators[:min(n, sample)], numerators[max(n-sample, 0):]); ; {
		if bound = Content(bound, some); IsOne(bound) {
			return bound, nil
		}
		divisor, quotients, remainders := bigint.NewDivisor(bound), make([]*big.Int, n), make([]*big.Int, n)
		err := parallel.For(ctx, n, func(_, i int) {
			var remainder big.Int
			if quotients[i], _ = divisor.QuoRem(new(big.Int), &remainder, numerators[i]); remainder.Sign() != 0 {
				remainders[i] = &remainder
			}
		})
		if err != nil {
			return nil, err
		}
		if some = slices.DeleteFunc(remainders, func(r *big.Int) bool { return r == nil }); len(some) == 0 {
			copy(numerators, quotients)
			return bound, nil
		}
	}
}

// AllLowestTerms is LowestTerms for each group.
func AllLowestTerms(ctx context.Context, groups []modular.Fractions, factor *big.Int) error {
	// An error is that of ctx, which For returns too.
	inner := parallel.WithWidth(ctx, parallel.Width(ctx)/max(len(groups), 1))
	return parallel.For(ctx, len(groups), func(_, i int) { _ = LowestTerms(inner, &groups[i], factor) })
}

// CommonDenominator returns the groups' least common denominator, and their
// numerators over it.
func CommonDenominator(ctx context.Context, groups []modular.Fractions) (*big.Int, [][]*big.Int, error) {
	common := one
	for _, group := range groups {
		common = bigint.Product(common, exactQuotient(group.Denominator, gcd(common, group.Denominator)))
	}
	numerators := make([][]*big.Int, len(groups))
	for i, group := range groups {
		numerators[i] = slices.Clone(group.Numerators)
		if err := rescale(ctx, numerators[i], exactQuotient(common, group.Denominator)); err != nil {
			return nil, nil, err
		}
	}
	return common, numerators, nil
}

// A Ring computes with polynomials over Q, in characteristic 0, or else over a
// prime field. Its results need not be in lowest terms.
type Ring struct{ Characteristic uint32 }

// Constant returns the polynomial c.
func Constant(c int64) modular.Fractions {
	return modular.Fractions{Numerators: Trim([]*big.Int{big.NewInt(c)}), Denominator: one}
}

func (r Ring) over(numerators Poly, denominator *big.Int) modular.Fractions {
	return modular.Fractions{Numerators: Trim(InField(numerators, r.Characteristic)), Denominator: denominator}
}

// Add returns a + b.
func (r Ring) Add(a, b modular.Fractions) modular.Fractions {
	shared := gcd(a.Denominator, b.Denominator)
	forA, forB := exactQuotient(b.Denominator, shared), exactQuotient(a.Denominator, shared)
	return r.over(Add(Mul(a.Numerators, Poly{forA}), Mul(b.Numerators, Poly{forB})), bigint.Product(a.Denominator, forA))
}

// Mul returns a times b.
func (r Ring) Mul(a, b modular.Fractions) modular.Fractions {
	return r.over(Mul(a.Numerators, b.Numerators), bigint.Product(a.Denominator, b.Denominator))
}

// Pow returns a to a positive power.
func (r Ring) Pow(a modular.Fractions, e int) modular.Fractions {
	power := a
	for i := bits.Len(uint(e)) - 2; i >= 0; i-- {
		if power = r.Mul(power, power); e>>i&1 == 1 {
			power = r.Mul(power, a)
		}
	}
	return power
}
