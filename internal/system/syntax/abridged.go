package syntax

import (
	"slices"
	"strings"

	"github.com/geores/geores/internal/system/expr"
)

// An abridgedPower is a letter and its digits, as in Singular's x2y3.
type abridgedPower struct {
	letter   string
	exponent int
}

// abridged returns the powers in a name that is letters with digits, or nil.
func abridged(key string) (powers []abridgedPower) {
	for key != "" {
		rest := strings.TrimLeft(key[1:], "0123456789")
		exponent, ok := smallInteger([]byte(key[1 : len(key)-len(rest)]))
		if asciiKinds[key[0]] != name || key[0] == '_' || !ok || exponent > MaxDegree {
			return nil
		}
		if len(rest) == len(key)-1 {
			exponent = 1
		}
		powers, key = append(powers, abridgedPower{key[:1], int(exponent)}), rest
	}
	return powers
}

// abridgedMonomial reads a name as a product of powers of variables, if it is one.
func (p *parser) abridgedMonomial() bool {
	powers := abridged(string(p.spelling(p.token)))
	if powers == nil || slices.ContainsFunc(powers, func(a abridgedPower) bool { return p.byName[a.letter] == nil || p.byName[a.letter].role != variable }) {
		return false
	}
	for _, a := range powers {
		known := p.byName[a.letter]
		p.mention(known)
		p.powers = append(p.powers, expr.Power{Atom: known.atom, Exponent: a.exponent})
	}
	if p.next(); p.token.kind == caret {
		p.fail(p.previous.start, "a power of %s is ambiguous; add parentheses", p.excerpt(p.previous))
	}
	return true
}
