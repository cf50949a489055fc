package syntax

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/text"
)

// A symbol is a name or an application, with how the text has used it.
type symbol struct {
	Symbol
	key   string
	first token
	role  role
	atom  expr.Atom // of a variable
	value expr.Term // of a variable or a part

	declared  bool // so never refused
	listed    bool // in a header, a ring or a call
	parameter bool
	assigned  bool // by = or :, not :=
	labelled  bool // by :

	relations []Relation
	names     []token   // of a list that holds nothing else
	mentions  []*symbol // in its definition

	called    token // the last time
	uses      int
	calls     int // uses just before "("
	tails     int // uses just after the digits of a number
	statement int // the last that mentions it
}

type role uint8

const (
	variable role = iota // or an application
	part
	equation
	list
	ring
)

// A scope holds the symbols met so far.
type scope struct {
	closed     bool               // no other variable may appear
	overruled  bool               // the options, not the text, list the unknowns
	symbols    []*symbol          // the names, in order of appearance
	byName     map[string]*symbol // by key, and by each spelling met
	applied    map[application]*symbol
	atoms      []*symbol
	variables  int
	sought     []*symbol // the unknowns of a call
	mentions   []*symbol // in this statement
	statements int
	// exponents holds, for each name that could be hiding in a number such as
	// 2e-3 or 2e1, the first such number.
	exponents map[string]token
}

func (s *scope) mention(known *symbol) {
	known.uses++
	if known.statement != s.statements+1 {
		known.statement, s.mentions = s.statements+1, append(s.mentions, known)
	}
}

// takeMentions returns the symbols that were mentioned since its last call.
func (s *scope) takeMentions() []*symbol {
	taken := s.mentions
	s.mentions = nil
	s.statements++
	return taken
}

// write marks the symbols, and all that their definitions mention, as written in the system.
func write(symbols []*symbol) {
	for _, s := range symbols {
		if !s.Written {
			s.Written = true
			write(s.mentions)
		}
	}
}

// tidyName returns a name as it is shown: without the spaces of an index or a broken line.
func tidyName(spelling []byte) string {
	for _, b := range spelling {
		if b <= ' ' || b >= utf8.RuneSelf {
			compact := strings.Join(strings.Fields(string(spelling)), "")
			return norm.NFC.String(strings.NewReplacer(`\[`, `\[`, `\`, "").Replace(compact))
		}
	}
	return string(spelling)
}

// nameKey is the same for names that only typography tells apart, as x₁, 𝑥1 and x1.
func nameKey(spelling []byte) string { return norm.NFKC.String(tidyName(spelling)) }

func (s *scope) lookup(spelling []byte) *symbol {
	known := s.byName[string(spelling)]
	if known == nil {
		if known = s.byName[nameKey(spelling)]; known != nil {
			s.byName[string(spelling)] = known
		}
	}
	return known
}

func (p *parser) isDeclared(t token) bool {
	known := p.lookup(p.spelling(t))
	return known != nil && known.declared
}

func (s *scope) enter(spelling []byte, t token) *symbol {
	known := &symbol{Symbol: Symbol{Name: tidyName(spelling), Offset: t.start}, key: nameKey(spelling), first: t}
	s.symbols, s.byName[known.key] = append(s.symbols, known), known
	return known
}

func (p *parser) addVariable(spelling []byte, t token) *symbol {
	if p.variables++; p.variables > MaxVariables {
		p.fail(t.start, tooManyVariables)
	}
	known := p.enter(spelling, t)
	p.addAtom(known)
	return known
}

func (p *parser) addAtom(s *symbol) {
	if len(p.atoms) == maxAtoms {
		p.fail(s.first.start, "more than the limit of 60,000 distinct denominators, roots and sines; clear some of them")
	}
	s.atom, p.atoms = expr.Atom(len(p.atoms)), append(p.atoms, s)
	s.value = expr.Term{Coefficient: expr.One, Monomial: expr.NewMonomial(expr.Power{Atom: s.atom, Exponent: 1})}
}

// use reads a name, whose symbol is nil if it is new, and returns its value.
func (p *parser) use(known *symbol) expr.Term {
	t, tail := p.token, p.previous.kind == number && p.adjacent()
	p.next()
	if known == nil {
		known = p.discover(t)
	}
	if known.Function == Imaginary && known.uses == 0 {
		known.Offset = t.start
	}
	p.mention(known)
	if tail {
		known.tails++
	}
	if p.token.kind == openParen && p.adjacent() {
		if known.calls, known.called = known.calls+1, t; known.assigned && known.value.Monomial != "" {
			p.refuseCall(t)
		}
	}
	switch known.role {
	case variable:
	case part:
		p.paid(known.value.Coefficient)
	default:
		p.fail(t.start, "%s names an equation, a list or a ring, which has no value; write out the polynomial that you mean", p.excerpt(t))
	}
	return known.value
}

// discover makes a variable of a new name, which the parser has just passed.
func (p *parser) discover(t token) *symbol {
	spelling := p.spelling(t)
	key := nameKey(spelling)
	called := p.token.kind == openParen && p.adjacent()
	_, compares := comparisons[key]
	switch {
	case p.token.kind == define:
		p.refuseToken()
	case p.token.kind == openList && p.adjacent() && p.text[p.token.start] == '[':
		p.fail(t.start, "%s[...] is neither a polynomial nor a name with a whole number as its index; %s", p.excerpt(t), callMend(p.excerpt(t)))
	case key == "%i", p.layout == phcpack && (key == "i" || key == "I"):
		known := p.addVariable(spelling, t)
		known.Function, known.declared = Imaginary, true
		return known
	case called && (p.closed || compares || solvers[key] || p.hasArguments()):
		p.refuseCall(t)
	case p.closed && (!namesOfPi[key] || p.depth == 0):
		if factors := p.factors(key); factors != "" {
			p.fail(t.start, "%s is not a declared variable; for a product write %s", p.excerpt(t), factors)
		}
		p.refuseUndeclared(t)
	case isGarbled(p.text[t.start:min(t.end+utf8.UTFMax, len(p.text))], len(spelling)):
		p.fail(t.start, "%s looks like UTF-8 that was read in another encoding and saved again; retype it", p.quote(t))
	}
	return p.addVariable(spelling, t)
}

// isGarbled reports whether the name in the first n bytes has what becomes of
// a sign such as ² or × that is encoded twice: Â or Ã, then no ASCII.
func isGarbled(passage []byte, n int) bool {
	at := bytes.IndexAny(passage[:n], "ÂÃ")
	return at >= 0 && at+2 < len(passage) && passage[at+2] >= utf8.RuneSelf
}

// hasArguments reports whether the parenthesis under the parser holds a comma of its own.
func (p *parser) hasArguments() bool {
	ahead := p.lexer
	commas, _ := ahead.skipBrackets()
	return commas
}

func (p *parser) refuseUndeclared(t token) {
	p.fail(t.start, "%s is not a declared variable; add it to the list of variables, or correct it", p.excerpt(t))
}

func (p *parser) refuseCall(t token) {
	p.fail(t.start, "%s(...) is read as a function, which a polynomial cannot hold; %s", p.excerpt(t), callMend(p.excerpt(t)))
}

// NamesIn returns the function that gives a name as a text spells it, or "" if it
// does not occur there. It does not ask what the name stands for.
func NamesIn(data []byte) func(string) string {
	decoded, _ := text.Decode(data)
	l, names := lexer{text: decoded}, map[string]string{}
	for t := l.scan(); t.kind != end; t = l.scan() {
		if spelling := decoded[t.start:t.end]; t.kind == name {
			names[nameKey(spelling)] = tidyName(spelling)
		}
	}
	return func(name string) string { return names[NameKey(name)] }
}
