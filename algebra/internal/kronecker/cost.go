package kronecker

import (
	"math"
	"slices"

	"github.com/geores/geores/internal/system"
)

// Costs are in the unit of package budget, a multiply-add in a product of matrices:
// one multiplication in a vector register, with its reduction put off.
const (
	// butterflyCost is that of a butterfly: three multiplications for Shoup's
	// product, two sums with their corrections, and a share of the copying.
	butterflyCost = 8
	// rowCost is that of a multiply-add in a row operation: Shoup's product and a sum.
	rowCost = 4
	// reductionCost is the number of transforms that finish a sum of products: a
	// forward and an inverse one for each of the quotient and the remainder.
	reductionCost = 4
	// callCost is what a product of short polynomials spends, for each transform that
	// it stands for, on calls and allocations: about 30 ns.
	callCost = 1200
)

// Cost estimates the multiply-adds of Solve modulo a prime with enough roots of
// unity. It assumes that the degrees reach Bezout's bound, so it is too high when
// an inequation removes much or many solutions lie at infinity.
func Cost(sys *system.System) float64 {
	linear, others := sortEquations(sys.Degrees)
	if len(sys.Degrees) > len(sys.Variables) {
		slices.Reverse(others) // such equations mostly have to be mixed
	}
	transforms, terms := measure(sys.Equations)
	rounds := min(len(others), len(sys.Variables)-len(linear))
	total := rowCost * (terms + math.Pow(float64(len(sys.Variables)), 3))
	if rounds < 1 {
		return total
	}
	degree := float64(sys.Degrees[others[0]])
	total += transforms*transformCost(2*degree) + rowCost*terms*degree
	for round := 1; round < rounds; round++ {
		next := float64(sys.Degrees[others[round]])
		total += roundCost(transforms, terms, round, degree, next)
		degree *= next
	}
	return total
}

func transformCost(length float64) float64 {
	return callCost + butterflyCost*length/2*math.Log2(2*length)
}

// roundCost is that of lifting a curve of the given degree, and cutting it by
// an equation of degree next.
func roundCost(transforms, terms float64, round int, degree, next float64) float64 {
	n, area := float64(round), degree*degree
	// Newton's steps add up to twice the last, where the Jacobian matrix, at
	// half the precision, costs about as much as the equations.
	lifting := (4*transforms+2*n*n+(reductionCost+1)*n*math.Log2(2*degree))*transformCost(4*area) + 4*rowCost*terms*area
	// A sample has a jet of the program, jets of the coordinates and two inverses.
	sample := (3*transforms+(2*reductionCost+3)*(n+4))*transformCost(2*degree) + 3*rowCost*terms*degree + (2*n+4*rowCost)*area
	return lifting + degree*next*sample
}

// measure returns the number of transforms in one evaluation, and of terms.
func measure(program *system.Program) (transforms, terms float64) {
	for _, step := range program.Steps {
		left := int32(0)
		for _, t := range step {
			if t.Right != 0 && t.Left != left {
				if left == 0 {
					transforms += reductionCost
				}
				transforms, left = transforms+1, t.Left
			}
		}
		terms += float64(len(step))
	}
	return transforms, terms
}
