package syntax

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/text"
)

// A symbol is a variable or a named part, with how the text has used it.
type symbol struct {
	key   string
	first token
	value expr.Term
	part  bool
	uses  int
	calls int // uses just before "("
	tails int // uses just after the digits of a number
}

// A scope holds the names met so far.
type scope struct {
	variables []string
	declared  bool               // no other variable may appear
	symbols   []*symbol          // in order of appearance
	byName    map[string]*symbol // by key, and by each spelling met
	// exponents holds, for each name that could be hiding in a number such as
	// 2e-3 or 2e1, the first such number.
	exponents map[string]token
}

// tidyName returns a name as it is shown: without the spaces of an index or a broken line.
func tidyName(spelling []byte) string {
	for _, b := range spelling {
		if b <= ' ' || b >= utf8.RuneSelf {
			compact := strings.Join(strings.Fields(string(spelling)), "")
			return norm.NFC.String(strings.NewReplacer(`\[`, `\[`, `\`, "").Replace(compact))
		}
	}
	return string(spelling)
}

// nameKey is the same for names that only typography tells apart, as x₁, 𝑥1 and x1.
func nameKey(spelling []byte) string { return norm.NFKC.String(tidyName(spelling)) }

func (s *scope) lookup(spelling []byte) *symbol {
	known := s.byName[string(spelling)]
	if known == nil {
		if known = s.byName[nameKey(spelling)]; known != nil {
			s.byName[string(spelling)] = known
		}
	}
	return known
}

func (s *scope) enter(spelling []byte, t token, value expr.Term) *symbol {
	known := &symbol{key: nameKey(spelling), first: t, value: value}
	s.symbols, s.byName[known.key] = append(s.symbols, known), known
	return known
}

func (s *scope) addVariable(spelling []byte, t token) *symbol {
	atom := expr.Atom(len(s.variables))
	s.variables = append(s.variables, tidyName(spelling))
	return s.enter(spelling, t, expr.Term{Coefficient: expr.One, Monomial: expr.NewMonomial(expr.Power{Atom: atom, Exponent: 1})})
}

// use reads a name and returns its value.
func (p *parser) use() expr.Term {
	t, tail := p.token, p.previous.kind == number && p.adjacent()
	p.next()
	known := p.lookup(p.spelling(t))
	if known == nil {
		known = p.discover(t)
	}
	known.uses++
	if tail {
		known.tails++
	}
	if p.token.kind == openParen && p.adjacent() {
		known.calls++
	}
	if known.part {
		p.paid(known.value.Coefficient)
	}
	return known.value
}

// discover makes a variable of a new name, which the parser has just passed.
func (p *parser) discover(t token) *symbol {
	spelling := p.spelling(t)
	key := nameKey(spelling)
	called := p.token.kind == openParen && p.adjacent()
	switch {
	case p.token.kind == define:
		p.refuseToken()
	case p.token.kind == openList && p.adjacent() && p.text[p.token.start] == '[':
		p.fail(t.start, "%s[...] is neither a polynomial nor a name with a whole number as its index; %s", p.excerpt(t), callMend(p.excerpt(t)))
	case called && (p.declared || key == "Eq"):
		p.refuseCall(t)
	case p.declared:
		if factors := p.factors(key); factors != "" {
			p.fail(t.start, "%s is not a declared variable; for a product write %s", p.excerpt(t), factors)
		}
		p.fail(t.start, "%s is not a declared variable; add it to the list of variables, or correct it", p.excerpt(t))
	case p.layout == phcpack && (key == "i" || key == "I"):
		p.fail(t.start, "%s is PHCpack's imaginary unit, and complex coefficients are not supported; use a new variable j, with the equation j^2 + 1", key)
	case len(p.variables) == maxVariables:
		p.fail(t.start, tooManyVariables)
	case isGarbled(p.text[t.start:min(t.end+utf8.UTFMax, len(p.text))], len(spelling)):
		p.fail(t.start, "%s looks like UTF-8 that was read in another encoding and saved again; retype it", p.quote(t))
	}
	return p.addVariable(spelling, t)
}

// isGarbled reports whether the name in the first n bytes has what becomes of
// a sign such as ² or × that is encoded twice: Â or Ã, then no ASCII.
func isGarbled(passage []byte, n int) bool {
	at := bytes.IndexAny(passage[:n], "ÂÃ")
	return at >= 0 && at+2 < len(passage) && passage[at+2] >= utf8.RuneSelf
}

func (p *parser) refuseCall(t token) {
	p.fail(t.start, "%s(...) is read as a function, which a polynomial cannot hold; %s", p.excerpt(t), callMend(p.excerpt(t)))
}

// checkApplied looks at a name that is followed by an operand with no sign between.
func (p *parser) checkApplied(t token) {
	known := p.lookup(p.spelling(t))
	switch {
	case p.declared || known.part:
	case functions[strings.ToLower(known.key)]:
		p.refuseCall(t)
	case keywords[known.key]:
		p.refuseKeyword(t)
	}
}

// noteExponent remembers a number with an exponent, in case its tail is a name too.
func (p *parser) noteExponent(t token) {
	spelling := p.spelling(t)
	at := bytes.IndexAny(spelling, "eE")
	if at < 0 {
		return
	}
	tail := spelling[at:]
	if !isDigit(tail[1]) {
		tail = tail[:1]
	}
	if old, ok := p.exponents[string(tail)]; !ok || p.isScientific(old) && !p.isScientific(t) {
		p.exponents[string(tail)] = t
	}
}

// isScientific reports whether a number starts as few coefficients of a variable do.
func (p *parser) isScientific(t token) bool {
	spelling := p.spelling(t)
	return bytes.ContainsRune(spelling, '.') || spelling[0] == '1' && !isDigit(spelling[1])
}

// checkNames looks for the doubts that only the whole text can raise.
func (p *parser) checkNames() {
	for _, s := range p.symbols {
		if t, ok := p.exponents[s.key]; ok {
			const doubt = "%s could be one number, or a product with %s; write * before the name, or the number in full"
			if !p.isScientific(t) {
				p.fail(t.start, "ambiguous: "+doubt, p.excerpt(t), s.key)
			}
			p.warn(t.start, "read as a number: "+doubt, p.excerpt(t), s.key)
		}
		switch {
		case s.part && s.uses == 0:
			p.warn(s.first.start, "the part %s is named but never used; it is no equation unless you write %[1]s = 0", p.excerpt(s.first))
		case !s.part && !p.declared:
			p.checkVariable(s)
		}
	}
}

func (p *parser) checkVariable(s *symbol) {
	t, shown := s.first, p.excerpt(s.first)
	if s.calls == s.uses {
		p.refuseCall(t)
	}
	// PHCpack's first line tells how many variables to expect.
	if factors := p.factors(s.key); factors != "" && (p.layout != phcpack || len(p.variables) > p.unknowns) {
		p.fail(t.start, "%s is ambiguous beside its factors; write %s for the product, or give the variable another name", shown, factors)
	}
	onlyTail := s.tails == s.uses
	switch meaning := constants[s.key]; {
	case onlyTail && p.isForeignExponent(t):
		p.fail(t.start, "%s after a decimal is ambiguous; write e for an exponent of ten, or * for a product", shown)
	case onlyTail && (s.key == "i" || s.key == "j"):
		p.warn(t.start, "%s is read as a variable, not as the imaginary unit", shown)
	case meaning != "":
		p.warn(t.start, "%s is read as a variable, not as %s", shown, meaning)
	case p.guessed && len(s.key) > utf8.RuneCountInString(s.key):
		p.warn(t.start, "the file is not UTF-8, and this name is read as %s in Windows-1252; if that is wrong, save it as UTF-8", shown)
	}
}

// isForeignExponent reports whether the name is Fortran's exponent in 1.5D-3
// or 1.0d0, or Julia's in 1.5f0.
func (p *parser) isForeignExponent(t token) bool {
	if !bytes.HasSuffix(bytes.TrimRightFunc(p.text[:t.start], unicode.IsDigit), []byte(".")) || !strings.Contains("dDf", string(p.text[t.start])) {
		return false
	}
	if t.end > t.start+1 {
		return !bytes.ContainsFunc(p.text[t.start+1:t.end], notDigit)
	}
	sign := p.lexer.byteAt(t.end)
	return (sign == '+' || sign == '-') && isDigit(p.lexer.byteAt(t.end+1))
}

// factors returns key as a product of other names, such as x*y, or "" if it is none.
func (s *scope) factors(key string) string {
	const longest = 40 // bytes; a longer name is no slip of the pen
	if len(key) > longest {
		return ""
	}
	products := make([]string, len(key)+1) // of each prefix
	for j := 1; j <= len(key); j++ {
		for i := range j {
			if (i == 0 && j < len(key) || products[i] != "") && s.byName[key[i:j]] != nil {
				products[j] = products[i] + "*" + key[i:j]
				break
			}
		}
	}
	return text.Printable(strings.TrimPrefix(products[len(key)], "*"))
}
