package syntax

import (
	"unicode"
	"unicode/utf8"
)

// refuseOperand explains why the token cannot start an operand.
func (p *parser) refuseOperand() {
	t := p.token
	switch {
	case t.kind == illegal:
		p.refuseToken()
	case t.kind == inequality && p.previous.kind == equal:
		p.fail(p.previous.start, "the = comes last in an inequality; write >= or <=")
	case t.kind == openList:
		p.fail(t.start, "%s may only enclose the whole system; group with parentheses", p.quote(t))
	case p.previous.kind.isOperator() || p.previous.kind == openParen:
		p.fail(p.previous.start, "%s is followed by %s; add the number or variable that is missing", p.quote(p.previous), p.quote(t))
	case t.kind.isOperator():
		p.fail(t.start, "an equation cannot start with %s; add what is missing, or move it to the end of the line that it continues", p.quote(t))
	}
	p.refuseToken()
}

// refuseToken explains why the token cannot follow an expression.
func (p *parser) refuseToken() {
	switch t := p.token; t.kind {
	case illegal:
		p.refuseCharacter()
	case closeParen:
		p.fail(t.start, `")" closes no parenthesis; add the "(" that is missing, or write a label as E1: before its equation`)
	case closeList:
		p.fail(t.start, "%s closes no list; add the bracket that opens it", p.quote(t))
	case openList:
		p.fail(t.start, "%s may only enclose the whole system, or an index such as x[1]; group with parentheses", p.quote(t))
	case equal, unequal, inequality:
		if p.broken {
			p.refuseLineStart()
		}
		p.fail(t.start, "a second %s in one statement; write each equation apart, and a label as E1: before it", p.quote(t))
	case define:
		p.fail(t.start, "only a name can stand before :=, at the start of a statement; write = for an equation")
	case colon:
		p.fail(t.start, `unexpected ":"; a label is one name at the start of an equation, as in E1: x = 2, and # starts a remark`)
	default:
		p.fail(t.start, "expected a number, a variable or a parenthesis, but found %s", p.quote(t))
	}
}

func (p *parser) refuseCharacter() {
	t := p.token
	r, _ := utf8.DecodeRune(p.spelling(t))
	mend := "write what it stands for with + - * / ^ =, or put # before a comment"
	switch {
	case r == '(' || r == '/':
		p.fail(t.start, "%s opens a comment that is never closed; close it, or add the factor that is missing", p.quote(t))
	case r == utf8.RuneError, unicode.IsControl(r), p.guessed && r >= utf8.RuneSelf:
		mend = "save the file as plain text in UTF-8"
	case r == '.':
		mend = "write * for a product, and a decimal point only in a number"
	case r == '\\':
		mend = "write plain expressions, such as a/b and a*b, not TeX or rich text"
	case r == '"' || r == '\'':
		mend = "write the equations without quotes"
	case r == '|':
		mend = "write abs(x) for an absolute value, and f*g = 0 for f = 0 or g = 0"
	case r == '%':
		mend = "choose a prime field in msolve's layout, and put # before a comment"
	case r == '!' || r == '±':
		mend = "it has no place in a polynomial"
	}
	p.fail(t.start, "unexpected character %s (%U); %s", p.quote(t), r, mend)
}

func (p *parser) refuseUnclosed(opener token) {
	t := p.token
	switch t.kind {
	case illegal, openList:
		p.refuseToken()
	case comma:
		p.checkComma()
	}
	p.fail(opener.start, "this parenthesis is not closed before %s at %s; add the closing one", p.quote(t), p.place(t.start))
}

// refuseLineStart refuses a line that neither goes on with the last nor follows a separator.
func (p *parser) refuseLineStart() {
	mend := "a comma between equations"
	switch {
	case p.depth > 0:
		mend = `the ")" of an open parenthesis`
	case p.layout == phcpack:
		mend = "a semicolon after each equation (line 1 is read as their count)"
	}
	p.fail(p.previous.end, "something is missing before %s on the next line; add %s, or an operator to go on", p.quote(p.token), mend)
}

func (p *parser) refuseKeyword(t token) {
	p.fail(t.start, "%s is a word, not a factor; give the equations alone, separated by commas, or write * if it is a variable", p.quote(t))
}

// checkComma refuses a comma between two digits.
func (p *parser) checkComma() {
	t := p.token
	if t.kind != comma || !p.betweenDigits() {
		return
	}
	p.fail(t.start, "a comma between digits looks like a decimal comma; write a decimal point and no thousands separator, or a space after a comma that separates equations")
}
