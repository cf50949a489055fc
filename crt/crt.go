package crt

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
)

// ErrShort means that more primes are needed.
var ErrShort = crt.ErrShort

// Primes yields the primes between 2^29 and 2^30, in an order that depends on the seed alone.
func Primes(seed uint64) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		primes := crt.NewPrimes(seed, 2)
		for i := 0; primes.At(i) != 0; i++ {
			if !yield(primes.At(i)) {
				return
			}
		}
	}
}

// A Vector gathers the images of some fractions. It is not safe for concurrent use.
type Vector struct {
	length  int
	witness *crt.Witness
	images  []modular.Image
}

// NewVector returns a vector of so many fractions, of which nothing is known yet.
func NewVector(length int) *Vector { return &Vector{length: length, witness: crt.NewWitness(length)} }

// Add takes the fractions modulo a prime below 2^31, each in [0, prime). Of two
// images at one prime the first counts.
func (v *Vector) Add(prime uint32, residues []uint32) error {
	switch {
	case prime >= 1<<31 || !big.NewInt(int64(prime)).ProbablyPrime(0):
		return fmt.Errorf("%d is not a prime below 2^31", prime)
	case len(residues) != v.length:
		return fmt.Errorf("%d residues for a vector of length %d", len(residues), v.length)
	case slices.ContainsFunc(residues, func(r uint32) bool { return r >= prime }):
		return fmt.Errorf("a residue is not below the prime %d", prime)
	}
	image := modular.Image{Prime: prime, Exponent: 1, Digits: slices.Clone(residues)}
	v.images = append(v.images, image)
	return v.witness.Add(crt.SampleOf(image))
}

// Enough reports whether the images determine the fractions.
func (v *Vector) Enough() bool { return v.witness.Enough() }

// Fractions returns the numerators over a common positive denominator, or ErrShort.
func (v *Vector) Fractions(ctx context.Context) (numerators []*big.Int, denominator *big.Int, err error) {
	bound, enough := v.witness.Bound()
	if !enough {
		return nil, nil, ErrShort
	}
	r, err := crt.Reconstruct(ctx, v.images, bound, 0, v.length)
	if err != nil {
		return nil, nil, err
	}
	return r.Numerators, new(big.Int).Set(r.Denominator), nil
}
