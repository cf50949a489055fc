package vec

// Twiddles is a table of factors for butterflies, modulo an odd prime below
// 2^30. Entry k splits a block into blocks 2k and 2k+1 of the next level.
type Twiddles struct {
	factors, companions []uint32
}

// NewTwiddles prepares a table of the given factors.
func (m *Modulus) NewTwiddles(factors []uint32) Twiddles {
	// The wide kernels load a whole register for the last few entries.
	n := len(factors)
	t := Twiddles{make([]uint32, n, n+Tile), make([]uint32, n, n+Tile)}
	copy(t.factors, factors)
	m.Scale(t.companions, factors, m.words[wordR1])
	for i, c := range t.companions {
		t.companions[i] = -c * m.words[wordInverse]
	}
	return t
}

// cachedBlock is the length at which a block and its twiddles fit the first
// cache, so that the order of the butterflies stops mattering.
const cachedBlock = 2048

// Split applies every level of butterflies (x, y) -> (x + wy, x - wy) to a,
// which is block k and has a power of two as its length. The entries may be
// anything below 4P, as they are between levels (Harvey); the results are
// reduced.
func (m *Modulus) Split(a []uint32, t Twiddles, k int) {
	n, words := len(a), m.wordsFor(len(a)/2)
	lanes := int(words[wordLanes])
	switch {
	case lanes == 0 || n < 2*lanes:
		m.splitGeneric(a, t, k)
	case n > cachedBlock:
		splitLevelWide(words, &a[0], &t.factors[k], &t.companions[k], n/2, 1)
		m.Split(a[:n/2], t, 2*k)
		m.Split(a[n/2:], t, 2*k+1)
	default:
		_ = t.factors[(k+1)*n/2-1]
		blocks := 1
		for half := n / 2; half > lanes; half, blocks = half/2, 2*blocks {
			splitLevelWide(words, &a[0], &t.factors[k*blocks], &t.companions[k*blocks], half, blocks)
		}
		splitLeavesWide(words, &a[0], &t.factors[0], &t.companions[0], k*blocks, blocks)
	}
}

// Merge applies the butterflies (x, y) -> (x + y, w(x - y)), last level first.
// With the inverse twiddles it undoes Split but for a factor len(a). Entries
// and results are below 2P.
func (m *Modulus) Merge(a []uint32, t Twiddles, k int) {
	n, words := len(a), m.wordsFor(len(a)/2)
	lanes := int(words[wordLanes])
	switch {
	case lanes == 0 || n < 2*lanes:
		m.mergeGeneric(a, t, k)
	case n > cachedBlock:
		m.Merge(a[:n/2], t, 2*k)
		m.Merge(a[n/2:], t, 2*k+1)
		mergeLevelWide(words, &a[0], &t.factors[k], &t.companions[k], n/2, 1)
	default:
		_ = t.factors[(k+1)*n/2-1]
		blocks := n / (2 * lanes)
		mergeLeavesWide(words, &a[0], &t.factors[0], &t.companions[0], k*blocks, blocks)
		for half := 2 * lanes; half < n; half *= 2 {
			blocks /= 2
			mergeLevelWide(words, &a[0], &t.factors[k*blocks], &t.companions[k*blocks], half, blocks)
		}
	}
}

// shoup returns a number below 2p that is congruent to x * factor.
func shoup(x, factor, companion, p uint32) uint32 {
	return x*factor - uint32(uint64(x)*uint64(companion)>>32)*p
}

func (m *Modulus) splitGeneric(a []uint32, t Twiddles, k int) {
	p := m.P
	for half, blocks := len(a)/2, 1; half > 0; half, blocks = half/2, 2*blocks {
		for block := range blocks {
			factor, companion := t.factors[k*blocks+block], t.companions[k*blocks+block]
			xs, ys := a[2*block*half:][:half], a[(2*block+1)*half:][:half]
			for i, x := range xs {
				x = min(x, x-2*p)
				y := shoup(ys[i], factor, companion, p)
				xs[i], ys[i] = x+y, x-y+2*p
			}
		}
	}
	for i, x := range a {
		x = min(x, x-2*p)
		a[i] = min(x, x-p)
	}
}

func (m *Modulus) mergeGeneric(a []uint32, t Twiddles, k int) {
	p := m.P
	for half, blocks := 1, len(a)/2; blocks > 0; half, blocks = 2*half, blocks/2 {
		for block := range blocks {
			factor, companion := t.factors[k*blocks+block], t.companions[k*blocks+block]
			xs, ys := a[2*block*half:][:half], a[(2*block+1)*half:][:half]
			for i, x := range xs {
				y := ys[i]
				xs[i], ys[i] = min(x+y, x+y-2*p), shoup(x-y+2*p, factor, companion, p)
			}
		}
	}
}
