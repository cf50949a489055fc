package job

import (
	"context"
	"encoding"
	"sync"

	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
)

// A Problem is a request that has been read and checked. It is safe for
// concurrent use.
type Problem struct {
	// Seed is that of the request, or else derives from its systems.
	Seed uint64
	// Warnings holds the reader's remarks on the inputs.
	Warnings []string
	Steps    Steps
}

// An Opener reads a request. Every error is an *InputError.
type Opener func(Request) (*Problem, error)

// Steps takes a job through its steps.
type Steps func(context.Context, Driver) (Finish, error)

// A Finish puts the result together from the outputs of the steps. Only whoever
// wants the result calls it, so it may take time in proportion to the result.
type Finish func(context.Context) (result.Result, error)

// Ready returns the Finish of a result that is at hand.
func Ready(r result.Result) Finish {
	return func(context.Context) (result.Result, error) { return r, nil }
}

// A Driver gets steps done, one at a time. Their outputs are fetched on demand.
type Driver interface {
	Images(context.Context, Images) (*Reconstruction, error)
	Pieces(context.Context, Pieces) (Outputs, error)
	// Jobs returns an outcome for each request, once all have ended.
	Jobs(context.Context, Jobs) ([]Outcome, error)
}

// Images is a vector of fractions, known by its images modulo primes. An error
// that wraps modular.ErrUnlucky, here or in a Plan, asks for another prime.
type Images interface {
	// Survey assumes nothing, and returns the image of each section. The outcome
	// depends on the prime alone, which over a finite field is ignored.
	Survey(ctx context.Context, prime uint32) (Plan, []modular.Image, error)
	// ParsePlan decodes what Plan.MarshalBinary wrote.
	ParsePlan(data []byte) (Plan, error)
}

// A Plan is what a survey leaves for later primes. It is safe for concurrent
// use, and dear to parse, so a worker should keep it.
type Plan interface {
	encoding.BinaryMarshaler
	Shape() modular.Shape
	Advice() modular.Advice
	// Solve returns the images of the wanted sections, in order; nil wants them
	// all. It trusts the plan, so it is no second opinion on the shape.
	Solve(ctx context.Context, prime uint32, wanted []bool) ([]modular.Image, error)
	// Lift extends an image of exponent 1. If enough is not nil it is shown each
	// digit in turn, from digit 0, and may stop the lift after that digit. A
	// section or a prime that does not lift gives start back. With a
	// *memory.ShortError comes the image so far.
	Lift(ctx context.Context, start modular.Image, exponent int, enough func(digit []uint32) bool) (modular.Image, error)
	// Confirm checks reconstructed sections, reduced modulo a prime that had no
	// part in them. It returns modular.ErrRefuted if they are wrong.
	Confirm(ctx context.Context, prime uint32, residues [][]uint32) error
}

// A Reconstruction is the output of Images.
type Reconstruction struct {
	Shape modular.Shape
	// Section fetches the groups of a section: over a finite field, residues over
	// the denominator 1. The caller owns the slices, and shares the integers.
	Section func(ctx context.Context, section int) ([]modular.Fractions, error)
	// Residues, unless nil, fetches a section over a finite field as words, which
	// must not be changed.
	Residues func(ctx context.Context, section int) ([]uint32, error)
	// ByGroups is set if the sections are over Q, and too large to be held without need.
	// What it returns works while the job is there or, if lasting is set, for good.
	ByGroups func(ctx context.Context, lasting bool) (GroupFetcher, error)

	assembled sync.Map // of *kept[T], by its nil
}

// A GroupFetcher fetches one group of a section, on the terms of Reconstruction.Section.
type GroupFetcher func(ctx context.Context, section, group int) (modular.Fractions, error)

type kept[T any] struct {
	sync.Mutex
	value T
	built bool
}

// Assembled returns what build makes of a reconstruction, and keeps it there for
// later replays and for other pieces. Each reconstruction keeps one value of a type.
func Assembled[T any](r *Reconstruction, build func() (T, error)) (T, error) {
	slot, _ := r.assembled.LoadOrStore((*kept[T])(nil), new(kept[T]))
	k := slot.(*kept[T])
	k.Lock()
	defer k.Unlock()
	if !k.built {
		value, err := build()
		if err != nil {
			return value, err
		}
		k.value, k.built = value, true
	}
	return k.value, nil
}

// Pieces is a batch of independent work. A piece should take some tenths of a
// second, or longer if it cannot be split.
type Pieces struct {
	// Name is a few words for a progress line.
	Name string
	// Count is at least 1.
	Count int
	// Streamed marks the only step of a job whose Finish reads each output once, in
	// order. A driver may then call that Finish at once, and let At wait for each piece.
	Streamed bool
	// Do does one piece. Its output depends on the index alone, and its error ends
	// the job. Several run at once.
	Do func(ctx context.Context, index int) ([]byte, error)
}

// Outputs is the output of Pieces.
type Outputs struct {
	// Count is the number of pieces, which in a job that an earlier version began
	// may differ from today's.
	Count int
	// At fetches the output of a piece, which must not be changed.
	At func(ctx context.Context, index int) ([]byte, error)
}

// Held returns outputs that are in memory.
func Held(outputs [][]byte) Outputs {
	return Outputs{len(outputs), func(_ context.Context, i int) ([]byte, error) { return outputs[i], nil }}
}

// Each shows the outputs to see, in order.
func (o Outputs) Each(ctx context.Context, see func(output []byte) error) error {
	for i := range o.Count {
		output, err := o.At(ctx, i)
		if err == nil {
			err = see(output)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Jobs is a batch of requests, at least one, that run side by side.
type Jobs struct {
	// Name is a few words for a progress line.
	Name     string
	Requests []Request
}

// An Outcome fetches the result of a sub-job, which must not be changed. If that
// job was refused or could not be done, the error is a *FailedError.
type Outcome func(context.Context) (result.Result, error)

// ResultOf fetches an outcome whose type is known.
func ResultOf[T result.Result](ctx context.Context, outcome Outcome) (T, error) {
	r, err := outcome(result.WithStreaming(ctx, false))
	typed, ok := r.(T)
	if err == nil && !ok {
		err = ErrForeign
	}
	return typed, err
}
