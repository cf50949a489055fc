package expr

import (
	"math/big"

	"github.com/geores/geores/internal/arith/bigint"
)

// ExtractRoot writes a positive c as outside^order * inside, with a small inside.
func ExtractRoot(c *big.Rat, order int) (outside *big.Rat, inside *big.Int) {
	above, rest := splitPower(c.Num(), order)
	below, under := splitPower(c.Denom(), order)
	more, inside := splitPower(bigint.Product(rest, power(under, order-1)), order)
	return fraction(bigint.Product(above, more), bigint.Product(below, under)), inside
}

// splitPower writes a positive n as root^order * rest. It finds the powers of
// small primes, and then sees whether all that is left is a power.
func splitPower(n *big.Int, order int) (root, rest *big.Int) {
	const smallPrimes, longest = 1000, 1 << 12
	root, rest = big.NewInt(1), new(big.Int).Set(n)
	if n.BitLen() > longest {
		return root, rest
	}
	rough, quotient, remainder := new(big.Int).Set(n), new(big.Int), new(big.Int)
	for d := big.NewInt(2); d.Int64() < smallPrimes && d.Cmp(rough) <= 0; d.Add(d, One.Num()) {
		for count := 1; ; count++ {
			if quotient.QuoRem(rough, d, remainder); remainder.Sign() != 0 {
				break
			}
			if rough.Set(quotient); count%order == 0 {
				root.Mul(root, d)
			}
		}
	}
	candidate := new(big.Int)
	for bit := rough.BitLen() / order; bit >= 0; bit-- {
		if power(candidate.SetBit(candidate, bit, 1), order).Cmp(rough) > 0 {
			candidate.SetBit(candidate, bit, 0)
		}
	}
	if power(candidate, order).Cmp(rough) == 0 {
		root.Mul(root, candidate)
	}
	return root, rest.Quo(rest, power(root, order))
}
