package system

import (
	"math"
	"math/bits"

	"github.com/geores/geores/internal/system/expr"
)

// A Bound holds proved bounds on one output f, read off the program.
type Bound struct {
	// Degree is the total degree if no terms cancel.
	Degree int
	// For some integer 0 < d <= 2^Denominator, the polynomial d*f has integer
	// coefficients whose absolute values sum to at most 2^Height.
	Height, Denominator float64
}

// Bounds returns a Bound for each output.
func (p *Program) Bounds() []Bound {
	const slack = 1 + 1e-12 // covers the rounding of a step
	// Each value is integral once multiplied by common^depth, where common is
	// the product of the distinct denominators.
	common, seen := 0.0, map[string]bool{}
	sizes := make([]float64, len(p.Constants))
	for i, c := range p.Constants {
		sizes[i] = expr.Log2(c.Num()) * slack
		if !c.IsInt() {
			below := expr.Log2(c.Denom())
			sizes[i] -= below / slack
			if key := string(c.Denom().Bytes()); !seen[key] {
				common, seen[key] = common+below*slack, true
			}
		}
	}
	degree, norm, depth := p.degrees(), make([]float64, p.values()), make([]float64, p.values())
	for v := p.firstStep(); v < p.values(); v++ {
		largest, sum := 0.0, 0.0
		for _, t := range p.step(v) {
			largest = max(largest, sizes[t.Coefficient]+norm[t.Left]+norm[t.Right])
			own := 1.0
			if p.Constants[t.Coefficient].IsInt() {
				own = 0
			}
			depth[v] = max(depth[v], own+depth[t.Left]+depth[t.Right])
		}
		for _, t := range p.step(v) {
			sum += math.Exp2(sizes[t.Coefficient] + norm[t.Left] + norm[t.Right] - largest)
		}
		norm[v] = (largest + math.Log2(max(sum*(1+float64(len(p.step(v)))*(slack-1)), 1))) * slack
	}
	bounds := make([]Bound, len(p.Outputs))
	for i, v := range p.Outputs {
		below := math.Ceil(depth[v] * common)
		bounds[i] = Bound{degree[v], math.Ceil(norm[v]) + below, below}
	}
	return bounds
}

// degrees returns the total degree of each value, if no terms cancel.
func (p *Program) degrees() []int {
	degree := make([]int, p.values())
	for v := 1; v < p.firstStep(); v++ {
		degree[v] = 1
	}
	for v := p.firstStep(); v < p.values(); v++ {
		for _, t := range p.step(v) {
			degree[v] = max(degree[v], degree[t.Left]+degree[t.Right])
		}
	}
	return degree
}

// A Size bounds an expansion from above.
type Size struct {
	// Terms counts those of all outputs, and Work the products of two terms.
	Terms, Work float64
}

// An extent bounds the support of a value.
type extent struct {
	terms       float64
	variables   []uint64 // a set
	base, power int      // the value is a multiple of this power of that value
}

// ExpansionSize estimates the expansion without making it.
func (p *Program) ExpansionSize() Size {
	var size Size
	degree, last := p.degrees(), p.lastUses(p.Outputs)
	extents, terms := make([]extent, p.values()), make([]float64, p.values())
	for v := range extents {
		e := extent{base: v, power: 1, variables: make([]uint64, p.Variables/64+1)}
		if v < p.firstStep() {
			if e.terms = 1; v > 0 {
				e.variables[v/64] = 1 << (v % 64)
			}
			extents[v], terms[v] = e, 1
			continue
		}
		step, count := p.step(v), 0
		for _, t := range step {
			a, b := extents[t.Left], extents[t.Right]
			products := a.terms * b.terms
			size.Work += products
			if a.base == b.base {
				products = min(products, choose(terms[a.base]-1, float64(a.power+b.power)))
				if len(step) == 1 {
					e.base, e.power = a.base, a.power+b.power
				}
			}
			e.terms += products
			for i := range e.variables {
				e.variables[i] |= a.variables[i] | b.variables[i]
			}
		}
		for _, word := range e.variables {
			count += bits.OnesCount64(word)
		}
		e.terms = min(e.terms, choose(float64(count), float64(degree[v])), hugeCount)
		extents[v], terms[v] = e, e.terms
		release(extents, step, last, v)
	}
	for _, v := range p.Outputs {
		size.Terms += terms[v]
	}
	return size
}

// hugeCount stands for any larger count; its square is finite.
const hugeCount = 1e100

// choose returns the number of monomials of degree at most d in n variables.
func choose(n, d float64) float64 {
	count := 1.0
	for k := 1.0; k <= min(n, d) && count < hugeCount; k++ {
		count = count * (max(n, d) + k) / k
	}
	return count
}
