package crt

import (
	"cmp"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job/modular"
)

// A Range is consecutive coefficients of a section, from index Start on.
type Range struct {
	Start       int
	Numerators  []*big.Int
	Denominator *big.Int // positive
}

// Residues returns the coefficients modulo a prime, or modular.ErrUnlucky if
// it divides the denominator.
func (r Range) Residues(prime uint32) ([]uint32, error) {
	denominator := residue(r.Denominator, prime)
	if denominator == 0 {
		return nil, fmt.Errorf("%d divides the denominator: %w", prime, modular.ErrUnlucky)
	}
	f := field.New(prime)
	residues := make([]uint32, len(r.Numerators))
	for i, n := range r.Numerators {
		residues[i] = residue(n, prime)
	}
	f.Vec.Scale(residues, residues, f.Inv(denominator))
	return residues, nil
}

// residue returns x modulo p, in [0, p), for p below 2^31.
func residue(x *big.Int, p uint32) uint32 {
	// Horner's rule on a value of two words, with no division in the loop.
	radix := bits.Rem(1, 0, uint(p))
	square := uint(uint64(radix) * uint64(radix) % uint64(p))
	var high, low uint // high <= 2p
	for _, word := range slices.Backward(x.Bits()) {
		h1, l1 := bits.Mul(low, radix)
		h2, l2 := bits.Mul(high, square)
		sum, c1 := bits.Add(l1, l2, 0)
		h1, _ = bits.Add(h1, h2, c1)
		low, c1 = bits.Add(sum, uint(word), 0)
		high, _ = bits.Add(h1, 0, c1)
	}
	r := uint32(bits.Rem(high, low, uint(p)))
	if x.Sign() < 0 && r != 0 {
		return p - r
	}
	return r
}

// Join returns the groups of a section, given ranges that cover it once, in
// any order. The result shares integers with the ranges and changes none.
func Join(section modular.Section, ranges []Range) ([]modular.Fractions, error) {
	ranges = slices.SortedFunc(slices.Values(ranges), func(a, b Range) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(len(a.Numerators), len(b.Numerators)))
	})
	common, covered := big.NewInt(1), 0
	for _, r := range ranges {
		if r.Start != covered {
			return nil, fmt.Errorf("a range starts at coefficient %d instead of %d", r.Start, covered)
		}
		covered += len(r.Numerators)
		if r.Denominator.Cmp(common) != 0 {
			shared := bigint.GCD(new(big.Int), common, r.Denominator)
			bigint.Mul(common, common.Quo(common, shared), r.Denominator)
		}
	}
	if covered != section.Len() {
		return nil, fmt.Errorf("the ranges hold %d coefficients instead of %d", covered, section.Len())
	}
	numerators := make([]*big.Int, 0, covered)
	for _, r := range ranges {
		numerators = append(numerators, r.Numerators...)
		if r.Denominator.Cmp(common) != 0 {
			factor := new(big.Int).Quo(common, r.Denominator)
			for i, n := range r.Numerators {
				numerators[r.Start+i] = bigint.Mul(new(big.Int), n, factor)
			}
		}
	}
	groups := make([]modular.Fractions, len(section.Groups))
	for i, length := range section.Groups {
		groups[i] = modular.Fractions{Numerators: numerators[:length:length], Denominator: new(big.Int).Set(common)}
		numerators = numerators[length:]
	}
	return groups, nil
}
