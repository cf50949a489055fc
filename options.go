package geores

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// Set sets an option by the name of its flag, such as "roots" or "max-memory".
// The value is what encoding/json would make of it in the request's JSON form.
func (r *Request) Set(name string, value any) error {
	if text, ok := value.(string); ok && name == "each" { // which may be long, and need not be UTF-8
		r.Options.Table = text
		return nil
	}
	text, err := json.Marshal(value)
	if err == nil {
		err = r.set(name, text)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s takes no %s", name, mismatch.Value)
	}
	if err != nil {
		return classified{err, ErrInput}
	}
	return nil
}

func (r *Request) set(name string, value json.RawMessage) error {
	o := &r.Options
	var word string
	switch name {
	case "expression":
		return json.Unmarshal(value, &r.Expression)
	case "lift":
		err := json.Unmarshal(value, &word)
		if o.NoLift = word == "off"; err == nil && !o.NoLift && word != "auto" {
			err = fmt.Errorf("lift must be auto or off, not %.40q", word)
		}
		return err
	case "form":
		return o.setForm(value)
	case "values":
		return o.setValues(value)
	case "timeout":
		var seconds float64
		err := json.Unmarshal(value, &seconds)
		o.Timeout = time.Duration(min(seconds, 1e9) * float64(time.Second))
		return err
	}
	for field, slot := range reflect.ValueOf(o).Elem().Fields() {
		if name != "" && (field.Tag.Get("option") == name || field.Tag.Get("term") == name) {
			return json.Unmarshal(value, slot.Addr().Interface())
		}
	}
	return fmt.Errorf("there is no option %.40q", name)
}

func (o *Options) setForm(value json.RawMessage) error {
	var texts []json.RawMessage
	if err := json.Unmarshal(value, &texts); err != nil {
		return err
	}
	o.Form = nil
	for _, quoted := range texts {
		text := strings.Trim(string(quoted), `" `)
		c, ok := new(big.Int).SetString(text, 10)
		if !ok {
			return fmt.Errorf("the form takes an integer for each variable, as in 1,0,-2; %q is none", text)
		}
		o.Form = append(o.Form, c)
	}
	return nil
}

func (o *Options) setValues(value json.RawMessage) error {
	var pairs []string
	if err := json.Unmarshal(value, &pairs); err != nil {
		return err
	}
	o.Values = map[string]any{}
	for _, pair := range pairs {
		name, number, ok := strings.Cut(pair, "=")
		if !ok || o.Values[name] != nil {
			return fmt.Errorf("give each value once, as NAME=NUMBER with a decimal point, not as %.40q", pair)
		}
		o.Values[name] = number
	}
	return nil
}

// listening returns the context under which a sweep goes to the callback Row.
func (o Options) listening(ctx context.Context) context.Context {
	if o.Row == nil {
		return ctx
	}
	return result.WithListener(ctx, func(part *Sweep) error {
		for row := range part.Rows() {
			if err := o.Row(row); err != nil {
				return err
			}
		}
		return nil
	})
}

// tagged returns the fields that have a tag, and are set, by their names.
func (o Options) tagged(tag string) job.Options {
	values := job.Options{}
	for field, value := range reflect.ValueOf(o).Fields() {
		if name := field.Tag.Get(tag); name != "" && !value.IsZero() && (value.Kind() != reflect.Slice || value.Len() > 0) {
			values[name] = reflect.Indirect(value).Interface()
		}
	}
	return values
}

// problem returns the part of the request that the result depends on.
func (r Request) problem() job.Request {
	options := r.Options.tagged("option")
	if r.Options.NoLift {
		options["lift"] = "off"
	}
	if len(r.Options.Form) > 0 {
		options["form"] = each(r.Options.Form, (*big.Int).String)
	}
	if len(r.Options.Values) > 0 {
		options["values"] = each(slices.Sorted(maps.Keys(r.Options.Values)), func(name string) string {
			return fmt.Sprint(name, "=", r.Options.Values[name])
		})
	}
	if r.Expression != "" {
		options["expression"] = r.Expression
	}
	return job.Request{Kind: string(r.Kind), Inputs: each(r.Systems, func(s System) job.Input { return job.Input(s) }), Options: options}
}

// requestJSON is the JSON form of a request.
type requestJSON[Value any] struct {
	Kind    Kind             `json:"kind,omitempty"`
	Systems []systemJSON     `json:"systems"`
	Options map[string]Value `json:"options,omitempty"`
}

type systemJSON struct {
	Name string `json:"name,omitempty"`
	Text string `json:"text"`
}

// MarshalJSON gives the form of docs/library.md. It leaves out the callbacks, and
// refuses a system that is not UTF-8.
func (r Request) MarshalJSON() ([]byte, error) {
	form := requestJSON[any]{Kind: r.Kind, Options: r.problem().Options}
	maps.Copy(form.Options, r.Options.tagged("term"))
	if r.Options.Timeout != 0 {
		form.Options["timeout"] = r.Options.Timeout.Seconds()
	}
	for _, s := range r.Systems {
		if !utf8.Valid(s.Text) {
			return nil, badInput("%s is not UTF-8", s.Name)
		}
		form.Systems = append(form.Systems, systemJSON{s.Name, string(s.Text)})
	}
	return json.Marshal(form)
}

// UnmarshalJSON refuses any field or option that it does not know.
func (r *Request) UnmarshalJSON(text []byte) error {
	var form requestJSON[json.RawMessage]
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&form); err != nil {
		return classified{err, ErrInput}
	}
	*r = Request{Kind: form.Kind, Systems: each(form.Systems, func(s systemJSON) System { return System{s.Name, []byte(s.Text)} })}
	for _, name := range slices.Sorted(maps.Keys(form.Options)) {
		if err := r.Set(name, form.Options[name]); err != nil {
			return err
		}
	}
	return nil
}

func each[A, B any](items []A, convert func(A) B) []B {
	if len(items) == 0 {
		return nil
	}
	converted := make([]B, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
