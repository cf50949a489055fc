// Package solver holds the mathematics of every task of every kind of job.
//
// To its callers a result is a shape and some sections of coefficients. Survey
// finds the shape modulo a prime; Solve and Lift give images of the sections;
// the caller reconstructs fractions from them; Confirm checks those at an unused
// prime; Assemble puts them in normal form; and rounds of pieces add the roots
// and the proof.
//
// A section is either a component of the job's locus, as a resolution, or a
// family of polynomials that is canonical modulo a prime, such as a reduced basis.
package solver

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"sync"

	"github.com/geores/geores/internal/system"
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
	// job identifies the kind and the systems.
	job string

	// system is the first input.
	system *system.System
	locus  locus
	// ideal is set for the results that are read off a Groebner basis.
	ideal *ideal
	// form is the user's, or nil.
	form []*big.Int

	pointsLock sync.Mutex
}

// New reads a request. Every error is an *InputError.
func New(request Request) (*Problem, error) {
	request, err := request.normalized()
	if err != nil {
		return nil, err
	}
	a, b, err := readSystems(request)
	if err != nil {
		return nil, &InputError{err}
	}
	p := &Problem{
		kind: request.Kind, job: string(request.Kind), options: request.Options, system: a, locus: newLocus(request.Kind, a, b),
		variables: a.Variables, characteristic: a.Characteristic,
	}
	for _, s := range []*system.System{a, b} {
		if s != nil {
			digest := s.Digest()
			p.seed = bits.RotateLeft64(p.seed, 1) ^ binary.LittleEndian.Uint64(digest[:])
			p.job, p.warnings = p.job+string(digest[:]), append(p.warnings, s.Warnings...)
		}
	}
	if p.options.Seed != nil {
		p.seed = *p.options.Seed
	}
	if len(p.variables) == 0 {
		return nil, badInput("%s has no variable", request.Inputs[0].Name)
	}
	if p.form, err = parseForm(p.options.Form, len(p.variables)); err != nil {
		return nil, err
	}
	if p.kind == Groebner || p.options.Matrices {
		if p.ideal, err = newIdeal(a, p.kind, p.options); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// readSystems returns the first input and, in the same variables, the second or
// the expression if there is one.
func readSystems(request Request) (a, b *system.System, err error) {
	if a, err = system.Read(request.Inputs[0].Name, request.Inputs[0].Text); err != nil {
		return nil, nil, err
	}
	switch {
	case request.Kind == Implies:
		b, err = a.ReadExpression("expression", []byte(request.Options.Expression))
	case len(request.Inputs) > 1:
		if b, err = system.Read(request.Inputs[1].Name, request.Inputs[1].Text); err == nil {
			a, b, err = system.Align(a, b)
		}
	}
	return a, b, err
}

// Seed returns the seed of the options, or else one derived from the systems.
func (p *Problem) Seed() uint64 { return p.seed }

// Variables returns the names of the unknowns.
func (p *Problem) Variables() []string { return p.variables }

// Characteristic returns that of the field: 0 for Q.
func (p *Problem) Characteristic() uint32 { return p.characteristic }

// Warnings returns the reader's remarks on the inputs.
func (p *Problem) Warnings() []string { return p.warnings }
