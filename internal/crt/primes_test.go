package crt

import (
	"math/big"
	"math/bits"
	"testing"
)

func TestPrimesUseUpEachStep(t *testing.T) {
	const step, last = 1 << 24, 1 << 17
	want := make(map[uint32]bool)
	for p := int64(1<<29 + 1); p < 1<<30; p += last {
		if big.NewInt(p).ProbablyPrime(0) {
			want[uint32(p)] = true
		}
	}
	primes, twos := NewPrimes(7, step), 24
	if NewPrimes(7, step).At(100) != primes.At(100) || NewPrimes(8, step).At(100) == primes.At(100) {
		t.Error("the sequence is not a function of the seed")
	}
	for i := range len(want) {
		p := primes.At(i)
		if !want[p] || min(bits.TrailingZeros32(p-1), 24) > twos {
			t.Fatalf("term %d, %d, is repeated, late or not prime", i, p)
		}
		want[p], twos = false, min(bits.TrailingZeros32(p-1), 24)
	}
}

func TestPrimesAtExtremeSteps(t *testing.T) {
	for i, primes := range []*Primes{NewCheckPrimes(1), NewPrimes(1, 0), NewPrimes(1, 4), NewPrimes(1, 1<<31)} {
		seen, size := make(map[uint32]bool), 31-min(i, 1)
		for j := range 500 {
			p := primes.At(j)
			if seen[p] || bits.Len32(p) != size || !big.NewInt(int64(p)).ProbablyPrime(0) {
				t.Fatalf("sequence %d: term %d is %d", i, j, p)
			}
			seen[p] = true
		}
	}
}
