// Package spool writes text whose pieces are dear to spell, such as huge numbers
// in decimal. It spells a batch at a time on several cores, and so holds only a
// small part of the text in memory.
package spool

import (
	"bufio"
	"context"
	"io"
	"math/big"
	"runtime"

	"github.com/geores/geores/internal/algebra/bigint"
	"github.com/geores/geores/internal/algebra/parallel"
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

	// The batch is plain, with the pieces to be inserted at their offsets.
	plain  []byte
	pieces []piece
	bytes  int
}

type piece struct {
	offset int
	spell  func() []byte
	text   []byte
}

// New returns a Writer on w that gives up when ctx ends.
func New(ctx context.Context, w io.Writer) *Writer {
	return &Writer{ctx: parallel.WithWidth(ctx, runtime.GOMAXPROCS(0)), out: bufio.NewWriterSize(w, 1<<16)}
}

// Text writes s.
func (w *Writer) Text(s string) {
	w.plain = append(w.plain, s...)
	w.grow(len(s))
}

// Integer writes a in decimal. It must not change before Flush.
func (w *Writer) Integer(a *big.Int) {
	if a.BitLen() >= leastDeferredBits {
		w.Later(Size(a), func() []byte { return bigint.AppendDecimal(nil, a) })
		return
	}
	w.plain = a.Append(w.plain, 10)
	w.grow(Size(a))
}

// Later writes what spell returns, about size bytes. It calls spell at any time
// before Flush returns, on any goroutine.
func (w *Writer) Later(size int, spell func() []byte) {
	w.pieces = append(w.pieces, piece{offset: len(w.plain), spell: spell})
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

// Flush writes all that is pending, and returns the first error.
func (w *Writer) Flush() error {
	if w.writeBatch(); w.err != nil {
		return w.err
	}
	return w.out.Flush()
}

func (w *Writer) grow(size int) {
	if w.bytes += size; w.bytes >= batchBytes*parallel.Width(w.ctx) {
		w.writeBatch()
	}
}

func (w *Writer) writeBatch() {
	if w.err == nil {
		w.err = parallel.For(w.ctx, len(w.pieces), func(_, i int) { w.pieces[i].text = w.pieces[i].spell() })
	}
	done := 0
	for _, p := range w.pieces {
		w.write(w.plain[done:p.offset])
		w.write(p.text)
		done = p.offset
	}
	w.write(w.plain[done:])
	clear(w.pieces)
	w.plain, w.pieces, w.bytes = w.plain[:0], w.pieces[:0], 0
}

func (w *Writer) write(text []byte) {
	if w.err == nil {
		_, w.err = w.out.Write(text)
	}
}
