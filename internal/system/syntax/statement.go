package syntax

import (
	"strings"
)

// A reader gathers the statements of a file:
//
//	statement = preamble | call | [name (":=" | "=" | ":")] member
//	member    = list | name | sum {relation sum}
//
// The system is what a call or a list holds, if there is one. Otherwise it is
// all the relations and labelled equations.
type reader struct {
	*parser
	doubts
	entries []entry
	assumed []Relation
	bare    token // the start of the first relation that has no name and is in no list
	chosen  bool  // a call, or a list with no name, has given the system
	lists   int   // that are open
	related bool  // the last member had a sign such as =
	fields  []namedField
}

// An entry is a statement that may belong to the system.
type entry struct {
	label     *symbol // or nil
	relations []Relation
}

// system reads all the statements.
func (r *reader) system() []Relation {
	r.next()
	if r.layout == phcpack {
		r.countedStatements()
		return r.gather()
	}
	for r.separators(); r.token.kind != end; r.separators() {
		if r.layout == plain && r.bare.kind == illegal && r.preamble() {
			continue
		}
		if relations, ok := r.request(); ok {
			r.choose(relations)
			r.skipRest()
			break
		}
		r.statement()
		if k := r.token.kind; !k.separates() && k != end {
			r.refuseToken()
		}
	}
	return r.gather()
}

// countedStatements reads PHCpack's equations, and not a token more.
func (r *reader) countedStatements() {
	for found := 0; ; r.next() {
		if r.token.kind == end || r.token.kind == name && string(r.spelling(r.token)) == "TITLE" {
			r.fail(r.counted.start, "this line counts %s equations, but the text has %d; correct the count", r.excerpt(r.counted), found)
		}
		if r.peek().kind != define {
			found++
		}
		r.statement()
		switch r.token.kind {
		case semicolon:
		case comma, end:
			r.checkComma()
			r.fail(r.previous.end, "a semicolon is missing; end each equation with one, or remove the count of equations from the first line")
		default:
			r.refuseToken()
		}
		if found == r.count {
			return
		}
	}
}

// separators skips what stands between statements, or between the members of a list.
func (r *reader) separators() {
	marked, lineEnd := false, false
	for ; r.token.kind.separates(); r.next() {
		if r.token.kind == comma && !r.program && r.betweenDigits() {
			r.checkSeparator()
		}
		marked, lineEnd = marked || r.token.kind != newline, lineEnd || r.token.kind == newline
	}
	if r.layout == plain {
		r.noteBreak(marked, lineEnd)
	}
}

func (r *reader) statement() {
	first := r.token
	if r.assignment() {
		return
	}
	if string(r.spelling(first)) == "assume" && r.program && r.peek().kind == openParen { // MATLAB's
		r.assumed = r.list(r.peek(), r.assumed)
		write(r.takeMentions())
		return
	}
	if r.startsList() {
		r.choose(r.member(nil))
		r.expectEnd()
		return
	}
	r.entries = append(r.entries, entry{nil, r.member(nil)})
	write(r.takeMentions())
	if r.bare.kind == illegal {
		r.bare = first
	}
}

// expectEnd refuses whatever follows a list that is the whole system.
func (r *reader) expectEnd() {
	for r.token.kind.separates() || r.token.kind == colon {
		r.next()
	}
	if r.token.kind != end {
		r.fail(r.token.start, "%s follows the list of equations; put the whole system in one list, and group with parentheses", r.quote(r.token))
	}
}

// choose makes the relations that were just read the whole system.
func (r *reader) choose(relations []Relation) {
	if r.bare.kind != illegal {
		r.fail(r.bare.start, "this equation is outside the list that follows; put the whole system in one list, and group with parentheses")
	}
	write(r.takeMentions())
	r.entries, r.chosen = []entry{{nil, relations}}, true
}

// assignment reads a statement that names a part, an equation or a list, if one is next.
func (r *reader) assignment() bool {
	several := r.skipType()
	t, sign := r.token, r.peek()
	if t.kind != name || !r.assigns(t, sign) {
		return false
	}
	if r.abridged && string(r.spelling(t)) == "minpoly" {
		r.fail(t.start, "minpoly is not supported; make its parameter a variable, and add the polynomial to the equations")
	}
	r.next()
	r.next()
	if sign.kind == colon && !r.checkLabel(t) {
		return true
	}
	outer, names := r.takeMentions(), r.namesAhead()
	isList := several || r.startsList()
	relations := r.member(nil)
	for several && r.token.kind == comma || r.related && r.conjoins() {
		r.nextOverLines()
		relations = r.member(relations)
	}
	if old := r.lookup(r.spelling(t)); old != nil && isList && old.role <= part { // the name is a variable too
		r.choose(relations)
		r.expectEnd()
		return true
	} else if old != nil {
		r.fail(t.start, "%s is already in use, from %s; give each part or equation its own name, before its uses, and write == for an equation", r.excerpt(t), r.place(old.first.start))
	}
	s := r.enter(r.spelling(t), t)
	s.mentions, s.names, s.relations, s.assigned = r.takeMentions(), names, relations, sign.kind != define
	s.labelled = sign.kind == colon
	r.mentions = outer
	switch {
	case isList:
		s.role = list
	case r.related || len(relations) > 1:
		s.role = equation
	default:
		s.role, s.value = part, r.graph.Wrap(relations[0].Sum)
	}
	r.entries = append(r.entries, entry{s, relations})
	r.silentSemicolon()
	return true
}

// conjoins reports whether the token is an && before another relation.
func (r *reader) conjoins() bool {
	ahead := r.lexer
	return string(r.spelling(r.token)) == "&&" && ahead.scanOverLines().kind != end && ahead.scan().kind != define
}

// skipType skips the type in Singular's "poly f =", and reports whether it is "ideal".
func (r *reader) skipType() bool {
	ahead := r.lexer
	if r.token.kind != name || !singularTypes[string(r.spelling(r.token))] || r.lookup(r.spelling(r.token)) != nil ||
		ahead.scan().kind != name || ahead.scan().kind != equal {
		return false
	}
	r.next()
	r.program, r.joined = true, true
	return string(r.spelling(r.previous)) == "ideal"
}

// assigns reports whether the sign after a name gives it a value. An = does so
// only after a label such as eq1, or in a program.
func (r *reader) assigns(t, sign token) bool {
	if sign.kind != equal || string(r.spelling(sign)) != "=" {
		return sign.kind == define || sign.kind == colon
	}
	ahead := lexer{text: r.text, at: sign.end}
	value := ahead.scanOverLines()
	switch known := r.lookup(r.spelling(t)); {
	case value.kind == openList:
		return true
	case known != nil:
		isZero := string(r.spelling(value)) == "0" && !ahead.scan().kind.isOperator()
		return known.assigned && !isZero
	case isLabel(r.spelling(t)):
		return true
	}
	r.program = r.program || r.layout == plain && r.survey().program
	return r.program
}

// isLabel reports whether a name is like eq1, eqn_2 or Singular's _[3].
func isLabel(spelling []byte) bool {
	stem := strings.ToLower(strings.TrimRight(nameKey(spelling), "0123456789_[]{}"))
	return labelStems[stem] || stem == "" && len(spelling) > 1 && spelling[1] == '['
}

// checkLabel looks at what follows "name:", and reports whether that is not a heading.
func (r *reader) checkLabel(t token) bool {
	if k := r.token.kind; k == newline || k == end {
		return false
	}
	ahead, next := r.lexer, r.token
	for next.kind == name {
		if known := r.lookup(r.spelling(next)); known != nil && known.role != variable {
			return true
		}
		next = ahead.scan()
	}
	if next.kind.separates() || next.kind == end || headings[strings.ToLower(r.excerpt(t))] {
		r.fail(t.start, "%s: looks like a remark, not the label of an equation; put # before it, and declare unknowns with --variables", r.excerpt(t))
	}
	return true
}

// silentSemicolon takes a colon for a semicolon, as Maple does.
func (r *reader) silentSemicolon() {
	if r.token.kind == colon {
		r.token.kind = semicolon
	}
}
