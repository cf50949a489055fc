package f4

import (
	"math/bits"
	"slices"
)

// A table numbers keys of a few words, as a rule monomials, in order of
// arrival. It uses open addressing. Its user either leaves the hashes to add,
// or gives all of them.
type table struct {
	words  int
	list   []uint64 // the keys, flat
	count  int
	slots  []uint32 // 1 + a number, or 0
	hashes []uint64 // for each value of a slot
	shift  uint     // takes a hash to a slot
	seen   uint64   // the union of all the words, whose guards betray an overflow
	// exact says that distinct keys have distinct hashes.
	exact bool
	key   []uint64 // scratch space
}

const (
	firstSlots = 64
	// sparsity is the least number of slots for each key. A second probe is a
	// mispredicted branch, which costs more than the room.
	sparsity = 4
	golden   = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
)

func newTable(words int) *table {
	t := &table{words: words, key: make([]uint64, words), hashes: []uint64{0}}
	t.resize(firstSlots)
	return t
}

// reset forgets the keys, and keeps about the room that they took.
func (t *table) reset() {
	size := max(firstSlots, sparsity<<bits.Len(uint(t.count)))
	t.list, t.hashes, t.count = t.list[:0], t.hashes[:1], 0
	t.resize(size)
}

func (t *table) resize(size int) {
	t.slots = resize(t.slots, size)
	clear(t.slots)
	t.shift = uint(64 - bits.TrailingZeros(uint(size)))
	for number, hash := range t.hashes[1:] {
		i := int(hash >> t.shift)
		for t.slots[i] != 0 {
			i = (i + 1) & (size - 1)
		}
		t.slots[i] = uint32(number + 1)
	}
}

func (t *table) at(number uint32) []uint64 { return t.list[int(number)*t.words:][:t.words] }

// mix adds a word to a hash, of which the high bits are good.
func mix(hash, word uint64) uint64 { return (hash + (word ^ word>>32)) * golden }

// add returns the number of the key, which it copies if it is new.
func (t *table) add(key []uint64) uint32 {
	var hash uint64
	for _, w := range key {
		hash = mix(hash, w)
	}
	return t.addHashed(key, hash)
}

func (t *table) addHashed(key []uint64, hash uint64) uint32 {
	i := int(hash >> (t.shift & 63))
	for ; t.slots[i] != 0; i = (i + 1) & (len(t.slots) - 1) {
		if slot := t.slots[i]; t.hashes[slot] == hash && (t.exact || slices.Equal(key, t.at(slot-1))) {
			return slot - 1
		}
	}
	t.list, t.hashes = reserve(t.list, len(key)), push(t.hashes, hash)
	for _, w := range key {
		t.seen |= w
		t.list = append(t.list, w)
	}
	t.count++
	t.slots[i] = uint32(t.count)
	if sparsity*t.count > len(t.slots) {
		t.resize(2 * len(t.slots))
	}
	return uint32(t.count - 1)
}

// A productList is a factor times a flat list of monomials, under a linear hash:
// that of a product is the sum of those of its factors.
type productList struct {
	factor     monomial
	factorHash uint64
	list       []uint64
	hashes     []uint64
	numbers    []uint32 // the result
}

// absent stands for the number of a key that has not been found.
const absent = ^uint32(0)

// findProducts stores the numbers of the products that lie in their first slots,
// and absent for the others. It only reads the table.
func (t *table) findProducts(p *productList) {
	t.findHashes(p.numbers, p.factorHash, p.hashes)
	if t.exact {
		return
	}
	for n, number := range p.numbers {
		if number == absent {
			continue
		}
		key, m, differs := t.at(number), p.list[n*t.words:][:t.words], uint64(0)
		for i, w := range p.factor[:t.words] {
			differs |= key[i] ^ (w + m[i])
		}
		if differs != 0 {
			p.numbers[n] = absent
		}
	}
}

// findHashes is the inner loop of the symbolic step. It has no branch to
// mispredict while its loads are under way. Inlined, it would run out of registers.
//
//go:noinline
func (t *table) findHashes(numbers []uint32, summand uint64, hashes []uint64) {
	slots, known, shift := t.slots, t.hashes, t.shift&63
	for n, hash := range hashes[:len(numbers)] {
		hash += summand
		slot := slots[hash>>shift]
		number := slot - 1
		if known[slot] != hash {
			number = absent
		}
		numbers[n] = number
	}
}

// addProducts completes the numbers that findProducts has left absent.
func (t *table) addProducts(p *productList) {
	for n, number := range p.numbers {
		if number != absent {
			continue
		}
		key := t.key
		for i, w := range p.list[n*len(key):][:len(key)] {
			key[i] = p.factor[i] + w
		}
		p.numbers[n] = t.addHashed(key, p.factorHash+p.hashes[n])
	}
}
