package f4

import (
	"slices"

	"github.com/geores/geores/internal/arith/mpoly"
)

// A generator is a monomial of a monomial ideal, as a list of powers by
// increasing variable.
type generator []power

type power struct{ variable, exponent uint32 }

func newGenerators(monomials []mpoly.Monomial) []generator {
	generators := make([]generator, len(monomials))
	for i, m := range monomials {
		for v, e := range m {
			if e > 0 {
				generators[i] = append(generators[i], power{uint32(v), e})
			}
		}
	}
	return generators
}

func (g generator) degree() int {
	degree := 0
	for _, p := range g {
		degree += int(p.exponent)
	}
	return degree
}

func (g generator) exponent(variable uint32) uint32 {
	for _, p := range g {
		if p.variable == variable {
			return p.exponent
		}
	}
	return 0
}

func (g generator) divides(h generator) bool {
	for _, p := range g {
		for len(h) > 0 && h[0].variable < p.variable {
			h = h[1:]
		}
		if len(h) == 0 || h[0].variable != p.variable || h[0].exponent < p.exponent {
			return false
		}
	}
	return true
}

// A numerator stands for N(t), where N(t)/(1-t)^n is the Hilbert series of a
// quotient ring, or for as much of it as is wanted.
type numerator[T any] interface {
	one() T
	binomial(degree int) T // 1 - t^degree
	times(T) T
	plus(shift int, other T) T // adds t^shift * other
}

// hilbert returns the numerator of a proper monomial ideal, given by minimal
// generators. It splits off independent sets of variables, and otherwise uses
// N(I) = N(I + x^e) + t^e N(I : x^e). It shows poll the size of each ideal, and
// gives up when that fails.
func hilbert[T numerator[T]](ideal []generator, variables int, poll func(size int) error) (T, error) {
	var product T
	product = product.one()
	if err := poll(len(ideal)); err != nil {
		return product, err
	}
	for _, part := range components(ideal, variables) {
		if len(part) == 1 {
			product = product.times(product.binomial(part[0].degree()))
			continue
		}
		pivot := choosePivot(part, variables)
		sum, colon := splitAt(part, pivot)
		below, err := hilbert[T](sum, variables, poll)
		if err != nil {
			return product, err
		}
		above, err := hilbert[T](colon, variables, poll)
		if err != nil {
			return product, err
		}
		product = product.times(below.plus(int(pivot.exponent), above))
	}
	return product, nil
}

// components groups the generators that are linked by shared variables.
func components(ideal []generator, variables int) [][]generator {
	parent := make([]uint32, variables)
	for v := range parent {
		parent[v] = uint32(v)
	}
	root := func(v uint32) uint32 {
		for ; parent[v] != v; v = parent[v] {
			parent[v] = parent[parent[v]]
		}
		return v
	}
	for _, g := range ideal {
		for _, p := range g[1:] {
			parent[root(p.variable)] = root(g[0].variable)
		}
	}
	var parts [][]generator
	number := make([]int32, variables) // of a root's part, from 1
	for _, g := range ideal {
		r := root(g[0].variable)
		if number[r] == 0 {
			parts = append(parts, nil)
			number[r] = int32(len(parts))
		}
		parts[number[r]-1] = append(parts[number[r]-1], g)
	}
	return parts
}

// choosePivot returns a power that is not in the ideal: the median one of a
// most frequent variable. The middle one of those is likeliest to cut a chain.
func choosePivot(ideal []generator, variables int) power {
	counts := make([]int32, variables)
	for _, g := range ideal {
		for _, p := range g {
			counts[p.variable]++
		}
	}
	var frequent, exponents []uint32
	most := slices.Max(counts)
	for v, count := range counts {
		if count == most {
			frequent = append(frequent, uint32(v))
		}
	}
	variable := frequent[len(frequent)/2]
	for _, g := range ideal {
		if e := g.exponent(variable); e > 0 && len(g) > 1 {
			exponents = append(exponents, e)
		}
	}
	slices.Sort(exponents)
	return power{variable, exponents[len(exponents)/2]}
}

// splitAt returns minimal generators of I + pivot and of I : pivot.
func splitAt(ideal []generator, pivot power) (sum, colon []generator) {
	// Only a generator that loses the variable can come to divide another, and
	// only another that is left without it.
	var freed, without []generator
	sum = []generator{{pivot}}
	for _, g := range ideal {
		e := g.exponent(pivot.variable)
		if e < pivot.exponent {
			sum = append(sum, g)
		}
		place := slices.IndexFunc(g, func(p power) bool { return p.variable == pivot.variable })
		switch {
		case e == 0:
			without = append(without, g)
		case e > pivot.exponent:
			g = slices.Clone(g)
			g[place].exponent -= pivot.exponent
			colon = append(colon, g)
		default:
			freed = append(freed, slices.Concat(g[:place], g[place+1:]))
		}
	}
	return sum, append(colon, minimalize(freed, without)...)
}

// minimalize returns the minimal generators among the divisors and the others,
// given that none of the others divides anything.
func minimalize(divisors, others []generator) []generator {
	slices.SortFunc(divisors, func(a, b generator) int { return a.degree() - b.degree() })
	var minimal []generator
	var masks []uint64 // of the variables of the minimal divisors
	for i, g := range slices.Concat(divisors, others) {
		var mask uint64
		for _, p := range g {
			mask |= 1 << (p.variable % 64)
		}
		j := 0
		for j < len(masks) && (masks[j]&^mask != 0 || !minimal[j].divides(g)) {
			j++
		}
		if j < len(masks) {
			continue
		}
		if minimal = append(minimal, g); i < len(divisors) {
			masks = append(masks, mask)
		}
	}
	return minimal
}
