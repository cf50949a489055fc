// Package syntax parses systems in the layouts of msolve and PHCpack, in plain
// text, and as they are written for computer algebra systems. It refuses
// whatever is ambiguous. It only records what is beyond polynomials: package
// algebraic gives that its meaning.
package syntax

import (
	"bytes"
	"slices"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/text"
)

// Options holds what the user says of a text's names. None of them is ever refused.
type Options struct {
	// Variables, if not empty, lists all the unknowns, in order.
	Variables []string
	// Parameters lists symbols of the text that are not unknowns.
	Parameters []string
	// Imaginary is a name for the imaginary unit.
	Imaginary string
}

// A File is a system as it was written. Its constants are rational; the
// characteristic divides none of their denominators.
type File struct {
	// Symbols says what each atom below expr.FirstPart stands for.
	Symbols              []Symbol
	Unknowns, Parameters []expr.Atom
	Characteristic       uint32
	Graph                *expr.Graph
	Relations            []Relation
	Warnings             []string
	// Decimals tells that some fraction was written as a decimal.
	Decimals bool

	source *source
}

// A Symbol is a variable, a named constant, or a function of earlier atoms.
type Symbol struct {
	// Name is that of a variable or a constant, or the text of the argument.
	Name     string
	Function Function
	Argument expr.Term
	Order    int // of a Root
	Offset   int // where it first occurs
	// Written tells that the relations hold it, even if only in terms that cancel.
	Written bool
}

// A Function is what a symbol does with its argument.
type Function uint8

// The first three have no argument.
const (
	Variable Function = iota
	Imaginary
	Pi
	Inverse
	Root
	Cos
	Sin
)

// A Relation compares a sum with zero.
type Relation struct {
	Sum    expr.Sum
	Sign   Sign
	Offset int
}

// A Sign is what a relation says of its sum.
type Sign uint8

// The signs of =, !=, > and >=.
const (
	Zero Sign = iota
	Nonzero
	Positive
	Nonnegative
)

// Equations counts the relations that are equations.
func (f *File) Equations() (n int) {
	for _, r := range f.Relations {
		if r.Sign == Zero {
			n++
		}
	}
	return n
}

// Errorf returns a refusal of the text at an offset.
func (f *File) Errorf(offset int, format string, args ...any) *Error {
	return f.source.errorAt(offset, format, args...)
}

// Parse reads a system. Any error is an *Error.
func Parse(fileName string, data []byte, options Options) (file *File, err error) {
	defer Catch(&err)
	p := newParser(fileName, data)
	p.declareOptions(options)
	p.readHeader()
	p.checkLimits(p.lexer, p.count)
	r := reader{parser: p}
	file = p.file(r.system())
	if len(file.Unknowns) == 0 {
		p.fail(0, "the text has no variable; write equations such as x^2 + y^2 = 1")
	}
	r.checkLoneCall(file)
	p.checkHeader()
	r.checkDoubts(file)
	p.checkNames()
	file.Warnings = p.warnings
	return file, nil
}

// ParseExpression reads one polynomial, or one equation, in the given variables.
func ParseExpression(fileName string, data []byte, variables []string, characteristic uint32) (file *File, err error) {
	defer Catch(&err)
	p := newParser(fileName, data)
	p.layout, p.characteristic, p.closed = msolve, characteristic, true
	for _, variable := range variables {
		p.addVariable([]byte(variable), token{}).declared = true
	}
	p.checkLimits(p.lexer, 0)
	r := reader{parser: p}
	p.next()
	relations := r.relation(nil)
	switch {
	case p.token.kind.separates() || relations[0].Sign != Zero:
		p.checkComma()
		p.fail(p.token.start, "expected one polynomial or one equation, with no !=, < or > and no separator")
	case p.token.kind != end:
		p.refuseToken()
	case len(p.atoms) > len(variables):
		p.fail(p.atoms[len(variables)].Offset, "expected a polynomial with rational coefficients; clear the denominators, and use no root or sine")
	}
	p.checkNames()
	return p.file(relations), nil
}

// NameKey returns a key that is equal for two spellings of one variable.
func NameKey(variable string) string { return nameKey([]byte(variable)) }

func newParser(fileName string, data []byte) *parser {
	s := &source{name: fileName}
	if len(data) > MaxBytes {
		s.fail(0, "the text exceeds the limit of 64 MiB; name repeated parts with := to shorten it")
	}
	s.text, s.guessed = text.Decode(data)
	if noBreak := []byte("\u00a0"); bytes.Contains(s.text, noBreak) { // as in code that is copied from a web page
		s.text = bytes.ReplaceAll(s.text, noBreak, []byte(" "))
	}
	s.text = withoutPrompts(s.text)
	return &parser{
		source: s, lexer: lexer{text: s.text}, token: token{kind: newline}, graph: new(expr.Graph),
		scope: scope{byName: map[string]*symbol{}, applied: map[application]*symbol{}, exponents: map[string]token{}},
	}
}

func (p *parser) declareOptions(options Options) {
	enter := func(flag, spelling string) *symbol {
		l := lexer{text: []byte(spelling)}
		t := l.scan()
		if t.kind != name || l.scan().kind != end {
			p.fail(0, "%s has %q, which is not a name", flag, text.Excerpt(spelling))
		}
		if p.lookup(l.text[t.start:t.end]) != nil {
			p.fail(0, "%s has %s, which is declared already", flag, text.Excerpt(spelling))
		}
		known := p.addVariable(l.text[t.start:t.end], token{})
		known.declared = true
		return known
	}
	for _, spelling := range options.Variables {
		enter("--variables", spelling)
	}
	for _, spelling := range options.Parameters {
		enter("--parameters", spelling).parameter = true
	}
	if options.Imaginary != "" {
		enter("--imaginary", options.Imaginary).Function = Imaginary
	}
	p.closed, p.overruled = len(options.Variables) > 0, len(options.Variables) > 0
}

// file sorts the symbols into unknowns and parameters.
func (p *parser) file(relations []Relation) *File {
	f := &File{Characteristic: p.characteristic, Graph: p.graph, Relations: relations, Decimals: p.decimals, source: p.source}
	angles := slices.ContainsFunc(p.atoms, func(s *symbol) bool { return s.Function == Cos || s.Function == Sin })
	for _, s := range p.atoms {
		if angles && s.Function == Variable && !s.declared && namesOfPi[s.key] {
			s.Function = Pi
		}
		f.Symbols = append(f.Symbols, s.Symbol)
		switch {
		case s.Function != Variable || slices.Contains(p.sought, s):
		case s.parameter && s.uses == 0 && !s.listed:
			p.fail(0, "the parameter %s does not occur in the text; correct its name", text.Excerpt(s.Name))
		case s.parameter, len(p.sought) > 0 && s.Written:
			f.Parameters = append(f.Parameters, s.atom)
		case len(p.sought) == 0 && (s.Written || p.closed || !p.program):
			f.Unknowns = append(f.Unknowns, s.atom)
		}
	}
	for _, s := range p.sought {
		f.Unknowns = append(f.Unknowns, s.atom)
	}
	return f
}
