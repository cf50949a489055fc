package roots

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/zpoly"
)

// A polynomial has exact integer coefficients, constant term first.
type polynomial struct {
	coefs  []*big.Int
	sizes  []logarithm // |coefs[i]| is below 2^sizes[i], and if not zero at least half that
	blocks *blocks
}

func newPolynomial(coefs []*big.Int) polynomial {
	f := polynomial{coefs: coefs, sizes: make([]logarithm, len(coefs))}
	for i, c := range coefs {
		f.sizes[i] = wholeLog(c.BitLen())
	}
	f.blocks = newBlocks(f.sizes)
	return f
}

func (f polynomial) degree() int       { return len(f.coefs) - 1 }
func (f polynomial) leading() *big.Int { return f.coefs[f.degree()] }

func (f polynomial) derivative() polynomial { return newPolynomial(zpoly.Derivative(f.coefs)) }

// mirrored returns f(-T), which shares the words of f.
func (f polynomial) mirrored() polynomial {
	coefs := make([]*big.Int, len(f.coefs))
	for i, c := range f.coefs {
		if coefs[i] = c; i%2 == 1 {
			coefs[i] = topWords(new(big.Int), c, 0)
			coefs[i].Neg(coefs[i])
		}
	}
	return newPolynomial(coefs)
}

func (f polynomial) times(g polynomial) polynomial { return newPolynomial(zpoly.Mul(f.coefs, g.coefs)) }

func newIntegers(n int) []*big.Int {
	store, xs := make([]big.Int, n), make([]*big.Int, n)
	for i := range xs {
		xs[i] = &store[i]
	}
	return xs
}

// term bounds term i of f where the logarithm of |T| is at most radius.
func (f polynomial) term(i int, radius logarithm) int {
	if f.sizes[i] == 0 {
		return nothing
	}
	return (f.sizes[i] + logarithm(i)*radius).ceiling()
}

// height returns the largest of those bounds, and the term that has it.
func (f polynomial) height(radius logarithm) (height, at int) {
	height = nothing
	for i := range f.sizes {
		if size := f.term(i, radius); size > height {
			height, at = size, i
		}
	}
	return height, at
}

// over returns a ball that holds every value of f on the ball x, whose centre
// is not zero.
func (f polynomial) over(x ball) ball {
	value := f.at(x.point, f.drift(x))
	value.err++
	return value
}

// overInLanes is over, if inLanes can do it.
func (f polynomial) overInLanes(x ball) (ball, bool) {
	value, ok := f.inLanes(x.point, f.drift(x))
	value.err++
	return value, ok
}

// drift bounds the exponent by which f changes from the centre of a ball.
func (f polynomial) drift(x ball) int {
	radius := logAbove(x.point, x.err)
	height, _ := f.height(radius)
	// |f'| is at most len^2 terms of that height, over the radius.
	return height + 2*ceilLog(len(f.sizes)) - radius.floor() + x.err
}

// resolve returns f(x) to the given number of bits, or else within 2^floor.
// The guess is of the exponent of the value.
func (f polynomial) resolve(x point, accuracy, guess, floor int) ball {
	for stride := 64; ; stride *= 2 {
		value := f.at(x, max(guess-accuracy, floor))
		switch {
		case value.accuracy() >= accuracy || value.err <= floor:
			return value
		case value.accuracy() > 1:
			guess = value.below() - 1
		default:
			guess -= stride
		}
	}
}

// at returns f(x) within 2^err, for x not zero.
func (f polynomial) at(x point, err int) ball {
	if value, ok := f.inLanes(x, err); ok {
		return value
	}
	return horners(f.coefs, x, err)
}

// horners is at by Horner's rule. Step i keeps only the words that still matter
// once multiplied by x^i, so the work depends on how much cancels, not on the
// size of the coefficients.
func horners(f []*big.Int, x point, err int) ball {
	radius := logAbove(x, nothing)
	// A step errs by less than 8 of its units.
	budget := wholeLog(err - 3 - ceilLog(len(f)))
	h := hornerSpaces.Get().(*horner)
	defer hornerSpaces.Put(h)
	exp := wordFloor(x.exp) * bits.UintSize
	x = point{shift(&h.xRe, x.re, x.exp-exp), shift(&h.xIm, x.im, x.exp-exp), exp}
	h.re.SetInt64(0)
	h.im.SetInt64(0)
	for i := len(f) - 1; i >= 0; i-- {
		unit := wordFloor((budget - logarithm(i)*radius).floor())
		h.multiply(x, unit)
		h.re.Add(&h.re, h.scaled(f[i], -unit))
	}
	return ball{point{new(big.Int).Set(&h.re), new(big.Int).Set(&h.im), h.unit * bits.UintSize}, err}
}

// wordFloor returns the number of whole words in that many bits, rounded down.
func wordFloor(n int) int { return n >> (4 + bits.UintSize/32) }

// horner holds (re + i*im) words^unit, and scratch space.
type horner struct {
	re, im               big.Int
	unit                 int
	xRe, xIm             big.Int
	a, b, c, long        big.Int
	view, viewRe, viewIm big.Int // share their words, so are never written
}

var hornerSpaces = sync.Pool{New: func() any { return new(horner) }}

// topWords sets view to x without its lowest words.
func topWords(view, x *big.Int, words int) *big.Int {
	view.SetBits(x.Bits()[min(words, len(x.Bits())):])
	if x.Sign() < 0 {
		view.Neg(view)
	}
	return view
}

// scaled returns x times a power of the word, truncated, until the next call.
func (h *horner) scaled(x *big.Int, words int) *big.Int {
	if words > 0 {
		return h.long.Lsh(x, uint(words*bits.UintSize))
	}
	return topWords(&h.view, x, -words)
}

// multiply multiplies by x and changes the unit, erring by at most 3 new units
// in each part.
func (h *horner) multiply(x point, unit int) {
	by := h.unit + wordFloor(x.exp) - unit
	h.unit = unit
	length := max(len(h.re.Bits()), len(h.im.Bits()))
	if length == 0 {
		return
	}
	idle := max(0, -by-length) // words of x that are worth less than a unit
	re := topWords(&h.viewRe, x.re, idle)
	bigint.Mul(&h.a, &h.re, re)
	if x.im.Sign() != 0 {
		im := topWords(&h.viewIm, x.im, idle)
		h.a.Sub(&h.a, bigint.Mul(&h.c, &h.im, im))
		h.b.Add(bigint.Mul(&h.b, &h.re, im), bigint.Mul(&h.c, &h.im, re))
		h.im.Set(h.scaled(&h.b, by+idle))
	}
	h.re.Set(h.scaled(&h.a, by+idle))
}
