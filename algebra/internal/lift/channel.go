package lift

import (
	"math"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/ntt"
	"github.com/geores/geores/internal/arith/vec"
)

// A channel is a prime other than p, modulo which polynomials with long
// coefficients are multiplied by their values.
type channel struct {
	*field.Field
	points *ntt.Truncated
}

// leastChannel keeps the reciprocal of a channel within a word: see level.
const leastChannel = 1 << (reciprocalBits - 30)

// channels lists the primes with transforms of one length, from the largest
// down, as far as they have been needed.
type channels struct {
	p      uint32 // is left out
	length int
	found  []channel
}

// holding returns the first channels, whose product has at least so many bits,
// or nil if there are too few.
func (c *channels) holding(bits float64) []channel {
	count := 0
	for ; bits > 0; count++ {
		if count+1 == vec.MaxDigitTerms || count == len(c.found) && !c.grow() {
			return nil
		}
		bits -= math.Log2(float64(c.found[count].P))
	}
	return c.found[:count]
}

func (c *channels) grow() bool {
	q, step := 1<<30+1, ntt.Len(c.length)
	if len(c.found) > 0 {
		q = int(c.found[len(c.found)-1].P)
	}
	for q -= step; q > leastChannel; q -= step {
		if uint32(q) != c.p && field.IsPrime(uint32(q)) {
			f := field.New(uint32(q))
			c.found = append(c.found, channel{f, ntt.NewTruncated(f, c.length)})
			return true
		}
	}
	return false
}
