package formula

import (
	"maps"
	"math/big"
	"math/rand/v2"
	"testing"
)

func random(rng *rand.Rand) poly {
	a := poly{"\x03\x00\x00": big.NewInt(1 + rng.Int64N(3))}
	for range 1 + rng.IntN(5) {
		a.addTerm(string([]byte{byte(rng.IntN(3)), byte(rng.IntN(3)), byte(rng.IntN(3))}), big.NewInt(rng.Int64N(19)-9))
	}
	return a
}

func equal(a, b poly) bool {
	return maps.EqualFunc(a, b, func(c, d *big.Int) bool { return c.Cmp(d) == 0 })
}

func TestGCDHoldsThePlantedFactor(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		shared := random(rng)
		a, b := product(2, shared, random(rng)), product(-6, shared, random(rng))
		g := gcd(a, b)
		if g.over(product(2, shared)) == nil || !equal(product(1, g, a.over(g)), a) || !equal(product(1, g, b.over(g)), b) {
			t.Fatalf("gcd(%v, %v) = %v", a, b, g)
		}
		if shared.degree(0) > 0 && sum(a, constant(3, big.NewInt(1))).over(shared) != nil {
			t.Fatalf("%v divides 1", shared)
		}
	}
}

func TestSplitSquare(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 50 {
		twice, thrice := random(rng), random(rng)
		a := product(-12, twice, twice, thrice, thrice, thrice)
		square, rest := splitSquare(a)
		if !equal(product(1, square, square, rest), a) || square.over(product(2, twice, thrice)) == nil {
			t.Fatalf("%v is split into %v and %v", a, square, rest)
		}
	}
}
