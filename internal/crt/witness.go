package crt

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

// marginBits is the evidence that a Witness asks for: random residues pass for
// fractions with a chance of about 2^-marginBits. See relations.gap.
const marginBits = 66

// A Witness folds the samples of one section's images and tells when they
// determine it. With c combinations in a sample, fractions of N bits over one
// denominator no longer than that need about N + N/c + marginBits bits, and up to
// 2N where fewer than c of them are long. A corrupt image delays it by about its own
// size and is then named. It is not safe for concurrent use.
type Witness struct {
	length    int
	samples   []Sample
	bits      float64
	relations *relations
	bound     *Bound // kept until the samples change
}

// A Bound is what a Witness has learnt about its section.
type Bound struct {
	// Denominator is common to all coefficients, but for a rare small factor.
	Denominator *big.Int
	// Bits bounds the length of the numerators over Denominator.
	Bits int
	// Corrupt lists the primes whose images contradict the others. Drop them: the
	// others may not be enough, and the witness then says so.
	Corrupt []uint32
}

// NewWitness returns a witness for a section of so many coefficients.
func NewWitness(length int) *Witness {
	return &Witness{length: length, relations: newRelations(sampleWidth(length))}
}

// Add folds in a sample. Of two at one prime it keeps the one with the larger
// exponent, or else the earlier. It refuses only a malformed sample.
func (w *Witness) Add(s Sample) error {
	if err := checkDigits(s.Prime, s.Exponent, s.Digits, sampleWidth(w.length)); err != nil {
		return fmt.Errorf("sample: %w", err)
	}
	if i := slices.IndexFunc(w.samples, func(t Sample) bool { return t.Prime == s.Prime }); i >= 0 {
		earlier := w.samples[i]
		switch {
		case s.Exponent <= earlier.Exponent:
			return nil
		case slices.Equal(earlier.Digits, s.Digits[:len(earlier.Digits)]):
			w.samples = slices.Delete(w.samples, i, i+1) // its congruences hold already
			w.bits -= modulusBits(earlier.Prime, earlier.Exponent)
		default:
			w.Drop(s.Prime)
		}
	}
	w.fold(s)
	return nil
}

func (w *Witness) fold(s Sample) {
	w.samples, w.bound = append(w.samples, s), nil
	w.bits += modulusBits(s.Prime, s.Exponent)
	run := w.relations.begin(field.New(s.Prime))
	for block := range slices.Chunk(s.Digits, maxBlock*max(sampleWidth(w.length), 1)) {
		run.cut(block, s.Exponent > 1)
	}
}

// Drop forgets the samples at the given primes, and folds the others anew.
func (w *Witness) Drop(primes ...uint32) {
	kept := slices.DeleteFunc(slices.Clone(w.samples), func(s Sample) bool { return slices.Contains(primes, s.Prime) })
	if len(kept) == len(w.samples) {
		return
	}
	*w = *NewWitness(w.length)
	for _, s := range kept {
		w.fold(s)
	}
}

// Bits returns the size of the modulus gathered so far.
func (w *Witness) Bits() int { return int(w.bits) }

func modulusBits(prime uint32, exponent int) float64 {
	return float64(exponent) * math.Log2(float64(prime))
}

// Enough reports whether the samples determine the section. It costs nothing.
func (w *Witness) Enough() bool { return w.relations.gap() >= marginBits }

// Missing estimates how many more bits are needed. Until the last few the
// residues look random, and then known is false.
func (w *Witness) Missing() (bits int, known bool) {
	const telling = 16 // a gap that chance seldom opens
	gap := w.relations.gap()
	if gap < telling {
		return 0, false
	}
	return int(math.Ceil(max(marginBits-gap, 0))), true
}

// Bound returns the denominator and the size of the numerators, if there are
// enough bits. The caller must not change the result.
func (w *Witness) Bound() (bound Bound, ok bool) {
	if !w.Enough() {
		return Bound{}, false
	}
	if w.bound == nil {
		w.bound = w.findBound()
	}
	return *w.bound, true
}

// findBound reads the bound off the normal to the relations, which is the
// vector (denominator, numerators) times the corrupt part of the modulus. A
// sound image's prime cannot divide the denominator.
func (w *Witness) findBound() *Bound {
	const spareBits = 4 // in case all the combinations cancel a little
	denominator, size := w.relations.normal()
	bound := &Bound{Denominator: denominator}
	for _, s := range w.samples {
		for j := 0; j < s.Exponent && residue(denominator, s.Prime) == 0; j++ {
			if j == 0 {
				bound.Corrupt = append(bound.Corrupt, s.Prime)
			}
			denominator.Quo(denominator, big.NewInt(int64(s.Prime)))
			size -= modulusBits(s.Prime, 1)
		}
	}
	bound.Bits = int(max(size, 0)) + 1 + spareBits
	return bound
}
