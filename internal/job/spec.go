package job

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
)

// A Spec describes a kind of result. Its command, flags, help and the checks on a
// request all derive from it.
type Spec struct {
	Name                 string
	Short, Long, Example string
	// Inputs spells the operands that are systems, such as FILE.
	Inputs []string
	// Options lists all that a request may set.
	Options []Flag
	// Roots tells that the result lists roots, for a table or a plot.
	Roots bool
}

// A Value is what an option may hold.
type Value interface {
	bool | int | uint64 | string | []string
}

// An Option is a typed name in [Options].
type Option[T Value] struct {
	Name string
	// Usage is the help of the flag. A `WORD` in it names the value.
	Usage string
	// Default is the value if none is set: for Choices, their first.
	Default T
	Choices []string
	// Check, unless nil, says what is wrong with a value.
	Check func(T) error
	// Operand makes the option a required operand of the command, spelled so.
	Operand string
	// File makes the flag name a file, whose text is the value.
	File bool
}

// A Flag is an [Option] of any type.
type Flag interface {
	Describe() Description
	// Parse gives a value its type, whatever encoding it has been through, and checks it.
	Parse(value any) (any, error)
}

// A Description is what a command needs to know of an option.
type Description struct {
	Name, Usage, Operand string
	Default              any
	Choices              []string
	File                 bool
}

// Describe implements [Flag].
func (o Option[T]) Describe() Description {
	return Description{Name: o.Name, Usage: o.Usage, Operand: o.Operand, Default: o.Of(nil), Choices: o.Choices, File: o.File}
}

// Of returns the option's value among options that have been checked.
func (o Option[T]) Of(options Options) T {
	if value, ok := options[o.Name].(T); ok {
		return value
	}
	if len(o.Choices) > 0 {
		return any(o.Choices[0]).(T)
	}
	return o.Default
}

// In reports whether the option is set.
func (o Option[T]) In(options Options) bool { return options[o.Name] != nil }

// With returns a copy of options in which this one has the value.
func (o Option[T]) With(options Options, value T) Options {
	with := Options{}
	maps.Copy(with, options)
	with[o.Name] = value
	return with
}

// Parse implements [Flag].
func (o Option[T]) Parse(value any) (any, error) {
	var typed T
	if !assign(reflect.ValueOf(&typed).Elem(), reflect.ValueOf(value)) {
		return nil, fmt.Errorf("%s must be of type %T, not %.40q", o.Name, typed, fmt.Sprint(value))
	}
	if word, ok := any(typed).(string); ok && len(o.Choices) > 0 && !slices.Contains(o.Choices, word) {
		return nil, fmt.Errorf("%s must be one of %q, not %q", o.Name, o.Choices, word)
	}
	if o.Check != nil {
		return typed, o.Check(typed)
	}
	return typed, nil
}

// assign sets dst to src if that loses nothing.
func assign(dst, src reflect.Value) bool {
	if src.Kind() == reflect.Interface {
		src = src.Elem()
	}
	switch {
	case dst.Kind() == reflect.Slice && src.Kind() == reflect.Slice:
		dst.Set(reflect.MakeSlice(dst.Type(), src.Len(), src.Len()))
		for i := range src.Len() {
			if !assign(dst.Index(i), src.Index(i)) {
				return false
			}
		}
	case src.Kind() == dst.Kind(),
		dst.CanInt() && (src.CanInt() || src.CanUint() && src.Uint() <= math.MaxInt),
		dst.CanUint() && (src.CanUint() || src.CanInt() && src.Int() >= 0):
		dst.Set(src.Convert(dst.Type()))
	default:
		return false
	}
	return true
}

// Check returns the request with values of the right types, or says what is
// wrong with it, as far as that can be told without reading the inputs.
func (s Spec) Check(r Request) (Request, error) {
	if len(r.Inputs) != len(s.Inputs) {
		return r, BadInput("%s takes %d system(s), not %d", s.Name, len(s.Inputs), len(r.Inputs))
	}
	checked := make(Options, len(r.Options))
	for _, flag := range s.Options {
		d := flag.Describe()
		if value, set := r.Options[d.Name]; set {
			var err error
			if checked[d.Name], err = flag.Parse(value); err != nil {
				return r, &InputError{err}
			}
		} else if d.Operand != "" {
			return r, BadInput("%s needs its %s", s.Name, d.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.Options)) {
		if checked[name] == nil {
			return r, BadInput("%s takes no option %.40q", s.Name, name)
		}
	}
	r.Kind, r.Options = cmp.Or(r.Kind, s.Name), checked
	return r, nil
}
