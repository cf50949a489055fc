// Package bigint gives math/big's integers the products, quotients, greatest
// common divisors and decimal conversions whose cost is nearly linear. All of
// it is safe for concurrent use, and a result may be one of the operands.
package bigint

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/geores/geores/internal/arith/ntt"
)

const (
	// Transforms beat Karatsuba's method when both operands have this many
	// bits, and sooner if one of them is transformed already.
	transformBits     = 8000
	keptTransformBits = 6000
	// limbBits is the size of the coefficients that are transformed. Their
	// convolutions stay below 2^(2*limbBits) * ntt.TripleLen < 2^ntt.TripleBits.
	limbBits = 32
	// maxFactorBits is the longest factor that leaves half a transform to the other.
	maxFactorBits = limbBits * ntt.TripleLen / 2
)

// Mul sets z to x*y and returns z.
func Mul(z, x, y *big.Int) *big.Int {
	if len(x.Bits()) < len(y.Bits()) { // BitLen would cost as much as a short product
		x, y = y, x
	}
	if len(y.Bits())*bits.UintSize < transformBits {
		return z.Mul(x, y)
	}
	return multiply(z, x, y, nil)
}

// Product returns x*y as a new integer.
func Product(x, y *big.Int) *big.Int { return Mul(new(big.Int), x, y) }

// A Factor is an integer that keeps its transforms for many products.
type Factor struct {
	value   *big.Int
	spectra spectra
}

// A spectrum is a transform modulo each of the three primes.
type spectrum [3][]uint32

// spectra holds a spectrum for each length, by its logarithm.
type spectra [24]atomic.Pointer[spectrum]

// NewFactor keeps y, which must not change afterwards.
func NewFactor(y *big.Int) *Factor { return &Factor{value: y} }

// Mul sets z to x times the factor and returns z.
func (f *Factor) Mul(z, x *big.Int) *big.Int {
	if min(x.BitLen(), f.value.BitLen()) < keptTransformBits {
		return z.Mul(x, f.value)
	}
	if x.BitLen() < f.value.BitLen()/4 {
		return Mul(z, x, f.value)
	}
	return multiply(z, x, f.value, &f.spectra)
}

type productSpace struct {
	x, y        spectrum
	limbs, sums []uint32
}

var productSpaces = sync.Pool{New: func() any { return new(productSpace) }}

// multiply transforms y once, unless kept has its spectrum, and x in pieces.
func multiply(z, x, y *big.Int, kept *spectra) *big.Int {
	if y.BitLen() > maxFactorBits {
		high, low := split(y, y.BitLen()/2/bits.UintSize)
		shift := uint(y.BitLen() / 2 / bits.UintSize * bits.UintSize)
		upper := Mul(new(big.Int), x, high)
		return z.Add(upper.Lsh(upper, shift), Mul(new(big.Int), x, low))
	}
	s := productSpaces.Get().(*productSpace)
	defer productSpaces.Put(s)
	xLen, yLen := (x.BitLen()+limbBits-1)/limbBits, (y.BitLen()+limbBits-1)/limbBits
	n := transformLength(xLen, yLen)
	factor := s.spectrumOf(y, n, kept)
	s.limbs, s.sums = limbsOf(s.limbs, x)[:xLen], resize(s.sums, xLen+yLen+xLen%2+yLen%2+2)
	clear(s.sums)
	for first := 0; first < xLen; first += n - yLen + 1 {
		piece := s.limbs[first:min(first+n-yLen+1, xLen)]
		s.x.transform(piece, n)
		for i, plan := range ntt.Triple() {
			plan.Field.Vec.Mul(s.x[i], s.x[i], factor[i])
			plan.Inverse(s.x[i])
			s.x[i] = s.x[i][:len(piece)+yLen-1]
		}
		s.x.addTo(s.sums[first:])
	}
	negative := x.Sign() != y.Sign()
	if setLimbs(z, s.sums); negative {
		z.Neg(z)
	}
	return z
}

// transformLength returns the length at which the pieces of x cost least.
func transformLength(xLen, yLen int) int {
	cost := func(n int) int64 { return int64(2*((xLen+n-yLen)/(n-yLen+1))+1) * int64(n) }
	best := min(ntt.Len(xLen+yLen-1), ntt.TripleLen)
	for n := best / 2; n > yLen; n /= 2 {
		if cost(n) < cost(best) {
			best = n
		}
	}
	return best
}

func (s *productSpace) spectrumOf(y *big.Int, n int, kept *spectra) *spectrum {
	result := &s.y
	if kept != nil {
		slot := &kept[bits.TrailingZeros(uint(n))]
		if result = slot.Load(); result != nil {
			return result
		}
		result = new(spectrum)
		defer slot.Store(result)
	}
	s.limbs = limbsOf(s.limbs, y)
	result.transform(s.limbs, n)
	return result
}

func (s *spectrum) transform(limbs []uint32, n int) {
	for i, plan := range ntt.Triple() {
		s[i] = resize(s[i], n)
		plan.Field.Vec.Scale(s[i][:len(limbs)], limbs, 1)
		plan.ForwardPadded(s[i], s[i][:len(limbs)])
	}
}

// addTo recombines the three residues of each coefficient and adds them, with carries, to sums.
func (s *spectrum) addTo(sums []uint32) {
	const mask, top = 1<<limbBits - 1, ntt.P0 * ntt.P1
	tripleBasis().Digits(s[:])
	n := len(s[0])
	d1, d2, head := s[1][:n], s[2][:n], sums[:n]
	var carry uint64
	for i, d0 := range s[0] {
		carry += uint64(head[i]) + uint64(d0) + uint64(d1[i])*ntt.P0 + uint64(d2[i])*(top&mask)
		head[i], carry = uint32(carry), carry>>limbBits+uint64(d2[i])*(top>>limbBits)
	}
	for i := n; carry != 0; i++ {
		carry += uint64(sums[i])
		sums[i], carry = uint32(carry), carry>>limbBits
	}
}

var tripleBasis = sync.OnceValue(ntt.TripleBasis)

const limbsPerWord = bits.UintSize / limbBits

// limbsOf returns the limbs of |x|, in the storage of dst.
func limbsOf(dst []uint32, x *big.Int) []uint32 {
	dst = resize(dst, len(x.Bits())*limbsPerWord)
	for i, word := range x.Bits() {
		dst[i*limbsPerWord+limbsPerWord-1] = uint32(uint64(word) >> limbBits)
		dst[i*limbsPerWord] = uint32(word)
	}
	return dst
}

// setLimbs sets z to the value of an even number of limbs.
func setLimbs(z *big.Int, limbs []uint32) {
	words := resize(z.Bits(), len(limbs)/limbsPerWord)
	for i := range words {
		words[i] = big.Word(uint64(limbs[i*limbsPerWord]) | uint64(limbs[i*limbsPerWord+limbsPerWord-1])<<limbBits)
	}
	z.SetBits(words)
}

// split returns x above and below so many words, both with its sign. They share its storage.
func split(x *big.Int, words int) (high, low *big.Int) {
	high, low = new(big.Int).SetBits(x.Bits()[words:]), new(big.Int).SetBits(x.Bits()[:words:words])
	if x.Sign() < 0 {
		return high.Neg(high), low.Neg(low)
	}
	return high, low
}

// resize returns a slice of length n, in the storage of s if that is large enough.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
