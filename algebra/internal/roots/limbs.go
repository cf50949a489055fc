package roots

import (
	"math/big"
	"math/bits"

	"github.com/geores/geores/internal/arith/vec"
)

// Numbers of a few words spend their time in math/big's bookkeeping. So the long
// loops keep them as limbs, many side by side, for vec.SumLimbProducts. A unit
// is then a power of the limb, and known by its exponent.

// truncationBits bounds the error of one such sum, in its unit. It leaves out at
// most vec.MaxLimbTerms < 2^9 products up to 2^54 from limb -1, and less from the
// lower ones.
const truncationBits = 9 + 54 - vec.LimbBits

// limbFloor returns the number of whole limbs in that many bits, rounded down.
func limbFloor(bits int) int {
	if bits < 0 {
		bits -= vec.LimbBits - 1
	}
	return bits / vec.LimbBits
}

// limbsAbove returns the first limb that a number below 2^bits does not need.
func limbsAbove(bits int) int { return limbFloor(bits+1) + 1 }

// addLimbs adds so many balanced limbs of x/2^bit to every stride-th entry of dst.
// A limb takes its bits as a signed number, plus the bit below them (Booth), so
// it does not depend on where the list starts. That errs by at most half a unit.
func addLimbs(dst []int32, stride, count int, x *big.Int, bit int) {
	const spare = 32 - vec.LimbBits
	words, sign := x.Bits(), int32(x.Sign())
	word := func(i int) big.Word {
		if uint(i) < uint(len(words)) {
			return words[i]
		}
		return 0
	}
	for k := range count {
		at := bit - 1 + k*vec.LimbBits
		i, shift := wordFloor(at), uint(at)%bits.UintSize
		window := int32(word(i)>>shift | word(i+1)<<1<<(bits.UintSize-1-shift))
		dst[k*stride] += sign * (window>>1<<spare>>spare + window&1)
	}
}

// setLimbs sets z to the integer whose limbs are every stride-th entry of limbs.
func setLimbs(z *big.Int, limbs []int32, stride, count int) *big.Int {
	words := append(z.Bits()[:0], make([]big.Word, wordFloor((count+1)*vec.LimbBits)+2)...)
	var carry int32
	for k := 0; k*vec.LimbBits < (len(words)-1)*bits.UintSize; k++ {
		if k < count {
			carry += limbs[k*stride]
		}
		limb, i, shift := big.Word(carry&(1<<vec.LimbBits-1)), wordFloor(k*vec.LimbBits), uint(k*vec.LimbBits)%bits.UintSize
		words[i] |= limb << shift
		words[i+1] |= limb >> 1 >> (bits.UintSize - 1 - shift)
		carry >>= vec.LimbBits
	}
	return setSigned(z, words[:len(words)-1])
}

// setSigned sets z to a number in two's complement, and takes its words over.
func setSigned(z *big.Int, words []big.Word) *big.Int {
	if words[len(words)-1]>>(bits.UintSize-1) == 0 {
		return z.SetBits(words)
	}
	negate(words)
	return z.Neg(z.SetBits(words))
}

func negate(x []big.Word) {
	borrow := uint(0)
	for i, w := range x {
		var difference uint
		difference, borrow = bits.Sub(0, uint(w), borrow)
		x[i] = big.Word(difference)
	}
}

// A multiplier is an exact number, by its limbs from that of the given unit up.
type multiplier struct {
	limbs []int32
	unit  int
}

func newMultiplier(m *big.Int, exp int) multiplier {
	unit := limbFloor(exp)
	limbs := make([]int32, limbsAbove(exp+m.BitLen())-unit)
	addLimbs(limbs, 1, len(limbs), m, unit*vec.LimbBits-exp)
	if last := len(limbs) - 1; limbs[last] == 0 {
		limbs = limbs[:last]
	}
	return multiplier{limbs, unit}
}

// A column is numbers side by side, with a common unit.
type column struct {
	rows        []int32
	limbs, unit int
}

// times returns the product of a column and a multiplier, as a term of a sum in the given unit.
func (c *column) times(w multiplier, unit int) vec.LimbProduct {
	return vec.LimbProduct{Rows: c.rows, Limbs: c.limbs, Weights: w.limbs, Shift: unit - c.unit - w.unit}
}

// reset makes room for the limbs from unit up to end, and leaves their contents to chance.
func (c *column) reset(unit, end, stride int) {
	c.limbs, c.unit = max(end-unit, 1), unit
	if len(c.rows) < c.limbs*stride {
		c.rows = append(c.rows[:0], make([]int32, (c.limbs+8)*stride)...)
	}
}
