package proof

import (
	"context"
	"math/big"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/system"
)

// The largest numerator that a proof takes on. Primes above 2^25 give a grid of
// that many points, and have several times that many bits between them.
const (
	maxDegree = 1<<24 - 1
	maxBits   = 1 << 28
)

// A numerator describes a value v of a program, where the variables are the
// rational functions of T that a component gives. With weight factors q',
//
//	P = v * q'^weight
//
// is a polynomial over Q of at most that degree, the absolute values of whose
// coefficients sum to at most 2^norm. And G = scale * P is one over Z.
type numerator struct {
	weight, degree, norm int
	scale                *big.Int
}

// bits bounds the coefficients of G: each is below 2^bits.
func (n numerator) bits() int { return max(n.norm+n.scale.BitLen(), 0) }

// numerators returns the numerator of each output. The sum of the absolute
// values is subadditive and submultiplicative, so the bounds follow the steps.
func (c Component) numerators(ctx context.Context, p *system.Program) ([]numerator, error) {
	values := append(make([]numerator, 0, 1+len(c.W)+len(p.Steps)), numerator{scale: one})
	lone := c.loneVariable()
	for i, w := range c.W {
		d := c.Denominators[i]
		switch {
		case i == lone:
			values = append(values, numerator{degree: 1, scale: new(big.Int).Abs(c.Form[i])})
		case len(w) == 0:
			values = append(values, numerator{scale: one})
		default:
			values = append(values, numerator{1, len(w) - 1, norm(w) - d.BitLen() + 1, d})
		}
	}
	slope := numerator{1, c.degree() - 1, c.slopeNorm(), one}
	for _, step := range p.Steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sum, ok := sumOf(step, p.Constants, values, slope)
		if !ok {
			return nil, ErrTooLarge
		}
		values = append(values, sum)
	}
	outputs := make([]numerator, len(p.Outputs))
	for i, v := range p.Outputs {
		outputs[i] = values[v]
	}
	return outputs, nil
}

// sumOf brings each term of a step to the greatest weight, by powers of the
// slope q'. It reports whether the result is within the limits.
func sumOf(step []system.Term, constants []*big.Rat, values []numerator, slope numerator) (numerator, bool) {
	sum := numerator{scale: one, norm: -maxBits}
	for _, t := range step {
		sum.weight = max(sum.weight, values[t.Left].weight+values[t.Right].weight)
	}
	for _, t := range step {
		c, a, b := constants[t.Coefficient], values[t.Left], values[t.Right]
		lack, size := sum.weight-a.weight-b.weight, c.Num().BitLen()
		scale := bigint.Product(a.scale, b.scale)
		if !c.IsInt() {
			scale, size = bigint.Product(scale, c.Denom()), size-c.Denom().BitLen()+1
		} else if c.Num().CmpAbs(one) == 0 {
			size = 0
		}
		sum.degree = max(sum.degree, a.degree+b.degree+lack*slope.degree)
		sum.norm = max(sum.norm, size+a.norm+b.norm+lack*slope.norm)
		if sum.scale = lcm(sum.scale, scale); sum.scale.BitLen() > maxBits {
			return sum, false
		}
	}
	sum.norm += ceilLog(len(step))
	return sum, max(sum.weight, sum.degree) <= maxDegree && sum.bits() <= maxBits
}
