package bigint

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/geores/geores/internal/arith/vec"
)

const (
	wideMask = 1<<vec.WideBits - 1
	// A wide limb takes two entries, so these are the entries of one row of a
	// tile of weights, and of a panel.
	tileRow, panelRow = 2 * vec.WideRows, 2 * vec.WideCols
)

// A limbMatrix holds constants by rows, as wide limbs in some base, in the order
// in which vec.WideProduct reads them.
type limbMatrix struct {
	rows   int
	panels []panel
}

// A panel is vec.WideCols columns, without the zero rows at its top. That
// halves the work when the constants are increasing powers.
type panel struct {
	first int
	limbs []uint32
}

// addRow appends a constant. The matrix is to have total rows in the end.
func (m *limbMatrix) addRow(limbs []uint64, total int) {
	for len(m.panels)*vec.WideCols < len(limbs) {
		m.panels = append(m.panels, panel{m.rows, make([]uint32, (total-m.rows)*panelRow)})
	}
	for j := 0; j < len(limbs); j += vec.WideCols {
		p := &m.panels[j/vec.WideCols]
		row := p.limbs[(m.rows-p.first)*panelRow:][:panelRow]
		for k, limb := range limbs[j:min(j+vec.WideCols, len(limbs))] {
			vec.PutWide(row[2*k:], limb)
		}
	}
	m.rows++
}

// A block holds several vectors of weights, and the column sums of the
// combinations that they give. Each panel is read from memory once for a block.
type block struct {
	count, depth, stride int
	// weights is in tiles of vec.WideRows interleaved vectors.
	weights []uint32
	sums    []vec.WideSums
	limbs   []uint64 // scratch
}

var blocks = sync.Pool{New: func() any { return new(block) }}

// Batch is the number of integers that are best converted together.
const Batch = 64

// newBlock returns count vectors of depth zeros, to be put back in blocks.
func newBlock(count, depth int) *block {
	b := blocks.Get().(*block)
	b.count, b.depth = count, depth
	b.weights = resize(b.weights, b.tiles()*depth*tileRow)
	clear(b.weights)
	return b
}

func (b *block) tiles() int { return (b.count + vec.WideRows - 1) / vec.WideRows }

// vector returns the weights of vector i, which lie tileRow apart.
func (b *block) vector(i int) []uint32 {
	size := b.depth * tileRow
	return b.weights[i/vec.WideRows*size:][:size][i%vec.WideRows*2:]
}

func (b *block) columnSums(i int) []vec.WideSums { return b.sums[i*b.stride:][:b.stride] }

// multiply finds the column sums of the first b.depth rows of m.
func (b *block) multiply(m *limbMatrix) {
	panels := m.panels
	for len(panels) > 0 && panels[len(panels)-1].first >= b.depth {
		panels = panels[:len(panels)-1]
	}
	b.stride = len(panels)
	b.sums = resize(b.sums, b.tiles()*vec.WideRows*b.stride)
	for j, p := range panels {
		for i := 0; i < b.count; i += vec.WideRows {
			vec.WideProduct(b.sums[i*b.stride+j:], b.stride, b.vector(i)[p.first*tileRow:], p.limbs)
		}
	}
}

// RunDigits digits of 30 bits fill three wide limbs.
const RunDigits = 5

// MaxTableDigits is the most that a Table takes, in runs of any length: no digit
// needs more than one limb.
const MaxTableDigits = vec.MaxWideDepth

// A Run is up to RunDigits consecutive digits, each below a radix that is below
// 2^31. They make a number, which is multiplied by a constant.
type Run struct {
	Constant *big.Int
	radices  []uint32
	// The number is the sum of the digits times their places, of two words each.
	places [RunDigits][2]uint64
	limbs  int
}

// PositionalRun returns that many digits in the base p, lowest first, and the
// power of p that bounds their number.
func PositionalRun(p uint32, digits int) (run Run, modulus *big.Int) {
	return newRun(slices.Repeat([]uint32{p}, digits), func(i, k int) bool { return k < i })
}

// CofactorRun returns digits that are each multiplied by the other primes, and
// the product of all of those.
func CofactorRun(primes []uint32) (run Run, modulus *big.Int) {
	return newRun(primes, func(i, k int) bool { return k != i })
}

// newRun makes the place of digit i the product of the radices k that it takes.
func newRun(radices []uint32, takes func(i, k int) bool) (run Run, modulus *big.Int) {
	run, modulus = Run{radices: radices}, big.NewInt(1)
	for i, radix := range radices {
		low, high := uint64(1), uint64(0)
		for k, factor := range radices {
			if takes(i, k) {
				carry, product := bits.Mul64(low, uint64(factor))
				low, high = product, high*uint64(factor)+carry
			}
		}
		run.places[i] = [2]uint64{low, high}
		modulus.Mul(modulus, big.NewInt(int64(radix)))
	}
	// Each digit times its place is below the modulus.
	run.limbs = (modulus.BitLen() + bits.Len(uint(len(radices)-1)) + vec.WideBits - 1) / vec.WideBits
	return run, modulus
}

// A Table holds natural numbers for many linear forms in digits, which it computes
// together as one product of matrices.
type Table struct {
	matrix limbMatrix
	runs   []Run
}

// NewTable takes over some runs, with their constants set.
func NewTable(runs []Run) *Table {
	t, total := &Table{runs: runs}, 0
	for _, run := range runs {
		total += run.limbs
	}
	var limbs []uint64
	for i, run := range runs {
		limbs = appendWide(append(limbs[:0], make([]uint64, run.limbs-1)...), run.Constant)
		for k := run.limbs - 1; k >= 0; k-- {
			t.matrix.addRow(limbs[k:], total)
		}
		runs[i].Constant = nil
	}
	return t
}

// Combine sets each dst[i] to the sum over the runs of their numbers times their
// constants, where digit k is digits[k][first+i]. The last digits may be missing,
// but not all.
func (t *Table) Combine(dst []big.Int, digits [][]uint32, first int) {
	runs, depth := t.runs[:0], 0
	for taken := 0; taken < len(digits); {
		runs = t.runs[:len(runs)+1]
		taken, depth = taken+len(runs[len(runs)-1].radices), depth+runs[len(runs)-1].limbs
	}
	b := newBlock(len(dst), depth)
	defer blocks.Put(b)
	row := 0
	for r := range runs {
		count := min(len(runs[r].radices), len(digits))
		runs[r].put(b, row, digits[:count], first)
		row, digits = row+runs[r].limbs, digits[count:]
	}
	b.multiply(&t.matrix)
	for i := range dst {
		pack(&dst[i], b.columnSums(i))
	}
}

// put writes the numbers of a run as the weights of a block, from a row on.
func (r *Run) put(b *block, row int, digits [][]uint32, first int) {
	const w = vec.WideBits
	for i := range b.count {
		var x0, x1, x2 uint64
		for k, digit := range digits {
			d := uint64(digit[first+i])
			h0, l0 := bits.Mul64(d, r.places[k][0])
			h1, l1 := bits.Mul64(d, r.places[k][1])
			var c0, c1 uint64
			x0, c0 = bits.Add64(x0, l0, 0)
			l1, c1 = bits.Add64(l1, h0, c0)
			x1, c0 = bits.Add64(x1, l1, 0)
			x2 += h1 + c0 + c1
		}
		weights := b.vector(i)[row*tileRow:]
		for k := range r.limbs {
			vec.PutWide(weights[k*tileRow:], x0&wideMask)
			x0, x1, x2 = x0>>w|x1<<(64-w), x1>>w|x2<<(64-w), x2>>w
		}
	}
}

// appendWide appends the wide limbs of |x|.
func appendWide(limbs []uint64, x *big.Int) []uint64 {
	var limb uint64
	start, filled := len(limbs), uint(0)
	for _, word := range x.Bits() {
		rest, left := uint64(word), uint(bits.UintSize)
		for filled+left >= vec.WideBits {
			taken := vec.WideBits - filled
			limbs = append(limbs, (limb|rest<<(filled&63))&wideMask)
			limb, filled, rest, left = 0, 0, rest>>(taken&63), left-taken
		}
		limb, filled = limb|rest<<(filled&63), filled+left
	}
	return append(limbs, limb)[:start+(x.BitLen()+vec.WideBits-1)/vec.WideBits]
}

// pack sets z to the sum of the column sums, which belong a wide limb apart.
func pack(z *big.Int, sums []vec.WideSums) {
	const perWord = 64 / bits.UintSize
	words := resize(z.Bits(), ((len(sums)+1)*vec.WideCols*vec.WideBits/64+1)*perWord)
	var carry, word uint64
	n, filled := 0, uint(0)
	for j := 0; j <= len(sums); j++ {
		s := &noSums // to empty the carry
		if j < len(sums) {
			s = &sums[j]
		}
		for k := range vec.WideCols {
			limb := (s.Low[k] + carry) & wideMask
			carry = (s.Low[k]+carry)>>vec.WideBits + s.High[k]
			word |= limb << (filled & 63)
			if filled += vec.WideBits; filled >= 64 {
				words[n+perWord-1] = big.Word(word >> 32)
				words[n], n, filled = big.Word(word), n+perWord, filled-64
				word = limb >> ((vec.WideBits - filled) & 63)
			}
		}
	}
	z.SetBits(words[:n])
}

var noSums vec.WideSums
