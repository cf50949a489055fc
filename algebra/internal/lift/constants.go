package lift

import (
	"math"
	"math/big"

	"github.com/geores/geores/internal/arith/vec"
)

// constants holds the coefficients of all terms, identity after identity, as
// signs and the base-p digits of their magnitudes.
type constants struct {
	digitBits float64 // log2 p
	negative  []bool
	digits    [][]uint32
	// weight is log2 of the largest sum of the magnitudes in one identity, and
	// longest the largest number of terms.
	weight  float64
	longest int
}

// newConstants splits the coefficients into at most limit digits.
func newConstants(s *identities, p uint32, limit int) *constants {
	c := &constants{digitBits: math.Log2(float64(p)), weight: s.weightBits()}
	var terms []term
	for _, sum := range s.sums {
		terms, c.longest = append(terms, sum.terms...), max(c.longest, len(sum.terms))
	}
	base := big.NewInt(int64(p))
	var rest, digit big.Int
	for i, t := range terms {
		c.negative = append(c.negative, t.coefficient.Sign() < 0)
		rest.Abs(t.coefficient)
		for power := 0; power < limit && rest.Sign() != 0; power++ {
			if power == len(c.digits) {
				c.digits = append(c.digits, make([]uint32, vec.WholeTiles(len(terms))))
			}
			rest.QuoRem(&rest, base, &digit)
			c.digits[power][i] = uint32(digit.Int64())
		}
	}
	return c
}

// weightBits is weight, for magnitudes that are cut to so many digits.
func (c *constants) weightBits(digits int) float64 {
	return min(c.weight, float64(digits)*c.digitBits+math.Log2(float64(c.longest)))
}

// residues returns the coefficients, cut to so many digits, in each channel of a level.
func (c *constants) residues(l *level, digits int) [][]uint32 {
	width := len(c.digits[0])
	residues := newRows(len(l.channels), width)
	vec.ToResidues(l.moduli, residues, l.toResidues, c.digits[:min(digits, len(c.digits))], 0, width)
	for i, q := range l.channels {
		for k, negative := range c.negative {
			if negative {
				residues[i][k] = q.Neg(residues[i][k])
			}
		}
	}
	return residues
}
