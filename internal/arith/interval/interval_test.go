package interval

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func holds(x Interval, r *big.Rat) bool {
	low, _ := x.Low.Rat(nil)
	high, _ := x.High.Rat(nil)
	return low.Cmp(r) <= 0 && r.Cmp(high) <= 0
}

func TestEnclosuresHoldTheExactValue(t *testing.T) {
	const a = Arithmetic(20)
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		r, s := big.NewRat(rng.Int64N(2e6)-1e6, 1+rng.Int64N(1e6)), big.NewRat(1+rng.Int64N(1e6), 1+rng.Int64N(1e6))
		x, y, n := a.Between(r, r), a.Between(s, s), 1+rng.IntN(7)
		power := big.NewRat(1, 1)
		for range n {
			power.Mul(power, s)
		}
		root := a.Root(a.Between(power, power), n)
		if !holds(a.Add(x, y), new(big.Rat).Add(r, s)) || !holds(a.Mul(x, y), new(big.Rat).Mul(r, s)) || !holds(a.Pow(y, n), power) ||
			!holds(a.Inverse(y), new(big.Rat).Inv(s)) || !holds(root, s) || holds(root, new(big.Rat).Mul(s, big.NewRat(1001, 1000))) || x.Sign() != r.Sign() {
			t.Fatalf("%v, %v, %d", r, s, n)
		}
	}
}
