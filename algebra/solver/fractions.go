package solver

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job/modular"
)

// The integers of this package are replaced and never changed, so they can be shared.
var zero, one = big.NewInt(0), big.NewInt(1)

func bigInts[T uint32 | int64](small []T) []*big.Int {
	values := make([]big.Int, len(small))
	pointers := make([]*big.Int, len(small))
	for i, a := range small {
		pointers[i] = values[i].SetInt64(int64(a))
	}
	return pointers
}

func product(a, b *big.Int) *big.Int { return bigint.Mul(new(big.Int), a, b) }

func gcd(a, b *big.Int) *big.Int {
	if a.Cmp(b) == 0 {
		return a
	}
	return bigint.GCD(new(big.Int), a, b)
}

// exactQuotient returns a/b, which is an integer.
func exactQuotient(a, b *big.Int) *big.Int {
	if isOne(b) {
		return a
	}
	q, _ := bigint.NewDivisor(b).QuoRem(new(big.Int), new(big.Int), a)
	return q
}

// trimmed drops the zeros at the end of a polynomial in T.
func trimmed(a []*big.Int) []*big.Int {
	for len(a) > 0 && a[len(a)-1].Sign() == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// content returns the gcd of a positive bound and the numerators. As a rule the
// first one or two leave little of the bound, and the others cost a division.
func content(bound *big.Int, numerators []*big.Int) *big.Int {
	var divisor *bigint.Divisor
	remainder := new(big.Int)
	for _, a := range numerators {
		if isOne(bound) {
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

// rescale replaces each numerator by its product with up/down, an integer.
func rescale(ctx context.Context, numerators []*big.Int, up, down *big.Int) error {
	if isOne(up) && isOne(down) {
		return nil
	}
	factor, divisor := bigint.NewFactor(up), bigint.NewDivisor(down)
	return parallel.For(ctx, len(numerators), func(_, i int) {
		if !isOne(down) {
			numerators[i], _ = divisor.QuoRem(new(big.Int), new(big.Int), numerators[i])
		}
		if !isOne(up) {
			numerators[i] = factor.Mul(new(big.Int), numerators[i])
		}
	})
}

// lowestTerms multiplies a group by a positive integer, in place, and gives it
// its least denominator.
func lowestTerms(ctx context.Context, group *modular.Fractions, factor *big.Int) error {
	shared := gcd(factor, group.Denominator)
	denominator := exactQuotient(group.Denominator, shared)
	common := content(denominator, group.Numerators)
	group.Denominator = exactQuotient(denominator, common)
	return rescale(ctx, group.Numerators, exactQuotient(factor, shared), common)
}

// allLowestTerms is lowestTerms for each group.
func allLowestTerms(ctx context.Context, groups []modular.Fractions, factor *big.Int) error {
	// An error is that of ctx, which For returns too.
	inner := parallel.WithWidth(ctx, parallel.Width(ctx)/max(len(groups), 1))
	return parallel.For(ctx, len(groups), func(_, i int) { _ = lowestTerms(inner, &groups[i], factor) })
}

// commonDenominator returns the groups' least common denominator, and their
// numerators over it.
func commonDenominator(ctx context.Context, groups []modular.Fractions) (*big.Int, [][]*big.Int, error) {
	common := one
	for _, group := range groups {
		common = product(common, exactQuotient(group.Denominator, gcd(common, group.Denominator)))
	}
	numerators := make([][]*big.Int, len(groups))
	for i, group := range groups {
		numerators[i] = slices.Clone(group.Numerators)
		if err := rescale(ctx, numerators[i], exactQuotient(common, group.Denominator), one); err != nil {
			return nil, nil, err
		}
	}
	return common, numerators, nil
}
