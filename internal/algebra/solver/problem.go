// Package solver holds the mathematics of every task of every kind of job.
//
// To its callers a result is a shape and some sections of coefficients. Survey
// finds the shape modulo a prime; Solve and Lift give images of the sections;
// the caller reconstructs fractions from them; Confirm checks those at an unused
// prime; Assemble puts them in normal form; and rounds of pieces add the roots
// and the proof.
package solver

import (
	"context"
	"errors"
	"math/big"

	"github.com/geores/geores/internal/algebra/modular"
)

// A Problem is a request that has been read and checked. It is safe for
// concurrent use.
type Problem struct {
	kind           Kind
	options        Options
	variables      []string
	characteristic uint32
	warnings       []string
	seed           uint64
}

var errNoEngine = errors.New("this version has no engine")

// New reads a request. Every error is an *InputError.
func New(request Request) (*Problem, error) {
	request, err := request.normalized()
	if err != nil {
		return nil, err
	}
	return &Problem{kind: request.Kind, options: request.Options}, nil
}

// Seed returns the seed of the options, or else one derived from the systems.
func (p *Problem) Seed() uint64 { return p.seed }

// Variables returns the names of the unknowns.
func (p *Problem) Variables() []string { return p.variables }

// Characteristic returns that of the field: 0 for Q.
func (p *Problem) Characteristic() uint32 { return p.characteristic }

// Warnings returns the reader's remarks on the inputs.
func (p *Problem) Warnings() []string { return p.warnings }

// SurveyStep is the PrimeStep for surveys, whose images can then be lifted
// whatever their size turns out to be.
const SurveyStep = 1 << 18

// Survey solves the problem modulo a prime, assuming nothing, and returns the
// image of each section. The outcome depends on the request and the prime
// alone. Over a finite field the prime is ignored.
func (p *Problem) Survey(ctx context.Context, prime uint32) (*Plan, []modular.Image, error) {
	return nil, nil, errNoEngine
}

// Solve returns the images modulo a prime of the wanted sections, in order; nil
// wants them all. It trusts the plan, so it is no second opinion on the shape.
func (p *Problem) Solve(ctx context.Context, plan *Plan, prime uint32, wanted []bool) ([]modular.Image, error) {
	return nil, errNoEngine
}

// Lift extends an image of exponent 1 to the given exponent. If enough is not
// nil it is shown each digit in turn, from digit 0, and may stop the lift after
// that digit. A section or a prime that does not lift gives start back.
func (p *Problem) Lift(ctx context.Context, plan *Plan, start modular.Image, exponent int, enough func(digit []uint32) bool) (modular.Image, error) {
	return start, nil
}

// Confirm checks reconstructed sections, reduced modulo a prime that had no part
// in them. It returns ErrRefuted if they are wrong, and modular.ErrUnlucky if
// this prime cannot tell.
func (p *Problem) Confirm(ctx context.Context, plan *Plan, prime uint32, residues [][]uint32) error {
	return errNoEngine
}

// Assemble puts confirmed sections, one Fractions for each group, in normal
// form. It takes the numbers over: it may change them, and the result shares them.
func (p *Problem) Assemble(ctx context.Context, shape modular.Shape, sections [][]modular.Fractions) (*Result, error) {
	return nil, errNoEngine
}

// AssembleImages is Assemble for the images of a survey whose advice is Final.
func (p *Problem) AssembleImages(ctx context.Context, shape modular.Shape, images []modular.Image) (*Result, error) {
	if len(images) != len(shape.Sections) {
		return nil, errEncoding
	}
	sections := make([][]modular.Fractions, len(images))
	for s, image := range images {
		digits := image.Digits
		if len(digits) != shape.Sections[s].Len() {
			return nil, errEncoding
		}
		for _, length := range shape.Sections[s].Groups {
			sections[s] = append(sections[s], modular.Fractions{Numerators: bigInts(digits[:length]), Denominator: big.NewInt(1)})
			digits = digits[length:]
		}
	}
	return p.Assemble(ctx, shape, sections)
}

func bigInts[T uint32 | int64](small []T) []*big.Int {
	values := make([]big.Int, len(small))
	pointers := make([]*big.Int, len(small))
	for i, a := range small {
		pointers[i] = values[i].SetInt64(int64(a))
	}
	return pointers
}
