package syntax

import (
	"bytes"
	"encoding/hex"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/text"
)

// A decimal is digits * 10^scale, with no zero at either end of digits unless
// it was written as a plain integer. Zero has no digit.
type decimal struct {
	digits []byte
	scale  int
}

// wordDigits digits always fit an int64.
const wordDigits = 18

// smallInteger returns the value of a literal that is a few digits and no more.
func smallInteger(spelling []byte) (n int64, ok bool) {
	if len(spelling) > wordDigits {
		return 0, false
	}
	for _, b := range spelling {
		if !isDigit(b) {
			return 0, false
		}
		n = 10*n + int64(b-'0')
	}
	return n, true
}

func notDigit(r rune) bool { return r < '0' || r > '9' }

// parseDecimal takes apart a number token. An absurd exponent is clamped.
func parseDecimal(spelling []byte) decimal {
	var d decimal
	if at := bytes.IndexAny(spelling, "eE*"); at >= 0 {
		exponent := bytes.TrimLeft(spelling[at:], "eE*^+")
		for _, b := range exponent {
			if isDigit(b) {
				d.scale = min(10*d.scale+int(b-'0'), 20*MaxDigits)
			}
		}
		if !isDigit(exponent[0]) {
			d.scale = -d.scale
		}
		spelling = spelling[:at]
	}
	if bytes.ContainsFunc(spelling, notDigit) {
		_, fraction, _ := bytes.Cut(spelling, []byte("."))
		for _, b := range fraction {
			if isDigit(b) {
				d.scale--
			}
		}
		spelling = slices.DeleteFunc(slices.Clone(spelling), func(b byte) bool { return !isDigit(b) })
	}
	d.digits = bytes.TrimLeft(spelling, "0")
	if len(d.digits) == 0 {
		return decimal{}
	}
	if d.scale < 0 {
		short := bytes.TrimRight(d.digits, "0")
		d.digits, d.scale = short, d.scale+len(d.digits)-len(short)
	}
	return d
}

// length returns the digits of the numerator or the denominator, whichever has more.
func (d decimal) length() int { return max(len(d.digits)+max(d.scale, 0), 1-d.scale) }

// log10 returns about the decimal logarithm, and 0 for zero.
func (d decimal) log10() float64 {
	head := d.digits[:min(len(d.digits), wordDigits)]
	n, _ := smallInteger(head)
	return math.Log10(float64(max(n, 1))) + float64(len(d.digits)-len(head)+d.scale)
}

// smallConstants spares an allocation for most exponents and coefficients.
var smallConstants = func() (table [1024]*big.Rat) {
	for i := range table {
		table[i] = expr.Integer(big.NewInt(int64(i)))
	}
	return table
}()

// literal returns the exact value of a number token.
func (p *parser) literal(t token) *big.Rat {
	spelling := p.spelling(t)
	if n, ok := smallInteger(spelling); ok {
		if n < int64(len(smallConstants)) {
			return smallConstants[n]
		}
		return expr.Integer(big.NewInt(n))
	}
	var value *big.Rat
	if spelling[0] >= utf8.RuneSelf {
		above, below, _ := bytes.Cut(norm.NFKC.Bytes(spelling), []byte("⁄"))
		a, _ := strconv.ParseInt(string(above), 10, 64)
		b, _ := strconv.ParseInt(string(below), 10, 64)
		value = big.NewRat(a, b)
	} else if isHexadecimal(spelling) {
		p.charge(t.start, float64(4*len(spelling)))
		digits, _ := hex.DecodeString(strings.Repeat("0", len(spelling)%2) + string(spelling[2:]))
		value = expr.Integer(new(big.Int).SetBytes(digits))
	} else {
		d := parseDecimal(spelling)
		p.charge(t.start, float64(d.length()-len(d.digits))*bitsPerDigit)
		p.noteExponent(t)
		value = expr.Decimal(d.digits, d.scale)
		p.decimals = p.decimals || !value.IsInt()
	}
	return p.checked(t, value)
}

func isHexadecimal(spelling []byte) bool { return len(spelling) > 2 && spelling[1]|' ' == 'x' }

// checkHexadecimal cuts a number such as 0x1 down to its 0, if the text has names such as x1.
func (p *parser) checkHexadecimal(t token) token {
	spelling := p.spelling(t)
	if !isHexadecimal(spelling) {
		return t
	}
	_, numbered := smallInteger(spelling[2:])
	switch indexed := numbered && !p.closed && p.survey().indexed; {
	case p.lookup(spelling[1:]) != nil || p.survey().alone[string(spelling[1:])] || indexed && len(spelling) == len("0x1"):
		p.warn(t.start, "%s is read as 0 times a variable; write a hexadecimal number with one more zero, as in 0x0%s", p.excerpt(t), text.Excerpt(spelling[2:]))
		t.end = t.start + 1
		p.token, p.lexer.at = t, t.end
	case indexed && spelling[2] != '0':
		p.warn(t.start, "%s is read as a hexadecimal number; for a product write 0*%s", p.excerpt(t), text.Excerpt(spelling[1:]))
	}
	return t
}

// checked returns the value of a token, if the field holds it.
func (p *parser) checked(t token, value *big.Rat) *big.Rat {
	if p.vanishes(value.Denom()) {
		p.fail(t.start, "the denominator of %s is zero modulo the characteristic %d; write the residue that you mean", p.excerpt(t), p.characteristic)
	}
	return value
}

// vanishes reports whether n is zero in the field of coefficients.
func (p *parser) vanishes(n *big.Int) bool {
	if p.characteristic == 0 {
		return n.Sign() == 0
	}
	return new(big.Int).Rem(n, big.NewInt(int64(p.characteristic))).Sign() == 0
}
