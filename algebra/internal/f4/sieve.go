package f4

import (
	"math/bits"
	"slices"
)

// A sieve finds reducers. It gives a monomial a key of 8 bytes: its exponents up to
// 255 if there are no more than 8, and else its sketch. For each byte and each value
// it has the set of the active leads whose keys ask for no more there. The
// intersection of eight sets rules out 64 leads at a time.
type sieve struct {
	*skeleton
	sets []uint64
	size int // the words in a set
}

// fewLeads are quicker to try one by one than the sets are to make.
const fewLeads = 32

const keyBytes = 8

// prepare reads the active leads.
func (s *sieve) prepare() {
	if s.size = (len(s.active) + 63) / 64; len(s.active) <= fewLeads {
		return
	}
	s.sets = resize(s.sets, keyBytes*256*s.size)
	clear(s.sets)
	for i, e := range s.active {
		for key, place := s.key(s.lead(e)), 0; place < keyBytes; place++ {
			s.set(key, place)[i/64] |= 1 << (i % 64)
		}
	}
	if s.variables <= keyBytes { // each set gains that of the value before
		for sets := range slices.Chunk(s.sets, 256*s.size) {
			for i := s.size; i < len(sets); i++ {
				sets[i] |= sets[i-s.size]
			}
		}
		return
	}
	// Each set gains those of the values that have one bit less.
	for stride := s.size; stride < 256*s.size; stride *= 2 {
		for low := 0; low < len(s.sets); low += 2 * stride {
			with := s.sets[low+stride:][:stride]
			for i, without := range s.sets[low:][:stride] {
				with[i] |= without
			}
		}
	}
}

func (s *sieve) key(m monomial) (key uint64) {
	if s.variables > keyBytes {
		return s.sketch(m)
	}
	for _, slot := range s.slots {
		key = key<<8 | min(m[slot.word]>>(slot.shift&63)&s.full(), 255)
	}
	return key
}

func (s *sieve) set(key uint64, place int) []uint64 {
	return s.sets[(256*place+int(uint8(key>>(8*place))))*s.size:][:s.size]
}

// reducer returns the first active element whose lead divides m, or noReducer. A
// low degree means a short tail and a large lead a small factor: of the rules
// tried, this one brings the fewest new columns.
func (s *sieve) reducer(m monomial) int32 {
	if len(s.active) <= fewLeads {
		sketch := s.sketch(m)
		for i, element := range s.active {
			if s.sketches[i]&^sketch == 0 && s.divides(s.lead(element), m) {
				return element
			}
		}
		return noReducer
	}
	key := s.key(m)
	a, b, c, d := s.set(key, 0), s.set(key, 1), s.set(key, 2), s.set(key, 3)
	e, f, g, h := s.set(key, 4), s.set(key, 5), s.set(key, 6), s.set(key, 7)
	for w := range a {
		for likely := a[w] & b[w] & c[w] & d[w] & e[w] & f[w] & g[w] & h[w]; likely != 0; likely &= likely - 1 {
			if element := s.active[64*w+bits.TrailingZeros64(likely)]; s.divides(s.lead(element), m) {
				return element
			}
		}
	}
	return noReducer
}

const noReducer = -1
