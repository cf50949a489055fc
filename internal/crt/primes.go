// Package crt turns images modulo prime powers into fractions: it chooses the
// primes, tells when there are enough bits (Witness), and
// reconstructs the coefficients (Reconstruct, Join).
package crt

import (
	"math/bits"
	"math/rand/v2"
	"sync"

	"github.com/geores/geores/internal/arith/field"
)

// Primes is a sequence of distinct primes that depends only on the arguments
// of its constructor. It is safe for concurrent use.
type Primes struct {
	mu    sync.Mutex
	rng   *rand.PCG
	found []uint32
	floor uint32 // the primes lie in (floor, 2*floor)
	// The current candidates are floor + first + step*t, with t in the order of a keyed permutation.
	first, step, tried uint32
	key                uint64
}

// NewPrimes returns the primes for images. They lie in (2^29, 2^30). First come
// those that are 1 modulo step, a power of two, in a random order; then those
// that are 1 modulo step/2, and so on.
func NewPrimes(seed uint64, step uint32) *Primes { return newPrimes(seed, 1<<29, step) }

// NewCheckPrimes returns random primes in (2^30, 2^31), for second surveys and
// confirmations. None of them is among those of NewPrimes.
func NewCheckPrimes(seed uint64) *Primes { return newPrimes(seed, 1<<30, 2) }

func newPrimes(seed uint64, floor, step uint32) *Primes {
	rng := rand.NewPCG(seed, uint64(floor))
	step = 1 << bits.Len32(min(max(step, 2), floor)-1)
	return &Primes{rng: rng, floor: floor, first: 1, step: step, key: rng.Uint64()}
}

// At returns the prime of the given index, counted from zero. Past the end of
// the sequence, which has over 26 million terms, it returns zero.
func (s *Primes) At(index int) uint32 {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.found) <= index {
		if s.tried == s.floor/s.step && !s.nextClass() {
			return 0
		}
		candidate := s.floor + s.first + s.step*permute(s.tried, s.floor/s.step, s.key)
		s.tried++
		if field.IsPrime(candidate) {
			s.found = append(s.found, candidate)
		}
	}
	return s.found[index]
}

// nextClass moves to the candidates p with one factor 2 fewer in p-1.
func (s *Primes) nextClass() bool {
	if s.first > 1 {
		s.step /= 2
	}
	if s.step <= 2 {
		s.step, s.first, s.tried = 2, 1, s.floor/2
		return false
	}
	s.first, s.tried, s.key = 1+s.step/2, 0, s.rng.Uint64()
	return true
}

// permute is a bijection of [0, size), for a power of two.
func permute(t, size uint32, key uint64) uint32 {
	for range 3 {
		t = (t*(uint32(key)|1) + uint32(key>>32)) & (size - 1)
		t ^= t >> (bits.Len32(size)/2 + 1)
		key = bits.RotateLeft64(key, 21)
	}
	return t
}
