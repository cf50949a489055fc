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
const cachedBlock = 4096

// OneRow returns a as a block.
func OneRow(a []uint32) Block { return Block{a, 1, len(a), len(a)} }

// Split applies every level of butterflies (x, y) -> (x + wy, x - wy) to each
// row of a, which is block k and has a power of two as its length. The entries
// may be anything below 4P, as they are between levels (Harvey); the results are
// reduced. Short rows are much quicker together than one by one.
func (m *Modulus) Split(a Block, t Twiddles, k int) {
	n, words := a.Cols, m.wordsFor(a.Cols/2)
	lanes := int(words[wordLanes])
	switch {
	case lanes == 0 || n < 2*lanes:
		for i := range a.Rows {
			m.splitGeneric(a.Row(i), t, k)
		}
	case a.Rows > 1 && a.Rows*n > cachedBlock:
		m.Split(a.Sub(0, 0, a.Rows/2, n), t, k)
		m.Split(a.Sub(a.Rows/2, 0, a.Rows-a.Rows/2, n), t, k)
	case a.Rows == 0:
	case n > cachedBlock:
		splitLevelWide(words, &a.Row(0)[0], &t.factors[k], &t.companions[k], n/2, 1, 1, 0)
		m.Split(OneRow(a.Data[:n/2]), t, 2*k)
		m.Split(OneRow(a.Data[n/2:n]), t, 2*k+1)
	default:
		_, _ = t.factors[(k+1)*n/2-1], a.Row(a.Rows-1)
		blocks := 1
		for half := n / 2; half > lanes; half, blocks = half/2, 2*blocks {
			splitLevelWide(words, &a.Data[0], &t.factors[k*blocks], &t.companions[k*blocks], half, blocks, a.Rows, a.Stride)
		}
		splitLeavesWide(words, &a.Data[0], &t.factors[0], &t.companions[0], k*blocks, blocks, a.Rows, a.Stride)
	}
}

// Merge applies the butterflies (x, y) -> (x + y, w(x - y)), last level first.
// With the inverse twiddles it undoes Split but for a factor a.Cols. Entries
// and results are below 2P.
func (m *Modulus) Merge(a Block, t Twiddles, k int) {
	n, words := a.Cols, m.wordsFor(a.Cols/2)
	lanes := int(words[wordLanes])
	switch {
	case lanes == 0 || n < 2*lanes:
		for i := range a.Rows {
			m.mergeGeneric(a.Row(i), t, k)
		}
	case a.Rows > 1 && a.Rows*n > cachedBlock:
		m.Merge(a.Sub(0, 0, a.Rows/2, n), t, k)
		m.Merge(a.Sub(a.Rows/2, 0, a.Rows-a.Rows/2, n), t, k)
	case a.Rows == 0:
	case n > cachedBlock:
		m.Merge(OneRow(a.Data[:n/2]), t, 2*k)
		m.Merge(OneRow(a.Data[n/2:n]), t, 2*k+1)
		mergeLevelWide(words, &a.Data[0], &t.factors[k], &t.companions[k], n/2, 1, 1, 0)
	default:
		_, _ = t.factors[(k+1)*n/2-1], a.Row(a.Rows-1)
		blocks := n / (2 * lanes)
		mergeLeavesWide(words, &a.Data[0], &t.factors[0], &t.companions[0], k*blocks, blocks, a.Rows, a.Stride)
		for half := 2 * lanes; half < n; half *= 2 {
			blocks /= 2
			mergeLevelWide(words, &a.Data[0], &t.factors[k*blocks], &t.companions[k*blocks], half, blocks, a.Rows, a.Stride)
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
