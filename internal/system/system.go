// Package system reads polynomial systems and holds them as straight-line
// programs, which can be evaluated in any ring, differentiated and expanded.
package system

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/syntax"
)

// A System is a set of equations f = 0 and inequations g != 0, with conditions
// on its solutions. It is never changed once built.
type System struct {
	Variables []string
	// Characteristic is 0 or a prime. For a prime, the constants of the programs
	// stand for their residues, and it divides no denominator.
	Characteristic uint32
	// Warnings holds whole messages, with file, line and column.
	Warnings []string
	// Equations has one output for each equation that is not zero, up to a
	// constant factor. Neither program is nil, but either may have no output.
	Equations, Inequations *Program
	// Degrees and InequationDegrees hold the total degrees of the outputs. An
	// inequation that is zero is kept, with degree 0. Where terms cancel in a
	// polynomial that is far too large to expand, its entry may be only an upper bound.
	Degrees, InequationDegrees []int
	// Sampled tells that a random test, not an expansion, has lowered a degree
	// or dropped an equation. An error is most unlikely, but a proof cannot rest on it.
	Sampled bool

	// Output i of Conditions must be positive if Strict[i], and else not
	// negative. The program may be nil if there is none.
	Conditions       *Program
	Strict           []bool
	ConditionDegrees []int

	// The rest describes the text, and holds only for the system that was read.
	Meaning
	// Equation i, as its left side less its right, is Factors[i] times output i.
	Factors []*big.Rat
	// Stated counts the equations of the text, and Decimals tells that it has
	// a fraction written as a decimal.
	Stated   int
	Decimals bool
	file     *syntax.File
	// values holds those that have been put in for symbols of the file.
	values map[expr.Atom]*big.Rat
}

// Digest identifies the system, whatever its layout, spacing and encoding.
func (s *System) Digest() [sha256.Size]byte {
	data := binary.AppendUvarint(nil, uint64(s.Characteristic))
	for _, name := range s.Variables {
		data = append(append(data, name...), ',')
	}
	data = s.Inequations.appendTo(s.Equations.appendTo(append(data, 0)))
	if len(s.Strict) > 0 {
		data = fmt.Append(s.Conditions.appendTo(data), s.Strict)
	}
	if len(s.Parameters) > 0 {
		data = fmt.Append(data, s.Parameters)
	}
	return sha256.Sum256(data)
}

// appendTo appends a prefix-free encoding of p.
func (p *Program) appendTo(data []byte) []byte {
	data = binary.AppendUvarint(data, uint64(len(p.Constants)))
	for _, c := range p.Constants {
		data = expr.AppendRat(data, c)
	}
	data = binary.AppendUvarint(data, uint64(len(p.Steps)))
	for _, step := range p.Steps {
		data = appendStep(data, step)
	}
	data = binary.AppendUvarint(data, uint64(len(p.Outputs)))
	for _, v := range p.Outputs {
		data = binary.AppendUvarint(data, uint64(v))
	}
	return data
}

func appendStep(data []byte, step []Term) []byte {
	data = binary.AppendUvarint(data, uint64(len(step)))
	for _, t := range step {
		for _, index := range [...]int32{t.Coefficient, t.Left, t.Right} {
			data = binary.AppendUvarint(data, uint64(index))
		}
	}
	return data
}

// Bezout returns the product of the n largest degrees, for n variables, or of
// all if there are fewer equations. It bounds the number of isolated solutions.
func (s *System) Bezout() *big.Int {
	degrees := slices.Sorted(slices.Values(s.Degrees))
	bound := big.NewInt(1)
	for _, d := range degrees[max(0, len(degrees)-len(s.Variables)):] {
		bound.Mul(bound, big.NewInt(int64(d)))
	}
	return bound
}
