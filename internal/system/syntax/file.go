// Package syntax parses polynomial systems in the layouts of msolve and
// PHCpack and in plain text. It refuses whatever is ambiguous.
package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/text"
)

// A File is a system as it was written. Its constants are rational; the
// characteristic divides none of their denominators.
type File struct {
	Variables              []string
	Characteristic         uint32
	Graph                  *expr.Graph
	Equations, Inequations []expr.Sum
	Warnings               []string
}

// Parse reads a system. Any error is an *Error.
func Parse(fileName string, data []byte) (file *File, err error) {
	defer catch(&err)
	p := newParser(fileName, data)
	p.readHeader()
	p.checkLimits(p.lexer, p.count)
	r := reader{parser: p}
	r.statements()
	if len(p.variables) == 0 {
		p.fail(0, "the text has no variable; write equations such as x^2 + y^2 = 1")
	}
	p.checkHeader()
	r.checkDoubts()
	p.checkNames()
	return r.file(), nil
}

// ParseExpression reads one polynomial, or one equation, in the given variables.
func ParseExpression(fileName string, data []byte, variables []string, characteristic uint32) (file *File, err error) {
	defer catch(&err)
	p := newParser(fileName, data)
	p.layout, p.characteristic, p.declared = msolve, characteristic, true
	for _, variable := range variables {
		p.addVariable([]byte(variable), token{})
	}
	p.checkLimits(p.lexer, 0)
	r := reader{parser: p}
	p.next()
	r.relation()
	switch {
	case p.token.kind.separates() || len(r.inequations) > 0:
		p.checkComma(true)
		p.fail(p.token.start, "expected one polynomial or one equation, with no != and no separator")
	case p.token.kind != end:
		p.refuseToken()
	}
	p.checkNames()
	return r.file(), nil
}

// NameKey returns a key that is equal for two spellings of one variable.
func NameKey(variable string) string { return nameKey([]byte(variable)) }

func newParser(fileName string, data []byte) *parser {
	s := &source{name: fileName}
	if len(data) > MaxBytes {
		s.fail(0, "the text exceeds the limit of 64 MiB; name repeated parts with := to shorten it")
	}
	s.text, s.guessed = text.Decode(data)
	return &parser{
		source: s, lexer: lexer{text: s.text}, token: token{kind: newline}, graph: new(expr.Graph),
		scope: scope{byName: map[string]*symbol{}, exponents: map[string]token{}},
	}
}

// A reader gathers the statements of a file.
type reader struct {
	*parser
	equations, inequations []expr.Sum
	list                   token // the bracket that encloses the system, while it is open
	// In the plain layout, a line that starts with a sign is a new equation. If
	// separators end other lines, it may as well be meant to go on.
	signedLine token
	punctuated bool
	wordy      []token // equations that are nothing but names
}

func (r *reader) file() *File {
	return &File{r.variables, r.characteristic, r.graph, r.equations, r.inequations, r.warnings}
}

func (r *reader) relations() int { return len(r.equations) + len(r.inequations) }

func (r *reader) statements() {
	r.next()
	if r.layout == phcpack {
		r.countedStatements()
		return
	}
	for r.separators(false); r.token.kind != end; r.separators(true) {
		if r.list.kind != illegal && (r.token.kind == closeList || r.token.kind == closeParen) {
			r.closeList()
			return
		}
		if r.list.kind == illegal && r.relations() == 0 && r.openList() {
			r.separators(false)
			if r.token.kind == closeList || r.token.kind == end {
				continue
			}
		}
		r.statement()
		if k := r.token.kind; !k.separates() && k != end && (r.list.kind == illegal || k != closeList && k != closeParen) {
			r.refuseToken()
		}
	}
	if r.list.kind != illegal {
		r.fail(r.list.start, "%s is never closed; add the closing bracket after the last equation", r.quote(r.list))
	}
}

// countedStatements reads PHCpack's equations, and not a token more.
func (r *reader) countedStatements() {
	for {
		if r.token.kind == end || r.token.kind == name && string(r.spelling(r.token)) == "TITLE" {
			r.fail(r.counted.start, "this line counts %s equations, but the text has %d; correct the count", r.excerpt(r.counted), r.relations())
		}
		r.statement()
		switch r.token.kind {
		case semicolon:
		case comma, end:
			r.checkComma(true)
			r.fail(r.previous.end, "a semicolon is missing; end each equation with one, or remove the count of equations from the first line")
		default:
			r.refuseToken()
		}
		if r.relations() == r.count {
			return
		}
		r.next()
	}
}

// separators skips what stands between statements.
func (r *reader) separators(afterStatement bool) {
	marked, lineEnd := false, false
	for ; r.token.kind.separates(); r.next() {
		if r.token.kind == comma {
			r.checkComma(false)
		}
		marked, lineEnd = marked || r.token.kind != newline, lineEnd || r.token.kind == newline
	}
	if !afterStatement || r.layout != plain || r.relations() == 0 {
		return
	}
	r.punctuated = r.punctuated || marked && (lineEnd || r.token.kind == end || r.list.kind != illegal)
	if k := r.token.kind; !marked && (k == plus || k == minus) && r.signedLine.kind == illegal {
		r.signedLine = r.token
	}
}

// openList skips the start of a list of equations, with its label if it has
// one, as in "sys := {" or "F = [".
func (r *reader) openList() bool {
	ahead, t := r.lexer, r.token
	if t.kind == name {
		if k := ahead.scan().kind; k != define && k != equal {
			return false
		}
		t = ahead.scanOverLines()
	}
	if t.kind != openList && (t.kind != openParen || r.layout != plain || !isTuple(ahead)) {
		return false
	}
	r.lexer, r.token, r.list = ahead, t, t
	r.next()
	return true
}

// isTuple reports whether the parenthesis just opened holds a comma, and closes the text.
func isTuple(ahead lexer) bool {
	commas := false
	for depth := 1; depth > 0; {
		switch ahead.scan().kind {
		case end, illegal:
			return false
		case openParen:
			depth++
		case closeParen:
			depth--
		case comma:
			commas = commas || depth == 1
		}
	}
	after := ahead.scanOverLines().kind
	return commas && (after == end || after == semicolon)
}

func (r *reader) closeList() {
	closer := map[byte]byte{'[': ']', '{': '}'}[r.text[r.list.start]]
	if (r.list.kind == openParen) != (r.token.kind == closeParen) || closer != 0 && r.text[r.token.start] != closer {
		r.fail(r.token.start, "%s does not match the %s at %s; correct one of them", r.quote(r.token), r.quote(r.list), r.place(r.list.start))
	}
	for r.next(); r.token.kind.separates() || r.token.kind == colon; {
		r.next()
	}
	if r.token.kind != end {
		r.fail(r.token.start, "%s follows the list of equations; put the whole system in one list, group with parentheses, and remove the rest", r.quote(r.token))
	}
}

func (r *reader) statement() {
	if ahead := r.lexer; r.token.kind == name && ahead.scan().kind == define {
		r.definition()
		return
	}
	if words, ok := r.words(); ok && !r.declared {
		r.wordy = append(r.wordy, words)
	}
	r.relation()
}

func (r *reader) definition() {
	t := r.token
	r.next()
	r.next()
	value := r.graph.Wrap(expr.Collect(r.sum(nil, false), r.add))
	if old := r.lookup(r.spelling(t)); old != nil {
		r.fail(t.start, "%s is already in use, from %s; define a part once, before its uses, or write = for an equation", r.excerpt(t), r.place(old.first.start))
	}
	r.enter(r.spelling(t), t, value).part = true
	if r.token.kind == colon { // Maple's silent semicolon
		r.token.kind = semicolon
	}
}

func (r *reader) relation() {
	terms, relation := r.sum(nil, false), r.token.kind
	if relation == equal || relation == unequal {
		r.next()
		terms = r.sum(terms, true)
	}
	sum := slices.Clip(expr.Collect(terms, r.add))
	if relation == unequal {
		r.inequations = append(r.inequations, sum)
	} else {
		r.equations = append(r.equations, sum)
	}
}

// words returns the rest of the line, if it holds only names and one of them
// is long enough to be a word.
func (r *reader) words() (token, bool) {
	const wordLetters = 4
	ahead, t, line, long := r.lexer, r.token, r.token, false
	for ; t.kind == name; t = ahead.scan() {
		line.end = t.end
		word := tidyName(r.spelling(t))
		long = long || utf8.RuneCountInString(word) >= wordLetters && !strings.ContainsFunc(word, func(r rune) bool { return !isLetter(r) })
	}
	return line, long && (t.kind == newline || t.kind == end)
}

// checkDoubts looks at the lines that may not be what they were read as.
func (r *reader) checkDoubts() {
	if t := r.signedLine; t.kind != illegal && r.punctuated {
		r.fail(t.start, "ambiguous: this line may continue the last or be a new equation; move the sign to the end of the last line, or put a comma there")
	} else if t.kind == plus {
		r.warn(t.start, "this line is a new equation; to continue the last one, end that line with the +")
	}
	for _, line := range r.wordy {
		words, lone := 0, true
		for l := (lexer{r.text[:line.end], line.start}); l.at < line.end; words++ {
			s := r.lookup(r.spelling(l.scan()))
			lone = lone && s.uses == 1 && !s.part
		}
		heading := line.start == r.symbols[0].first.start && r.relations() > 1
		if lone && (words > 1 || heading) {
			r.fail(line.start, "%s looks like a title; put # before it, or add = 0 if it is an equation", r.quote(line))
		} else if lone {
			r.warn(line.start, "%s is read as an equation; put # before a title", r.quote(line))
		}
	}
}
