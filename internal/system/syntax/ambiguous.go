package syntax

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/geores/geores/internal/system/text"
)

// checkApplied looks at a name that is followed by an operand with no sign between.
func (p *parser) checkApplied(t token) {
	known := p.lookup(p.spelling(t))
	switch {
	case known == nil || known.declared || known.role != variable:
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
		case s.role == part && s.uses == 0 && !s.Written && !s.assigned && !p.program:
			p.warn(s.first.start, "the part %s is named but never used; it is no equation unless you write %[1]s = 0", p.excerpt(s.first))
		case s.role != variable && s.role != ring && s.uses == 0 && !s.Written && s.names == nil:
			p.warn(s.first.start, "%s is named but never used, so it is no part of the system", p.excerpt(s.first))
		case s.declared && !s.listed && s.first.end > 0 && s.calls > 0 && s.calls == s.uses && s.Function == Variable: // as MATLAB's x(1)
			p.refuseCall(s.called)
		case s.role == variable && !s.declared && s.Function == Variable:
			p.checkVariable(s)
		}
	}
}

func (p *parser) checkVariable(s *symbol) {
	t, shown := s.first, p.excerpt(s.first)
	if p.closed {
		p.refuseUndeclared(t)
	}
	if s.calls == s.uses {
		p.refuseCall(t)
	}
	// PHCpack's first line tells how many variables to expect.
	if factors := p.factors(s.key); factors != "" && (p.layout != phcpack || p.variables > p.unknowns) {
		p.fail(t.start, "%s is ambiguous beside its factors; write %s for the product, or declare the name with --variables", shown, factors)
	}
	onlyTail := s.tails == s.uses
	switch meaning := constants[s.key]; {
	case onlyTail && p.isForeignExponent(t):
		p.fail(t.start, "%s after a decimal is ambiguous; write e for an exponent of ten, or * for a product", shown)
	case onlyTail && (s.key == "i" || s.key == "j"), meaning == imaginaryUnit:
		p.warn(t.start, "%s is read as a variable; for the imaginary unit, add --imaginary %[1]s", shown)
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

func (s *scope) isFactor(key string) bool {
	known := s.byName[key]
	return known != nil && known.role <= part && (known.uses > 0 || known.declared || !known.assigned)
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
			if (i == 0 && j < len(key) || products[i] != "") && s.isFactor(key[i:j]) {
				products[j] = products[i] + "*" + key[i:j]
				break
			}
		}
	}
	return text.Printable(strings.TrimPrefix(products[len(key)], "*"))
}
