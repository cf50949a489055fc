package result

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/geores/geores/internal/spool"
)

// A coder writes JSON or reads it, as a stream. It reads more strictly than
// encoding/json: names match exactly, no field comes twice, and null is no value.
// It keeps its first error, after which it yields zeros. Writing changes no value.
type coder struct {
	// out is nil when reading.
	out *spool.Writer
	// oneLine keeps the outermost object from having a line for each field.
	oneLine bool
	// imaginaryUnit tells that a variable may be that unit, even at a real root.
	imaginaryUnit bool

	ctx context.Context
	in  *json.Decoder
	// path leads to the value that is being read.
	path    []string
	unknown []string
	err     error

	depth int
	open  *openObject
}

// An openObject is the state of the innermost object.
type openObject struct {
	names []string // of the fields so far
	// early holds the fields that came before they were asked for.
	early map[string]json.RawMessage
}

// A format codes one value.
type format[T any] = func(*coder, *T)

func newWriter(ctx context.Context, w io.Writer, oneLine bool) *coder {
	return &coder{ctx: ctx, out: spool.New(ctx, w), oneLine: oneLine}
}

func newReader(ctx context.Context, r io.Reader) *coder { return &coder{ctx: ctx, in: tokens(r)} }

func tokens(r io.Reader) *json.Decoder {
	in := json.NewDecoder(r)
	in.UseNumber()
	return in
}

func (c *coder) reading() bool { return c.out == nil }

// fail refuses the text. When writing it does nothing.
func (c *coder) fail(format string, args ...any) {
	if c.err != nil || !c.reading() {
		return
	}
	c.err = fmt.Errorf(format, args...)
	if len(c.path) > 0 {
		c.err = fmt.Errorf("%s: %w", strings.TrimPrefix(strings.Join(c.path, ""), "."), c.err)
	}
}

func (c *coder) check(err error) {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		c.fail("the text ends too soon")
	} else if err != nil {
		c.fail("%w", err)
	}
}

func (c *coder) next() json.Token {
	if c.err == nil {
		c.err = c.ctx.Err()
	}
	if c.err != nil {
		return nil
	}
	token, err := c.in.Token()
	c.check(err)
	return token
}

func (c *coder) more() bool { return c.err == nil && c.in.More() }

func (c *coder) within(step string, read func()) {
	c.path = append(c.path, step)
	read()
	c.path = c.path[:len(c.path)-1]
}

// lineBreak starts a line in the outermost object, and reports whether it did.
func (c *coder) lineBreak(indent string) bool {
	breaks := c.depth == 1 && !c.oneLine
	if breaks {
		c.out.Text("\n" + indent)
	}
	return breaks
}

// object codes the fields that fields names, in that order. They are read in any.
func object(c *coder, fields func()) {
	outer := c.open
	c.open = new(openObject)
	c.depth++
	if c.reading() {
		if c.next() != json.Delim('{') {
			c.fail("expected an object")
		}
		fields()
		c.readAhead(func(string) bool { return false })
		c.next()
		for _, name := range c.open.names {
			if c.open.early[name] != nil && !slices.Contains(c.unknown, name) {
				c.unknown = append(c.unknown, name)
			}
		}
	} else {
		c.out.Text("{")
		fields()
		c.lineBreak("")
		c.out.Text("}")
	}
	c.depth--
	c.open = outer
}

// readAhead sets fields aside until the value of a wanted one comes next.
func (c *coder) readAhead(wanted func(name string) bool) bool {
	for o := c.open; c.more(); {
		name := scalar[string](c, "a name")
		if slices.Contains(o.names, name) {
			c.fail("the field %.40q is repeated", name)
		} else if len(o.names) == mostFields {
			c.fail("an object has over %d fields", mostFields)
		}
		if o.names = append(o.names, name); wanted(name) {
			return true
		}
		var value json.RawMessage
		if c.check(c.in.Decode(&value)); o.early == nil {
			o.early = map[string]json.RawMessage{}
		}
		o.early[name] = value
	}
	return false
}

// mostFields keeps the search for a repeated name short.
const mostFields = 256

// has reports whether the object that is being read has a field not yet asked for.
func (c *coder) has(name string) bool {
	c.readAhead(func(string) bool { return false })
	return c.open.early[name] != nil
}

// optional codes a field that is written only if present, and reports whether it is there.
func optional[T any](c *coder, name string, present bool, x *T, code format[T]) bool {
	if !c.reading() {
		if present {
			c.writeName(name)
			code(c, x)
		}
		return present
	}
	if value := c.open.early[name]; value != nil {
		delete(c.open.early, name)
		defer func(in *json.Decoder) { c.in = in }(c.in)
		c.in = tokens(bytes.NewReader(value))
	} else if !c.readAhead(func(next string) bool { return next == name }) {
		return false
	}
	c.within("."+name, func() { code(c, x) })
	return true
}

func (c *coder) writeName(name string) {
	first := len(c.open.names) == 0
	if !first {
		c.out.Text(",")
	}
	if !c.lineBreak("  ") && !first {
		c.out.Text(" ")
	}
	c.open.names = append(c.open.names, name)
	c.out.Text(`"` + name + `": `)
}

func field[T any](c *coder, name string, x *T, code format[T]) {
	if !optional(c, name, true, x, code) {
		c.fail("the field %q is missing", name)
	}
}

// pointer codes what an optional field points at.
func pointer[T any](code format[T]) format[*T] {
	return func(c *coder, x **T) {
		if c.reading() {
			*x = new(T)
		}
		code(c, *x)
	}
}

// list codes an array on one line.
func list[T any](item format[T]) format[[]T] { return array(item, false) }

// lines is list, but in the outermost object gives each item a line.
func lines[T any](item format[T]) format[[]T] { return array(item, true) }

func array[T any](item format[T], broken bool) format[[]T] {
	return func(c *coder, items *[]T) {
		if c.reading() {
			readArray(c, items, item)
			return
		}
		c.out.Text("[")
		for i := range *items {
			if i > 0 {
				c.out.Text(",")
			}
			if (!broken || !c.lineBreak("    ")) && i > 0 {
				c.out.Text(" ")
			}
			item(c, &(*items)[i])
		}
		if broken && len(*items) > 0 {
			c.lineBreak("  ")
		}
		c.out.Text("]")
	}
}

func readArray[T any](c *coder, items *[]T, item format[T]) {
	if c.next() != json.Delim('[') {
		c.fail("expected a list")
	}
	for *items = nil; c.more(); {
		var x T
		c.within("["+strconv.Itoa(len(*items))+"]", func() { item(c, &x) })
		*items = append(*items, x)
	}
	c.next()
}
