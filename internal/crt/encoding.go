package crt

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// Every encoding is a version byte and a letter for its kind, then counts as
// varints, digits as four bytes, and integers as a count (twice the length in
// bytes, plus one if negative) and a magnitude. All is little-endian.
const (
	version = 1

	kindSample = 's'
	kindState  = 'w'
	kindBound  = 'b'
	kindRange  = 'r'

	wordBytes = bits.UintSize / 8
)

var errMalformed = errors.New("malformed encoding")

// MarshalBinary encodes the sample, in under 70 bytes a digit.
func (s Sample) MarshalBinary() ([]byte, error) {
	return appendDigits(appendCounts([]byte{version, kindSample}, s.Exponent), append([]uint32{s.Prime}, s.Digits...)), nil
}

// UnmarshalBinary decodes a sample. Witness.Add checks its values.
func (s *Sample) UnmarshalBinary(data []byte) error {
	d := newDecoder(data, kindSample)
	exponent, digits := d.count(), d.digits()
	if len(digits) == 0 {
		d.fail()
		return d.end()
	}
	*s = Sample{Prime: digits[0], Exponent: exponent, Digits: digits[1:]}
	return d.end()
}

// State encodes what NewWatch needs. It is at most 17 times as long as the modulus, and 1 kB.
func (w *Witness) State() []byte {
	r := w.relations
	r.settle()
	data := []byte{version, kindState}
	for i := range r.exact {
		data = appendInteger(data, &r.exact[i])
	}
	return data
}

func (r *relations) restore(state []byte) error {
	d := newDecoder(state, kindState)
	for i := range r.exact {
		d.integer(&r.exact[i])
	}
	r.approximate()
	return d.end()
}

// MarshalBinary encodes the bound.
func (b Bound) MarshalBinary() ([]byte, error) {
	return appendDigits(appendInteger(appendCounts([]byte{version, kindBound}, b.Bits), b.Denominator), b.Corrupt), nil
}

// UnmarshalBinary decodes a bound.
func (b *Bound) UnmarshalBinary(data []byte) error {
	d := newDecoder(data, kindBound)
	*b = Bound{Bits: d.count(), Denominator: d.denominator(), Corrupt: d.digits()}
	return d.end()
}

// MarshalBinary encodes the range.
func (r Range) MarshalBinary() ([]byte, error) {
	size := (len(r.Denominator.Bits()) + 8) * wordBytes
	for _, n := range r.Numerators {
		size += len(n.Bits())*wordBytes + binary.MaxVarintLen32
	}
	data := append(make([]byte, 0, size), version, kindRange)
	data = appendInteger(appendCounts(data, r.Start, len(r.Numerators)), r.Denominator)
	for _, n := range r.Numerators {
		data = appendInteger(data, n)
	}
	return data, nil
}

// UnmarshalBinary decodes a range.
func (r *Range) UnmarshalBinary(data []byte) error {
	d := newDecoder(data, kindRange)
	start, values := d.count(), make([]big.Int, d.length(1))
	*r = Range{Start: start, Denominator: d.denominator(), Numerators: make([]*big.Int, len(values))}
	d.room = make([]big.Word, len(d.rest)/wordBytes+len(values))
	for i := range values {
		r.Numerators[i] = d.integer(&values[i])
	}
	return d.end()
}

func appendCounts(data []byte, counts ...int) []byte {
	for _, n := range counts {
		data = binary.AppendUvarint(data, uint64(n))
	}
	return data
}

func appendDigits(data []byte, digits []uint32) []byte {
	data = appendCounts(data, len(digits))
	for _, digit := range digits {
		data = binary.LittleEndian.AppendUint32(data, digit)
	}
	return data
}

func appendInteger(data []byte, x *big.Int) []byte {
	size := (x.BitLen() + 7) / 8
	data = appendCounts(data, 2*size-min(x.Sign(), 0))
	end := len(data) + size
	data = slices.Grow(data, size)
	for _, word := range x.Bits() {
		data = binary.LittleEndian.AppendUint64(data, uint64(word))[:len(data)+wordBytes]
	}
	return data[:end]
}

// A decoder yields zeros after its first error, and never allocates for more
// items than the data can hold.
type decoder struct {
	rest []byte
	room []big.Word // for integers, if they share an allocation
	err  error
}

func newDecoder(data []byte, kind byte) *decoder {
	switch {
	case len(data) < 2 || data[1] != kind:
		return &decoder{err: errMalformed}
	case data[0] != version:
		return &decoder{err: fmt.Errorf("encoding of version %d, where this program reads version %d", data[0], version)}
	}
	return &decoder{rest: data[2:]}
}

func (d *decoder) fail() {
	if d.rest = nil; d.err == nil {
		d.err = errMalformed
	}
}

func (d *decoder) end() error {
	if len(d.rest) > 0 {
		d.fail()
	}
	return d.err
}

func (d *decoder) count() int {
	n, size := binary.Uvarint(d.rest)
	if size <= 0 || n > math.MaxInt32 {
		d.fail()
		return 0
	}
	d.rest = d.rest[size:]
	return int(n)
}

// length reads the number of the items that follow, each of at least itemSize bytes.
func (d *decoder) length(itemSize int) int {
	n := d.count()
	if n > len(d.rest)/itemSize {
		d.fail()
		return 0
	}
	return n
}

func (d *decoder) digits() (digits []uint32) {
	for range d.length(4) {
		digits, d.rest = append(digits, binary.LittleEndian.Uint32(d.rest)), d.rest[4:]
	}
	return digits
}

func (d *decoder) integer(z *big.Int) *big.Int {
	header := d.count()
	size := header / 2
	if size > len(d.rest) {
		d.fail()
		return z
	}
	magnitude, count := d.rest[:size], (size+wordBytes-1)/wordBytes
	if len(d.room) < count {
		d.room = make([]big.Word, count)
	}
	words, i := d.room[:count:count], 0
	for d.room = d.room[count:]; len(magnitude) >= 8; i, magnitude = i+1, magnitude[wordBytes:] {
		words[i] = big.Word(binary.LittleEndian.Uint64(magnitude))
	}
	for k, b := range magnitude {
		words[i+k/wordBytes] |= big.Word(b) << (8 * (k % wordBytes))
	}
	d.rest = d.rest[size:]
	if z.SetBits(words); header%2 == 1 {
		z.Neg(z)
	}
	return z
}

func (d *decoder) denominator() *big.Int {
	z := d.integer(new(big.Int))
	if z.Sign() <= 0 {
		d.fail()
	}
	return z
}
