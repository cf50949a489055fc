package system

import (
	"cmp"
	"slices"
)

// ByDegree returns the variables by increasing degree in the outputs, as those
// are written. Solving for the first ones keeps high powers sparse.
func (p *Program) ByDegree() []int {
	order, degrees, degree := make([]int, p.Variables), make([]int, p.Variables), make([]int, p.values())
	for i := range order {
		clear(degree)
		order[i], degree[1+i] = i, 1
		for v := p.firstStep(); v < len(degree); v++ {
			for _, t := range p.step(v) {
				degree[v] = max(degree[v], degree[t.Left]+degree[t.Right])
			}
		}
		degrees[i] = slices.Max(append(pick(degree, p.Outputs), 0))
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(degrees[i], degrees[j]) })
	return order
}
