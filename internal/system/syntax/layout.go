package syntax

import (
	"bytes"
	"math/big"

	"github.com/geores/geores/internal/system/text"
)

type layout uint8

const (
	plain layout = iota
	msolve
	phcpack
)

// A header is what stands before the equations.
type header struct {
	layout          layout
	characteristic  uint32
	count, unknowns int // of PHCpack's equations and variables
	counted         token
	// bare holds a first line of names alone that no characteristic follows.
	bare []token
}

// readHeader recognises the layout, and leaves the lexer before the equations.
func (p *parser) readHeader() {
	ahead := p.lexer
	switch first := ahead.scanOverLines(); first.kind {
	case number:
		p.readCounts(first, ahead)
	case name:
		p.readDeclaration(first, ahead)
	}
}

// readCounts reads PHCpack's first line: how many equations, and perhaps variables.
func (p *parser) readCounts(first token, ahead lexer) {
	count, ok := smallInteger(p.spelling(first))
	unknowns, t := count, ahead.scan()
	if ok && t.kind == number {
		unknowns, ok = smallInteger(p.spelling(t))
		t = ahead.scan()
	}
	if rest := ahead; !ok || count == 0 || t.kind != newline || rest.scanOverLines().kind == end {
		return
	}
	p.header = header{layout: phcpack, count: int(min(count, MaxBytes)), unknowns: int(min(unknowns, MaxBytes)), counted: first}
	p.lexer = ahead
}

// readDeclaration reads msolve's first two lines: variables and characteristic.
func (p *parser) readDeclaration(t token, ahead lexer) {
	var names []token
	listed, wrapped := false, false
	for t.kind == name && len(names) <= MaxVariables {
		names = append(names, t)
		if t = ahead.scan(); t.kind == comma {
			listed = true
			if t = ahead.scan(); t.kind == newline {
				if rest := ahead; rest.scanOverLines().kind == name {
					t, wrapped = ahead.scanOverLines(), true
				}
			}
		}
	}
	if t.kind != newline {
		return
	}
	value := ahead.scanOverLines()
	last := value
	if last.kind == minus {
		last = ahead.scan()
	}
	after := ahead.scan()
	if after.kind == comma {
		after = ahead.scan()
	}
	if last.kind != number || after.kind != newline && after.kind != end {
		if listed && !wrapped && len(names) > 1 {
			p.bare = names
		}
		return
	}
	value.end = last.end
	p.layout, p.lexer = msolve, ahead
	for _, t := range names {
		p.declare(p.spelling(t), t)
	}
	p.closed, p.characteristic = true, p.checkCharacteristic(value.start, p.spelling(value))
}

// declare enters a variable of a header or a ring. It returns nil if the options list others.
func (p *parser) declare(spelling []byte, t token) *symbol {
	known := p.lookup(spelling)
	switch {
	case known == nil && p.overruled:
		return nil
	case known == nil:
		known = p.addVariable(spelling, t)
	case known.listed || known.role != variable:
		p.fail(t.start, "the variable %s is declared twice; remove one", text.Excerpt(spelling))
	}
	known.declared, known.listed = true, true
	return known
}

func (p *parser) checkCharacteristic(offset int, spelling []byte) uint32 {
	digits := bytes.TrimLeft(spelling, "0")
	n, ok := smallInteger(digits)
	switch {
	case !bytes.ContainsFunc(digits, notDigit) && (!ok || n >= 1<<31):
		p.fail(offset, "the characteristic %s exceeds the limit of 2^31; choose a smaller prime, or 0 for the rationals", text.Excerpt(spelling))
	case !ok || n != 0 && !big.NewInt(n).ProbablyPrime(0):
		p.fail(offset, "the characteristic %s is not a prime; write a prime, or 0 for the rationals", text.Excerpt(spelling))
	}
	return uint32(n)
}

// checkHeader compares the first line with the equations that were read.
func (p *parser) checkHeader() {
	reused := len(p.bare) > 0
	for _, t := range p.bare {
		known := p.lookup(p.spelling(t))
		reused = reused && known != nil && known.uses > 1
	}
	if reused {
		p.fail(p.bare[0].start, "this looks like a list of variables, but no characteristic follows; add a line with 0 or a prime, or write %s = 0 if these are equations", p.excerpt(p.bare[0]))
	}
	if p.layout != phcpack {
		return
	}
	ahead := p.lexer
	first := ahead.scanOverLines()
	line := p.text[first.start:]
	if at := bytes.IndexFunc(line, text.IsLineEnd); at >= 0 {
		line = line[:at]
	}
	if bytes.HasSuffix(bytes.TrimSpace(line), []byte(";")) && !bytes.Contains(line, []byte(":")) {
		p.warn(first.start, "this is ignored, as the first line counts only %d equations; raise the count to include it", p.count)
	}
}
