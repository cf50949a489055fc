package expr

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestArithmeticAgreesWithBigRat(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	random := func() *big.Rat { return big.NewRat(rng.Int64N(41)-20, 1+rng.Int64N(6)) }
	for range 2000 {
		a, b := random(), random()
		digits, scale := fmt.Sprint(rng.IntN(5000)), rng.IntN(9)-6
		decimal, _ := new(big.Rat).SetString(fmt.Sprintf("%se%d", digits, scale))
		cube := new(big.Rat).Mul(a, new(big.Rat).Mul(a, a))
		for i, pair := range [][2]*big.Rat{
			{Add(a, b), new(big.Rat).Add(a, b)}, {Mul(a, b), new(big.Rat).Mul(a, b)}, {Neg(a), new(big.Rat).Neg(a)},
			{Pow(a, 3), cube}, {Decimal([]byte(digits), scale), decimal},
		} {
			// The strings also differ if a fraction is not in lowest terms.
			if pair[0].String() != pair[1].String() {
				t.Fatalf("operation %d on %v, %v, %se%d: got %v, want %v", i, a, b, digits, scale, pair[0], pair[1])
			}
		}
	}
}
