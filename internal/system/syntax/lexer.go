package syntax

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/geores/geores/internal/system/text"
)

// A lexer cuts UTF-8 text into tokens. A copy of it looks ahead.
type lexer struct {
	text []byte
	at   int
	// dashes tells that -- starts a comment anywhere, as in Macaulay2, and
	// indexed that x(1) is a name, as in Singular.
	dashes, indexed bool
}

// scan returns the next token that is neither a space nor a comment.
func (l *lexer) scan() token {
	for {
		for l.byteAt(l.at) == ' ' {
			l.at++
		}
		start := l.at
		if k := l.advance(); k != space {
			return token{k, start, l.at}
		}
	}
}

// scanOverLines is like scan, and also skips line ends.
func (l *lexer) scanOverLines() token {
	for {
		if t := l.scan(); t.kind != newline {
			return t
		}
	}
}

// byteAt returns 0 past the end.
func (l *lexer) byteAt(i int) byte {
	if i < len(l.text) {
		return l.text[i]
	}
	return 0
}

func (l *lexer) advance() kind {
	if l.at == len(l.text) {
		return end
	}
	first, second := l.text[l.at], l.byteAt(l.at+1)
	k := asciiKinds[first]
	switch {
	case k == name:
		return l.name()
	case k == number, first == '.' && isDigit(second):
		return l.number()
	case k == comment, (first == '%' || first == second && (first == '/' || first == '-')) && l.startsComment():
		l.skipWhile(func(r rune) bool { return !text.IsLineEnd(r) })
		return space
	case first == '%' && l.maximaConstant():
		return name
	case first >= utf8.RuneSelf:
		return l.typographic()
	case first == '\\', first == '.' && second == '.':
		return l.backslash()
	case second == '*' && (first == '(' || first == '/'):
		return l.blockComment()
	case endsDigraph[second]:
		if long, ok := digraphs[[2]byte{first, second}]; ok {
			l.at += 2
			return long
		}
	}
	l.at++
	return k
}

func (l *lexer) skipWhile(keep func(rune) bool) {
	for l.at < len(l.text) {
		r, size := utf8.DecodeRune(l.text[l.at:])
		if !keep(r) {
			return
		}
		l.at += size
	}
}

func (l *lexer) typographic() kind {
	r, size := utf8.DecodeRune(l.text[l.at:])
	k := otherKinds[r]
	if k == illegal && isLetter(r) {
		return l.name()
	}
	l.at += size
	switch {
	case k == superscript:
		l.skipWhile(func(r rune) bool { return strings.ContainsRune(superscriptDigits, r) })
	case k == illegal && unicode.In(r, unicode.Zs, unicode.Cf):
		return space
	}
	return k
}

// letterName skips a Greek letter as Mathematica spells it, such as \[Theta].
func (l *lexer) letterName() bool {
	const longest = len(`\[CapitalOmicron]`)
	rest, ok := bytes.CutPrefix(l.text[l.at:min(len(l.text), l.at+longest)], []byte(`\[`))
	word, _, closed := bytes.Cut(rest, []byte("]"))
	if !ok || !closed || !greekLetters[strings.TrimPrefix(strings.TrimPrefix(string(word), "Capital"), "Curly")] {
		return false
	}
	l.at += len(word) + len(`\[]`)
	return true
}

func (l *lexer) digits() {
	for {
		for isDigit(l.byteAt(l.at)) {
			l.at++
		}
		if !l.splice() {
			return
		}
	}
}

// number skips digits, a fraction, and an exponent after e, E or Mathematica's *^.
func (l *lexer) number() kind {
	if l.text[l.at] == '0' && l.hexadecimal() {
		return number
	}
	l.digits()
	if l.byteAt(l.at) == '.' {
		l.at++
		l.digits()
	}
	next := l.at + 1
	switch marker := l.byteAt(l.at); {
	case marker == '*' && l.byteAt(next) == '^':
		next++
	case marker != 'e' && marker != 'E':
		return number
	}
	r, size := utf8.DecodeRune(l.text[next:])
	if r == '+' || r == '-' || otherKinds[r] == minus {
		next += size
	}
	if isDigit(l.byteAt(next)) {
		l.at = next
		l.digits()
	}
	return number
}

// hexadecimal skips a number such as 0xc8.
func (l *lexer) hexadecimal() bool {
	if l.byteAt(l.at+1)|' ' != 'x' {
		return false
	}
	next := l.at + 2
	for strings.IndexByte("0123456789abcdefABCDEF", l.byteAt(next)) >= 0 {
		next++
	}
	if next == l.at+2 || asciiKinds[l.byteAt(next)] == name {
		return false
	}
	l.at = next
	return true
}

// isLetter leaves out modifier letters, such as the ⁿ of xⁿ, and ordinal signs.
func isLetter(r rune) bool {
	return unicode.In(r, unicode.Lu, unicode.Ll, unicode.Lt, unicode.Lo) && r != 'ª' && r != 'º'
}

func continuesName(r rune) bool {
	return isLetter(r) || unicode.IsMark(r) || '₀' <= r && r <= '₉' || 'ₐ' <= r && r <= 'ₜ' || strings.ContainsRune("ᵢⱼ′’", r)
}

func (l *lexer) name() kind {
	for start := l.at; ; {
		switch b := l.byteAt(l.at); {
		case asciiKinds[b] == name, asciiKinds[b] == number, b == '\'':
			l.at++
		case b >= utf8.RuneSelf:
			before := l.at
			if l.skipWhile(continuesName); l.at == before {
				return name
			}
		case b == '\\' && (l.splice() || l.letterName()):
		case b == '{' && l.text[l.at-1] == '_' && l.index('}'):
			return name
		case b == '(' && l.indexed && l.index(')'):
		case b == '.' && asciiKinds[l.byteAt(l.at+1)] == name && modules[string(l.text[start:l.at])]:
			l.at++
			return space
		case b == '[' && string(l.text[start:l.at]) == "Subscript" && l.subscript():
			return name
		case b == '[' && !heads[string(l.text[start:l.at])] && l.index(']'):
			if l.byteAt(l.at) != '[' {
				return name
			}
		default:
			return name
		}
	}
}

// subscript skips the bracket of Mathematica's Subscript[x, 1].
func (l *lexer) subscript() bool {
	const longest = 64
	ahead := lexer{text: l.text[:min(len(l.text), l.at+longest)], at: l.at + 1}
	for {
		switch ahead.scan().kind {
		case name, number, comma:
		case closeList:
			l.at = ahead.at
			return true
		default:
			return false
		}
	}
}

// index skips the bracket under the lexer, if it holds only whole numbers and commas.
func (l *lexer) index(closer byte) bool {
	wanted := true // a number
	for i := l.at + 1; ; i++ {
		switch b := l.byteAt(i); {
		case b == ' ' || b == '\t':
		case isDigit(b) && (wanted || isDigit(l.text[i-1])):
			wanted = false
		case b == ',' && !wanted:
			wanted = true
		case b == closer && !wanted:
			l.at = i + 1
			return true
		default:
			return false
		}
	}
}
