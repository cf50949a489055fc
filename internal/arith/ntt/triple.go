package ntt

import (
	"sync"

	"github.com/geores/geores/internal/arith/field"
)

// The three fixed primes, each 1 modulo TripleLen. Their product exceeds
// 2^TripleBits, so they determine every natural number below that.
const (
	P0 = 998244353
	P1 = 897581057
	P2 = 880803841

	TripleLen  = 1 << 23
	TripleBits = 89
)

// Triple returns the plans of P0, P1 and P2.
var Triple = sync.OnceValue(func() [3]*Plan {
	return [3]*Plan{NewPlan(field.New(P0)), NewPlan(field.New(P1)), NewPlan(field.New(P2))}
})

var tripleBasis = sync.OnceValue(func() *Basis {
	plans := Triple()
	return NewBasis(plans[0].Field, plans[1].Field, plans[2].Field)
})

// TripleBasis returns the basis of P0, P1 and P2, which takes a product found
// by three transforms to its digits, and on to any prime field.
func TripleBasis() *Basis { return tripleBasis() }

// A Basis is a list of distinct primes p_i below 2^30. It rewrites vectors of
// natural numbers below their product, given by their residues.
type Basis struct {
	fields []*field.Field
	// Digit i is the combination weights[i] of the earlier digits and residue i.
	weights [][]uint32
}

// NewBasis prepares Garner's method for the given fields.
func NewBasis(fields ...*field.Field) *Basis {
	b := &Basis{fields: fields}
	for i, f := range fields {
		weights := b.Radices(f)[:i+1]
		inverse := f.Inv(weights[i])
		f.Vec.Scale(weights, weights, f.Neg(inverse))
		weights[i] = inverse
		b.weights = append(b.weights, weights)
	}
	return b
}

// Digits replaces rows of residues, one for each prime, by the digits d_i < p_i
// of x = d_0 + d_1 p_0 + d_2 p_0 p_1 + ...
func (b *Basis) Digits(rows [][]uint32) {
	for i := 1; i < len(b.fields); i++ {
		b.fields[i].Vec.Combine(rows[i], b.weights[i], rows[:i+1])
	}
}

// Radices returns 1, p_0, p_0 p_1, ... in f. Combining the digits with them
// gives x in f.
func (b *Basis) Radices(f *field.Field) []uint32 {
	radices := make([]uint32, len(b.fields))
	radix := uint32(1)
	for i, g := range b.fields {
		radices[i], radix = radix, f.Mul(radix, g.P)
	}
	return radices
}
