package f4

import "math/bits"

// A sieve finds reducers. For each byte of a sketch and each value, it has the
// set of the active leads whose sketches ask for no more in that byte. The
// intersection of eight sets rules out 64 leads at a time.
type sieve struct {
	*skeleton
	sets []uint64
	size int // the words in a set
}

// fewLeads are quicker to try one by one than the sets are to make.
const fewLeads = 32

// prepare reads the active leads.
func (s *sieve) prepare() {
	if s.size = (len(s.active) + 63) / 64; len(s.active) <= fewLeads {
		return
	}
	s.sets = resize(s.sets, 8*256*s.size)
	clear(s.sets)
	for i, sketch := range s.sketches {
		for place := range 8 {
			s.set(sketch, place)[i/64] |= 1 << (i % 64)
		}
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

func (s *sieve) set(sketch uint64, place int) []uint64 {
	return s.sets[(256*place+int(uint8(sketch>>(8*place))))*s.size:][:s.size]
}

// reducer returns the first active element whose lead divides m, or noReducer. A
// low degree means a short tail and a large lead a small factor: of the rules
// tried, this one brings the fewest new columns.
func (s *sieve) reducer(m monomial) int32 {
	sketch := s.sketch(m)
	if len(s.active) <= fewLeads {
		for i, element := range s.active {
			if s.sketches[i]&^sketch == 0 && s.divides(s.lead(element), m) {
				return element
			}
		}
		return noReducer
	}
	a, b, c, d := s.set(sketch, 0), s.set(sketch, 1), s.set(sketch, 2), s.set(sketch, 3)
	e, f, g, h := s.set(sketch, 4), s.set(sketch, 5), s.set(sketch, 6), s.set(sketch, 7)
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
