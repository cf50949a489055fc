package zpoly

import (
	"math/big"
	"math/bits"

	"github.com/geores/geores/internal/arith/bigint"
)

// Products, quotients and gcds are those of the values at a power of two so large
// that the coefficients can be read off (Kronecker's substitution).

// A radix is the number of words that each coefficient takes in such a value.
type radix int

// radixFor has room for coefficients of the given bits, and their signs.
func radixFor(height int) radix { return radix(height/bits.UintSize + 1) }

// pack returns the value of a, whose coefficients must fit.
func (r radix) pack(a Poly) *big.Int {
	var parts [2][]big.Word // positive and negative
	for i, c := range a {
		part := &parts[max(-c.Sign(), 0)]
		if *part == nil {
			*part = make([]big.Word, len(a)*int(r))
		}
		copy((*part)[i*int(r):], c.Bits())
	}
	value := new(big.Int).SetBits(parts[0])
	return value.Sub(value, new(big.Int).SetBits(parts[1]))
}

// unpack returns the polynomial with the given value and the least coefficients.
// It takes over the value's memory.
func (r radix) unpack(value *big.Int) Poly {
	words, width := value.Bits(), int(r)*bits.UintSize
	base, digits := new(big.Int).Lsh(one, uint(width)), make([]big.Int, len(words)/int(r)+2)
	a, borrowed := make(Poly, len(digits)), false
	for i := range digits {
		n := min(int(r), len(words))
		a[i], words = digits[i].SetBits(words[:n:n]), words[n:]
		if borrowed {
			a[i].Add(a[i], one)
		}
		if borrowed = a[i].BitLen() >= width; borrowed {
			a[i].Sub(a[i], base)
		}
		if value.Sign() < 0 {
			a[i].Neg(a[i])
		}
	}
	return Trim(a)
}

// productHeight bounds the bits of the coefficients of a b.
func productHeight(a, b Poly) int {
	return Height(a) + Height(b) + bits.Len(uint(min(len(a), len(b))))
}

// shortFactor is the length up to which a factor is applied term by term.
const shortFactor = 4

// Mul returns a b.
func Mul(a, b Poly) Poly {
	if len(a) < len(b) {
		a, b = b, a
	}
	switch {
	case len(b) == 1:
		return Scale(a, b[0])
	case len(b) <= shortFactor:
		return mulClassical(a, b)
	}
	r := radixFor(productHeight(a, b))
	return r.unpack(bigint.Product(r.pack(a), r.pack(b)))
}

func mulClassical(a, b Poly) Poly {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	c, term := zeros(len(a)+len(b)-1), new(big.Int)
	for j, y := range b {
		factor := bigint.NewFactor(y)
		for i, x := range a {
			c[i+j].Add(c[i+j], factor.Mul(term, x))
		}
	}
	return c
}

// Quo returns a/b, and whether b, which is not zero, divides a in Z[T].
func Quo(a, b Poly) (Poly, bool) {
	if len(a) < len(b) {
		return nil, len(a) == 0
	}
	if min(len(b), len(a)-len(b)) <= shortDivision || len(b)*int(radixFor(Height(b))) <= lightDivisor && 4*Height(b) < Height(a) {
		return quoClassical(a, b)
	}
	// A quotient is seldom higher than a, and never by more than this (Mignotte).
	most := len(a) - len(b) + bits.Len(uint(len(a)))
	for _, excess := range []int{0, most} {
		r := radixFor(productHeight(a, b) + excess)
		value, remainder := bigint.NewDivisor(r.pack(b)).QuoRem(new(big.Int), new(big.Int), r.pack(a))
		if remainder.Sign() != 0 {
			break
		}
		// Polynomials that fit the radix are equal if their values are.
		if q := r.unpack(value); radixFor(productHeight(q, b)) <= r {
			return q, true
		}
	}
	return nil, false
}

// Long division is quicker up to a length shortDivision of divisor or quotient. So it
// is for a divisor of lightDivisor words, much lower than the dividend, which the
// radix would pad to that height.
const shortDivision, lightDivisor = 24, 4096

func quoClassical(a, b Poly) (Poly, bool) {
	d, rest := degree(b), zeros(len(a))
	lead, term := bigint.NewDivisor(Lead(b)), new(big.Int)
	for i := len(a) - 1; i >= 0; i-- {
		remainder := rest[i].Add(rest[i], a[i])
		if i >= d {
			rest[i], remainder = lead.QuoRem(new(big.Int), term, rest[i])
		}
		if remainder.Sign() != 0 {
			return nil, false
		}
		for j := 0; i >= d && j < d; j++ {
			rest[i-d+j].Sub(rest[i-d+j], bigint.Mul(term, rest[i], b[j]))
		}
	}
	return rest[d:], true
}

// GCD returns the primitive greatest common divisor of a and b in Q[T], with a
// positive leading coefficient, or zero if both are zero.
//
// The gcd of the values, at a radix above twice the coefficients, spells a
// multiple of it unless the cofactors' values share too large a factor, which their
// resultant bounds. If what it spells divides both, it is right (Char, Geddes and Gonnet).
func GCD(a, b Poly) Poly {
	switch {
	case len(a) == 0:
		return Primitive(b)
	case len(b) == 0:
		return Primitive(a)
	case coprimeModulo(a, b):
		return Poly{one}
	}
	a, b = Primitive(a), Primitive(b)
	for r := radixFor(max(Height(a), Height(b)) + 2); ; r *= 2 {
		g := Primitive(r.unpack(gcd(r.pack(a), r.pack(b))))
		if divides(g, a) && divides(g, b) {
			return g
		}
	}
}

func divides(b, a Poly) bool {
	_, ok := Quo(a, b)
	return ok
}
