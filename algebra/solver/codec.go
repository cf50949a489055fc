package solver

import (
	"encoding/binary"
	"errors"
	"math"
	"math/big"
	"slices"
)

// A codec writes or reads, so that one function describes a format in both
// directions. When reading, it allocates in proportion to the bytes that are
// there, and after a fault it yields zeros.
type codec struct {
	data    []byte
	reading bool
	damaged bool
}

// codecVersion opens every layout, plan and output of a round.
const codecVersion = 1

var errEncoding = errors.New("the data is damaged, or from another version of geores")

func encode(describe func(*codec)) []byte {
	c := &codec{data: []byte{codecVersion}}
	describe(c)
	return c.data
}

func decode(data []byte, describe func(*codec)) error {
	if len(data) == 0 || data[0] != codecVersion {
		return errEncoding
	}
	c := &codec{data: data[1:], reading: true}
	if describe(c); c.damaged || len(c.data) > 0 {
		return errEncoding
	}
	return nil
}

func (c *codec) fail() { c.data, c.damaged = nil, true }

func number[T ~int | ~int32 | ~int64 | ~uint32](c *codec, x *T) {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(*x))
		return
	}
	value, size := binary.Varint(c.data)
	if size <= 0 || int64(T(value)) != value {
		c.fail()
		return
	}
	*x, c.data = T(value), c.data[size:]
}

// length codes a count of things that take at least a byte each.
func (c *codec) length(n int) int {
	if number(c, &n); c.reading && (c.damaged || n < 0 || n > len(c.data)) {
		c.fail()
		return 0
	}
	return n
}

func list[T any](c *codec, items *[]T, item func(*codec, *T)) {
	if n := c.length(len(*items)); c.reading && n > 0 {
		*items = make([]T, n)
	}
	for i := range *items {
		item(c, &(*items)[i])
	}
}

func optional[T any](c *codec, x **T, item func(*codec, *T)) {
	present := *x != nil
	if flag(c, &present); !present {
		return
	}
	if c.reading {
		*x = new(T)
	}
	item(c, *x)
}

func flag(c *codec, b *bool) {
	bit := 0
	if *b {
		bit = 1
	}
	if number(c, &bit); c.reading {
		*b = bit == 1
	}
}

func float(c *codec, x *float64) {
	bits := int64(math.Float64bits(*x))
	if number(c, &bits); c.reading {
		*x = math.Float64frombits(uint64(bits))
	}
}

// blob, when reading, leaves b pointing into the data.
func blob(c *codec, b *[]byte) {
	if n := c.length(len(*b)); c.reading {
		*b, c.data = c.data[:n:n], c.data[n:]
	} else {
		c.data = append(c.data, *b...)
	}
}

func word[T ~string](c *codec, s *T) {
	b := []byte(*s)
	if blob(c, &b); c.reading {
		*s = T(b)
	}
}

func integer(c *codec, x **big.Int) {
	negative := !c.reading && (*x).Sign() < 0
	flag(c, &negative)
	if c.reading {
		var magnitude []byte
		blob(c, &magnitude)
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

func integers(c *codec, xs *[]*big.Int) { list(c, xs, integer) }

// rational takes the terms to be lowest already, and so computes no gcd.
func rational(c *codec, r *big.Rat) {
	if c.reading {
		r.SetInt64(1) // now Num and Denom refer to r
	}
	numerator, denominator := r.Num(), r.Denom()
	integer(c, &numerator)
	integer(c, &denominator)
	switch {
	case !c.reading:
	case denominator.Sign() <= 0:
		c.fail()
	default:
		r.Num().Set(numerator)
		r.Denom().Set(denominator)
	}
}
