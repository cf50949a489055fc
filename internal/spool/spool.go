// Package spool writes text whose pieces are dear to spell, such as huge numbers
// in decimal. It spells a batch at a time on several cores, and so holds only a
// small part of the text in memory.
package spool

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"math/big"
	"runtime"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/parallel"
)

const (
	// batchBytes, for each core, is enough text that none waits long for the rest.
	batchBytes = 1 << 20
	// leastDeferredBits is the size below which an integer is quicker to spell
	// than to queue.
	leastDeferredBits = 256
)

// A Writer keeps its first error for Flush, and does no work after one.
type Writer struct {
	ctx context.Context
	out *bufio.Writer
	err error
	// While open is spelled, spelled is written.
	open, spelled batch
}

// A batch is plain text, with pieces to be inserted at their offsets.
type batch struct {
	plain  []byte
	pieces []piece
	// Each job spells some pieces, in order.
	jobs []job
	// integers are those of the last job, if it takes more.
	integers *[]*big.Int
	bytes    int
}

// A piece is text number index of a job.
type piece struct{ offset, job, index int }

type job struct {
	spell func() [][]byte
	texts [][]byte
}

// New returns a Writer on w that gives up when ctx ends.
func New(ctx context.Context, w io.Writer) *Writer {
	return &Writer{ctx: parallel.WithWidth(ctx, runtime.GOMAXPROCS(0)), out: bufio.NewWriterSize(w, 1<<16)}
}

// Text writes s.
func (w *Writer) Text(s string) {
	w.open.plain = append(w.open.plain, s...)
	w.grow(len(s))
}

// Append writes what add appends to its argument, for text that is quick to spell.
func (w *Writer) Append(add func([]byte) []byte) {
	if before := len(w.open.plain); w.err == nil {
		w.open.plain = add(w.open.plain)
		w.grow(len(w.open.plain) - before)
	}
}

// Integer writes a in decimal. It must not change before Flush.
func (w *Writer) Integer(a *big.Int) {
	if a.BitLen() < leastDeferredBits {
		w.open.plain = a.Append(w.open.plain, 10)
	} else {
		w.open.addInteger(a)
	}
	w.grow(Size(a))
}

func (b *batch) addInteger(a *big.Int) {
	if b.integers == nil || len(*b.integers) == bigint.Batch {
		integers := new([]*big.Int)
		b.integers, b.jobs = integers, append(b.jobs, job{spell: func() [][]byte { return bigint.Decimals(*integers) }})
	}
	b.pieces = append(b.pieces, piece{len(b.plain), len(b.jobs) - 1, len(*b.integers)})
	*b.integers = append(*b.integers, a)
}

// Later writes what spell returns, about size bytes. It calls spell at any time
// before Flush returns, on any goroutine.
func (w *Writer) Later(size int, spell func() []byte) {
	b := &w.open
	b.integers, b.jobs = nil, append(b.jobs, job{spell: func() [][]byte { return [][]byte{spell()} }})
	b.pieces = append(b.pieces, piece{len(b.plain), len(b.jobs) - 1, 0})
	w.grow(size)
}

// Size returns roughly the number of decimal digits in the numbers.
func Size(numbers ...*big.Int) int {
	size := 0
	for _, a := range numbers {
		size += 1 + a.BitLen()/3
	}
	return size
}

// Fail makes err, unless it is nil, the first error if there was none.
func (w *Writer) Fail(err error) { w.err = cmp.Or(w.err, err) }

// Err returns the first error so far.
func (w *Writer) Err() error { return w.err }

// Flush writes all that is pending, and returns the first error.
func (w *Writer) Flush() error {
	w.turn()
	if w.turn(); w.err != nil {
		return w.err
	}
	return w.out.Flush()
}

func (w *Writer) grow(size int) {
	if w.open.bytes += size; w.open.bytes >= batchBytes*parallel.Width(w.ctx) {
		w.turn()
	}
}

// turn writes the spelled batch, and spells the open one to take its place.
func (w *Writer) turn() {
	if jobs := w.open.jobs; w.err == nil {
		var writing error
		spelling := parallel.For(w.ctx, 1+len(jobs), func(_, i int) {
			if i == 0 {
				writing = w.spelled.writeTo(w.out)
			} else {
				jobs[i-1].texts = jobs[i-1].spell()
			}
		})
		w.err = cmp.Or(writing, spelling)
	}
	w.open, w.spelled = batch{plain: w.spelled.plain[:0], pieces: w.spelled.pieces[:0]}, w.open
}

// writeTo counts on out to repeat its first error.
func (b *batch) writeTo(out *bufio.Writer) error {
	done := 0
	for _, p := range b.pieces {
		_, _ = out.Write(b.plain[done:p.offset])
		_, _ = out.Write(b.jobs[p.job].texts[p.index])
		done = p.offset
	}
	_, err := out.Write(b.plain[done:])
	return err
}
