package solver

import (
	"math/big"
	"strconv"

	"github.com/geores/geores/internal/algebra/bigint"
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
	for t, numerator := range f.Numerators {
		if numerator.Sign() < 0 {
			text = append(text, '-')
		} else if t > 0 {
			text = append(text, '+')
		}
		text = appendTerm(text, numerator, f.Denominator, f.Variables, f.Exponents[t*n:][:n])
	}
	return string(text)
}

// appendTerm spells a term without its sign.
func appendTerm(text []byte, numerator, denominator *big.Int, variables []string, exponents []uint32) []byte {
	start := len(text)
	if numerator.CmpAbs(denominator) != 0 {
		size := new(big.Int).SetBits(numerator.Bits())
		if isOne(denominator) {
			text = bigint.AppendDecimal(text, size)
		} else {
			text = append(text, new(big.Rat).SetFrac(size, denominator).RatString()...)
		}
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
