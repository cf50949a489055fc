package roots

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/geores/geores/internal/arith/vec"
)

var shiftSpaces = sync.Pool{New: func() any { return new([]uint64) }}

// taylorShift returns g(t+1), by Horner's rule. Its quadratic number of additions
// are made by vec.Pascal, in two's complement.
func taylorShift(g []big.Int) []big.Int {
	n, longest := len(g), 0
	for i := range g {
		longest = max(longest, g[i].BitLen())
	}
	// The sums have under n more bits, and a sign.
	limbsFor := func(n int) int { return (longest+n)/vec.CarryBits + 1 }
	limbs := (limbsFor(n) + vec.CarryTile - 1) &^ (vec.CarryTile - 1)
	size := 1 + limbs
	space := shiftSpaces.Get().(*[]uint64)
	defer shiftSpaces.Put(space)
	*space = append((*space)[:0], make([]uint64, (vec.PascalSteps+n)*size)...)
	store := *space
	constants, sums := store[:vec.PascalSteps*size], store[vec.PascalSteps*size:]
	for first := (n - 1) / vec.PascalSteps * vec.PascalSteps; first >= 0; first -= vec.PascalSteps {
		for i := first; i < min(first+vec.PascalSteps, n); i++ {
			spread(constants[(first+vec.PascalSteps-1-i)*size+1:][:limbs], &g[i])
		}
		vec.Pascal(sums[:(n-first)*size], constants, limbs)
	}
	words := wordFloor(longest+n) + 1
	shifted, room := make([]big.Int, n), make([]big.Word, n*words)
	for i := range shifted {
		setSigned(&shifted[i], gather(room[i*words:][:words:words], sums[i*size+1:][:limbsFor(n)]))
	}
	return shifted
}

const carryMask = 1<<vec.CarryBits - 1

// spread writes x as limbs in two's complement.
func spread(limbs []uint64, x *big.Int) {
	words, sign, carry := x.Bits(), int64(x.Sign()), int64(0)
	for k := range limbs {
		var window uint64
		for at := k * vec.CarryBits; at < (k+1)*vec.CarryBits && at/bits.UintSize < len(words); at = at | (bits.UintSize - 1) + 1 {
			window |= uint64(words[at/bits.UintSize]>>(at%bits.UintSize)) << (at - k*vec.CarryBits)
		}
		carry += sign * int64(window&carryMask)
		limbs[k], carry = uint64(carry)&carryMask, carry>>vec.CarryBits
	}
}

// gather carries limbs in two's complement, and fills words with the result.
func gather(words []big.Word, limbs []uint64) []big.Word {
	var carry, limb uint64
	for k := 0; k*vec.CarryBits < len(words)*bits.UintSize; k++ {
		if k < len(limbs) {
			carry += limbs[k]
			limb, carry = carry&carryMask, carry>>vec.CarryBits
		} else {
			limb = -(limb >> (vec.CarryBits - 1)) & carryMask // the sign
		}
		for at := k * vec.CarryBits; at < (k+1)*vec.CarryBits && at/bits.UintSize < len(words); at = at | (bits.UintSize - 1) + 1 {
			words[at/bits.UintSize] |= big.Word(limb>>(at-k*vec.CarryBits)) << (at % bits.UintSize)
		}
	}
	return words
}
