package f4

import (
	"errors"
	"math/bits"

	"github.com/geores/geores/internal/arith/mpoly"
)

// errOverflow asks for the computation to start again with wider fields.
var errOverflow = errors.New("a degree in the Groebner basis computation reaches 2^31")

// A monomial is a row of equal bit fields: the exponents, and the degree of
// each block of the order. The top bit of a field, its guard, is clear, so
// that a product is a sum of words and a division borrows from no neighbour.
type monomial = []uint64

// A packing lays out the fields in the sequence in which the order reads them.
type packing struct {
	order     mpoly.Order
	variables int
	width     uint // of a field: 8, 16 or 32 bits
	words     int
	slots     []slot // of the exponents
	blocks    []block
	exponents []uint64 // selects the exponent fields
	flip      []uint64 // selects the fields of which less is larger
	ones      uint64   // the lowest bit of each field
	guards    uint64
}

// A slot is the place of a field.
type slot struct {
	word  int32
	shift uint8
}

// A block is a range of variables whose degree has a field.
type block struct {
	degree slot
	fields []uint64 // selects the exponents
}

// narrowest is the width with which a computation starts, and widest the last.
const narrowest, widest = 8, 32

// leastWords pads short monomials, so that one inner loop serves them all.
const leastWords = 2

func newPacking(order mpoly.Order, variables int, width uint) *packing {
	cuts := []int{0, variables}
	if k := order.FirstBlock(variables); k > 0 && k < variables {
		cuts = []int{0, k, variables}
	}
	perWord := 64 / int(width)
	p := &packing{order: order, variables: variables, width: width, slots: make([]slot, variables)}
	p.words = max((variables+len(cuts)-1+perWord-1)/perWord, leastWords)
	p.ones = ^uint64(0) / p.full()
	p.guards = p.ones << (width - 1)
	p.exponents, p.flip = make([]uint64, p.words), make([]uint64, p.words)
	slotOf := func(i int) slot { return slot{int32(i / perWord), uint8(64 - int(width)*(i%perWord+1))} }
	for b := range len(cuts) - 1 {
		low, high := cuts[b], cuts[b+1]
		current := block{degree: slotOf(low + b), fields: make([]uint64, p.words)}
		if order == mpoly.Lex {
			current.degree = slotOf(variables)
		}
		for v := low; v < high; v++ {
			s := slotOf(v)
			if order != mpoly.Lex {
				s = slotOf(low + b + high - v)
				p.flip[s.word] |= p.full() << s.shift
			}
			p.slots[v] = s
			current.fields[s.word] |= p.full() << s.shift
			p.exponents[s.word] |= p.full() << s.shift
		}
		p.blocks = append(p.blocks, current)
	}
	return p
}

// full returns a field of ones.
func (p *packing) full() uint64 { return 1<<p.width - 1 }

// at returns monomial i of a flat list.
func (p *packing) at(list []uint64, i int) monomial { return list[i*p.words:][:p.words:p.words] }

// pack appends m to a flat list, unless its degree is too large.
func (p *packing) pack(list []uint64, m mpoly.Monomial) ([]uint64, error) {
	if m.Degree()>>(p.width-1) != 0 {
		return nil, errOverflow
	}
	list = append(list, make([]uint64, p.words)...)
	packed := list[len(list)-p.words:]
	for v, s := range p.slots {
		packed[s.word] |= uint64(m[v]) << s.shift
	}
	p.setDegrees(packed)
	return list, nil
}

// unpack returns the exponent vectors of a flat list.
func (p *packing) unpack(list []uint64) []mpoly.Monomial {
	result := make([]mpoly.Monomial, len(list)/p.words)
	flat := make([]uint32, len(result)*p.variables)
	for i := range result {
		m := p.at(list, i)
		result[i] = flat[i*p.variables:][:p.variables:p.variables]
		for v, s := range p.slots {
			result[i][v] = uint32(m[s.word] >> s.shift & p.full())
		}
	}
	return result
}

// setDegrees fills the degree fields, which are zero.
func (p *packing) setDegrees(m monomial) {
	for _, b := range p.blocks {
		var sums uint64
		for i, w := range m {
			sums += w & b.fields[i]
		}
		m[b.degree.word] |= sums * p.ones >> (64 - p.width) << b.degree.shift
	}
}

func (p *packing) degree(m monomial) int {
	degree := 0
	for _, b := range p.blocks {
		degree += int(m[b.degree.word] >> b.degree.shift & p.full())
	}
	return degree
}

func (p *packing) compare(a, b monomial) int {
	for i, w := range a {
		if w != b[i] {
			if w^p.flip[i] < b[i]^p.flip[i] {
				return -1
			}
			return 1
		}
	}
	return 0
}

func (p *packing) divides(a, b monomial) bool {
	b = b[:len(a)]
	for i, w := range a {
		if ((b[i]|p.guards)-w)&p.guards != p.guards {
			return false
		}
	}
	return true
}

// multiply sets dst = a*b and reports whether that fits.
func (p *packing) multiply(dst, a, b monomial) bool {
	var seen uint64
	for i := range dst {
		dst[i] = a[i] + b[i]
		seen |= dst[i]
	}
	return seen&p.guards == 0
}

// divide sets dst = a/b, where b divides a.
func divide(dst, a, b monomial) {
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}

// excess returns the fields of a - b, or zero where that is negative.
func (p *packing) excess(a, b uint64) uint64 {
	difference := (a | p.guards) - b
	keep := difference & p.guards
	return difference & (keep - keep>>(p.width-1))
}

// colon sets dst = a/gcd(a, b).
func (p *packing) colon(dst, a, b monomial) {
	for i := range dst {
		dst[i] = p.excess(a[i], b[i]) & p.exponents[i]
	}
	p.setDegrees(dst)
}

// isLCM reports whether m, which a and b divide, is their least common multiple.
func (p *packing) isLCM(m, a, b monomial) bool {
	for i, w := range m {
		if (w^(b[i]+p.excess(a[i], b[i])))&p.exponents[i] != 0 {
			return false
		}
	}
	return true
}

// sketch returns bits that say "this exponent is at least 1", "at least 2", and
// so on while there is room. If a divides b, b's sketch has all the bits of a's;
// if their sketches share no bit, they are coprime.
func (p *packing) sketch(m monomial) uint64 {
	var sketch uint64
	for turn, threshold := 0, p.ones; turn < int(p.width); threshold += p.ones {
		for i, w := range m {
			sketch |= bits.RotateLeft64(((w&p.exponents[i]|p.guards)-threshold)&p.guards, turn)
			turn++
		}
	}
	return sketch
}
