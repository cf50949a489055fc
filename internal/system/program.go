package system

import (
	"math/big"
	"sync"
)

// A Program is a straight-line program over Q. Value 0 is the constant 1,
// values 1 to Variables are the variables, and each step adds one value.
// A Program is never changed once built, and may be shared by goroutines.
type Program struct {
	Variables int
	Constants []*big.Rat
	// Steps holds sums of products of earlier values. The terms of a step are
	// sorted by Left, then Right, and no pair occurs twice. No term means zero.
	Steps   [][]Term
	Outputs []int32

	jacobianOnce sync.Once
	jacobian     *Program
	exact        exactCache
}

// A Term is Constants[Coefficient] * value[Left] * value[Right], with
// Left >= Right. So Right is 0 in a linear term, and both are in a constant one.
type Term struct {
	Coefficient, Left, Right int32
}

// firstStep returns the number of the value that step 0 computes.
func (p *Program) firstStep() int { return 1 + p.Variables }

// values returns the number of values.
func (p *Program) values() int { return p.firstStep() + len(p.Steps) }

// step returns the terms of value v, which must come from a step.
func (p *Program) step(v int) []Term { return p.Steps[v-p.firstStep()] }

// terms returns the length of the program.
func (p *Program) terms() int {
	total := 0
	for _, step := range p.Steps {
		total += len(step)
	}
	return total
}

// lastUses returns for each value the last one that needs it on the way to
// the given outputs: p.values() for an output, and 0 if none does.
func (p *Program) lastUses(outputs []int32) []int {
	last := make([]int, p.values())
	for _, v := range outputs {
		last[v] = p.values()
	}
	for v := p.values() - 1; v >= p.firstStep(); v-- {
		if last[v] == 0 {
			continue
		}
		for _, t := range p.step(v) {
			last[t.Left] = max(last[t.Left], v)
			last[t.Right] = max(last[t.Right], v)
		}
	}
	return last
}

// Select returns the program of the outputs with the given indices, without
// the steps and constants that only others need.
func (p *Program) Select(indices ...int) *Program {
	return p.pruned(pick(p.Outputs, indices))
}

// pruned returns the part of p that computes the given values.
func (p *Program) pruned(outputs []int32) *Program {
	q := &Program{Variables: p.Variables}
	value := make([]int32, p.values())
	constant := make([]int32, len(p.Constants)) // the new index plus one
	for v, last := range p.lastUses(outputs) {
		if v < p.firstStep() {
			value[v] = int32(v)
			continue
		}
		if last == 0 {
			continue
		}
		step := make([]Term, len(p.step(v)))
		for i, t := range p.step(v) {
			if constant[t.Coefficient] == 0 {
				q.Constants = append(q.Constants, p.Constants[t.Coefficient])
				constant[t.Coefficient] = int32(len(q.Constants))
			}
			step[i] = Term{constant[t.Coefficient] - 1, value[t.Left], value[t.Right]}
		}
		value[v] = int32(q.values())
		q.Steps = append(q.Steps, step)
	}
	q.Outputs = pick(value, outputs)
	return q
}

// Divides reports whether the prime divides the numerator or the denominator
// of some constant, so that a term is lost or undefined modulo it.
func (p *Program) Divides(prime uint32) bool {
	modulus, rest := big.NewInt(int64(prime)), new(big.Int)
	for _, c := range p.Constants {
		if rest.Rem(c.Num(), modulus).Sign() == 0 || !c.IsInt() && rest.Rem(c.Denom(), modulus).Sign() == 0 {
			return true
		}
	}
	return false
}

func pick[E any, I int | int32](from []E, indices []I) []E {
	picked := make([]E, len(indices))
	for i, index := range indices {
		picked[i] = from[index]
	}
	return picked
}
