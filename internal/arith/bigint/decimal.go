package bigint

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/geores/geores/internal/arith/vec"
)

// An integer is cut by divisions into chunks below 10^chunkDigits. A chunk's
// binary limbs are the weights of powers of two, kept in base 10^9.
const (
	groupDigits = 9
	group       = 1_000_000_000
	// A column adds up to 2^11 limbs times a group, which fits 64 bits with its carry.
	decimalWidth = 23
	maxDepthLog  = 11
	chunkDigits  = 1568 * groupDigits // 46,880 bits, within 2^11 limbs
	chunkBits    = 46879              // 2^chunkBits <= 10^chunkDigits
)

// powersOfTwo[k] has the first 2^k powers of 2^decimalWidth. Each is built when first needed.
var powersOfTwo = func() (tables [maxDepthLog + 1]func() *limbMatrix) {
	for k := range tables {
		tables[k] = sync.OnceValue(func() *limbMatrix { return tabulatePowers(1 << k) })
	}
	return tables
}()

func tabulatePowers(count int) *limbMatrix {
	m, power := new(limbMatrix), []uint32{1}
	for range count {
		m.addRow(power, count)
		var carry uint32 // a group and a carry stay below 2*group, so carries go no further
		for j, g := range power {
			shifted := uint64(g) << decimalWidth
			power[j], carry = uint32(shifted%group)+carry, uint32(shifted/group)
			if power[j] >= group {
				power[j], carry = power[j]-group, carry+1
			}
		}
		if carry > 0 {
			power = append(power, carry)
		}
	}
	return m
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
}

// cut halves c until it is short enough for the tables.
func (p *printer) cut(c chunk) {
	if c.value.BitLen() <= decimalWidth<<maxDepthLog && c.width <= chunkDigits {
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
		depth = max(depth, (c.value.BitLen()+decimalWidth-1)/decimalWidth)
	}
	b := newBlock(len(p.chunks), depth)
	defer blocks.Put(b)
	for i, c := range p.chunks {
		unpack(b.vector(i), vec.ExactRows, c.value, decimalWidth)
	}
	b.multiply(powersOfTwo[bits.Len(uint(depth-1))]())
	for i, c := range p.chunks {
		if c.width == 0 {
			p.starts = append(p.starts, len(p.text))
		}
		if c.negative {
			p.text = append(p.text, '-')
		}
		p.text = appendSums(p.text, b.columnSums(i), c.width)
	}
	p.chunks = p.chunks[:0]
}

// appendSums appends the sum of sums[j] * group^j, padded with zeros to width. It overwrites sums.
func appendSums(text []byte, sums []uint64, width int) []byte {
	var carry uint64
	for j, sum := range sums {
		carry += sum
		sums[j], carry = carry%group, carry/group
	}
	for carry == 0 && len(sums) > 0 {
		carry, sums = sums[len(sums)-1], sums[:len(sums)-1]
	}
	var buffer [20]byte
	top := strconv.AppendUint(buffer[:0], carry, 10)
	for range width - len(top) - len(sums)*groupDigits {
		text = append(text, '0')
	}
	text = append(text, top...)
	end := len(text) + len(sums)*groupDigits
	text = slices.Grow(text, len(sums)*groupDigits)[:end]
	for j, g := range sums {
		digits := text[end-(j+1)*groupDigits:][:groupDigits]
		digits[0] = '0' + byte(uint32(g)/1e8)
		binary.LittleEndian.PutUint64(digits[1:], eightDigits(uint32(g)%1e8))
	}
	return text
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
