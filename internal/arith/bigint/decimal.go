package bigint

import (
	"bytes"
	"encoding/binary"
	"math/big"
	"math/bits"
	"strings"
	"sync"

	"github.com/geores/geores/internal/arith/vec"
)

// An integer is cut by divisions into chunks below 10^chunkDigits. A chunk's
// binary limbs are the weights of powers of two, kept in base 10^15.
const (
	groupDigits = 15
	group       = 1_000_000_000_000_000
	// From maxDepth limbs on, a division saves more products than it costs.
	maxDepth    = 1536
	chunkDigits = 1600 * groupDigits
	chunkBits   = 79726 // 2^chunkBits <= 10^chunkDigits < 2^(chunkBits+1), within maxDepth limbs
)

// tabulated is the longest table of powers so far.
var tabulated struct {
	sync.Mutex
	powers *limbMatrix
}

// powersOfTwo returns at least the first count powers of 2^vec.WideBits.
func powersOfTwo(count int) *limbMatrix {
	tabulated.Lock()
	defer tabulated.Unlock()
	if m := tabulated.powers; m != nil && m.rows >= count {
		return m
	}
	count = min(count+count/4, maxDepth)
	m, power := new(limbMatrix), []uint64{1}
	for range count {
		m.addRow(power, count)
		var carry uint64
		for j, g := range power {
			carry, power[j] = divideSum(carry, g)
		}
		for ; carry > 0; carry /= group {
			power = append(power, carry%group)
		}
	}
	tabulated.powers = m
	return m
}

// divideSum divides low + high * 2^vec.WideBits by a group. The quotient must fit a word.
func divideSum(low, high uint64) (quotient, remainder uint64) {
	low, carry := bits.Add64(low, high<<vec.WideBits, 0)
	return bits.Div64(high>>(64-vec.WideBits)+carry, low, group)
}

// A powerOfTen is 10^(chunkDigits << level).
type powerOfTen struct {
	once    sync.Once
	factor  *Factor
	divisor *Divisor
}

var powersOfTen [bits.UintSize]powerOfTen

func tenTo(level int) *powerOfTen {
	p := &powersOfTen[level]
	p.once.Do(func() {
		value := new(big.Int)
		if level == 0 {
			value.Exp(big.NewInt(10), big.NewInt(chunkDigits), nil)
		} else {
			root := tenTo(level - 1).factor.value
			Mul(value, root, root)
		}
		p.factor, p.divisor = NewFactor(value), NewDivisor(value)
	})
	return p
}

// Decimals spells the integers. It is quickest for a Batch or more of like size.
func Decimals(xs []*big.Int) [][]byte {
	size := 0
	for _, x := range xs {
		size += x.BitLen()/3 + 2
	}
	p := printer{text: make([]byte, 0, size), chunks: make([]chunk, 0, Batch)}
	for _, x := range xs {
		p.cut(chunk{value: x, negative: x.Sign() < 0})
	}
	p.flush()
	texts := make([][]byte, len(xs))
	for i, end := len(xs)-1, len(p.text); i >= 0; i, end = i-1, p.starts[i] {
		texts[i] = p.text[p.starts[i]:end:end]
	}
	return texts
}

// A chunk is a run of digits, those of the magnitude of its value.
type chunk struct {
	value    *big.Int
	width    int // with leading zeros; 0 for the first chunk of an integer, which has none
	negative bool
}

type printer struct {
	text   []byte
	starts []int // of each integer in text
	chunks []chunk
	digits []byte // scratch
}

// cut halves c until it is short enough for the tables.
func (p *printer) cut(c chunk) {
	if c.value.BitLen() <= maxDepth*vec.WideBits && c.width <= chunkDigits {
		if p.chunks = append(p.chunks, c); len(p.chunks) == Batch {
			p.flush()
		}
		return
	}
	level := bits.Len(uint(c.width/chunkDigits)) - 2
	if c.width == 0 {
		// The highest power that leaves a nonzero quotient, as 10^chunkDigits < 2^(chunkBits+1).
		level = bits.Len(uint((c.value.BitLen()-1)/(chunkBits+1))) - 1
	}
	low := chunk{width: chunkDigits << level}
	c.value, low.value = tenTo(level).divisor.QuoRem(new(big.Int), new(big.Int), c.value)
	c.width /= 2
	p.cut(c)
	p.cut(low)
}

func (p *printer) flush() {
	depth := 1
	for _, c := range p.chunks {
		depth = max(depth, (c.value.BitLen()+vec.WideBits-1)/vec.WideBits)
	}
	b := newBlock(len(p.chunks), depth)
	defer blocks.Put(b)
	for i, c := range p.chunks {
		weights := b.vector(i)
		b.limbs = appendWide(b.limbs[:0], c.value)
		for k, limb := range b.limbs {
			vec.PutWide(weights[k*tileRow:], limb)
		}
	}
	b.multiply(powersOfTwo(depth))
	for i, c := range p.chunks {
		if c.width == 0 {
			p.starts = append(p.starts, len(p.text))
		}
		if c.negative {
			p.text = append(p.text, '-')
		}
		p.appendSums(b.columnSums(i), c.width)
	}
	p.chunks = p.chunks[:0]
}

// appendSums appends the sum of the column sums, which belong a group apart, padded
// with zeros to width. A column's low part and the carry into it are below 2^63 each.
func (p *printer) appendSums(sums []vec.WideSums, width int) {
	const carryGroups = 2
	p.digits = resize(p.digits, 1+(len(sums)*vec.WideCols+carryGroups)*groupDigits)
	end := len(p.digits)
	var carry, g uint64
	spell := func() { // with a leading zero, which the next group replaces
		digits := p.digits[end-1-groupDigits : end]
		binary.LittleEndian.PutUint64(digits, eightDigits(uint32(g/1e8)))
		binary.LittleEndian.PutUint64(digits[8:], eightDigits(uint32(g%1e8)))
		end -= groupDigits
	}
	for j := range sums {
		for k := range vec.WideCols {
			carry, g = divideSum(sums[j].Low[k]+carry, sums[j].High[k])
			spell()
		}
	}
	for range carryGroups {
		carry, g = divideSum(carry, 0)
		spell()
	}
	digits := bytes.TrimLeft(p.digits, "0")
	for range max(width, 1) - len(digits) {
		p.text = append(p.text, '0')
	}
	p.text = append(p.text, digits...)
}

// eightDigits returns the characters of x < 10^8, first in the lowest byte. It
// halves all fields of the word at once: 10486/2^20 and 103/2^10 divide by 100
// and by 10 exactly in their ranges.
func eightDigits(x uint32) uint64 {
	fours := uint64(x/1e4) | uint64(x%1e4)<<32
	hundreds := fours * 10486 >> 20 & 0x7f_0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f_000f_000f_000f
	return tens | (twos-10*tens)<<8 | 0x30303030_30303030
}

// ParseDecimal reads an optional sign and one or more decimal digits.
func ParseDecimal(text string) (*big.Int, bool) {
	digits, negative := strings.CutPrefix(text, "-")
	if !negative {
		digits = strings.TrimPrefix(text, "+")
	}
	if digits == "" || strings.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' }) {
		return nil, false
	}
	z := parseDigits(digits)
	if negative {
		z.Neg(z)
	}
	return z, true
}

func parseDigits(digits string) *big.Int {
	if len(digits) <= chunkDigits {
		z, _ := new(big.Int).SetString(digits, 10)
		return z
	}
	level := bits.Len(uint((len(digits)-1)/chunkDigits)) - 1
	middle := len(digits) - chunkDigits<<level
	z := parseDigits(digits[:middle])
	return z.Add(tenTo(level).factor.Mul(z, z), parseDigits(digits[middle:]))
}
