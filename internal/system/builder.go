package system

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/system/expr"
)

// A builder grows a program, and never adds a step or a constant twice.
type builder struct {
	program   Program
	constants map[string]int32
	steps     map[string]int32
	key       []byte
}

// A summand is a Term whose coefficient is spelled out.
type summand struct {
	coefficient *big.Rat
	left, right int32
}

// A multiple is a constant times a value. It needs no step of its own.
type multiple struct {
	coefficient *big.Rat
	value       int32
}

func newBuilder(variables int) *builder {
	return &builder{program: Program{Variables: variables}, constants: map[string]int32{}, steps: map[string]int32{}}
}

func (b *builder) constant(c *big.Rat) int32 {
	b.key = expr.AppendRat(b.key[:0], c)
	index, ok := b.constants[string(b.key)]
	if !ok {
		index = int32(len(b.program.Constants))
		b.program.Constants = append(b.program.Constants, c)
		b.constants[string(b.key)] = index
	}
	return index
}

// step returns the value of a step that computes the sum, which it reorders.
func (b *builder) step(sum ...summand) int32 {
	sum = collect(sum)
	step := make([]Term, len(sum))
	for i, s := range sum {
		step[i] = Term{b.constant(s.coefficient), s.left, s.right}
	}
	b.key = appendStep(b.key[:0], step)
	value, ok := b.steps[string(b.key)]
	if !ok {
		value = int32(b.program.values())
		b.program.Steps = append(b.program.Steps, step)
		b.steps[string(b.key)] = value
	}
	return value
}

// product returns the value left * right.
func (b *builder) product(left, right int32) int32 {
	if left == 0 || right == 0 {
		return left + right
	}
	return b.step(summand{expr.One, left, right})
}

// multiple is like step, but keeps the coefficient of a lone term out of the
// program, where more can share the product.
func (b *builder) multiple(sum []summand) multiple {
	if sum = collect(sum); len(sum) == 1 {
		return multiple{sum[0].coefficient, b.product(sum[0].left, sum[0].right)}
	}
	return multiple{expr.One, b.step(sum...)}
}

// include copies p, whose variable i is variable places[i] here, and returns
// the values of its outputs. Nil places leave the variables where they are.
func (b *builder) include(p *Program, places []int) []int32 {
	value := make([]int32, p.values())
	for i := range p.Variables {
		value[1+i] = int32(1 + i)
		if places != nil {
			value[1+i] = int32(1 + places[i])
		}
	}
	var sum []summand
	for s, step := range p.Steps {
		sum = sum[:0]
		for _, t := range step {
			sum = append(sum, summand{p.Constants[t.Coefficient], value[t.Left], value[t.Right]})
		}
		value[p.firstStep()+s] = b.step(sum...)
	}
	return pick(value, p.Outputs)
}

// finish returns the program that computes the outputs, with no dead step.
func (b *builder) finish(outputs []int32) *Program { return b.program.pruned(outputs) }

// collect sorts a sum in place, adds like terms and drops those that cancel.
func collect(sum []summand) []summand {
	for i, s := range sum {
		sum[i].left, sum[i].right = max(s.left, s.right), min(s.left, s.right)
	}
	slices.SortFunc(sum, func(a, b summand) int { return cmp.Or(int(a.left-b.left), int(a.right-b.right)) })
	merged := sum[:0]
	for _, s := range sum {
		if n := len(merged) - 1; n >= 0 && merged[n].left == s.left && merged[n].right == s.right {
			merged[n].coefficient = expr.Add(merged[n].coefficient, s.coefficient)
		} else {
			merged = append(merged, s)
		}
	}
	return slices.DeleteFunc(merged, func(s summand) bool { return s.coefficient.Sign() == 0 })
}
