package crt

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/geores/geores/internal/arith/vec"
	"github.com/geores/geores/internal/job/modular"
)

// A Sample is what a Witness needs of an image: a few fixed combinations of
// all its coefficients, modulo the same power of the prime.
type Sample struct {
	Prime    uint32
	Exponent int
	// Digits is laid out as in modular.Image.
	Digits []uint32
}

const (
	// weightBits is the size of the weights, which the combinations pay for in bits.
	weightBits = 10
	// sumRun terms, each a digit times a weight, fit in 64 bits.
	sumRun = 1 << (64 - 31 - weightBits)
	// maxWidth keeps lattice reduction well inside the precision of float64.
	maxWidth = 16
)

// sampleWidth returns the number c of combinations for a section of n
// coefficients. They cost a digit about c^3 operations, and the section needs
// 1 + 1/c times its size in digits: the best c grows as the fourth root of n.
func sampleWidth(n int) int {
	return min(n, 2+int(math.Sqrt(math.Sqrt(float64(max(n, 16))))), maxWidth)
}

// A Sampler makes the sample of an image, one digit after another.
type Sampler struct {
	sample Sample
	// Combination j gives coefficient i the weight weights[i+j]. Such a random Hankel
	// matrix maps a nonzero vector to a uniform one modulo any small prime.
	weights []uint32
	carries []uint64
}

// NewSampler begins the sample of an image of so many coefficients.
func NewSampler(length int, prime uint32) *Sampler {
	width := sampleWidth(length)
	s := &Sampler{sample: Sample{Prime: prime}, weights: make([]uint32, length+width), carries: make([]uint64, width)}
	if width == length && length > 0 {
		s.weights[length-1] = 1 // the coefficients themselves
		return s
	}
	rng := rand.NewPCG(1, 1)
	for i := range s.weights {
		s.weights[i] = 1 + uint32(rng.Uint64()%(1<<weightBits))
	}
	return s
}

// Add takes the next digit of every coefficient, and returns the sample so far.
func (s *Sampler) Add(digit []uint32) Sample {
	for j, low := range s.carries {
		var high, carry uint64
		for i := 0; i < len(digit); i += sumRun {
			run := digit[i:min(i+sumRun, len(digit))]
			low, carry = bits.Add64(low, vec.ExactDot(run, s.weights[i+j:]), 0)
			high += carry
		}
		s.carries[j], low = bits.Div64(high, low, uint64(s.sample.Prime))
		s.sample.Digits = append(s.sample.Digits, uint32(low))
	}
	s.sample.Exponent++
	return s.sample
}

// Sample returns the sample so far.
func (s *Sampler) Sample() Sample { return s.sample }

// SampleOf returns the sample of an image whose digits are in range.
func SampleOf(image modular.Image) Sample {
	s := NewSampler(image.Len(), image.Prime)
	for j := range image.Exponent {
		s.Add(image.Digit(j))
	}
	return s.sample
}
