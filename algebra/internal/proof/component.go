// Package proof establishes claims about a solution set, however it was found.
//
// A closed condition, that something vanishes at the points, takes many primes
// and a bound: see Vanishes. An open one, that something does not, takes one
// prime: see AtSomePrime. Random choices decide only how soon a proof is found.
package proof

import (
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/result"
)

// ErrTooLarge means that a claim was neither proved nor refuted.
var ErrTooLarge = errors.New("the proof would be too large")

var (
	errForm  = errors.New("the form does not take the value T")
	errSlice = errors.New("a point is not on the slice")
)

// A Component claims that each root T of Q gives a point, at which Form has the
// value T, and which satisfies each row c_1 .. c_n c_0 of Slice. Its lists have
// the right lengths, Q is primitive and not constant, each W has a lower degree,
// and the denominators are positive.
type Component result.Component

var zero, one = new(big.Int), big.NewInt(1)

func (c Component) degree() int { return len(c.Q) - 1 }

// CheckRows proves over Q that the form has the value T, and that the points
// lie on the slice. Multiplied by q', each is an identity in degree below that of q.
func (c Component) CheckRows() error {
	// T q' is T q' - deg(q) q modulo q.
	if !c.combines(c.Form, func(j int) *big.Int { return scaled(c.Q[j], j-c.degree()) }) {
		return errForm
	}
	for _, row := range c.Slice {
		constant := row[len(c.W)]
		if !c.combines(row, func(j int) *big.Int { return bigint.Product(constant, scaled(c.Q[j+1], -j-1)) }) {
			return errSlice
		}
	}
	return nil
}

// combines reports whether the sum of row[i] * W[i] / Denominators[i] has the
// given coefficients.
func (c Component) combines(row []*big.Int, coefficient func(j int) *big.Int) bool {
	common := one
	for i, d := range c.Denominators {
		if row[i].Sign() != 0 {
			common = lcm(common, d)
		}
	}
	weights := make([]*big.Int, len(c.W))
	for i, d := range c.Denominators {
		weights[i] = bigint.Product(row[i], new(big.Int).Quo(common, d))
	}
	var term big.Int
	for j := range c.degree() {
		rest := bigint.Product(common, coefficient(j))
		for i, w := range c.W {
			if j < len(w) {
				rest.Sub(rest, bigint.Mul(&term, weights[i], w[j]))
			}
		}
		if rest.Sign() != 0 {
			return false
		}
	}
	return true
}

// loneVariable returns i if the form is a multiple of x_i, so that x_i is
// T / Form[i], and else -1.
func (c Component) loneVariable() int {
	i := slices.IndexFunc(c.Form, nonzero)
	if i < 0 || slices.ContainsFunc(c.Form[i+1:], nonzero) {
		return -1
	}
	return i
}

func nonzero(x *big.Int) bool { return x.Sign() != 0 }

func scaled(a *big.Int, by int) *big.Int { return new(big.Int).Mul(a, big.NewInt(int64(by))) }

// lcm takes positive integers, and may return the first.
func lcm(a, b *big.Int) *big.Int {
	if new(big.Int).Rem(a, b).Sign() == 0 {
		return a
	}
	common := bigint.GCD(new(big.Int), a, b)
	return bigint.Product(a, common.Quo(b, common))
}

// ceilLog returns the least e >= 0 with n <= 2^e.
func ceilLog(n int) int { return bits.Len(uint(max(n, 1) - 1)) }

// height returns the greatest length in bits of the coefficients.
func height(f []*big.Int) int {
	longest := 0
	for _, c := range f {
		longest = max(longest, c.BitLen())
	}
	return longest
}

// norm returns an e such that the absolute values of the coefficients sum to at most 2^e.
func norm(f []*big.Int) int { return height(f) + ceilLog(len(f)) }

// slopeNorm is norm for q'.
func (c Component) slopeNorm() int { return norm(c.Q) + ceilLog(c.degree()) }
