package syntax

import "slices"

// A survey is what a glance at the whole text tells of passages that are
// ambiguous by themselves. Few texts need one.
type survey struct {
	// program tells that there is a list, a call, or a named relation.
	program bool
	// alone holds the names that occur other than before a bracket or a point.
	alone map[string]bool
	// indexed tells that there is a name such as x1.
	indexed bool
}

func (p *parser) survey() *survey {
	if p.surveyed != nil {
		return p.surveyed
	}
	s := &survey{alone: map[string]bool{}}
	var calls []string
	l, depth, assigned := lexer{text: p.text}, 0, false
	for previous, t := (token{kind: newline}), l.scan(); previous.kind != end; previous, t = t, l.scan() {
		if word := p.spelling(previous); previous.kind == name && (t.kind.opens() || l.byteAt(previous.end) == '.') {
			if makesProgram(string(word), t.kind, assigned) {
				calls = append(calls, string(word))
			}
		} else if previous.kind == name && (t.kind != equal || !p.callFollows(l)) {
			s.noteName(word)
		}
		switch t.kind {
		case openList:
			s.program = s.program || previous.kind != caret && previous.kind != name
			depth++
		case openParen:
			depth++
		case closeParen, closeList:
			depth--
		case equal:
			s.program = s.program || assigned && depth == 0 && string(p.spelling(t)) != "="
			assigned = assigned || string(p.spelling(t)) == "="
		case comma, semicolon, newline:
			if depth == 0 && !previous.kind.isOperator() {
				assigned = false
			}
		}
		if ahead := l; t.kind == openParen && depth == 1 && (previous.kind == equal || previous.kind.separates()) {
			commas, _ := ahead.skipBrackets()
			s.program = s.program || commas
		}
	}
	s.program = s.program || slices.ContainsFunc(calls, func(word string) bool { return !s.alone[word] })
	p.surveyed = s
	return s
}

// makesProgram reports whether a word before a bracket is a call, a list or a named relation.
func makesProgram(word string, bracket kind, assigned bool) bool {
	_, compares := comparisons[word]
	return compares && assigned || solvers[word] || listWords[word] || bracket == openList && isType(word)
}

// callFollows reports whether a solver is next, as after MATLAB's "S =".
func (p *parser) callFollows(l lexer) bool { return solvers[string(p.spelling(l.scan()))] }

func (s *survey) noteName(spelling []byte) {
	if !s.alone[string(spelling)] {
		s.alone[string(spelling)] = true
		_, numbered := smallInteger(spelling[1:])
		s.indexed = s.indexed || numbered && len(spelling) > 1 && spelling[0] == 'x'
	}
}
