package bigint

import (
	"math/big"
	"math/bits"
	"sync"
)

// barrettBits is the size of divisor and quotient from which two products
// with kept transforms beat math/big's division.
const barrettBits = 7000

var one = big.NewInt(1)

// A Divisor is a nonzero integer that keeps its reciprocal for many divisions.
type Divisor struct {
	value *big.Int
	// With n the length of the value, reciprocal is 2^(2n)/magnitude, within a few units.
	once                  sync.Once
	magnitude, reciprocal *Factor
}

// NewDivisor keeps y, which must not be zero nor change afterwards.
func NewDivisor(y *big.Int) *Divisor { return &Divisor{value: y} }

// QuoRem sets q and r as big.Int.QuoRem does, rounding towards zero, and returns them.
func (d *Divisor) QuoRem(q, r, x *big.Int) (*big.Int, *big.Int) {
	n := d.value.BitLen()
	if min(n, x.BitLen()-n) < barrettBits {
		return q.QuoRem(x, d.value, r)
	}
	d.once.Do(func() {
		magnitude := new(big.Int).Abs(d.value)
		d.magnitude, d.reciprocal = NewFactor(magnitude), NewFactor(reciprocal(magnitude))
	})
	sign := x.Sign()
	if d.divide(q, r.Abs(x)); sign != d.value.Sign() {
		q.Neg(q)
	}
	if sign < 0 {
		r.Neg(r)
	}
	return q, r
}

// Mod sets z to the least non-negative residue of x and returns z.
func (d *Divisor) Mod(z, x *big.Int) *big.Int {
	q := temporary()
	defer temporaries.Put(q)
	switch d.QuoRem(q, z, x); {
	case z.Sign() >= 0:
		return z
	case d.value.Sign() < 0:
		return z.Sub(z, d.value)
	}
	return z.Add(z, d.value)
}

// divide sets q to the quotient of r >= 0 by the magnitude, and r to the remainder.
func (d *Divisor) divide(q, r *big.Int) {
	n := d.value.BitLen()
	t := temporary()
	defer temporaries.Put(t)
	if r.BitLen() > 2*n+barrettBits {
		words := (r.BitLen() - n) / 2 / bits.UintSize
		shift := uint(words * bits.UintSize)
		high, low := split(r, words)
		upper := new(big.Int).Set(high)
		d.divide(t, upper)
		d.divide(q, r.Add(upper.Lsh(upper, shift), low))
		q.Add(q, t.Lsh(t, shift))
		return
	}
	// Barrett's estimate is off by a short number, which math/big then finds.
	q.Rsh(d.reciprocal.Mul(q, t.Rsh(r, uint(n))), uint(n))
	r.Sub(r, d.magnitude.Mul(t, q))
	t.DivMod(r, d.magnitude.value, r)
	q.Add(q, t)
}

// reciprocal returns 2^(2n)/y within a few units, for y > 0 of n bits, by Newton's iteration.
func reciprocal(y *big.Int) *big.Int {
	const guardBits = 16 // so that errors shrink from one step to the next
	n := uint(y.BitLen())
	if n < barrettBits {
		power := new(big.Int).Lsh(one, 2*n)
		return power.Quo(power, y)
	}
	h := n/2 + guardBits
	z := reciprocal(new(big.Int).Rsh(y, n-h)) // about 2^(n+h)/y
	e := new(big.Int).Lsh(one, n+h)
	e.Sub(e, Mul(new(big.Int), y, z))
	Mul(e, e.Rsh(e, h-guardBits), z)
	return z.Add(z.Lsh(z, n-h), e.Rsh(e, h+guardBits))
}

var temporaries = sync.Pool{New: func() any { return new(big.Int) }}

func temporary() *big.Int { return temporaries.Get().(*big.Int) }
