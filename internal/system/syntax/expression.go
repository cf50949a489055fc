package syntax

import (
	"math"
	"math/big"
	"unicode/utf8"

	"github.com/geores/geores/internal/system/expr"
)

// A parser reads expressions by recursive descent:
//
//	sum     = product {("+" | "-") product}
//	product = factor {["*" | "/"] factor}
//	factor  = {"+" | "-"} operand ["^" {"+" | "-"} operand | superscript]
//	operand = number | name | "(" sum ")" | function "(" sum {"," sum} ")" | "√" operand
//
// A factor or an operand returns its coefficient, and pushes its monomial on powers.
type parser struct {
	*source
	header
	scope
	lexer           lexer
	token, previous token
	broken          bool // a line end was skipped between previous and token
	depth           int  // of open parentheses
	graph           *expr.Graph
	powers          []expr.Power
	spent           float64 // bits: see charge
	decimals        bool
	surveyed        *survey
	program         bool // the text is one for another system: its = names values, and its commas separate
	joined          bool // a line that starts with an operator goes on with the last
	angled          bool // a > closes Magma's list
	abridged        bool // x2y is x^2*y, as in Singular
}

// next moves on by one token. It skips a line end wherever that cannot end an equation.
func (p *parser) next() {
	p.previous, p.token, p.broken = p.token, p.lexer.scan(), false
	if p.token.kind != newline {
		return
	}
	ahead := p.lexer
	if p.layout != plain || p.depth > 0 || p.previous.kind.isOperator() && (!p.angled || p.previous.kind != inequality) ||
		p.joined && !p.previous.kind.separates() && p.previous.kind != space && ahead.scanOverLines().kind.isOperator() {
		p.token, p.broken = p.lexer.scanOverLines(), true
	}
}

func (p *parser) nextOverLines() {
	p.previous, p.token, p.broken = p.token, p.lexer.scanOverLines(), false
}

// jump goes on from an offset.
func (p *parser) jump(offset int) {
	p.lexer.at, p.token = offset, token{space, offset, offset}
	p.next()
}

// peek returns the token after this one.
func (p *parser) peek() token {
	ahead := p.lexer
	return ahead.scan()
}

func (k kind) isOperator() bool { return plus <= k && k <= caret || equal <= k && k <= define }

// adjacent reports whether nothing stands between the last token and this one.
func (p *parser) adjacent() bool { return p.previous.end == p.token.start }

// sum appends the terms of a sum, negated if so asked, without collecting the last ones.
func (p *parser) sum(terms []expr.Term, negated bool) []expr.Term {
	// Like terms are joined now and then, so that they take no memory.
	const firstCollection, growth = 1 << 12, 4
	for due := firstCollection; ; {
		terms = append(terms, p.product(negated))
		if p.token.kind != plus && p.token.kind != minus {
			return terms
		}
		if len(terms) > due {
			terms = expr.Collect(terms, p.add)
			due = max(due, growth*len(terms))
		}
	}
}

func (p *parser) product(negated bool) expr.Term {
	start, mark := p.token.start, len(p.powers)
	c := p.factor(negated)
	for divided := false; ; {
		switch k := p.token.kind; {
		case k == times:
			p.next()
			c, divided = p.multiply(c, p.factor(false)), false
		case k == over:
			p.next()
			c, divided = p.multiply(c, p.divisor()), true
		case k.startsOperand():
			p.checkJuxtaposition(divided)
			c = p.multiply(c, p.factor(false))
		default:
			p.checkDegree(start, mark, 1)
			return p.pop(c, mark)
		}
	}
}

// checkDegree refuses the powers from mark on if, raised to e, they pass the limit.
func (p *parser) checkDegree(offset, mark int, e float64) {
	degree := 0.0
	for _, power := range p.powers[mark:] {
		degree += float64(power.Exponent) * float64(p.graph.Degree(power.Atom))
	}
	if degree*e > MaxDegree {
		p.fail(offset, degreeTooHigh)
	}
}

// divisor returns the inverse of the next factor.
func (p *parser) divisor() *big.Rat {
	first, mark := p.token, len(p.powers)
	c := p.factor(false)
	first.end = p.previous.end
	return p.reciprocal(first, c, mark)
}

// signs skips signs, and reports whether they and negated make a minus.
func (p *parser) signs(negated bool) bool {
	for p.token.kind == plus || p.token.kind == minus {
		negated = negated != (p.token.kind == minus)
		p.next()
	}
	return negated
}

func (p *parser) factor(negated bool) *big.Rat {
	negated = p.signs(negated)
	base, mark := p.token, len(p.powers)
	c := p.operand()
	if p.token.kind == caret || p.token.kind == superscript {
		written, at := token{name, base.start, p.previous.end}, p.token.start
		c = p.raise(written, at, c, mark, p.exponent())
		if p.token.kind == caret || p.token.kind == superscript {
			p.fail(p.token.start, "a power of a power is ambiguous; add parentheses: (a^b)^c or a^(b^c)")
		}
	}
	if base.kind == name && p.token.kind.startsOperand() && !p.broken {
		p.checkApplied(base)
	}
	if negated {
		return expr.Neg(c)
	}
	return c
}

// exponent reads a superscript, or a caret and what follows it.
func (p *parser) exponent() *big.Rat {
	first := p.token
	p.next()
	if first.kind == superscript {
		digits := plainExponent.Replace(string(p.spelling(first)))
		if len(digits) > wordDigits {
			p.fail(first.start, degreeTooHigh)
		}
		e, ok := new(big.Int).SetString(digits, 10)
		if !ok {
			p.fail(first.start, "the exponent has a sign but no digit; complete it")
		}
		return expr.Integer(e)
	}
	start, mark := p.token.start, len(p.powers)
	negated := p.signs(false)
	// An exponent is an integer, not a residue.
	characteristic := p.characteristic
	p.characteristic = 0
	var e *big.Rat
	if p.token.kind == openList && p.text[p.token.start] == '{' {
		e = p.group(closeList)
	} else {
		e = p.operand()
	}
	p.characteristic = characteristic
	if len(p.powers) > mark {
		p.fail(start, "a variable in an exponent does not give a polynomial; write a number")
	}
	if negated {
		e = expr.Neg(e)
	}
	return e
}

// raise returns a power of c, and raises the powers from mark on. The token spells their product.
func (p *parser) raise(base token, offset int, c *big.Rat, mark int, exponent *big.Rat) *big.Rat {
	e := exponent.Num()
	if !exponent.IsInt() {
		c = p.root(base, p.pop(c, mark), exponent.Denom())
	}
	switch e.Sign() {
	case 0:
		p.powers = p.powers[:mark]
		return expr.One
	case -1:
		c, e = p.reciprocal(token{name, offset, offset}, c, mark), new(big.Int).Neg(e)
	}
	// Only 0, 1 and -1 survive a larger exponent, and they need only its parity.
	n := int64(math.MaxInt32 - 1 + e.Bit(0))
	if e.BitLen() < 32 {
		n = e.Int64()
	}
	p.checkDegree(offset, mark, float64(n))
	for i := mark; i < len(p.powers); i++ {
		p.powers[i].Exponent *= int(n)
	}
	if expr.IsOne(c) {
		return c
	}
	p.charge(offset, float64(n)*max(expr.Log2(c.Num()), expr.Log2(c.Denom())))
	return expr.Pow(c, int(n))
}

func (p *parser) operand() *big.Rat {
	switch t := p.token; t.kind {
	case number:
		t = p.checkHexadecimal(t)
		p.next()
		return p.literal(t)
	case name:
		known := p.lookup(p.spelling(t))
		if known == nil {
			if c := p.function(); c != nil {
				return c
			}
			if p.abridged && p.abridgedMonomial() {
				return expr.One
			}
		}
		return p.push(p.use(known))
	case radical:
		return p.radical()
	case openParen:
		return p.group(closeParen)
	}
	p.refuseOperand()
	return nil
}

// group reads a sum between the token and its closer.
func (p *parser) group(closer kind) *big.Rat {
	opener := p.token
	if p.depth++; p.depth > maxNesting {
		p.fail(opener.start, tooDeep)
	}
	p.next()
	terms := p.sum(nil, false)
	if p.token.kind != closer {
		p.refuseUnclosed(opener)
	}
	p.depth--
	p.next()
	return p.push(p.graph.Wrap(expr.Collect(terms, p.add)))
}

func (p *parser) push(t expr.Term) *big.Rat {
	for power := range t.Monomial.Powers {
		p.powers = append(p.powers, power)
	}
	return t.Coefficient
}

// checkJuxtaposition refuses a product without a sign that may mean something else.
func (p *parser) checkJuxtaposition(divided bool) {
	t := p.token
	switch {
	case p.broken:
		p.refuseLineStart()
	case t.kind == number && p.previous.kind == number:
		p.fail(t.start, "two numbers in a row; put an operator between them, or write one number without spaces or separators")
	case t.kind == number:
		p.fail(t.start, "an operator is missing before %s; write * for a product, ^ for a power, or a comma between equations", p.quote(t))
	case divided && (!p.abridged || p.previous.kind != number || !p.adjacent()): // Singular prints 1/2x2
		p.fail(t.start, "a product after a division is ambiguous; add parentheses, as in (1/2)*x or 1/(2*x)")
	case t.kind != name:
	case p.previous.kind == number && p.adjacent() && p.text[t.start] == '_':
		p.fail(t.start, "an underscore follows a number; write the number without separators")
	case !p.closed && p.text[t.start] < utf8.RuneSelf && keywords[string(p.spelling(t))] && !p.isDeclared(t):
		p.refuseKeyword(t)
	}
}
