package system

import (
	"bytes"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/geores/geores/internal/system/algebraic"
	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/syntax"
	"github.com/geores/geores/internal/system/text"
)

type (
	// A Meaning tells how the solutions of a System give the user's.
	Meaning = algebraic.Meaning
	// An Unknown is one of the user's.
	Unknown = algebraic.Unknown
	// A Constant is a variable that has one value.
	Constant = algebraic.Constant
)

// HasConditions reports whether only some solutions of the equations and
// inequations are the user's.
func (s *System) HasConditions() bool { return s.RealOnly || len(s.Constants) > 0 }

// RefuseConditions returns an *Error that names the first condition of a system
// that was read, if it has one, and the command that cannot take it.
func (s *System) RefuseConditions(command string) error {
	if !s.HasConditions() {
		return nil
	}
	return s.file.Errorf(s.Offset, "%s cannot take %s; a plain solve can", command, s.Beyond)
}

// RefuseParameters is like RefuseConditions, for parameters.
func (s *System) RefuseParameters(command string) error {
	if len(s.Parameters) == 0 {
		return nil
	}
	return s.file.Errorf(s.file.Symbols[s.atom(s.Parameters[0])].Offset, "%s takes no parameter, and %s is not among the unknowns; list them all with --variables",
		command, text.Excerpt(strings.Join(s.Parameters, ", ")))
}

// atom returns the index of a variable among the symbols of the text, or -1.
func (s *System) atom(name string) int {
	key := syntax.NameKey(name)
	return slices.IndexFunc(s.file.Symbols, func(symbol syntax.Symbol) bool {
		return symbol.Function == syntax.Variable && syntax.NameKey(symbol.Name) == key
	})
}

// With returns the system that was read as s, with values in place of some of
// its parameters. It does not parse the text again.
func (s *System) With(values map[string]*big.Rat) (*System, error) {
	byAtom := map[expr.Atom]*big.Rat{}
	maps.Copy(byAtom, s.values)
	for name, value := range values {
		if !slices.ContainsFunc(s.Parameters, func(p string) bool { return syntax.NameKey(p) == syntax.NameKey(name) }) {
			return nil, fmt.Errorf("%s is not a parameter of the system", text.Excerpt(name))
		}
		byAtom[expr.Atom(s.atom(name))] = value
	}
	if len(values) == 0 {
		return s, nil
	}
	return fromFile(s.file, byAtom)
}

// NamesIn returns the function that gives a name as a text spells it, or "" if it
// does not occur there.
func NamesIn(data []byte) func(string) string { return syntax.NamesIn(data) }

// ReadNumber reads a rational constant, such as -3/4 or 1.5e-3. Any error is an *Error.
func ReadNumber(name string, data []byte) (*big.Rat, error) {
	file, err := syntax.ParseExpression(name, data, nil, 0)
	if err != nil {
		return nil, err
	}
	if bytes.ContainsAny(data, "=~") || bytes.Contains(data, []byte("Eq")) {
		return nil, file.Errorf(0, "expected a number, not an equation")
	}
	return file.Graph.Wrap(file.Relations[0].Sum).Coefficient, nil
}
