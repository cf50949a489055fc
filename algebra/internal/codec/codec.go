// Package codec gives plans, layouts and the outputs of pieces their bytes.
package codec

import (
	"encoding"
	"encoding/binary"
	"errors"
	"math"
	"math/big"
	"slices"
)

// A Codec writes or reads, so that one function describes a format in both
// directions. When reading, it allocates in proportion to the bytes that are
// there, and after a fault it yields zeros.
type Codec struct {
	data    []byte
	reading bool
	damaged bool
	scratch []int32 // of Runs
}

// version opens every layout, plan and output of a piece.
const version = 1

// ErrDamaged is the error of Decode.
var ErrDamaged = errors.New("the data is damaged, or from another version of geores")

// Encode returns the bytes of what describe codes.
func Encode(describe func(*Codec)) []byte {
	c := &Codec{data: []byte{version}}
	describe(c)
	return c.data
}

// Decode reads what Encode wrote.
func Decode(data []byte, describe func(*Codec)) error {
	if len(data) == 0 || data[0] != version {
		return ErrDamaged
	}
	c := &Codec{data: data[1:], reading: true}
	if describe(c); c.damaged || len(c.data) > 0 {
		return ErrDamaged
	}
	return nil
}

// Fail marks the bytes as damaged.
func (c *Codec) Fail() { c.data, c.damaged = nil, true }

// Number codes a machine integer.
func Number[T ~int | ~int32 | ~int64 | ~uint32](c *Codec, x *T) {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(*x))
		return
	}
	value, size := binary.Varint(c.data)
	if size <= 0 || int64(T(value)) != value {
		c.Fail()
		return
	}
	*x, c.data = T(value), c.data[size:]
}

// length codes a count of things that take at least a byte each.
func (c *Codec) length(n int) int {
	if Number(c, &n); c.reading && (c.damaged || n < 0 || n > len(c.data)) {
		c.Fail()
		return 0
	}
	return n
}

// List codes items that take at least a byte each.
func List[T any](c *Codec, items *[]T, item func(*Codec, *T)) {
	if n := c.length(len(*items)); c.reading && n > 0 {
		*items = make([]T, n)
	}
	for i := range *items {
		item(c, &(*items)[i])
	}
}

// Optional codes a pointer that may be nil.
func Optional[T any](c *Codec, x **T, item func(*Codec, *T)) {
	present := *x != nil
	if Flag(c, &present); !present {
		return
	}
	if c.reading {
		*x = new(T)
	}
	item(c, *x)
}

// Flag codes a truth value.
func Flag(c *Codec, b *bool) {
	bit := 0
	if *b {
		bit = 1
	}
	if Number(c, &bit); c.reading {
		*b = bit == 1
	}
}

// Float codes a number bit for bit.
func Float(c *Codec, x *float64) {
	bits := int64(math.Float64bits(*x))
	if Number(c, &bits); c.reading {
		*x = math.Float64frombits(uint64(bits))
	}
}

// Blob codes bytes. When reading, it leaves b pointing into the data.
func Blob(c *Codec, b *[]byte) {
	if n := c.length(len(*b)); c.reading {
		*b, c.data = c.data[:n:n], c.data[n:]
	} else {
		c.data = append(c.data, *b...)
	}
}

// Word codes a string.
func Word[T ~string](c *Codec, s *T) {
	b := []byte(*s)
	if Blob(c, &b); c.reading {
		*s = T(b)
	}
}

// Integer codes a number of any size.
func Integer(c *Codec, x **big.Int) {
	negative := !c.reading && (*x).Sign() < 0
	Flag(c, &negative)
	if c.reading {
		var magnitude []byte
		Blob(c, &magnitude)
		if *x = new(big.Int).SetBytes(magnitude); negative {
			(*x).Neg(*x)
		}
		return
	}
	size := c.length(((*x).BitLen() + 7) / 8)
	start := len(c.data)
	c.data = slices.Grow(c.data, size)[:start+size]
	(*x).FillBytes(c.data[start:])
}

// Integers codes a list of them.
func Integers(c *Codec, xs *[]*big.Int) { List(c, xs, Integer) }

// Rational takes the terms to be lowest already, and so computes no gcd.
func Rational(c *Codec, r *big.Rat) {
	if c.reading {
		r.SetInt64(1) // now Num and Denom refer to r
	}
	numerator, denominator := r.Num(), r.Denom()
	Integer(c, &numerator)
	Integer(c, &denominator)
	switch {
	case !c.reading:
	case denominator.Sign() <= 0:
		c.Fail()
	default:
		r.Num().Set(numerator)
		r.Denom().Set(denominator)
	}
}

// Nested codes a value that has a format of its own.
func Nested[T encoding.BinaryMarshaler](c *Codec, x *T, parse func([]byte) (T, error)) {
	var (
		data []byte
		err  error
	)
	if c.reading {
		Blob(c, &data)
		*x, err = parse(data)
	} else {
		data, err = (*x).MarshalBinary()
		Blob(c, &data)
	}
	if err != nil {
		c.Fail()
	}
}
