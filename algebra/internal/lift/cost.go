package lift

import (
	"math"

	"github.com/geores/geores/internal/system"
)

// An Estimate predicts the cost of a lift. Work is counted in multiply-adds at
// the speed of a matrix product.
type Estimate struct {
	// Setup is the work before the first digit, and digit j costs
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

// Measured costs of the other kernels, in the unit of an Estimate.
const (
	callWork      = 1500 // the calls that make up a transform, however short
	butterflyWork = 5    // with the pointwise passes around a transform
	rowWork       = 3.5  // a product in a sum of rows or of tiles
	reductionWork = 8    // the end of such a sum
	inverseWork   = 500  // per coefficient and level of a half-gcd
)

// Cost estimates a lift of that many roots of the program's outputs.
func Cost(program *system.Program, degree int) Estimate {
	const prime, typicalDigits, longestCoefficient = 1<<30 - 35, 256, 1024
	s := newIdentities(program)
	table := s.digits(prime, longestCoefficient)
	var coefficientDigits float64
	for _, sums := range table {
		for _, terms := range sums {
			coefficientDigits += float64(len(terms))
		}
	}
	var (
		points    = float64(PrimeStep(degree))
		levels    = math.Log2(points / 2)
		transform = callWork + butterflyWork*points/4*levels // of half the points
		carrying  = math.Ceil(carryBits(prime, degree, typicalDigits, table.weight()) / 30)
		channels  = carrying + 1

		n, gates, sums  = float64(s.variables), float64(s.gates), float64(len(s.sums))
		pairs, operands = float64(len(s.pairs)), float64(s.operands())
		slots           = float64(pageDigits + len(table))
	)
	transforms := 4*(n+1) + 8*gates + (8+2*carrying)*sums + 2*carrying*operands
	convolving := pairs*(rowWork*(pageDigits+1)+2*reductionWork) + rowWork*coefficientDigits + 2*reductionWork*sums*float64(len(table))
	return Estimate{
		Setup: 4*transform*n*(2.5*n+3*sums+2*gates) + rowWork*points*n*(n*(n/3+sums)+2*pairs) +
			inverseWork*(n+1)*float64(degree)*levels,
		Digit:         transform*transforms + points*(channels*convolving+rowWork*(n*sums+2*pairs)),
		Growth:        channels * points * (pairs + operands/2),
		Bytes:         4 * points * (n*(n+sums) + 2*pairs + channels*(sums*slots+2*pageDigits*operands)),
		BytesPerDigit: 4 * points * channels * operands,
	}
}
