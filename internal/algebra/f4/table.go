package f4

import (
	"math/bits"
	"slices"
)

// A table numbers monomials in order of arrival. It uses open addressing, and
// is at most half full.
type table struct {
	*packing
	list  []uint64 // the monomials, flat
	count int
	slots []uint32 // 1 + a number, or 0
	shift uint     // takes a hash to a slot
	seen  uint64   // the union of all the words, whose guards betray an overflow
}

const (
	firstSlots = 64
	golden     = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
)

func newTable(p *packing) *table {
	t := &table{packing: p}
	t.resize(firstSlots)
	return t
}

// reset forgets the monomials, and keeps about the room that they took.
func (t *table) reset() {
	size := max(firstSlots, 2<<bits.Len(uint(t.count)))
	t.list, t.count = t.list[:0], 0
	t.resize(size)
}

func (t *table) resize(size int) {
	t.slots = slices.Grow(t.slots[:0], size)[:size]
	clear(t.slots)
	t.shift = uint(64 - bits.TrailingZeros(uint(size)))
	for i := range t.count {
		t.slots[t.probe(t.monomial(uint32(i)))] = uint32(i + 1)
	}
}

func (t *table) monomial(number uint32) monomial { return t.at(t.list, int(number)) }

func (t *table) overflowed() bool { return t.seen&t.guards != 0 }

func mix(hash, word uint64) uint64 {
	high, low := bits.Mul64(hash+word, golden)
	return high ^ low
}

// probe returns the slot that holds m, or else the one that should.
func (t *table) probe(m monomial) int {
	var hash uint64
	for _, w := range m {
		hash = mix(hash, w)
	}
	for i := int(hash * golden >> t.shift); ; i = (i + 1) & (len(t.slots) - 1) {
		if t.slots[i] == 0 || slices.Equal(m, t.monomial(t.slots[i]-1)) {
			return i
		}
	}
}

// find returns the number of m, if it has one.
func (t *table) find(m monomial) (uint32, bool) {
	entry := t.slots[t.probe(m)]
	return entry - 1, entry != 0
}

// add returns the number of m, which it copies if it is new.
func (t *table) add(m monomial) uint32 {
	i := t.probe(m)
	if t.slots[i] != 0 {
		return t.slots[i] - 1
	}
	for _, w := range m {
		t.seen |= w
	}
	t.list = append(t.list, m...)
	t.count++
	t.slots[i] = uint32(t.count)
	if 2*t.count > len(t.slots) {
		t.resize(4 * len(t.slots))
	}
	return uint32(t.count - 1)
}

// addProducts stores the numbers of factor times each monomial of a flat list.
func (t *table) addProducts(numbers []uint32, factor monomial, list []uint64, scratch monomial) {
	scratch = scratch[:len(factor)]
	for n := range numbers {
		m := list[n*len(factor):][:len(factor)]
		var hash uint64
		for i, w := range factor {
			scratch[i] = w + m[i]
			hash = mix(hash, w+m[i])
		}
		// Most products are known, and found in the first slot.
		if entry := t.slots[hash*golden>>(t.shift&63)]; entry != 0 && slices.Equal(scratch, t.list[int(entry-1)*len(factor):][:len(factor)]) {
			numbers[n] = entry - 1
		} else {
			numbers[n] = t.add(scratch)
		}
	}
}

// sorted returns the monomials in decreasing order, and the place of each.
func (t *table) sorted() (list []uint64, rank []uint32) {
	numbers := make([]uint32, t.count)
	for i := range numbers {
		numbers[i] = uint32(i)
	}
	list, rank = t.sort(numbers), make([]uint32, t.count)
	for place, number := range numbers {
		rank[number] = uint32(place)
	}
	return list, rank
}

// sort arranges numbers by decreasing monomial, and returns those monomials.
func (t *table) sort(numbers []uint32) []uint64 {
	slices.SortFunc(numbers, func(x, y uint32) int { return t.compare(t.monomial(y), t.monomial(x)) })
	list := make([]uint64, 0, len(numbers)*t.words)
	for _, number := range numbers {
		list = append(list, t.monomial(number)...)
	}
	return list
}
