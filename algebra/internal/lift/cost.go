package lift

import (
	"math"

	"github.com/geores/geores/internal/arith/ntt"
	"github.com/geores/geores/internal/arith/vec"
	"github.com/geores/geores/internal/system"
)

// An Estimate predicts the cost of a lift. Work is counted in multiply-adds at
// the speed of a matrix product.
type Estimate struct {
	// Setup is the work before the first digit, and digit j costs on average
	// Digit + j*Growth.
	Setup, Digit, Growth float64
	// A lift to k digits holds Bytes + k*BytesPerDigit.
	Bytes, BytesPerDigit float64
}

// Work returns the work of a whole lift to that many digits.
func (e Estimate) Work(digits int) float64 {
	k := float64(digits)
	return e.Setup + k*e.Digit + k*k*e.Growth/2
}

// The costs of the other kernels, in the unit of an Estimate. Those of one
// kernel are the rate of MatMul over its own, from BenchmarkKernels in vec.
// BenchmarkLift prints the estimated work in a nanosecond, which should be near
// the rate of MatMul.
const (
	callWork      = 600 // a row's share of the calls around a transform, however short: 15 ns
	butterflyWork = 4   // 3 for Split, and 1 for the passes around a transform
	rowWork       = 3.5 // a product in SumOfProducts, from the second cache
	pairWork      = 6   // a pair in Polarize: two products and a reduction
	reductionWork = 6   // the end of a sum in ToResidues or ToDigits
	setupFactor   = 3   // the set-up works row by row, in fresh memory
	inverseWork   = 500 // per coefficient and level of a half-gcd
)

// Cost estimates a lift of that many roots of the program's outputs.
//
// A level of s digits has about 2s channels, and runs once in 2s digits. So each
// level costs a digit one channel's transforms, and a digit pays for about
// log2(k) - 1 of them. The changes of number system cost it s*(operands +
// 4*sums) products for each root, and 2s*operands more if x is not kept. Summed
// over the levels, first blocks included, that is about k*(operands + sums).
func Cost(program *system.Program, degree int) Estimate {
	const typicalDigits, digitBits = 256, 29.5
	s := newIdentities(program)
	terms := 0.0
	for _, sum := range s.sums {
		terms += float64(len(sum.terms))
	}
	// The channels that a digit passes through, and those whose values are kept.
	spare := (s.weightBits() + math.Log2(float64(degree)) + 2) / digitBits
	channels, kept := 1.0, 0.0
	for block := 1.0; block < typicalDigits/2; block *= 2 {
		count := 2*block + math.Ceil(min(spare, 2*block+1))
		if channels += count / (2 * block) * (1 - 2*block/typicalDigits); block <= typicalDigits/keptRatio {
			kept += count
		}
	}
	var (
		roots     = float64(vec.WholeTiles(degree))
		points    = float64(PrimeStep(degree))
		truncated = float64(ntt.TruncatedLen(2*degree - 1))
		levels    = math.Log2(points / 2)
		transform = func(n float64) float64 { return callWork + butterflyWork*n/4*levels } // of half the points

		n, gates, sums  = float64(s.variables), float64(s.gates), float64(len(s.sums))
		pairs, operands = float64(len(s.pairs)), float64(s.operands())
	)
	// A linear solve takes 4 half transforms for each reduction, and 3 more for an identity.
	solve := transform(points)*(4*(n+2+gates)+7*sums) + points*rowWork*(n*sums+pairs+4*gates)
	// A channel takes the operands to their values, and the identities back.
	channel := 2*transform(truncated)*(operands+sums) + truncated*(pairWork*pairs+terms) + reductionWork*roots*(operands+4*sums)
	// The set-up inverts the Jacobian matrix by Crout's method: one reduction for each
	// entry of the adjoint rows, three for each entry of the matrix, and n + 1 inverses.
	reductions := n * (2.5*n + 3*sums + 2*gates)
	return Estimate{
		Setup: setupFactor * (reductions*4*transform(points) + rowWork*points*n*(n*(n/3+sums)+2*pairs) +
			inverseWork*(n+1)*float64(degree)*levels),
		Digit:  solve + channels*channel,
		Growth: 2 * roots * (operands + sums),
		Bytes:  4 * (points*(n*(n+sums)+2*pairs) + operands*(kept*truncated+2*leastGroup*roots)),
		// Three quarters of the digits of the operands, and of the identities, which are twice
		// as long; an eighth as many channels in a group; and the channels' tables.
		BytesPerDigit: 4 * roots * (operands + 1.75*sums + 2),
	}
}
