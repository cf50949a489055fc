package roots

import (
	"math/big"
	"math/bits"
)

// taylorShift returns g(t+1). Its quadratic number of additions is most of the
// subdivision, so they are made in two's complement, four words of every
// coefficient at a time: one pass keeps its running sum in registers, and notes
// its carries for the next four words.
func taylorShift(g []big.Int) []big.Int {
	n, longest := len(g), 0
	for i := range g {
		longest = max(longest, g[i].BitLen())
	}
	words := wordFloor(longest+n) + 1 // with room for the sign
	words += -words & 3
	store, shifted := make([]big.Word, n*words), make([]big.Int, n)
	for i := range g {
		x := store[i*words:][:words]
		if copy(x, g[i].Bits()); g[i].Sign() < 0 {
			negate(x)
		}
	}
	column, carries := make([][4]big.Word, n), make([]uint8, n*(n-1)/2)
	for w := 0; w < words; w += 4 {
		for i := range column {
			column[i] = [4]big.Word(store[i*words+w:])
		}
		for first, rest := 0, carries; first < n-1; first, rest = first+1, rest[n-1-first:] {
			suffixSums(column[first:], rest)
		}
		for i := range column {
			*(*[4]big.Word)(store[i*words+w:]) = column[i]
		}
	}
	for i := range shifted {
		setSigned(&shifted[i], store[i*words:][:words:words])
	}
	return shifted
}

// suffixSums adds to each entry all those after it.
func suffixSums(column [][4]big.Word, carries []uint8) {
	last := len(column) - 1
	carries = carries[:last]
	a, b, c, d := uint(column[last][0]), uint(column[last][1]), uint(column[last][2]), uint(column[last][3])
	for k := last - 1; k >= 0; k-- {
		x, carry := &column[k], uint(carries[k])
		a, carry = bits.Add(a, uint(x[0]), carry)
		b, carry = bits.Add(b, uint(x[1]), carry)
		c, carry = bits.Add(c, uint(x[2]), carry)
		d, carry = bits.Add(d, uint(x[3]), carry)
		x[0], x[1], x[2], x[3], carries[k] = big.Word(a), big.Word(b), big.Word(c), big.Word(d), uint8(carry)
	}
}
