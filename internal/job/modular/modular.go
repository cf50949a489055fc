// Package modular names what passes between the algebra and the rest of the
// program: a result over Q is a vector of fractions with a shape, and an image
// is that vector modulo a power of a prime.
package modular

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// ErrUnlucky marks a prime, or a random choice, that cannot give an image of
// the wanted shape. Another one probably will.
var ErrUnlucky = errors.New("unlucky prime or random choice")

// ErrRefuted is the verdict on fractions that are wrong: they were reconstructed
// from too few bits, or from a bad image.
var ErrRefuted = errors.New("the result fails its check")

// Unlucky returns ErrUnlucky with a reason.
func Unlucky(reason string) error { return fmt.Errorf("%w: %s", ErrUnlucky, reason) }

// Refuted returns ErrRefuted with a reason.
func Refuted(reason string) error { return fmt.Errorf("%w: %s", ErrRefuted, reason) }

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

// Fractions returns the groups of a section over a finite field, from its residues.
func (s Section) Fractions(residues []uint32) []Fractions {
	values, numerators := make([]big.Int, len(residues)), make([]*big.Int, len(residues))
	for i, a := range residues {
		numerators[i] = values[i].SetUint64(uint64(a))
	}
	groups, one := make([]Fractions, len(s.Groups)), big.NewInt(1)
	for i, length := range s.Groups {
		groups[i], numerators = Fractions{numerators[:length:length], one}, numerators[length:]
	}
	return groups
}

// Fractions is a group of coefficients over Q. Denominator is positive; it
// need not be the least one.
type Fractions struct {
	Numerators  []*big.Int
	Denominator *big.Int
}
