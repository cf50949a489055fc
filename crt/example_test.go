package crt_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"testing"

	"github.com/geores/geores/crt"
)

// The harmonic numbers H(10) and H(40), computed modulo primes alone.
func Example() {
	harmonic := func(n int64, prime uint32) uint32 {
		p, sum := big.NewInt(int64(prime)), new(big.Int)
		for k := range n {
			sum.Add(sum, new(big.Int).ModInverse(big.NewInt(k+1), p))
		}
		return uint32(sum.Mod(sum, p).Uint64())
	}
	vector := crt.NewVector(2)
	for prime := range crt.Primes(1) {
		if err := vector.Add(prime, []uint32{harmonic(10, prime), harmonic(40, prime)}); err != nil || vector.Enough() {
			break
		}
	}
	numerators, denominator, err := vector.Fractions(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, numerator := range numerators {
		fmt.Println(new(big.Rat).SetFrac(numerator, denominator))
	}
	// Output:
	// 7381/2520
	// 2078178381193813/485721041551200
}

func TestRefusals(t *testing.T) {
	v := crt.NewVector(1)
	for prime, residues := range map[uint32][]uint32{0: {0}, 9: {1}, 7: {7}, 11: {1, 2}, 1<<32 - 5: {1}} {
		if v.Add(prime, residues) == nil {
			t.Errorf("%v passes modulo %d", residues, prime)
		}
	}
	if err := errors.Join(v.Add(2, []uint32{1}), v.Add(2, []uint32{0})); err != nil {
		t.Error(err)
	}
	if _, _, err := v.Fractions(t.Context()); !errors.Is(err, crt.ErrShort) {
		t.Errorf("one bit gives %v", err)
	}
}
