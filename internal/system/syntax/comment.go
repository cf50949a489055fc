package syntax

import (
	"bytes"
	"unicode/utf8"

	"github.com/geores/geores/internal/system/text"
)

// startsComment reports whether the %, // or -- under the lexer starts a
// comment. It does where it cannot be an operator, and before a word.
func (l *lexer) startsComment() bool {
	const wordLetters = 3
	sign, rest := l.text[l.at], l.text[l.at+1:]
	if ahead := *l; sign == '%' && ahead.maximaConstant() {
		return false
	} else if sign != '%' {
		rest = rest[1:]
	}
	word := bytes.TrimLeft(rest, " \t")
	before, _ := utf8.DecodeLastRune(bytes.TrimRight(l.text[:l.at], " \t"))
	free := before == utf8.RuneError || text.IsLineEnd(before) || before == ';' || before == ','
	if sign == '-' {
		return l.dashes || free && len(word) < len(rest)
	}
	return free || len(word) < len(rest) && len(word) >= wordLetters && !bytes.ContainsFunc(word[:wordLetters], func(r rune) bool { return !isLetter(r) })
}

// maximaConstant skips %i, %pi or %e.
func (l *lexer) maximaConstant() bool {
	for _, word := range [...]string{"%i", "%pi", "%e"} {
		if k := asciiKinds[l.byteAt(l.at+len(word))]; bytes.HasPrefix(l.text[l.at:], []byte(word)) && k != name && k != number {
			l.at += len(word)
			return true
		}
	}
	return false
}

// blockComment skips (* a comment *) or /* a comment */.
func (l *lexer) blockComment() kind {
	closer := "*)"
	if l.text[l.at] == '/' {
		closer = "*/"
	}
	length := bytes.Index(l.text[l.at+2:], []byte(closer))
	if length < 0 {
		l.at += 2
		return illegal
	}
	l.at += length + 4
	return space
}

func (l *lexer) backslash() kind {
	if l.splice() {
		return space
	}
	if l.letterName() {
		return l.name()
	}
	l.at++
	return illegal
}

// splice skips a backslash and the line end after it. Maple and Mathematica
// break long lines so, even inside a number or a name. MATLAB has three points.
func (l *lexer) splice() bool {
	next := l.at + 1
	if l.byteAt(l.at) != '\\' {
		if next = l.at + len("..."); l.byteAt(l.at) != '.' || !bytes.HasPrefix(l.text[l.at:], []byte("...")) {
			return false
		}
	}
	for l.byteAt(next) == ' ' || l.byteAt(next) == '\t' {
		next++
	}
	r, size := utf8.DecodeRune(l.text[next:])
	if !text.IsLineEnd(r) {
		return false
	}
	l.at = next + size
	if r == '\r' && l.byteAt(l.at) == '\n' {
		l.at++
	}
	return true
}
