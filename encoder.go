package geores

import (
	"context"
	"encoding/json"
	"io"
	"math/big"
	"strconv"

	"github.com/geores/geores/internal/spool"
)

// An encoder streams JSON. Unlike encoding/json, it never holds the whole text.
type encoder struct {
	*spool.Writer
	depth int
	// first tells that the innermost object has no field yet.
	first bool
}

func writeJSON(ctx context.Context, w io.Writer, result Result) error {
	e := &encoder{Writer: spool.New(ctx, w)}
	e.object(func() {
		e.field("format").number(formatVersion)
		result.encode(e)
	})
	e.Text("\n")
	return e.Flush()
}

// object writes the outermost object with a line for each field, and any other
// on one line.
func (e *encoder) object(fields func()) {
	e.Text("{")
	e.depth++
	e.first = true
	fields()
	e.first = false
	if e.depth--; e.depth == 0 {
		e.Text("\n")
	}
	e.Text("}")
}

func (e *encoder) field(name string) *encoder {
	if !e.first {
		e.Text(",")
	}
	if e.depth == 1 {
		e.Text("\n  ")
	} else if !e.first {
		e.Text(" ")
	}
	e.first = false
	e.Text(`"` + name + `": `)
	return e
}

// list writes an array on one line.
func list[T any](e *encoder, items []T, item func(T)) {
	e.Text("[")
	for i := range items {
		if i > 0 {
			e.Text(", ")
		}
		item(items[i])
	}
	e.Text("]")
}

// lines writes an array, in a field of the outermost object, with a line for
// each item.
func lines[T any](e *encoder, items []T, item func(T)) {
	e.Text("[")
	for i := range items {
		if i > 0 {
			e.Text(",")
		}
		e.Text("\n    ")
		item(items[i])
	}
	if len(items) > 0 {
		e.Text("\n  ")
	}
	e.Text("]")
}

func (e *encoder) number(n int) { e.Text(strconv.Itoa(n)) }

func (e *encoder) boolean(b bool) { e.Text(strconv.FormatBool(b)) }

func (e *encoder) text(s string) { e.Text(string(quote(s))) }

func quote(s string) []byte {
	quoted, _ := json.Marshal(s) // which cannot fail on a string
	return quoted
}

func (e *encoder) integer(a *big.Int) {
	e.Text(`"`)
	e.Integer(a)
	e.Text(`"`)
}

func (e *encoder) integers(as []*big.Int) { list(e, as, e.integer) }

func (e *encoder) rational(r *big.Rat) {
	e.Text(`"`)
	e.Integer(r.Num())
	if !r.IsInt() {
		e.Text("/")
		e.Integer(r.Denom())
	}
	e.Text(`"`)
}

func (e *encoder) polynomial(f Polynomial) {
	e.Later(f.size(), func() []byte { return quote(f.String()) })
}

func (e *encoder) polynomials(fs []Polynomial) { list(e, fs, e.polynomial) }
