// Package sampling finds polynomials over Q or a prime field from their values modulo
// primes, as the steps of a job.
//
// Two steps alternate. In one, each piece evaluates the polynomials modulo one prime on
// a block of points or lines. In the other, a single piece takes those values into the
// state of the work, and lays out the next points; as long as they are few it evaluates
// them itself, so that a small job is one piece.
//
// The first prime finds the supports, and later ones only the coefficients, until a
// crt.Witness shows the fractions. Those are then tried at random points modulo random
// primes, which a wrong result passes with a chance below 2^-60. Whatever goes wrong
// before that costs a prime or a fresh start.
package sampling

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/result"
)

// A Source is some polynomials that can be evaluated modulo primes. An error that wraps
// modular.ErrUnlucky, from any of its functions, asks for other random choices.
type Source struct {
	Variables      []string
	Characteristic uint32
	Seed           uint64
	// Count is the number of polynomials.
	Count  int
	Bounds interpolate.Bounds
	// Work is the cost of a point or a line, and Setup that of Open, in multiply-adds.
	Work, Setup float64
	// LiftBelow, unless 0, says that the polynomials over a prime field are the residues
	// of some over Q, which Open gives at other primes, and that it needs a field so large.
	LiftBelow float64

	// Open returns the polynomials modulo a prime. They may be scaled in a way that
	// depends on the centre, a random point, if there is a Normalize to undo that.
	Open func(ctx context.Context, f *field.Field, centre []uint32, rng *rand.Rand) (Boxes, error)
	// HasLines tells that Open gives them.
	HasLines bool
	// Normalize, unless nil, rescales polynomials whose terms are in decreasing Grevlex order.
	Normalize func(f *field.Field, polys []mpoly.Poly) error
	// Confirm returns modular.ErrRefuted unless the result has these values at the point.
	// If it is nil, the values are compared with those of Open.
	Confirm func(ctx context.Context, f *field.Field, point, values []uint32, rng *rand.Rand) error
}

// Boxes evaluates the polynomials of a source.
type Boxes struct {
	Values interpolate.Box
	// Lines takes directions from the centre to what interpolate.FromLines wants, for the total degree.
	Lines interpolate.Box
}

// Polynomials fetches a result. The terms are in decreasing Grevlex order, over a common denominator.
type Polynomials func(context.Context) ([]result.Polynomial, error)

const (
	// maxPieces bounds the blocks of one prime.
	maxPieces = 1 << 10
	// chunk is the number of points that a box is given at a time.
	chunk = 1 << 10
	// valueWork is the cost of interpolating, for each value.
	valueWork = 3000
)

// pieceWork is a fifth of a second. Tests lower it.
var pieceWork = 2e9

// A batch asks for the values on a design, modulo a prime.
type batch struct {
	prime uint32
	// draw tells apart the random choices of batches modulo the same prime.
	draw   int
	lines  bool
	design interpolate.Design
}

// Run takes the steps that find the polynomials.
func (s *Source) Run(ctx context.Context, d job.Driver) (Polynomials, error) {
	var last []byte
	var values job.Outputs
	for {
		before, fresh := last, values
		outputs, err := d.Pieces(ctx, job.Pieces{Name: "interpolating", Count: 1, Do: func(ctx context.Context, _ int) ([]byte, error) {
			return s.advance(ctx, before, fresh)
		}})
		if err == nil {
			last, err = outputs.At(ctx, 0)
		}
		if err != nil {
			return nil, err
		}
		batches, rest, err := parseProgress(last)
		if err != nil {
			return nil, err
		}
		if len(batches) == 0 {
			return func(context.Context) ([]result.Polynomial, error) { return s.finish(rest) }, nil
		}
		blocks := s.cut(batches)
		values, err = d.Pieces(ctx, job.Pieces{Name: "evaluating", Count: len(blocks), Do: func(ctx context.Context, i int) ([]byte, error) {
			return s.evaluate(ctx, blocks[i])
		}})
		if err != nil {
			return nil, err
		}
	}
}

// advance takes the values that were asked for, and goes on until it has done a piece's worth.
func (s *Source) advance(ctx context.Context, before []byte, values job.Outputs) ([]byte, error) {
	w, err := s.resume(before)
	if err == nil && before != nil {
		err = w.absorb(ctx, values)
	}
	for spent := 0.0; err == nil && len(w.batches) > 0; {
		for _, b := range w.batches {
			spent += s.Setup + float64(b.design.Len())*(s.Work+valueWork*float64(s.width(b)))
		}
		if spent > pieceWork {
			break
		}
		blocks := s.cut(w.batches)
		err = w.absorb(ctx, job.Outputs{Count: len(blocks), At: func(ctx context.Context, i int) ([]byte, error) { return s.evaluate(ctx, blocks[i]) }})
	}
	if err != nil {
		return nil, err
	}
	return w.encode(), nil
}

// A block is the points of a batch in [from, to).
type block struct {
	batch
	from, to int
}

func (s *Source) cut(batches []batch) (blocks []block) {
	for _, b := range batches {
		points := b.design.Len()
		pieces := math.Ceil(float64(points) * (s.Work + valueWork) / max(pieceWork, 8*s.Setup))
		count := min(int(min(pieces, maxPieces)), points)
		for i := range count {
			blocks = append(blocks, block{b, i * points / count, (i + 1) * points / count})
		}
	}
	return blocks
}

// width returns the number of values for each point of a batch.
func (s *Source) width(b batch) int {
	if b.lines {
		return s.Count * (s.Bounds.Total + 1)
	}
	return s.Count
}

// stream returns one of the independent streams of random numbers that belong to a batch.
func (s *Source) stream(b batch, purpose int) *rand.Rand {
	return rand.New(rand.NewPCG(s.Seed+uint64(purpose), uint64(b.draw)<<32|uint64(b.prime)))
}

// The purposes of streams. The rounds of a search follow the last.
const (
	forCentre = iota
	forOpen
	forDesign
)

func (s *Source) centre(f *field.Field, b batch) []uint32 {
	return f.RandomVector(s.stream(b, forCentre), len(s.Variables))
}

// evaluate returns the values on a block, four bytes each, or nothing if it is unlucky.
func (s *Source) evaluate(ctx context.Context, b block) ([]byte, error) {
	if err := memory.Reserve(ctx, 8*float64(b.to-b.from)*float64(s.width(b.batch))); err != nil {
		return nil, err
	}
	f := field.New(b.prime)
	boxes, err := s.Open(stage.Quiet(ctx), f, s.centre(f, b.batch), s.stream(b.batch, forOpen))
	box := boxes.Values
	if b.lines {
		box = boxes.Lines
	}
	var data []byte
	for from := b.from; from < b.to && err == nil; from += chunk {
		var values matrix.Dense
		if values, err = box(stage.Quiet(ctx), b.design.Points(f, from, min(from+chunk, b.to))); err == nil {
			data, err = binary.Append(data, binary.LittleEndian, values.Data)
		}
	}
	if errors.Is(err, modular.ErrUnlucky) {
		return nil, nil
	}
	return data, err
}

// gather returns the values of a batch from the next outputs, and the index after those.
// A matrix without rows stands for an unlucky batch.
func (s *Source) gather(ctx context.Context, b batch, outputs job.Outputs, next int) (matrix.Dense, int, error) {
	if err := memory.Reserve(ctx, 12*float64(b.design.Len())*float64(s.width(b))); err != nil {
		return matrix.Dense{}, 0, err
	}
	values, lucky := matrix.New(b.design.Len(), s.width(b)), true
	for _, part := range s.cut([]batch{b}) {
		if next >= outputs.Count {
			return values, 0, job.ErrForeign
		}
		data, err := outputs.At(ctx, next)
		if err != nil {
			return values, 0, err
		}
		next++
		entries := values.Data[part.from*values.Cols : part.to*values.Cols]
		if lucky = lucky && len(data) == 4*len(entries); !lucky {
			continue
		}
		for i := range entries {
			entries[i] = binary.LittleEndian.Uint32(data[4*i:]) % b.prime
		}
	}
	if !lucky {
		return matrix.Dense{}, next, nil
	}
	return values, next, nil
}
