package bigint

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/geores/geores/internal/arith/vec"
)

// A limbMatrix holds constants by rows, as limbs in some base, in the order
// in which vec.ExactProduct reads them.
type limbMatrix struct {
	rows   int
	panels []panel
}

// A panel is vec.ExactCols columns, without the zero rows at its top. That
// halves the work when the constants are increasing powers.
type panel struct {
	first int
	limbs []uint32
}

// addRow appends a constant. The matrix is to have total rows in the end.
func (m *limbMatrix) addRow(limbs []uint32, total int) {
	for len(m.panels)*vec.ExactCols < len(limbs) {
		m.panels = append(m.panels, panel{m.rows, make([]uint32, (total-m.rows)*vec.ExactCols)})
	}
	for j := 0; j < len(limbs); j += vec.ExactCols {
		p := m.panels[j/vec.ExactCols]
		copy(p.limbs[(m.rows-p.first)*vec.ExactCols:][:vec.ExactCols], limbs[j:])
	}
	m.rows++
}

// A block holds several vectors of weights, and the column sums of the
// combinations that they give. Each panel is read from memory once for a block.
type block struct {
	count, depth, stride int
	// weights is in tiles of vec.ExactRows interleaved vectors.
	weights []uint32
	sums    []uint64
}

var blocks = sync.Pool{New: func() any { return new(block) }}

// Batch is the number of integers that are best converted together.
const Batch = 64

// newBlock returns count vectors of depth zeros, to be put back in blocks.
func newBlock(count, depth int) *block {
	b := blocks.Get().(*block)
	b.count, b.depth = count, depth
	b.weights = resize(b.weights, b.tiles()*depth*vec.ExactRows)
	clear(b.weights)
	return b
}

func (b *block) tiles() int { return (b.count + vec.ExactRows - 1) / vec.ExactRows }

// vector returns the weights of vector i, which lie vec.ExactRows apart.
func (b *block) vector(i int) []uint32 {
	size := b.depth * vec.ExactRows
	return b.weights[i/vec.ExactRows*size:][:size][i%vec.ExactRows:]
}

func (b *block) columnSums(i int) []uint64 { return b.sums[i*b.stride:][:b.stride] }

// multiply finds the column sums of the first b.depth rows of m.
func (b *block) multiply(m *limbMatrix) {
	panels := m.panels
	for len(panels) > 0 && panels[len(panels)-1].first >= b.depth {
		panels = panels[:len(panels)-1]
	}
	b.stride = len(panels) * vec.ExactCols
	b.sums = resize(b.sums, b.tiles()*vec.ExactRows*b.stride)
	for j, p := range panels {
		for i := 0; i < b.count; i += vec.ExactRows {
			vec.ExactProduct(b.sums[i*b.stride+j*vec.ExactCols:], b.stride, b.vector(i)[p.first*vec.ExactRows:], p.limbs)
		}
	}
}

// A Table holds natural numbers for many linear combinations with word-size
// weights, which it computes together as one product of matrices.
type Table struct {
	matrix limbMatrix
	width  uint // bits in a limb
}

// NewTable keeps count constants, which next gives in turn. In any combination
// the sum of the weights must be at most mass, which is below 2^56.
func NewTable(count int, mass uint64, next func() *big.Int) *Table {
	// Then a column's sum and the carry into it are below mass * 2^width <= 2^64.
	t := &Table{width: uint(min(64-bits.Len64(mass), 32))}
	var limbs []uint32
	for range count {
		x := next()
		limbs = resize(limbs, (x.BitLen()+int(t.width)-1)/int(t.width))
		unpack(limbs, 1, x, t.width)
		t.matrix.addRow(limbs, count)
	}
	return t
}

// Combine sets each dst[i] to the sum over k of weights[k][first+i] times
// constant k. There may be fewer rows of weights than constants, but not none.
func (t *Table) Combine(dst []big.Int, weights [][]uint32, first int) {
	b := newBlock(len(dst), len(weights))
	defer blocks.Put(b)
	for k, row := range weights {
		row = row[first:][:len(dst)]
		at := k * vec.ExactRows
		for ; len(row) >= vec.ExactRows; at += b.depth * vec.ExactRows {
			tile := [vec.ExactRows]uint32(row)
			*(*[vec.ExactRows]uint32)(b.weights[at:]), row = tile, row[vec.ExactRows:]
		}
		if len(row) > 0 {
			copy(b.weights[at:], row)
		}
	}
	b.multiply(&t.matrix)
	for i := range dst {
		pack(&dst[i], b.columnSums(i), t.width)
	}
}

// unpack writes the limbs of |x|, of width <= 32 bits, at the given distance from each other.
func unpack(dst []uint32, distance int, x *big.Int, width uint) {
	words, mask := x.Bits(), uint64(1)<<width-1
	for at, size := uint(0), uint(x.BitLen()); at < size; at += width {
		i, shift := at/bits.UintSize, at%bits.UintSize
		limb := words[i] >> shift
		if i+1 < uint(len(words)) {
			limb |= words[i+1] << 1 << (bits.UintSize - 1 - shift)
		}
		dst[0] = uint32(uint64(limb) & mask)
		dst = dst[min(distance, len(dst)):]
	}
}

// pack sets z to the sum of sums[j] * 2^(j*width).
func pack(z *big.Int, sums []uint64, width uint) {
	const carryWords = 64/bits.UintSize + 2
	words, mask := resize(z.Bits(), len(sums)*int(width)/bits.UintSize+carryWords), uint64(1)<<width-1
	var carry uint64
	var word big.Word
	n, filled := 0, uint(0)
	for j := 0; j < len(sums) || carry != 0; j++ {
		if j < len(sums) {
			carry += sums[j]
		}
		limb := carry & mask
		carry >>= width & 63
		word |= big.Word(limb << (filled & 63))
		if filled += width; filled >= bits.UintSize {
			filled -= bits.UintSize
			words[n], word = word, big.Word(limb>>((width-filled)&63))
			n++
		}
	}
	words[n] = word
	z.SetBits(words[:n+1])
}
