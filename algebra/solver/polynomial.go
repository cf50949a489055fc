package solver

import (
	"bytes"
	"math/big"
	"strconv"

	"github.com/geores/geores/internal/arith/bigint"
)

// A Polynomial has its terms in decreasing order, and none that is zero. The
// members of a basis or of a triangular set have no denominator: over Q they
// are primitive with a positive leading coefficient, and modulo p monic.
type Polynomial struct {
	Variables []string
	// Exponents holds one exponent for each variable, term after term.
	Exponents  []uint32
	Numerators []*big.Int
	// Denominator is the least one.
	Denominator *big.Int
}

// String spells the polynomial in a way that the reader and other systems accept.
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
	if isOne(f.Denominator) {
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

func isOne(a *big.Int) bool { return a.IsInt64() && a.Int64() == 1 }
