package syntax

import (
	"math/big"
	"strings"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/text"
)

// An application is a function with its argument. Equal ones share a symbol.
type application struct {
	function    Function
	order       int
	coefficient string
	monomial    expr.Monomial
}

// apply pushes a function of a value, which the token spells.
func (p *parser) apply(at token, function Function, order int, value expr.Term) *big.Rat {
	key := application{function, order, string(expr.AppendRat(nil, value.Coefficient)), value.Monomial}
	known := p.applied[key]
	if known == nil {
		shown := p.spelling(at)
		known = &symbol{first: at, declared: true}
		known.Symbol = Symbol{Function: function, Argument: value, Order: order, Offset: at.start}
		known.Name = text.Excerpt(tidyName(shown[:min(len(shown), 1<<8)]))
		p.addAtom(known)
		p.applied[key] = known
	}
	p.mention(known)
	return p.push(known.value)
}

// pop removes the powers from mark on, and returns their product with c.
func (p *parser) pop(c *big.Rat, mark int) expr.Term {
	m := expr.NewMonomial(p.powers[mark:]...)
	p.powers = p.powers[:mark]
	return expr.Term{Coefficient: c, Monomial: m}
}

// reciprocal returns 1/c, and inverts the powers from mark on, which the token spells.
func (p *parser) reciprocal(at token, c *big.Rat, mark int) *big.Rat {
	if c.Sign() == 0 {
		p.fail(at.start, "division by zero; correct the denominator")
	}
	if p.vanishes(c.Num()) {
		p.fail(at.start, "division by zero: the characteristic %d divides this denominator; clear it, or choose another prime", p.characteristic)
	}
	if len(p.powers) > mark {
		p.apply(at, Inverse, 0, p.pop(expr.One, mark))
	}
	return new(big.Rat).Inv(c)
}

// root pushes the root of a value, which the token spells.
func (p *parser) root(at token, value expr.Term, order *big.Int) *big.Rat {
	if !order.IsInt64() || order.Int64() < 1 || order.Int64() > maxOrder {
		p.fail(at.start, "the order of this root is not from 1 to the limit of %d; write an exponent such as 0.333 as the fraction that you mean, (1/3)", maxOrder)
	}
	if order.Int64() == 1 {
		return p.push(value)
	}
	return p.apply(at, Root, int(order.Int64()), value)
}

// radical reads √ or ∛, and its operand.
func (p *parser) radical() *big.Rat {
	sign, mark := p.token, len(p.powers)
	if p.next(); p.token.kind == radical {
		p.fail(sign.start, "two roots in a row; add parentheses")
	}
	at := p.token
	value := p.pop(p.operand(), mark)
	if k := p.token.kind; p.previous.kind != closeParen && (k.startsOperand() && p.adjacent() && k != radical || k == caret || k == superscript) {
		p.fail(sign.start, "it is ambiguous how far %s reaches; add parentheses, as in %[1]s(2*x) or %[1]s(2)*x", p.excerpt(sign))
	}
	at.end = p.previous.end
	return p.root(at, value, big.NewInt(int64(2+strings.Index(radicals, p.excerpt(sign))/len("√"))))
}

// function reads a call of a known function, if the token, which is a new name,
// starts one. Otherwise it returns nil.
func (p *parser) function() *big.Rat {
	t, ahead := p.token, p.lexer
	word, next := string(p.spelling(t)), ahead.scan()
	if c := singletons[word+"."+string(p.spelling(ahead.scan()))]; c != nil && p.lexer.byteAt(t.end) == '.' {
		p.jump(ahead.at)
		p.previous = token{closeParen, t.start, p.previous.end}
		return p.checked(t, c)
	}
	if functions[strings.ToLower(word)] {
		word = strings.ToLower(word)
	} else if !otherFunctions[word] || next.start > t.end || p.survey().alone[word] {
		return nil
	}
	if ratio, ok := ratios[word]; ok {
		return p.trigonometric(ratio)
	}
	if !next.kind.opens() {
		return nil
	}
	return p.algebraic(word)
}

// algebraic reads a call of a function that is a number, a power or a root.
func (p *parser) algebraic(word string) *big.Rat {
	t, mark := p.token, len(p.powers)
	read := func(least, most int) (first argument, value, second expr.Term) {
		p.next()
		all := append(p.arguments(t, least, most), argument{sum: expr.Sum{{Coefficient: expr.One}}})
		return all[0], p.graph.Wrap(all[0].sum), p.graph.Wrap(all[1].sum)
	}
	constant := func(value expr.Term) *big.Rat {
		if value.Monomial != "" {
			p.fail(t.start, "%s needs a number here; for a product write %[1]s*(...)", p.excerpt(t))
		}
		return value.Coefficient
	}
	switch word {
	case "rational", "Fraction", "QQ", "S", "Integer", "sym", "big":
		_, above, below := read(1, 2)
		return p.multiply(constant(above), p.reciprocal(t, constant(below), mark))
	case "Poly":
		return p.poly()
	case "expand", "factor", "simplify", "Simplify":
		_, value, _ := read(1, 1)
		return p.push(value)
	case "sqrt", "cbrt", "CubeRoot":
		at, value, _ := read(1, 1)
		if word == "sqrt" {
			return p.root(at.token, value, big.NewInt(2))
		}
		return p.root(at.token, value, big.NewInt(3))
	case "root", "real_root", "nthroot", "surd", "Surd":
		at, value, order := read(2, 2)
		return p.raise(at.token, t.start, p.push(value), mark, p.reciprocal(t, constant(order), mark))
	case "pow", "Pow", "Power":
		at, value, exponent := read(2, 2)
		if p.characteristic != 0 {
			break // its exponent was read as a residue
		}
		return p.raise(at.token, t.start, p.push(value), mark, constant(exponent))
	case "abs":
		at, value, _ := read(1, 1)
		square := p.pop(p.raise(at.token, t.start, p.push(value), mark, big.NewRat(2, 1)), mark)
		return p.root(token{name, t.start, p.previous.end}, square, big.NewInt(2))
	}
	p.refuseCall(t)
	return nil
}

var generators = pattern(`(?:,\s*\w+)*(?:,\s*domain\s*=\s*'[QZ]{2}')?\)`)

// poly reads SymPy's Poly(f, x, y, domain='ZZ') as f.
func (p *parser) poly() *big.Rat {
	t := p.token
	if p.depth++; p.depth > maxNesting {
		p.fail(t.start, tooDeep)
	}
	p.next()
	p.next()
	value := p.graph.Wrap(expr.Collect(p.sum(nil, false), p.add))
	rest := generators().Find(p.text[p.token.start:])
	if p.depth--; rest == nil {
		p.fail(t.start, "this Poly has more than a polynomial over the rationals and its variables; write the polynomial alone (msolve's layout chooses a prime field)")
	}
	p.jump(p.token.start + len(rest))
	p.previous.kind = closeParen
	return p.push(value)
}

// A ratio is one function of an angle over another; Variable stands for 1.
type ratio struct{ above, below Function }

// trigonometric reads sin(x) or sin^2(x), and the like. If the name is not
// applied it returns nil.
func (p *parser) trigonometric(f ratio) *big.Rat {
	t, mark, ahead, exponent := p.token, len(p.powers), p.lexer, expr.One
	next := ahead.scan()
	raised := next.kind == caret || next.kind == superscript
	if next.kind == caret {
		if ahead.scan().kind == minus {
			ahead.scan()
		}
	}
	if raised {
		next = ahead.scan()
	}
	if !next.kind.opens() {
		return nil
	}
	if p.next(); raised {
		if exponent = p.exponent(); exponent.Sign() < 0 {
			p.fail(t.start, "%s with a negative exponent is ambiguous; write 1/%[1]s(x) for the reciprocal, or x = %[1]s(a) for the angle a", p.excerpt(t))
		}
	}
	angle := p.arguments(t, 1, 1)[0]
	value := p.graph.Wrap(angle.sum)
	if f.below != Variable {
		p.reciprocal(t, p.apply(angle.token, f.below, 0, value), mark)
	}
	if f.above != Variable {
		p.apply(angle.token, f.above, 0, value)
	}
	return p.raise(token{name, t.start, p.previous.end}, t.start, expr.One, mark, exponent)
}

// An argument is that of a function.
type argument struct {
	sum expr.Sum
	token
}

// arguments reads those of the function t, from their opening bracket on.
func (p *parser) arguments(t token, least, most int) (all []argument) {
	opener := p.token
	if p.depth++; p.depth > maxNesting {
		p.fail(opener.start, tooDeep)
	}
	for len(all) == 0 || p.token.kind == comma {
		p.next()
		start := p.token.start
		sum := expr.Collect(p.sum(nil, false), p.add)
		all = append(all, argument{sum, token{name, start, p.previous.end}})
	}
	if !p.matches(opener, p.token) {
		p.refuseUnclosed(opener)
	}
	if len(all) < least || len(all) > most {
		p.fail(t.start, "%s does not take %d argument(s); correct them, and write decimals with a point", p.excerpt(t), len(all))
	}
	p.depth--
	p.next()
	return all
}
