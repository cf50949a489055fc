// Package field is the arithmetic of a prime field chosen at run time.
// Elements are uint32 values in [0, P).
package field

import (
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/geores/geores/internal/arith/vec"
)

// A Field is the integers modulo a prime below 2^31. It is immutable.
type Field struct {
	P uint32
	// Vec does the same arithmetic on whole rows.
	Vec *vec.Modulus

	wordPowers [foldWords + 2]uint // powers of the base of big.Word
}

// foldWords is the number of words that FromBig takes at a time.
const foldWords = 4

// New returns the field of p elements; p must be a prime below 2^31.
func New(p uint32) *Field {
	f := &Field{P: p, Vec: vec.NewModulus(p)}
	base, power := f.Pow(f.Reduce(1<<16), bits.UintSize/16), uint32(1)
	for i := range f.wordPowers {
		f.wordPowers[i], power = uint(power), f.Mul(power, base)
	}
	return f
}

// Reduce returns x modulo P.
func (f *Field) Reduce(x uint64) uint32 { return f.Vec.Reduce(x) }

// Add returns a + b.
func (f *Field) Add(a, b uint32) uint32 { return min(a+b, a+b-f.P) }

// Sub returns a - b.
func (f *Field) Sub(a, b uint32) uint32 { return min(a-b, a-b+f.P) }

// Neg returns -a.
func (f *Field) Neg(a uint32) uint32 { return f.Sub(0, a) }

// Mul returns a * b.
func (f *Field) Mul(a, b uint32) uint32 { return f.Vec.Reduce(uint64(a) * uint64(b)) }

// Pow returns a^e, where 0^0 is 1.
func (f *Field) Pow(a uint32, e uint64) uint32 {
	power := uint32(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = f.Mul(power, a)
		}
		a = f.Mul(a, a)
	}
	return power
}

// Inv returns 1/a. It panics if a is 0.
func (f *Field) Inv(a uint32) uint32 {
	if a == 0 {
		panic("field: division by zero")
	}
	// r = u*a and s = v*a modulo P.
	r, s := f.P, a
	u, v := int64(0), int64(1)
	for s > 1 {
		u, v = v, u-int64(r/s)*v
		r, s = s, r%s
	}
	if v < 0 {
		v += int64(f.P)
	}
	return uint32(v)
}

// InvAll sets dst[i] = 1/a[i] with one inversion, or reports false if some
// a[i] is 0. The slices must not overlap.
func (f *Field) InvAll(dst, a []uint32) bool {
	product := uint32(1)
	for i, x := range a {
		dst[i], product = product, f.Mul(product, x)
	}
	if product == 0 {
		return false
	}
	inverse := f.Inv(product)
	for i := len(a) - 1; i >= 0; i-- {
		dst[i], inverse = f.Mul(dst[i], inverse), f.Mul(inverse, a[i])
	}
	return true
}

// FromInt returns x modulo P.
func (f *Field) FromInt(x int64) uint32 {
	if x < 0 {
		return f.Neg(f.Reduce(-uint64(x)))
	}
	return f.Reduce(uint64(x))
}

// FromBig returns x modulo P.
func (f *Field) FromBig(x *big.Int) uint32 {
	words := x.Bits()
	var r uint
	if bits.UintSize == 64 && len(words) > 2*foldWords {
		r, words = f.fold(words)
	}
	for i := len(words) - 1; i >= 0; i-- {
		_, r = bits.Div(r, uint(words[i]), uint(f.P))
	}
	if x.Sign() < 0 {
		return f.Neg(uint32(r))
	}
	return uint32(r)
}

// fold reduces all but the lowest few 64-bit words, which it returns, with
// independent products in place of a chain of divisions.
func (f *Field) fold(words []big.Word) (r uint, rest []big.Word) {
	var high, low uint // high stays below 2^34
	add := func(h, l, x, power uint) (uint, uint) {
		productHigh, productLow := bits.Mul(x, power)
		l, carry := bits.Add(l, productLow, 0)
		h, _ = bits.Add(h, productHigh, carry)
		return h, l
	}
	for ; len(words) >= foldWords; words = words[:len(words)-foldWords] {
		top := (*[foldWords]big.Word)(words[len(words)-foldWords:])
		h, l := add(0, uint(top[0]), uint(top[1]), f.wordPowers[1])
		h, l = add(h, l, uint(top[2]), f.wordPowers[2])
		h, l = add(h, l, uint(top[3]), f.wordPowers[3])
		h, l = add(h, l, low, f.wordPowers[4])
		high, low = add(h, l, high, f.wordPowers[5])
	}
	return bits.Rem(high, low, uint(f.P)), words
}

// FromRat returns x modulo P, or false if P divides its denominator.
func (f *Field) FromRat(x *big.Rat) (uint32, bool) {
	if x.IsInt() {
		return f.FromBig(x.Num()), true
	}
	denominator := f.FromBig(x.Denom())
	if denominator == 0 {
		return 0, false
	}
	return f.Mul(f.FromBig(x.Num()), f.Inv(denominator)), true
}

// Random returns a uniformly random element.
func (f *Field) Random(rng *rand.Rand) uint32 { return rng.Uint32N(f.P) }

// RandomVector returns n uniformly random elements.
func (f *Field) RandomVector(rng *rand.Rand, n int) []uint32 {
	v := make([]uint32, n)
	for i := range v {
		v[i] = f.Random(rng)
	}
	return v
}
