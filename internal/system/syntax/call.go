package syntax

import (
	"slices"
	"strings"
)

// harmlessOption matches the options of a call that leave the solutions as they are.
var harmlessOption = pattern(`(?:(?:dict|set|order|method|rational|simplify|manual|check|quick|solution_dict|algorithm|to_poly_solve|` +
	`multiplicities|explicit|Explicit|maxsols|prec|WorkingPrecision|MonomialOrder|Method|Cubics|Quartics|Backsubstitution|` +
	`Real|ReturnConditions|MaxDegree|show_progress|start_system|threading)\s*(?:=|->|→)[^,()\[\]]*|` +
	`['"](?:Real|ReturnConditions|MaxDegree|IgnoreAnalyticConstraints)['"]\s*,\s*\w+|domain\s*=\s*(?:QQ|'[QZ]{2}')|` +
	`(?:S\.)?(?:Reals|Complexes)|real|complex|explicit)\s*[,)\]]`)

// request reads a statement that asks for the solutions of a system, if one is
// next: a call such as solve([..], [x, y]), or a query such as I.variety().
func (r *reader) request() ([]Relation, bool) {
	ahead, assigned := r.lexer, false
	for t := r.token; ; t = ahead.scan() {
		switch t.kind {
		case name:
			if rest := ahead; solvers[string(r.spelling(t))] && r.lookup(r.spelling(t)) == nil {
				if opener := rest.scan(); opener.kind.opens() && (opener.start == t.end || r.program) {
					return r.call(opener), true
				}
			}
		case equal, define, colon:
			if assigned {
				return r.query()
			}
			assigned = true
		case comma:
			if assigned || !r.program && r.token.kind != openList {
				return r.query()
			}
		case openParen, openList, closeList:
		default:
			return r.query()
		}
	}
}

// query reads a statement that only applies a known query to one named list.
func (r *reader) query() ([]Relation, bool) {
	if len(r.entries) == 0 || r.bare.kind != illegal {
		return nil, false
	}
	var subject *symbol
	ahead, asks, ordered := r.lexer, false, false
	for t := r.token; t.kind != newline && t.kind != semicolon && t.kind != end; t = ahead.scan() {
		if plus <= t.kind && t.kind <= superscript {
			return nil, false
		} else if t.kind != name {
			continue
		}
		switch known := r.lookup(r.spelling(t)); {
		case known == nil:
			word := strings.ToLower(string(r.spelling(t)))
			if asks, ordered = asks || queries[word], ordered || orders[word]; ideals[word] {
				return nil, false
			}
		case known.role == variable && ordered:
		case known.role != list || subject != nil && subject != known:
			return nil, false
		default:
			subject = known
		}
	}
	if subject == nil || !asks {
		return nil, false
	}
	r.mention(subject)
	for r.token.kind != newline && r.token.kind != semicolon && r.token.kind != end {
		r.next()
	}
	return subject.relations, true
}

// call reads the arguments of a solver: equations, unknowns, and options.
func (r *reader) call(opener token) []Relation {
	r.program = true
	defer r.open(opener, true)()
	r.separators()
	// MATLAB and Sage take the equations one by one.
	known := r.lookup(r.spelling(r.token))
	more := !r.startsList() && (known == nil || known.role != list)
	relations := r.member(nil)
	for !r.closes(opener) {
		if !r.token.kind.separates() {
			r.refuseToken()
		}
		more = more || r.conjoins()
		r.separators()
		word, keyword := string(r.spelling(r.token)), string(r.spelling(r.peek())) == "="
		if keyword && (word == "variables" || word == "parameters") {
			r.next()
			r.next()
		}
		if option := harmlessOption().Find(r.text[r.token.start:]); option != nil && r.lookup([]byte(word)) == nil {
			r.jump(r.token.start + len(option) - 1)
		} else if names := r.unknownsAhead(); names != nil {
			r.seek(names, keyword && word == "parameters")
			more = false
		} else if more && !keyword && !r.closes(opener) {
			relations = r.member(relations)
		} else if !r.closes(opener) {
			r.fail(r.token.start, "this argument is not understood, and may change the question; give only the equations and the unknowns (msolve's layout chooses a prime field)")
		}
	}
	return relations
}

// unknownsAhead reads a variable, or a list of them or its name, if one is next.
func (r *reader) unknownsAhead() []token {
	names, ahead := r.namesAhead(), r.lexer
	if next := r.peek().kind; r.token.kind == name && (next.separates() || next == closeParen || next == closeList) {
		names = []token{r.token}
		if known := r.lookup(r.spelling(r.token)); known != nil && known.role == list {
			names = known.names
			r.mention(known)
		} else if known == nil && domains[r.excerpt(r.token)] {
			return nil
		}
	} else if names != nil {
		// Mathematica eliminates the variables of a second list.
		if ahead.skipBrackets(); len(r.sought) > 0 && r.previous.kind != equal {
			return nil
		}
	}
	if !r.areVariables(names) {
		return nil
	}
	r.jump(ahead.at)
	return names
}

// seek records the unknowns of a call, or its parameters.
func (r *reader) seek(names []token, parameters bool) {
	if r.overruled {
		return
	}
	for _, t := range names {
		known := r.lookup(r.spelling(t))
		if known == nil {
			known = r.addVariable(r.spelling(t), t)
		}
		known.declared, known.listed, known.parameter = true, true, known.parameter || parameters
		if !known.parameter && !slices.Contains(r.sought, known) {
			r.sought = append(r.sought, known)
		}
	}
}

// skipRest passes over what follows a request, with a warning if that may be more equations.
func (r *reader) skipRest() {
	for t := r.token; t.kind != end; t = r.lexer.scan() {
		if t.kind.isOperator() && t.kind != define && t.kind != over && string(r.spelling(t)) != "=" {
			r.warn(t.start, "this is not read: the system ends with the first call that solves it")
			return
		}
	}
}
