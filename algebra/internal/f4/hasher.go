package f4

import (
	"math"
	"math/rand/v2"
)

// A hasher gives monomials a linear hash, the sum of their exponents with a weight
// for each variable. It starts with an odd number times the powers of a radix r,
// where r^variables <= 2^64. Monomials of degree below r then have distinct hashes,
// and a table need not compare them. Higher degrees take random weights.
type hasher struct {
	*skeleton
	weights []uint64
	radix   int // 0 once the weights are random
	known   []hashedFamily
}

type hashedFamily struct {
	hashes []uint64 // of the support
	degree int      // the highest there
}

func newHasher(s *skeleton) *hasher {
	// The root is taken a little short, against rounding. Degrees that overflow
	// their field are left to the table, which must see them.
	root := math.Pow(2, 63.99/float64(s.variables))
	h := &hasher{skeleton: s, weights: make([]uint64, s.variables), radix: int(min(root, float64(s.full()/2)))}
	for v, weight := 0, uint64(golden); v < s.variables; v, weight = v+1, weight*uint64(h.radix) {
		h.weights[v] = weight
	}
	return h
}

// randomize takes the weights that serve every degree. Nothing but the speed depends on them.
func (h *hasher) randomize() {
	source := rand.NewPCG(golden, 0)
	for v := range h.weights {
		h.weights[v] = source.Uint64() | 1
	}
	h.radix, h.known = 0, nil
}

func (h *hasher) hash(m monomial) (hash uint64) {
	full := h.full()
	for v, s := range h.slots {
		hash += h.weights[v] * (m[s.word] >> (s.shift & 63) & full)
	}
	return hash
}

// serves prepares the hashes of a family, and reports whether the weights suit
// its products with a factor.
func (h *hasher) serves(family int32, factor monomial) bool {
	for int(family) >= len(h.known) {
		h.known = append(h.known, hashedFamily{})
	}
	known := &h.known[family]
	if known.hashes == nil {
		known.hashes = make([]uint64, h.size(family))
		for i := range known.hashes {
			m := h.at(h.families[family].support, i)
			known.hashes[i], known.degree = h.hash(m), max(known.degree, h.degree(m))
		}
	}
	return h.radix == 0 || known.degree+h.degree(factor) < h.radix
}
