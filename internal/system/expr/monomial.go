package expr

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// An Atom is a variable, counted from 0, or a part of a Graph, counted from FirstPart.
type Atom uint32

// FirstPart exceeds every variable.
const FirstPart Atom = 1 << 16

// A Power is an atom with an exponent.
type Power struct {
	Atom     Atom
	Exponent int
}

// A Monomial is a product of powers with increasing atoms and positive
// exponents, packed so that it can be compared and be a key. The empty one is 1.
type Monomial string

const powerBytes = 8

// NewMonomial returns the product of the powers, which it reorders.
func NewMonomial(powers ...Power) Monomial {
	slices.SortFunc(powers, func(a, b Power) int { return cmp.Compare(a.Atom, b.Atom) })
	packed := make([]byte, 0, 16*powerBytes)
	for i := 0; i < len(powers); {
		p := powers[i]
		for i++; i < len(powers) && powers[i].Atom == p.Atom; i++ {
			p.Exponent += powers[i].Exponent
		}
		packed = appendPower(packed, p)
	}
	return Monomial(packed)
}

func appendPower(packed []byte, p Power) []byte {
	if p.Exponent == 0 {
		return packed
	}
	return binary.BigEndian.AppendUint64(packed, uint64(p.Atom)<<32|uint64(p.Exponent))
}

// Len returns the number of distinct atoms.
func (m Monomial) Len() int { return len(m) / powerBytes }

// At returns power i.
func (m Monomial) At(i int) Power {
	word := binary.BigEndian.Uint64([]byte(m[i*powerBytes:][:powerBytes]))
	return Power{Atom(word >> 32), int(uint32(word))}
}

// Powers yields the powers in order.
func (m Monomial) Powers(yield func(Power) bool) {
	for i := range m.Len() {
		if !yield(m.At(i)) {
			return
		}
	}
}

// Factors returns the sum of the exponents.
func (m Monomial) Factors() int {
	total := 0
	for p := range m.Powers {
		total += p.Exponent
	}
	return total
}

// Split returns two monomials whose product is m. The first has the exponent
// share(p) for each power p, asked in order.
func (m Monomial) Split(share func(Power) int) (Monomial, Monomial) {
	first, second := make([]byte, 0, 16*powerBytes), make([]byte, 0, 16*powerBytes)
	for p := range m.Powers {
		e := share(p)
		first = appendPower(first, Power{p.Atom, e})
		second = appendPower(second, Power{p.Atom, p.Exponent - e})
	}
	return Monomial(first), Monomial(second)
}

// AppendProduct appends the bytes of the monomial a*b.
func AppendProduct(packed []byte, a, b Monomial) []byte {
	for a != "" && b != "" {
		switch p, q := a.At(0), b.At(0); {
		case p.Atom < q.Atom:
			packed, a = appendPower(packed, p), a[powerBytes:]
		case p.Atom > q.Atom:
			packed, b = appendPower(packed, q), b[powerBytes:]
		default:
			packed = appendPower(packed, Power{p.Atom, p.Exponent + q.Exponent})
			a, b = a[powerBytes:], b[powerBytes:]
		}
	}
	return append(append(packed, a...), b...)
}
