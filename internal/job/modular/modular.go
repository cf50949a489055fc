// Package modular names what passes between the algebra and the rest of the
// program: a result over Q is a vector of fractions with a shape, and an image
// is that vector modulo a power of a prime.
package modular

import (
	"bytes"
	"errors"
	"math/big"
	"slices"
)

// ErrUnlucky marks a prime, or a random choice, that cannot give an image of
// the wanted shape. Another one probably will.
var ErrUnlucky = errors.New("unlucky prime or random choice")

// A Shape is all of a result but its coefficients. Images of different shapes
// are never combined.
type Shape struct {
	// Layout says what the coefficients mean. Only the algebra reads it.
	Layout []byte
	// Sections gather their bits apart, as one may lift where another cannot.
	Sections []Section
}

// A Section is a flat vector of coefficients whose denominators share most of
// their factors, such as one component of a solution set.
type Section struct {
	// Groups holds the lengths of the consecutive runs that end up over one
	// denominator each: as a rule, one polynomial.
	Groups []int
}

// Len returns the number of coefficients.
func (s Section) Len() int {
	total := 0
	for _, length := range s.Groups {
		total += length
	}
	return total
}

// Equal reports whether images of the two shapes can be combined.
func (s Shape) Equal(t Shape) bool {
	return bytes.Equal(s.Layout, t.Layout) &&
		slices.EqualFunc(s.Sections, t.Sections, func(a, b Section) bool { return slices.Equal(a.Groups, b.Groups) })
}

// An Image is one section modulo Prime^Exponent.
type Image struct {
	Section  int
	Prime    uint32
	Exponent int
	// Digits holds the coefficients in base Prime, lowest digit first, a whole
	// vector for each digit: see Digit.
	Digits []uint32
}

// Len returns the number of coefficients.
func (m Image) Len() int { return len(m.Digits) / m.Exponent }

// Digit returns digit j of every coefficient, each in [0, Prime).
func (m Image) Digit(j int) []uint32 { return m.Digits[j*m.Len():][:m.Len()] }

// Fractions is a group of coefficients over Q. Denominator is positive; it
// need not be the least one.
type Fractions struct {
	Numerators  []*big.Int
	Denominator *big.Int
}
