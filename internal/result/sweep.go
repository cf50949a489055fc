package result

import (
	"bytes"
	"context"
	"errors"
	"io"
	"iter"
)

// A Sweep holds the answers of one system for the rows of a table. It keeps them
// as their JSON, which takes far less memory.
type Sweep struct {
	// Count is the number of rows in the table. A sweep that was streamed holds
	// only some of them.
	Count int
	// Listed says which roots the answers have.
	Listed Roots

	lines []byte
}

// A Row is the outcome of one row of a table.
type Row struct {
	// Number counts from 1, and passes over the header and blank rows.
	Number int
	// Answer is that of a lone solve. It is nil if Err is not.
	Answer *Answer
	Err    error
}

// WriteJSON implements [Result], with a line for each row.
func (s *Sweep) WriteJSON(_ context.Context, w io.Writer) error {
	_, err := w.Write(s.lines)
	return err
}

// Only the rows of a sweep have JSON.
func (*Sweep) kind() Kind      { return "" }
func (*Sweep) describe(*coder) {}

// Rows yields the rows, in order.
func (s *Sweep) Rows() iter.Seq[Row] { return s.rowsThatStart(nil) }

// Failures yields the rows that have no answer, without the cost of the others.
func (s *Sweep) Failures() iter.Seq[Row] {
	return s.rowsThatStart([]byte(`{"format": 1, "kind": "failure"`))
}

func (s *Sweep) rowsThatStart(prefix []byte) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for line := range bytes.Lines(s.lines) {
			if !bytes.HasPrefix(line, prefix) {
				continue
			}
			var r Row
			c := newReader(context.Background(), bytes.NewReader(line))
			if row(c, &r); c.err != nil {
				r.Answer, r.Err = nil, c.err
			}
			if !yield(r) {
				return
			}
		}
	}
}

// EncodeRows returns the lines of some rows.
func EncodeRows(ctx context.Context, rows []Row) ([]byte, error) {
	var lines bytes.Buffer
	c := newWriter(ctx, &lines, true)
	for i := range rows {
		row(c, &rows[i])
		c.out.Text("\n")
	}
	err := c.out.Flush()
	return lines.Bytes(), err
}

// A Listener is shown the parts of a sweep, in order, in place of their being kept.
type Listener func(part *Sweep) error

type listenerKey struct{}

// WithListener returns a context under which a sweep is streamed. If the sweep is
// fetched a second time, listen is shown only the new rows.
func WithListener(ctx context.Context, listen Listener) context.Context {
	return context.WithValue(ctx, listenerKey{}, &listening{listen: listen})
}

type listening struct {
	listen Listener
	shown  int
}

// AddRows gives a sweep its next part, from EncodeRows. The parts count from 0.
func AddRows(ctx context.Context, s *Sweep, part int, lines []byte) error {
	l, streamed := ctx.Value(listenerKey{}).(*listening)
	if !streamed {
		s.lines = append(s.lines, lines...)
	}
	if !streamed || part < l.shown {
		return nil
	}
	l.shown++
	return l.listen(&Sweep{s.Count, s.Listed, lines})
}

func row(c *coder, r *Row) {
	var outcome Result = r.Answer
	if r.Err != nil {
		outcome = &failure{r.Err.Error()}
	}
	object(c, func() {
		whole(c, &outcome)
		field(c, "row", &r.Number, atLeast[int](1))
	})
	if c.reading() {
		r.fill(c, outcome)
	}
}

func (r *Row) fill(c *coder, outcome Result) {
	switch o := outcome.(type) {
	case *Answer:
		r.Answer = o
	case *failure:
		r.Err = errors.New(o.message)
	default:
		c.fail("a row is neither an answer nor a failure")
	}
}

// readSweep reads the rows that follow the first.
func readSweep(c *coder, first Result, number int) *Sweep {
	rows := []Row{{Number: number}}
	for rows[0].fill(c, first); c.more(); {
		rows = append(rows, Row{})
		row(c, &rows[len(rows)-1])
	}
	s := &Sweep{Count: len(rows), Listed: NoRoots}
	for _, r := range rows {
		if r.Answer != nil && s.Listed != AllRoots {
			s.Listed = r.Answer.Listed
		}
	}
	if c.err == nil {
		s.lines, c.err = EncodeRows(c.ctx, rows)
	}
	return s
}

// A failure stands in the JSON for a row without an answer.
type failure struct{ message string }

func (f *failure) WriteJSON(ctx context.Context, w io.Writer) error { return write(ctx, w, f) }

func (*failure) kind() Kind { return "failure" }

func (f *failure) describe(c *coder) { field(c, "error", &f.message, text) }
