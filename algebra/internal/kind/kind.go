// Package kind is what a kind of result is made of: a description, and a function
// from its input to its steps. It holds the options that several kinds take.
package kind

import (
	"encoding/binary"
	"maps"
	"math/bits"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/system"
)

// A Kind is one row of the table in package algebra.
type Kind struct {
	// Spec.Options need not list the Common ones.
	job.Spec
	// When, unless nil, makes the row a variant of the earlier one of the same
	// name, which it replaces for the inputs that it accepts. The command has the
	// options of all its variants; of the rest of a variant's Spec only Long and
	// Example count, as additions to the help.
	When func(*Input) bool
	// Variant names it in messages, as in "solve --each".
	Variant string
	// A system with conditions (inequalities, roots, angles, constants) or with
	// parameters is refused by name, unless the kind says that it takes them.
	TakesConditions, TakesParameters bool
	// Leaves, unless nil, names symbols that are to be read as parameters, since the
	// kind will give them values. It is asked before a variant is chosen.
	Leaves func(job.Request) ([]string, error)
	// Open checks the input, and must be quick. Its errors blame the request.
	Open func(*Input) (job.Steps, error)
}

// An Input is a request whose options have been checked, and whose systems have been read.
type Input struct {
	job.Request
	// Systems holds the inputs, in the same variables. A kind adds whatever else
	// it reads, since the seed and the warnings come from here.
	Systems []*system.System
	// Guide is that of images.Problem.
	Guide job.Plan
}

// Seed returns that of the options, or else one derived from the systems.
func (in *Input) Seed() (seed uint64) {
	if Seed.In(in.Options) {
		return Seed.Of(in.Options)
	}
	for _, s := range in.Systems {
		digest := s.Digest()
		seed = bits.RotateLeft64(seed, 1) ^ binary.LittleEndian.Uint64(digest[:])
	}
	return seed
}

// identity stands for the kind and the systems.
func (in *Input) identity() string {
	identity := in.Kind
	for _, s := range in.Systems {
		digest := s.Digest()
		identity += string(digest[:])
	}
	return identity
}

// Sub returns the request for a sub-job on the same inputs. It has the Common
// options of this one, and then the given ones.
func (in *Input) Sub(kind string, options job.Options) job.Request {
	inherited := job.Options{}
	for _, flag := range Common {
		if name := flag.Describe().Name; in.Options[name] != nil {
			inherited[name] = in.Options[name]
		}
	}
	maps.Copy(inherited, options)
	return job.Request{Kind: kind, Inputs: in.Inputs, Options: inherited}
}

// SubOn is Sub for a system of the kind's own making, in msolve's layout.
func (in *Input) SubOn(kind string, text []byte, options job.Options) job.Request {
	request := in.Sub(kind, options)
	delete(request.Options, Variables.Name)
	delete(request.Options, Imaginary.Name)
	delete(request.Options, Values.Name)
	request.Inputs = []job.Input{{Name: "a part of " + in.Inputs[0].Name, Text: text}}
	return request
}
