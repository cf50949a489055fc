package chain

import (
	"maps"
	"slices"

	"github.com/geores/geores/internal/system/expr"
)

func split(m expr.Monomial, share func(expr.Power) int) pair {
	left, right := m.Split(share)
	return pair{left, right}
}

// halves takes the root of a square, and else the first half of the factors.
// A high power loses its odd exponents first, as in binary powering.
func halves(c *Chain, m expr.Monomial) pair {
	const highPower = 5
	odd, highest := 0, 0
	for p := range m.Powers {
		odd, highest = odd+p.Exponent%2, max(highest, p.Exponent)
	}
	if odd == 0 {
		return split(m, func(p expr.Power) int { return p.Exponent / 2 })
	}
	rest := (m.Factors() + 1) / 2
	balanced := split(m, func(p expr.Power) int {
		e := min(p.Exponent, rest)
		rest -= e
		return e
	})
	if highest < highPower || c.known(balanced[0]) && c.known(balanced[1]) {
		return balanced
	}
	return split(m, func(p expr.Power) int { return p.Exponent % 2 })
}

// Stride returns the least base in which the exponent has the given number of digits.
func Stride(exponent, digits int) int {
	for base := 1; ; base++ {
		rest := exponent
		for range digits {
			rest /= base
		}
		if rest == 0 {
			return base
		}
	}
}

// babyGiant writes each exponent as a multiple of stride and a remainder, as
// Paterson and Stockmeyer do.
func babyGiant(stride int) rule {
	return func(c *Chain, m expr.Monomial) pair {
		factors := split(m, func(p expr.Power) int { return p.Exponent % stride })
		if factors[0] != "" && factors[1] != "" {
			return factors
		}
		unit := 1
		for e := m.At(0).Exponent; e%(unit*stride) == 0 && e > unit*stride; {
			unit *= stride
		}
		return peel(c, m, unit)
	}
}

// peel takes a power of the first atom off m, if what remains is known.
func peel(c *Chain, m expr.Monomial, exponent int) pair {
	factors := split(m, func(expr.Power) int {
		e := exponent
		exponent = 0
		return e
	})
	if c.known(factors[1]) {
		return factors
	}
	return pair{}
}

// byAtom separates the atoms below the pivot from the others.
func byAtom(pivot expr.Atom) rule {
	return func(c *Chain, m expr.Monomial) pair {
		factors := split(m, func(p expr.Power) int {
			if p.Atom < pivot {
				return p.Exponent
			}
			return 0
		})
		if factors[0] != "" && factors[1] != "" {
			return factors
		}
		return peel(c, m, 1)
	}
}

func median(atoms map[expr.Atom]bool) expr.Atom { return slices.Sorted(maps.Keys(atoms))[len(atoms)/2] }

// The greedy rule tries every divisor, so it is kept to where they are few.
const (
	mostDivisors      = 1 << 8  // of one monomial
	mostDivisorsInAll = 1 << 17 // some tens of milliseconds
)

// divisors counts the divisors of m, and gives 0 if they are too many.
func divisors(m expr.Monomial) int {
	count := 1
	for p := range m.Powers {
		if count *= p.Exponent + 1; count > mostDivisors {
			return 0
		}
	}
	return count
}

// splits yields each way to write m as a product of two smaller monomials.
func splits(m expr.Monomial) func(func(pair) bool) {
	return func(yield func(pair) bool) {
		for index := 1; 2*index < divisors(m); index++ {
			rest := index
			factors := split(m, func(p expr.Power) int {
				e := rest % (p.Exponent + 1)
				rest /= p.Exponent + 1
				return e
			})
			if !yield(factors) {
				return
			}
		}
	}
}

// greedy returns the rule that adds the least now, and among equals takes the
// factors that divide the most monomials. It is nil if that is too slow.
func greedy(monomials []expr.Monomial) rule {
	total := 0
	for _, m := range monomials {
		total += divisors(m)
	}
	if total == 0 || total > mostDivisorsInAll {
		return nil
	}
	demand := map[expr.Monomial]int{}
	for _, m := range monomials {
		for factors := range splits(m) {
			demand[factors[0]]++
			demand[factors[1]]++
		}
	}
	return func(c *Chain, m expr.Monomial) (best pair) {
		leastCost, mostDemand := m.Factors(), 0
		for factors := range splits(m) {
			cost, wanted := 0, 0
			for i, factor := range factors {
				if !c.known(factor) && (i == 0 || factor != factors[0]) {
					cost, wanted = cost+factor.Factors()-1, wanted+demand[factor]
				}
			}
			if cost == 0 {
				return factors
			}
			if cost < leastCost || cost == leastCost && wanted > mostDemand {
				best, leastCost, mostDemand = factors, cost, wanted
			}
		}
		return best
	}
}
