package syntax

import "strings"

type kind uint8

const (
	illegal kind = iota
	end
	newline
	space
	comment
	number
	name
	plus
	minus
	times
	over
	caret
	superscript
	radical
	openParen
	closeParen
	openList
	closeList
	comma
	semicolon
	colon
	equal
	unequal
	inequality
	define
)

// A token is the bytes from start to end of the text.
type token struct {
	kind       kind
	start, end int
}

const (
	superscriptDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹"
	superscriptSigns  = "⁺⁻"
	radicals          = "√∛∜" // from order 2 on
	vulgarFractions   = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
)

// signs lists the characters that are, or begin, a token of each kind.
var signs = map[kind]string{
	newline:     "\n\v\f\r\u0085\u2028\u2029",
	space:       " \t\x1A", // DOS ends a file with the last
	comment:     "#",
	number:      "0123456789" + vulgarFractions,
	name:        "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ",
	plus:        "+＋",
	minus:       "-−‐‑‒–—﹣－",
	times:       "*·×⋅∗∙•⨯＊\u2062",
	over:        "/÷∕⁄／",
	caret:       "^ˆ＾",
	superscript: superscriptDigits + superscriptSigns,
	radical:     radicals,
	openParen:   "(（",
	closeParen:  ")）",
	openList:    "[{",
	closeList:   "]}",
	comma:       ",，",
	semicolon:   ";；$",
	colon:       ":",
	equal:       "=＝~",
	unequal:     "≠",
	define:      "≔",
	inequality:  "<>≤≥⩽⩾",
}

// digraphs lists the operators of two ASCII characters.
var digraphs = map[[2]byte]kind{
	{'*', '*'}: caret, {'/', '/'}: over, {'=', '='}: equal, {':', '='}: define,
	{'!', '='}: unequal, {'<', '>'}: unequal, {'~', '='}: unequal,
	{'<', '='}: inequality, {'>', '='}: inequality, {'&', '&'}: semicolon,
	{'.', '*'}: times, {'.', '/'}: over, {'.', '^'}: caret,
}

var asciiKinds, otherKinds, endsDigraph = func() (ascii [256]kind, other map[rune]kind, second [256]bool) {
	other = map[rune]kind{}
	for k, list := range signs {
		for _, r := range list {
			if r < 0x80 {
				ascii[r] = k
			} else {
				other[r] = k
			}
		}
	}
	for pair := range digraphs {
		second[pair[1]] = true
	}
	return ascii, other, second
}()

// plainExponent rewrites a superscript in ASCII.
var plainExponent = strings.NewReplacer("⁺", "+", "⁻", "-",
	"⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func (k kind) startsOperand() bool { return k == number || k == name || k == openParen || k == radical }

func (k kind) opens() bool { return k == openParen || k == openList }

func (k kind) separates() bool { return k == newline || k == comma || k == semicolon }
