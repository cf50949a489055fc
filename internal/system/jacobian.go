package system

import (
	"maps"
	"slices"

	"github.com/geores/geores/internal/system/expr"
)

// WithJacobian returns a program whose outputs are those of p, then the rows
// of their Jacobian matrix. It is built once, in forward or in reverse mode,
// whichever needs fewer steps that multiply.
func (p *Program) WithJacobian() *Program {
	p.jacobianOnce.Do(func() {
		p.jacobian = p.differentiated(reverseMode)
		extra := p.jacobian.productSteps() - p.productSteps()
		if extra == 0 {
			return
		}
		if forward := p.differentiated(forwardMode); forward.productSteps() < p.jacobian.productSteps() {
			p.jacobian = forward
		}
	})
	return p.jacobian
}

// productSteps counts the steps that are not linear, and so end in a reduction.
func (p *Program) productSteps() int {
	count := 0
	for _, step := range p.Steps {
		if slices.ContainsFunc(step, func(t Term) bool { return t.Right != 0 }) {
			count++
		}
	}
	return count
}

// A partial is a derivative that is not known to vanish.
type partial struct {
	variable int32 // as a value, from 1
	multiple
}

// A mode adds to b the gradients of the outputs of p, which is a prefix of b's program.
type mode func(b *builder, p *Program) [][]partial

func (p *Program) differentiated(gradients mode) *Program {
	b := newBuilder(p.Variables)
	outputs := b.include(p, nil)
	prefix := &Program{Variables: p.Variables, Constants: b.program.Constants, Steps: b.program.Steps, Outputs: outputs}
	all, zero := slices.Clone(outputs), b.step()
	for _, gradient := range gradients(b, prefix) {
		row := slices.Repeat([]int32{zero}, p.Variables)
		for _, d := range gradient {
			row[d.variable-1] = d.value
			if d.value < int32(p.firstStep()) || !expr.IsOne(d.coefficient) {
				row[d.variable-1] = b.step(summand{d.coefficient, d.value, 0})
			}
		}
		all = append(all, row...)
	}
	return b.finish(all)
}

// forwardMode carries the gradient of each value through the steps.
func forwardMode(b *builder, p *Program) [][]partial {
	gradients := make([][]partial, p.values())
	for v := 1; v < p.firstStep(); v++ {
		gradients[v] = []partial{{int32(v), multiple{expr.One, 0}}}
	}
	for v := p.firstStep(); v < p.values(); v++ {
		sums := map[int32][]summand{}
		for _, t := range p.step(v) {
			for _, pair := range [...][2]int32{{t.Left, t.Right}, {t.Right, t.Left}} {
				for _, d := range gradients[pair[0]] {
					c := expr.Mul(p.Constants[t.Coefficient], d.coefficient)
					sums[d.variable] = append(sums[d.variable], summand{c, d.value, pair[1]})
				}
			}
		}
		for _, variable := range slices.Sorted(maps.Keys(sums)) {
			gradients[v] = append(gradients[v], partial{variable, b.multiple(sums[variable])})
		}
	}
	return pick(gradients, p.Outputs)
}

// reverseMode carries the derivative of one output in each value back to the
// variables, as Baur and Strassen do.
func reverseMode(b *builder, p *Program) [][]partial {
	gradients := make([][]partial, len(p.Outputs))
	sums := make([][]summand, p.values())
	for i, output := range p.Outputs {
		sums[output] = append(sums[output], summand{expr.One, 0, 0})
		for v := int(output); v > 0; v-- {
			if len(sums[v]) == 0 {
				continue
			}
			adjoint := b.multiple(sums[v])
			sums[v] = sums[v][:0]
			if v < p.firstStep() {
				gradients[i] = append(gradients[i], partial{int32(v), adjoint})
				continue
			}
			for _, t := range p.step(v) {
				c := expr.Mul(p.Constants[t.Coefficient], adjoint.coefficient)
				sums[t.Left] = append(sums[t.Left], summand{c, adjoint.value, t.Right})
				sums[t.Right] = append(sums[t.Right], summand{c, adjoint.value, t.Left})
			}
		}
		sums[0] = sums[0][:0]
	}
	return gradients
}
