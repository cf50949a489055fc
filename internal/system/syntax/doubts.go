package syntax

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/geores/geores/internal/system/text"
)

// doubts holds the passages that may not be what they were read as.
type doubts struct {
	last token // the start of the last relation
	lone bool  // that is one variable, before a comma
	// In the plain layout, a line that starts with a sign is a new equation. If
	// separators end other lines, it may as well be meant to go on.
	signedLine, wrappedLine token
	punctuated              bool
	wordy                   []token // equations that are nothing but names
	lefts                   []token // names that are alone before an =
	relations, numbered     int     // so far, and of those, the ones that seem to bear their number
	numbering               token
}

// noteBreak looks at the gap before the token, which held a comma or a semicolon if marked.
func (r *reader) noteBreak(marked, lineEnd bool) {
	if r.relations == 0 || !marked && !lineEnd {
		return
	}
	t := r.token
	r.punctuated = r.punctuated || marked && r.bare.kind != illegal && (lineEnd || t.kind == end) || marked && r.lists > 0
	if marked || t.kind != plus && t.kind != minus || r.previous.kind == space {
		return
	}
	if r.signedLine.kind == illegal {
		r.signedLine = t
	}
	if r.wrappedLine.kind == illegal && (t.kind == plus || r.indent(t) > r.indent(r.last) || !r.related && r.lexer.byteAt(t.end) == ' ') {
		r.wrappedLine = t
	}
}

// indent returns the width of the blanks that start the line of a token.
func (s *source) indent(t token) int {
	line := s.text[bytes.LastIndexAny(s.text[:t.start], "\r\n")+1:]
	return len(line) - len(bytes.TrimLeft(line, " \t"))
}

// noteStart looks at a relation before it is read.
func (r *reader) noteStart() {
	t := r.token
	if r.previous.kind == comma && r.lone && t.kind == name {
		r.checkSharedSign()
	}
	r.last, r.lone = t, t.kind == name && r.peek().kind == comma && (r.lookup(r.spelling(t)) == nil || r.lookup(r.spelling(t)).role == variable)
	r.relations++
	if r.closed {
		return
	}
	if words, ok := r.words(); ok && r.previous.kind != equal && r.previous.kind != define && !r.program {
		r.wordy = append(r.wordy, words)
	}
	if t.kind == name && r.peek().kind == equal {
		r.lefts = append(r.lefts, t)
	}
}

// checkSharedSign looks at the y of "x, y > 0", which as a rule is meant for both.
func (r *reader) checkSharedSign() {
	const doubt = "%s alone before the comma means %[1]s = 0; write the %s for each variable, or write that = 0"
	switch sign := r.peek(); sign.kind {
	case inequality:
		if !r.angled {
			r.fail(r.last.start, "ambiguous: "+doubt, r.excerpt(r.last), r.excerpt(sign))
		}
	case unequal:
		r.warn(r.last.start, doubt, r.excerpt(r.last), r.excerpt(sign))
	}
}

// noteEnd looks for the number of a relation, as in "2. " or "(2)", at either end of it.
func (r *reader) noteEnd() {
	if r.numbered != r.relations-1 {
		return
	}
	written, bracketed := r.text[r.last.start:r.previous.end], fmt.Sprintf("(%d)", r.relations)
	if bytes.HasPrefix(written, fmt.Appendf(nil, "%d. ", r.relations)) || bytes.HasPrefix(written, []byte(bracketed+" ")) ||
		bytes.HasSuffix(bytes.ReplaceAll(written[max(0, len(written)-len(bracketed)-1):], []byte("\t"), []byte(" ")), []byte(" "+bracketed)) {
		r.numbered, r.numbering = r.relations, r.last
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

// betweenDigits reports whether the token has a digit on each side.
func (p *parser) betweenDigits() bool {
	return p.token.start > 0 && isDigit(p.text[p.token.start-1]) && isDigit(p.lexer.byteAt(p.token.end))
}

// checkSeparator looks at a comma between two digits. It separates equations if
// it follows a name or an exponent, or if each side has its own = or the like.
func (r *reader) checkSeparator() {
	before := r.text[:r.previous.start]
	if r.previous.kind == name || (bytes.HasSuffix(before, []byte("^")) || bytes.HasSuffix(before, []byte("**"))) && r.text[r.previous.start] > '1' {
		return
	}
	for ahead := r.lexer; r.related; {
		k := ahead.scan().kind
		if k == equal || k == unequal || k == inequality {
			return
		} else if k.separates() || k == end {
			break
		}
	}
	if r.layout != msolve {
		r.checkComma()
	}
	r.warn(r.token.start, "this comma between digits separates two equations; a decimal is written with a point")
}

// checkDoubts looks at the lines that may not be what they were read as.
func (r *reader) checkDoubts(f *File) {
	if t := r.signedLine; t.kind != illegal && (r.punctuated || r.bare.kind != illegal && r.bare.start == t.start && r.wrappedLine == t) {
		r.fail(t.start, "ambiguous: this line may continue the last or be a new equation; move the sign to the end of the last line, or put a comma there")
	}
	if t := r.wrappedLine; t.kind != illegal {
		r.warn(t.start, "this line is a new equation; to continue the last one, end that line with the sign %s", r.excerpt(t))
	}
	if r.numbered > 1 && r.numbered == r.relations {
		r.warn(r.numbering.start, "the numbers of the equations are read as factors; write a label as E%d: before its equation", r.numbered)
	}
	r.checkTitles()
	if len(f.Unknowns) > f.Equations() && !r.closed {
		r.checkLefts(f.Equations())
		r.checkDigits()
	}
}

func (r *reader) checkTitles() {
	for _, line := range r.wordy {
		words, lone := 0, true
		for l := (lexer{text: r.text[:line.end], at: line.start}); l.at < line.end; words++ {
			s := r.lookup(r.spelling(l.scan()))
			lone = lone && s != nil && s.uses == 1 && s.role == variable && !s.declared
		}
		heading := line.start == r.bare.start && r.relations > 1
		if lone && (words > 1 || heading) {
			r.fail(line.start, "%s looks like a title; put # before it, or add = 0 if it is an equation", r.quote(line))
		} else if lone {
			r.warn(line.start, "%s is read as an equation; put # before a title", r.quote(line))
		}
	}
}

// checkLefts warns if every equation starts with what may be its label.
func (r *reader) checkLefts(equations int) {
	if len(r.lefts) < equations || slices.ContainsFunc(r.lefts, func(t token) bool {
		s := r.lookup(r.spelling(t))
		return s == nil || s.uses > 1 || s.declared || s.role != variable
	}) || equations == 0 {
		return
	}
	r.warn(r.lefts[0].start, `%s is read as an unknown, like each name before an =; if it is the label of a polynomial that must be zero, write "%[1]s:" for "%[1]s ="`, r.excerpt(r.lefts[0]))
}

// checkDigits warns of a name such as x2, if no x0 or x1 shows the digit to be an index.
func (r *reader) checkDigits() {
	for _, s := range r.atoms {
		powers := abridged(s.key)
		if s.declared || !slices.ContainsFunc(powers, func(p abridgedPower) bool { return p.exponent > 1 }) ||
			slices.ContainsFunc(powers, func(p abridgedPower) bool { return r.byName[p.letter+"0"] != nil || r.byName[p.letter+"1"] != nil }) {
			continue
		}
		var factors []string
		for _, p := range powers {
			factors = append(factors, strings.TrimSuffix(fmt.Sprint(p.letter, "^", p.exponent), "^1"))
		}
		r.warn(s.first.start, "%s is read as a name; for a power write %s", text.Excerpt(s.key), text.Excerpt(strings.Join(factors, "*")))
		return
	}
}
