// Package result declares every type of result once, with its JSON. One function,
// describe, gives a type's format in both directions.
package result

import (
	"context"
	"io"
	"strings"
)

// formatVersion rises only if a field changes its meaning or goes away.
const formatVersion = 1

// A Result is what a job gives. Its numbers may share storage, so copy one before
// changing it.
type Result interface {
	// WriteJSON streams the result to w, in the format of docs/answer.md. It
	// converts numbers to decimal on all the cores that the process may use.
	WriteJSON(ctx context.Context, w io.Writer) error

	// kind is the result's key in blanks.
	kind() Kind
	// describe codes the fields that follow "format" and "kind".
	describe(*coder)
}

// A Kind names a result, as a rule after its command.
type Kind string

// blanks makes an empty result of each kind, to be read into.
var blanks = map[Kind]func() Result{
	"solve":      blankAnswer("solve"),
	"union":      blankAnswer("union"),
	"intersect":  blankAnswer("intersect"),
	"minus":      blankAnswer("minus"),
	"points":     blank[PointList],
	"groebner":   blank[Basis],
	"triangular": blank[Decomposition],
	"galois":     blank[Groups],
	"failure":    blank[failure],
	"components": blank[Variety],
	"chains":     blank[RegularChains],
	"real":       blank[Sample],
	"implies":    blank[Implication],

	"parametric":   blank[Parametric],
	"resultant":    blankEliminant("resultant"),
	"discriminant": blankEliminant("discriminant"),
	"chow":         blankEliminant("chow"),
}

func blank[T any, P interface {
	*T
	Result
}]() Result {
	return P(new(T))
}

func write(ctx context.Context, w io.Writer, r Result) error {
	c := newWriter(ctx, w, false)
	object(c, func() { whole(c, &r) })
	c.out.Text("\n")
	return c.out.Flush()
}

// WriteValue writes one JSON value, with no line end: for a sweep, the list of its rows.
func WriteValue(ctx context.Context, w io.Writer, r Result) error {
	c := newWriter(ctx, w, true)
	if s, ok := r.(*Sweep); ok {
		c.out.Text("[" + strings.ReplaceAll(strings.TrimSpace(string(s.lines)), "\n", ",") + "]")
	} else {
		object(c, func() { whole(c, &r) })
	}
	return c.out.Flush()
}

// Read reads the JSON of any result. It checks the syntax, and leaves the meaning,
// lengths and indices included, to the caller. It names the fields that it does
// not know, which a later version may have added.
func Read(ctx context.Context, text io.Reader) (r Result, unknown []string, err error) {
	c := newReader(ctx, text)
	number := 0
	object(c, func() {
		whole(c, &r)
		optional(c, "row", true, &number, atLeast[int](1))
	})
	if number > 0 {
		r = readSweep(c, r, number)
	}
	if _, err := c.in.Token(); err != io.EOF {
		c.fail("there is more text after the result")
	}
	if c.err != nil {
		return nil, nil, c.err
	}
	return r, c.unknown, nil
}

// whole codes the fields of a result.
func whole(c *coder, r *Result) {
	version := formatVersion
	field(c, "format", &version, func(c *coder, version *int) {
		if number(c, version); *version != formatVersion {
			c.fail("this version of geores reads format %d, not %d", formatVersion, *version)
		}
	})
	var kind Kind
	if !c.reading() {
		kind = (*r).kind()
	}
	if !optional(c, "kind", true, &kind, text) {
		kind = unnamedKind(c)
	}
	if c.reading() {
		if blanks[kind] == nil {
			c.fail("this version of geores knows no result of the kind %.40q", kind)
			return
		}
		*r = blanks[kind]()
	}
	(*r).describe(c)
}

// unnamedKind tells the kind of a result that was written without that field.
func unnamedKind(c *coder) Kind {
	for name, kind := range map[string]Kind{"basis": "groebner", "sets": "triangular", "implies": "implies"} {
		if c.has(name) {
			return kind
		}
	}
	return "solve"
}

// ring codes the fields with which every result goes on.
func ring(c *coder, variables *[]string, characteristic *uint32) {
	field(c, "variables", variables, list(text[string]))
	field(c, "characteristic", characteristic, natural)
}
