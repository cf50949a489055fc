package syntax

import (
	"math"
	"math/big"
	"strconv"
	"unicode/utf8"

	"github.com/geores/geores/internal/system/expr"
)

// The limits of the input.
const (
	MaxBytes     = 64 << 20
	MaxVariables = 2000
	maxAtoms     = 60_000 // variables, denominators, roots and sines
	maxOrder     = 100    // of a root
	maxLists     = 100
	maxNesting   = 10_000
	MaxDegree    = 1_000_000
	MaxDigits    = 10_000_000
)

const (
	tooManyVariables = "more than the limit of 2,000 variables; name shared parts with := instead of new variables"
	tooDeep          = "parentheses are nested deeper than the limit of 10,000; name inner parts with :="
	degreeTooHigh    = "the degree exceeds the limit of 1,000,000; check the exponents"
	constantTooLong  = "a constant exceeds the limit of 10,000,000 digits; check the exponents, or rescale the variables"
)

const (
	bitsPerDigit = math.Ln10 / math.Ln2
	// A short text can ask for any amount of arithmetic. So each constant longer
	// than freeBits that is computed or reused is paid for from an allowance.
	freeBits         = 4096
	allowanceBits    = 8 * MaxDigits * bitsPerDigit
	allowancePerByte = 16
)

// charge pays for a constant of the given size.
func (p *parser) charge(offset int, bits float64) {
	if bits <= freeBits {
		return
	}
	if bits > MaxDigits*bitsPerDigit+1 {
		p.fail(offset, constantTooLong)
	}
	if p.spent += bits; p.spent > allowanceBits+allowancePerByte*float64(len(p.text)) {
		p.fail(offset, "the long constants that the text computes exceed the limit of 80,000,000 digits in all; rescale the variables")
	}
}

// paid returns c, once it is paid for.
func (p *parser) paid(c *big.Rat) *big.Rat {
	p.charge(p.previous.start, float64(expr.Bits(c)))
	return c
}

func (p *parser) add(a, b *big.Rat) *big.Rat { return p.paid(expr.Add(a, b)) }

func (p *parser) multiply(a, b *big.Rat) *big.Rat {
	if expr.IsOne(a) || expr.IsOne(b) {
		return expr.Mul(a, b)
	}
	return p.paid(expr.Mul(a, b))
}

// A size is what a factor or a term is known to reach, as written.
type size struct {
	degree float64
	log10  float64 // of the coefficient
}

// A level is the state of one pair of parentheses.
type level struct {
	degree       float64 // of the finished terms
	several      bool    // terms
	term, factor size    // the last factor is not yet in the term
	divides      bool    // the last factor
}

// A gauge checks the limits in one pass that builds nothing, so that a large
// file is refused as quickly as it can be read. It follows literal exponents
// only; the parser checks what is computed.
type gauge struct {
	*source
	lexer     lexer
	level     level
	outer     []level
	degrees   map[string]float64 // of the names, by key and by spelling
	letters   [256]bool          // the variables of one byte, which are the densest in a text
	variables int
	defining  string
}

// checkLimits goes over the text from the lexer, to the end of the given number
// of statements if that is positive.
func (s *source) checkLimits(l lexer, statements int) {
	g := gauge{source: s, lexer: l, degrees: map[string]float64{}}
	for previous := newline; ; {
		t := g.lexer.scan()
		if t.kind == newline && !previous.endsOperand() {
			continue
		}
		g.take(t, previous)
		if t.kind == semicolon && g.defining == "" {
			statements--
		}
		if t.kind == end || t.kind == illegal || statements == 0 && t.kind == semicolon {
			return
		}
		if t.kind.separates() && len(g.outer) == 0 {
			g.endStatement()
		}
		previous = t.kind
	}
}

func (k kind) endsOperand() bool {
	return k == number || k == name || k == closeParen || k == superscript || k == caret
}

func (g *gauge) take(t token, previous kind) {
	switch t.kind {
	case number:
		g.startFactor(t, previous)
		g.level.factor.log10 = g.log10(t)
	case name:
		g.startFactor(t, previous)
		g.level.factor.degree = g.degree(t, previous)
	case openParen:
		g.startFactor(t, previous)
		if len(g.outer) == maxNesting {
			g.fail(t.start, tooDeep)
		}
		g.outer, g.level = append(g.outer, g.level), level{}
	case closeParen:
		g.closeLevel(t)
	case caret, superscript:
		g.raise(t)
	case times, over:
	case plus, minus:
		if previous.endsOperand() || previous == newline {
			g.endTerm(t)
		}
	default:
		g.endTerm(t)
	}
}

func (g *gauge) startFactor(t token, previous kind) {
	l := &g.level
	if l.divides {
		l.term.log10 -= l.factor.log10
	} else {
		l.term.degree += l.factor.degree
		l.term.log10 += l.factor.log10
	}
	l.factor, l.divides = size{}, previous == over
	if l.term.excessive() {
		g.refuse(t, l.term)
	}
}

func (s size) excessive() bool { return s.degree > MaxDegree || math.Abs(s.log10) > MaxDigits }

func (g *gauge) refuse(t token, s size) {
	if s.degree > MaxDegree {
		g.fail(t.start, degreeTooHigh)
	}
	g.fail(t.start, constantTooLong)
}

func (g *gauge) endTerm(t token) {
	g.startFactor(t, illegal)
	l := &g.level
	if l.term.degree > l.degree {
		l.degree = l.term.degree
	}
	l.term, l.several = size{}, true
}

func (g *gauge) closeLevel(t token) {
	if len(g.outer) == 0 {
		return
	}
	g.startFactor(t, illegal)
	inner := size{degree: max(g.level.degree, g.level.term.degree)}
	if !g.level.several {
		inner.log10 = g.level.term.log10
	}
	g.level, g.outer = g.outer[len(g.outer)-1], g.outer[:len(g.outer)-1]
	g.level.factor = inner
}

func (g *gauge) endStatement() {
	if g.defining != "" {
		g.degrees[g.defining] = g.level.degree
	}
	g.level, g.defining = level{}, ""
}

// raise applies an exponent that is a whole number. Any other makes the factor
// unknown, and is itself gauged as a factor of no size.
func (g *gauge) raise(t token) {
	var exponent float64
	ahead := g.lexer
	if t.kind == superscript {
		exponent, _ = strconv.ParseFloat(plainExponent.Replace(string(g.spelling(t))), 64)
	} else if next := ahead.scan(); next.kind == number {
		g.lexer, t = ahead, next
		n, ok := smallInteger(g.spelling(t))
		if exponent = float64(n); !ok {
			exponent = math.Floor(math.Pow(10, g.log10(t)) - 1)
		}
	}
	exponent = min(max(exponent, 0), math.MaxInt64)
	f := &g.level.factor
	f.degree, f.log10 = f.degree*exponent, f.log10*exponent
	if f.excessive() {
		g.refuse(t, *f)
	}
}

// log10 returns a lower bound on the size of a number token, and checks its length.
func (g *gauge) log10(t token) float64 {
	spelling := g.spelling(t)
	if n, ok := smallInteger(spelling); ok {
		if g.lexer.byteAt(t.end) == '*' && g.lexer.byteAt(t.end+1) != '*' {
			return 0 // a short coefficient, not worth a logarithm
		}
		return math.Log10(float64(max(n, 1)))
	}
	if spelling[0] >= utf8.RuneSelf || isHexadecimal(spelling) {
		return 0
	}
	d := parseDecimal(spelling)
	if d.length() > MaxDigits {
		g.fail(t.start, constantTooLong)
	}
	return d.log10()
}

// degree returns the degree of a name, and counts it if it is a new variable.
func (g *gauge) degree(t token, previous kind) float64 {
	const otherWords = 100 // of a program; the parser counts exactly
	letter := t.end == t.start+1
	if letter && g.letters[g.text[t.start]] {
		return 1
	}
	if degree, ok := g.degrees[string(g.spelling(t))]; ok {
		return degree
	}
	key, ahead := nameKey(g.spelling(t)), g.lexer
	if _, ok := g.degrees[key]; ok {
		g.degrees[string(g.spelling(t))] = g.degrees[key]
		return g.degrees[key]
	}
	switch next := ahead.scan().kind; {
	case next == define:
		g.defining, g.degrees[key] = key, 0
		return 0
	case next == colon, next == equal && previous != number, next.opens(): // perhaps a label or a function
		g.degrees[key] = 0
		return 0
	}
	if g.variables++; g.variables > MaxVariables+otherWords {
		g.fail(t.start, tooManyVariables)
	}
	if g.degrees[key] = 1; letter {
		g.letters[g.text[t.start]] = true
	}
	return 1
}
