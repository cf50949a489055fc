package syntax

import (
	"bytes"
	"strings"
)

// member appends the relations of a list, of a name, or of one statement.
func (r *reader) member(relations []Relation) []Relation {
	if opener, ok := r.listOpener(); ok {
		return r.list(opener, relations)
	}
	if r.token.kind == name {
		known := r.lookup(r.spelling(r.token))
		if known != nil && (known.role == equation || known.role == list) && (r.angled || !r.peek().kind.isOperator()) {
			r.mention(known)
			r.next()
			r.related = true
			return append(relations, known.relations...)
		}
		if c, ok := comparisons[string(r.spelling(r.token))]; ok && known == nil && r.peek().kind.opens() {
			t := r.token
			r.next()
			sides := append(r.arguments(t, 1, 2), argument{})
			r.related = true
			return append(relations, r.compare(t.start, sides[0].sum, c, sides[1].sum))
		}
	}
	r.noteStart()
	relations = r.relation(relations)
	r.noteEnd()
	return relations
}

func (r *reader) startsList() bool {
	_, ok := r.listOpener()
	return ok
}

// listOpener returns the bracket that opens a list, if one is next. It may
// follow a word, as in ideal(..), or a type, as in Num[..].
func (r *reader) listOpener() (token, bool) {
	t, ahead := r.token, r.lexer
	switch {
	case t.kind == openList:
		return t, true
	case t.kind == openParen && r.layout == plain:
		commas, after := ahead.skipBrackets()
		return t, commas && (after.separates() || after == end || after == closeParen || after == closeList || after == colon)
	case t.kind != name:
		return t, false
	}
	known := r.lookup(r.spelling(t))
	if known != nil && known.role != ring {
		return t, false
	}
	for r.lexer.byteAt(t.end) == '.' { // R.ideal, Symbolics.Num
		ahead.at = t.end + 1
		t = ahead.scan()
	}
	word, opener := string(r.spelling(t)), ahead.scan()
	if listWords[word] {
		return opener, opener.kind.opens() || string(r.spelling(opener)) == "<"
	}
	if opener.start == t.end && string(r.spelling(opener)) == "{" { // the type's own parameters
		ahead.skipBrackets()
		opener = ahead.scan()
	}
	return opener, string(r.spelling(opener)) == "[" && isType(word)
}

// isType reports whether a word is like the names of Julia's types for polynomials.
func isType(word string) bool {
	word = strings.ToLower(word)
	return strings.Contains(word, "poly") || strings.Contains(word, "elem") && word != "element" || juliaTypes[word]
}

// skipBrackets skips to the end of the bracket just opened. It reports whether
// that holds a comma of its own, and what follows it.
func (l *lexer) skipBrackets() (commas bool, after kind) {
	for depth := 1; depth > 0; {
		switch l.scan().kind {
		case end:
			return false, end
		case openParen, openList:
			depth++
		case closeParen, closeList:
			depth--
		case comma:
			commas = commas || depth == 1
		}
	}
	rest := *l
	return commas, rest.scan().kind
}

// list appends the members of a list.
func (r *reader) list(opener token, relations []Relation) []Relation {
	named := r.previous.kind == equal || r.previous.kind == define || r.previous.kind == colon
	r.program = r.program || opener != r.token
	ahead := r.lexer
	ahead.at = opener.end
	commas, _ := ahead.skipBrackets()
	// In every language, a line of a list that has commas may go on with a sign.
	defer r.open(opener, commas && (r.program || named))()
	for r.separators(); !r.closes(opener); r.separators() {
		switch known := r.lookup(r.spelling(r.token)); {
		case known != nil && known.role == ring: // ideal(R, ..) and ideal<R | ..>
			if r.next(); string(r.spelling(r.token)) == "|" {
				r.next()
			}
			continue
		case r.peek().kind == define && r.assignment():
			continue
		case known == nil && r.token.kind == name && (r.peek().kind == colon || r.peek().kind == equal && isLabel(r.spelling(r.token))):
			r.next()
			r.next()
		case r.spacedNames():
			relations = append(relations, known.relations...)
			r.mention(known)
			r.next()
			continue
		}
		relations = r.member(relations)
		if k := r.token.kind; !k.separates() && !r.closes(opener) {
			r.refuseToken()
		}
	}
	r.next()
	if r.token.kind == equal && string(r.spelling(r.peek())) == "0" { // all its members are zero
		r.next()
		r.next()
	}
	return relations
}

// spacedNames reports whether a list goes on as MATLAB's [f g] does.
func (r *reader) spacedNames() bool {
	ahead, t, count := r.lexer, r.token, 0
	for ; t.kind == name; t, count = ahead.scan(), count+1 {
		if known := r.lookup(r.spelling(t)); known == nil || !known.assigned {
			return false
		}
	}
	return count > 1 && string(r.spelling(t)) == "]"
}

// open moves past the bracket of a list or a call, and returns what leaves it.
func (r *reader) open(opener token, joined bool) (leave func()) {
	if r.lists++; r.lists > maxLists {
		r.fail(opener.start, "lists are nested deeper than the limit of %d; write one list", maxLists)
	}
	wasJoined, wasAngled := r.joined, r.angled
	r.joined, r.angled = joined || wasJoined && r.lists == 1, opener.kind == inequality
	r.jump(opener.end)
	return func() { r.lists, r.joined, r.angled = r.lists-1, wasJoined, wasAngled }
}

// closes reports whether the token ends the list of an opener.
func (r *reader) closes(opener token) bool {
	t := r.token
	switch {
	case t.kind == end:
		r.fail(opener.start, "%s is never closed; add the closing bracket after the last equation", r.quote(opener))
	case t.kind == inequality:
		return r.angled && string(r.spelling(t)) == ">"
	case t.kind != closeParen && t.kind != closeList:
		return false
	case !r.matches(opener, t):
		r.fail(t.start, "%s does not match the %s at %s; correct one of them", r.quote(t), r.quote(opener), r.place(opener.start))
	}
	return true
}

func (s *source) matches(opener, closer token) bool {
	if opener.kind == openParen {
		return closer.kind == closeParen
	}
	return closer.kind == closeList && bytes.Contains([]byte("[] {}"), []byte{s.text[opener.start], s.text[closer.start]})
}

// namesAhead returns the names of a list that holds nothing else, if one is next.
func (r *reader) namesAhead() (names []token) {
	if !r.token.kind.opens() {
		return nil
	}
	ahead := r.lexer
	for {
		switch t := ahead.scan(); {
		case t.kind == name:
			names = append(names, t)
		case t.kind == closeList || t.kind == closeParen:
			if ahead.scan().kind.isOperator() {
				return nil
			}
			return names
		case !t.kind.separates():
			return nil
		}
	}
}

// areVariables reports whether none of the names has been given a value.
func (r *reader) areVariables(names []token) bool {
	for _, t := range names {
		if known := r.lookup(r.spelling(t)); known != nil && (known.role != variable || known.Function != Variable) {
			return false
		}
	}
	return len(names) > 0
}
