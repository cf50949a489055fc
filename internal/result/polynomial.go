package result

import (
	"bytes"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/spool"
)

// A Polynomial has its terms in decreasing order, and none that is zero.
type Polynomial struct {
	Variables []string
	// Exponents holds one exponent for each variable, term after term.
	Exponents []uint32
	// Numerators holds one coefficient for each term, to be divided by Denominator.
	Numerators  []*big.Int
	Denominator *big.Int
}

// String spells the polynomial as geores and other systems read it, such as "2*x^2*y-1".
func (f Polynomial) String() string {
	if len(f.Numerators) == 0 {
		return "0"
	}
	var text []byte
	n := len(f.Variables)
	for t, coefficient := range f.coefficients() {
		size, negative := bytes.CutPrefix(coefficient, []byte("-"))
		if negative {
			text = append(text, '-')
		} else if t > 0 {
			text = append(text, '+')
		}
		text = appendTerm(text, size, f.Variables, f.Exponents[t*n:][:n])
	}
	return string(text)
}

// coefficients spells each coefficient in lowest terms.
func (f Polynomial) coefficients() [][]byte {
	if f.Denominator.Cmp(one) == 0 {
		return bigint.Decimals(f.Numerators)
	}
	texts := make([][]byte, len(f.Numerators))
	for t, numerator := range f.Numerators {
		texts[t] = []byte(new(big.Rat).SetFrac(numerator, f.Denominator).RatString())
	}
	return texts
}

// appendTerm spells a term, given its coefficient without the sign.
func appendTerm(text, size []byte, variables []string, exponents []uint32) []byte {
	start := len(text)
	if string(size) != "1" {
		text = append(text, size...)
	}
	for i, e := range exponents {
		if e == 0 {
			continue
		}
		if len(text) > start {
			text = append(text, '*')
		}
		text = append(text, variables[i]...)
		if e > 1 {
			text = strconv.AppendUint(append(text, '^'), uint64(e), 10)
		}
	}
	if len(text) == start {
		text = append(text, '1')
	}
	return text
}

// size is roughly the length of f's text.
func (f Polynomial) size() int { return 1 + spool.Size(f.Numerators...) + len(f.Exponents) }

// polynomial codes a polynomial in the given variables, as a string.
func polynomial(variables []string) format[Polynomial] {
	return func(c *coder, f *Polynomial) {
		if c.reading() {
			*f = parsePolynomial(c, scalar[string](c, "a string"), variables)
			return
		}
		g := *f
		c.out.Later(g.size(), func() []byte { return quote(g.String()) })
	}
}

// parsePolynomial undoes String.
func parsePolynomial(c *coder, text string, variables []string) Polynomial {
	f := Polynomial{Variables: variables, Denominator: one}
	if text == "0" {
		return f
	}
	var denominators []*big.Int
	for rest := text; c.err == nil; {
		var negative bool
		rest, negative = strings.CutPrefix(rest, "-")
		end := len(rest)
		if i := strings.IndexAny(rest, "+-"); i >= 0 {
			end = i
		}
		numerator, denominator, exponents := parseTerm(c, rest[:end], variables)
		if negative {
			numerator = new(big.Int).Neg(numerator)
		}
		f.Numerators, f.Exponents, denominators = append(f.Numerators, numerator), append(f.Exponents, exponents...), append(denominators, denominator)
		if denominator != one {
			missing := new(big.Int).GCD(nil, nil, f.Denominator, denominator)
			f.Denominator = missing.Mul(f.Denominator, missing.Quo(denominator, missing))
		}
		if end == len(rest) {
			break
		}
		rest = strings.TrimPrefix(rest[end:], "+")
	}
	for t := 0; t < len(denominators) && f.Denominator != one; t++ {
		scale := new(big.Int).Quo(f.Denominator, denominators[t])
		f.Numerators[t] = scale.Mul(scale, f.Numerators[t])
	}
	return f
}

func parseTerm(c *coder, text string, variables []string) (numerator, denominator *big.Int, exponents []uint32) {
	numerator, denominator, exponents = one, one, make([]uint32, len(variables))
	factors := strings.Split(text, "*")
	if text != "" && '0' <= text[0] && text[0] <= '9' {
		numerator, denominator = parseFraction(c, factors[0])
		factors = factors[1:]
	}
	for _, factor := range factors {
		name, power, raised := strings.Cut(factor, "^")
		if !raised {
			power = "1"
		}
		e, err := strconv.ParseUint(power, 10, 32)
		v := slices.Index(variables, name)
		if err != nil || v < 0 || exponents[v] != 0 {
			c.fail("%.40q is no term in the result's variables", text)
			break
		}
		exponents[v] = uint32(e)
	}
	return numerator, denominator, exponents
}
