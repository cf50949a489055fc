// Package vec holds the vector kernels: arithmetic on whole rows of residues
// modulo a prime below 2^31 that is chosen at run time.
//
// Each kernel has a wide form, generated for AVX2, AVX-512 and NEON by the
// program in _gen, and a twin in plain Go. The twin finishes what is left of a
// row, serves every other processor, and is the oracle of the tests.
//
// Residues lie in [0, P) unless a kernel says that it takes loose ones, which
// only have to be below the larger of P and 2^30. A destination may be one of
// the sources, but may not overlap one otherwise.
package vec

import "math/bits"

//go:generate go run -C _gen . ..

// Indices of the constants that the wide kernels read; _gen has the same list.
const (
	wordLanes   = iota // residues in a register: 8, 16, or 0 for plain Go
	wordP              // the prime
	wordInverse        // 1/P modulo 2^32
	wordR1             // 2^32 modulo P
	wordR2             // 2^64 modulo P
	wordCeiling        // the high half of a sum of products is kept below this multiple of P
	wordBurst          // products that such a sum can take before it is cut back
	wordCount   = 8
)

// narrowLanes is the number of residues in a register of AVX2, or in two of NEON.
const narrowLanes = 8

// A Modulus is a prime with the constants that the kernels need. It is
// immutable.
type Modulus struct {
	P          uint32
	reciprocal uint64 // floor((2^64 - 1) / P)
	carry      uint64 // 2^64 modulo P
	words      [wordCount]uint32
	narrow     [wordCount]uint32 // words, but for registers of at most narrowLanes
}

// NewModulus prepares the prime p, which must be below 2^31.
func NewModulus(p uint32) *Modulus { return newModulus(p, machineLanes) }

func newModulus(p uint32, lanes int) *Modulus {
	if p < 2 || p >= 1<<31 {
		panic("vec: modulus out of range")
	}
	m := &Modulus{P: p, reciprocal: ^uint64(0) / uint64(p), carry: (^uint64(0)%uint64(p) + 1) % uint64(p)}
	if p == 2 {
		return m // Montgomery's reduction needs an odd modulus
	}
	inverse := p // right to 3 bits, which each step doubles
	for range 4 {
		inverse *= 2 - p*inverse
	}
	r1 := m.Reduce(1 << 32)
	ceiling, burst := 2*p, burstBelow(2*p, p)
	if lower := burstBelow(p, p); lower > burst {
		ceiling, burst = p, lower
	}
	m.words = [wordCount]uint32{
		wordLanes: uint32(lanes), wordP: p, wordInverse: inverse,
		wordR1: r1, wordR2: uint32(m.carry), wordCeiling: ceiling, wordBurst: burst,
	}
	m.narrow = m.words
	m.narrow[wordLanes] = uint32(min(lanes, narrowLanes))
	return m
}

// burstBelow returns how many products a sum whose high half is below the ceiling
// can take, and stay below both twice that and 2^64. With the ceiling 2p that is
// 8 up to 2^30, and falls from there; with the ceiling p it is never below 2.
func burstBelow(ceiling, p uint32) uint32 {
	return uint32(uint64(min(ceiling, -ceiling)) << 32 / (uint64(p) * uint64(max(p, 1<<30))))
}

// Reduce returns x modulo P, by Barrett's method.
func (m *Modulus) Reduce(x uint64) uint32 {
	quotient, _ := bits.Mul64(x, m.reciprocal)
	r := uint32(x) - uint32(quotient)*m.P // the quotient is at most 1 short
	return min(r, r-m.P)
}

func (m *Modulus) product(a, b uint32) uint32 { return m.Reduce(uint64(a) * uint64(b)) }

// companion returns floor(c * 2^32 / P), with which Shoup's method multiplies
// by the residue c. P must be odd.
func (m *Modulus) companion(c uint32) uint32 {
	return -m.Reduce(uint64(c)<<32) * m.words[wordInverse]
}

// A wideSum is an exact sum of products.
type wideSum struct{ high, low uint64 }

func (s wideSum) add(a, b uint32) wideSum {
	low, carry := bits.Add64(s.low, uint64(a)*uint64(b), 0)
	return wideSum{s.high + carry, low}
}

func (m *Modulus) reduceSum(s wideSum) uint32 {
	// high counts products, so it is far below 2^32.
	upper := m.Reduce(s.high<<32 | s.low>>32)
	return m.Reduce(uint64(upper)<<32 | s.low&(1<<32-1))
}

// lanes returns the number of residues in a register, or 0 without wide kernels.
func (m *Modulus) lanes() int { return int(m.words[wordLanes]) }

// whole returns how many of n residues fill whole registers.
func (m *Modulus) whole(n int) int { return n & -m.lanes() }

// wordsFor picks narrow registers if n residues would not fill a wide one.
func (m *Modulus) wordsFor(n int) *[wordCount]uint32 {
	if n < m.lanes() {
		return &m.narrow
	}
	return &m.words
}
