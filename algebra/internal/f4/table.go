package f4

import (
	"math/bits"
	"slices"
)

// A table numbers keys of a few words, as a rule monomials, in order of
// arrival. It uses open addressing.
type table struct {
	words int
	list  []uint64 // the keys, flat
	count int
	slots []uint32 // 1 + a number, or 0
	shift uint     // takes a hash to a slot
	seen  uint64   // the union of all the words, whose guards betray an overflow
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
	t := &table{words: words, key: make([]uint64, words)}
	t.resize(firstSlots)
	return t
}

// reset forgets the keys, and keeps about the room that they took.
func (t *table) reset() {
	size := max(firstSlots, sparsity<<bits.Len(uint(t.count)))
	t.list, t.count = t.list[:0], 0
	t.resize(size)
}

func (t *table) resize(size int) {
	t.slots = resize(t.slots, size)
	clear(t.slots)
	t.shift = uint(64 - bits.TrailingZeros(uint(size)))
	t.list = slices.Grow(t.list, (size/sparsity+1)*t.words-len(t.list))
	for i := range uint32(t.count) {
		t.slots[t.probe(t.at(i))] = i + 1
	}
}

func (t *table) at(number uint32) []uint64 { return t.list[int(number)*t.words:][:t.words] }

// mix adds a word to a hash, of which the high bits are good.
func mix(hash, word uint64) uint64 { return (hash + (word ^ word>>32)) * golden }

// probe returns the slot that holds the key, or else the one that should.
func (t *table) probe(key []uint64) int {
	var hash uint64
	for _, w := range key {
		hash = mix(hash, w)
	}
	for i := int(hash >> t.shift); ; i = (i + 1) & (len(t.slots) - 1) {
		if t.slots[i] == 0 || slices.Equal(key, t.at(t.slots[i]-1)) {
			return i
		}
	}
}

// add returns the number of the key, which it copies if it is new.
func (t *table) add(key []uint64) uint32 {
	i := t.probe(key)
	if t.slots[i] != 0 {
		return t.slots[i] - 1
	}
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

// addProducts stores the numbers of factor times each monomial of a flat list.
func (t *table) addProducts(numbers []uint32, factor monomial, list []uint64) {
	for n := 0; n < len(numbers); n++ {
		if t.words == leastWords {
			if n += t.findShortProducts(numbers[n:], factor[0], factor[1], list[n*leastWords:]); n == len(numbers) {
				return
			}
		}
		key, m := t.key[:len(factor)], list[n*len(factor):][:len(factor)]
		for i, w := range factor {
			key[i] = w + m[i]
		}
		numbers[n] = t.add(key)
	}
}

// findShortProducts is the inner loop for up to 15 variables. It stops at the
// first product that is new, and returns how many were not.
func (t *table) findShortProducts(numbers []uint32, high, low uint64, list []uint64) int {
	slots, keys, shift := t.slots, t.list, t.shift&63
	for n := range numbers {
		a, b := high+list[2*n], low+list[2*n+1]
		for i := int(mix(mix(0, a), b) >> shift); ; i = (i + 1) & (len(slots) - 1) {
			number := int(slots[i]) - 1
			if number < 0 {
				return n
			}
			if (keys[2*number+1]^b)|(keys[2*number]^a) == 0 {
				numbers[n] = uint32(number)
				break
			}
		}
	}
	return len(numbers)
}

// resize returns a slice of length n with any contents.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
