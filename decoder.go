package geores

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/geores/geores/internal/arith/bigint"
)

// A decoder reads JSON as a stream, and more strictly than encoding/json: names
// match exactly, no field comes twice, and null is no value. It keeps its first
// error, after which it yields zeros.
type decoder struct {
	ctx    context.Context
	tokens *json.Decoder
	// path leads to the value that is being read.
	path []string
	err  error
}

func newDecoder(ctx context.Context, r io.Reader) *decoder {
	tokens := json.NewDecoder(r)
	tokens.UseNumber()
	return &decoder{ctx: ctx, tokens: tokens}
}

func (d *decoder) fail(format string, args ...any) {
	if d.err != nil {
		return
	}
	d.err = fmt.Errorf(format, args...)
	if len(d.path) > 0 {
		d.err = fmt.Errorf("%s: %w", strings.TrimPrefix(strings.Join(d.path, ""), "."), d.err)
	}
}

func (d *decoder) next() json.Token {
	if d.err == nil {
		d.err = d.ctx.Err()
	}
	if d.err != nil {
		return nil
	}
	token, err := d.tokens.Token()
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		d.fail("the text ends too soon")
	} else if err != nil {
		d.fail("%w", err)
	}
	return token
}

func (d *decoder) more() bool { return d.err == nil && d.tokens.More() }

func (d *decoder) end() {
	if _, err := d.tokens.Token(); !errors.Is(err, io.EOF) {
		d.fail("there is more text after the answer")
	}
}

func (d *decoder) within(step string, read func()) {
	d.path = append(d.path, step)
	read()
	d.path = d.path[:len(d.path)-1]
}

// fields maps each name that an object may have to the reader of its value.
type fields map[string]func()

// object reads an object that must have all the fields but the optional ones,
// and returns the names that it had.
func (d *decoder) object(known fields, optional ...string) map[string]bool {
	if d.next() != json.Delim('{') {
		d.fail("expected an object")
	}
	seen := make(map[string]bool, len(known))
	for d.more() {
		name := d.text()
		if read := known[name]; read == nil || seen[name] {
			d.fail("the field %.40q is unknown or repeated", name)
		} else {
			seen[name] = true
			d.within("."+name, read)
		}
	}
	d.next()
	var missing []string
	for name := range known {
		if !seen[name] && !slices.Contains(optional, name) {
			missing = append(missing, name)
		}
	}
	if len(missing) > 0 {
		d.fail("the field %q is missing", slices.Min(missing))
	}
	return seen
}

func array[T any](d *decoder, item func() T) []T {
	if d.next() != json.Delim('[') {
		d.fail("expected a list")
	}
	var items []T
	for d.more() {
		d.within("["+strconv.Itoa(len(items))+"]", func() { items = append(items, item()) })
	}
	d.next()
	return items
}

// skip passes over one value.
func (d *decoder) skip() {
	for depth := 0; d.err == nil; {
		switch d.next() {
		case json.Delim('{'), json.Delim('['):
			depth++
		case json.Delim('}'), json.Delim(']'):
			depth--
		}
		if depth == 0 {
			return
		}
	}
}

func scalar[T any](d *decoder, expected string) T {
	value, ok := d.next().(T)
	if !ok {
		d.fail("expected %s", expected)
	}
	return value
}

func (d *decoder) text() string { return scalar[string](d, "a string") }

func (d *decoder) boolean() bool { return scalar[bool](d, "true or false") }

// number reads an integer from least to 2^31 - 1.
func (d *decoder) number(least int) int {
	n, err := strconv.ParseInt(string(scalar[json.Number](d, "a number")), 10, 32)
	if err != nil || int(n) < least {
		d.fail("expected a whole number from %d to 2^31 - 1", least)
	}
	return int(n)
}

func (d *decoder) integer() *big.Int { return d.parseInteger(d.text()) }

func (d *decoder) integers() []*big.Int { return array(d, d.integer) }

// parseInteger accepts one spelling of each integer.
func (d *decoder) parseInteger(text string) *big.Int {
	size := strings.TrimPrefix(text, "-")
	plain := size != "" && strings.TrimLeft(size, "0123456789") == "" && (size[0] != '0' || text == "0")
	if plain {
		if a, ok := bigint.ParseDecimal(text); ok {
			return a
		}
	}
	d.fail("%.40q is not an integer in decimal", text)
	return new(big.Int)
}

func (d *decoder) rational() *big.Rat {
	above, below, divided := strings.Cut(d.text(), "/")
	numerator, denominator := d.parseInteger(above), big.NewInt(1)
	if divided {
		denominator = d.parseInteger(below)
	}
	if denominator.Sign() <= 0 {
		d.fail("the denominator is not positive")
		return new(big.Rat)
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}
