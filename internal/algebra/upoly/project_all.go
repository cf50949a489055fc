package upoly

import (
	"context"

	"github.com/geores/geores/internal/algebra/parallel"
	"github.com/geores/geores/internal/algebra/vec"
)

// ProjectAll is Project for several forms. The giant steps of each meet the baby
// steps in one matrix product.
func (p *Powers) ProjectAll(ctx context.Context, forms [][]uint32, count int) ([][]uint32, error) {
	n, k := p.ring.n, len(p.baby)
	columns := vec.Block{Data: make([]uint32, n*k), Rows: n, Cols: k, Stride: k}
	for j, power := range p.baby {
		for i, c := range power {
			columns.Data[i*k+j] = c
		}
	}
	steps := (count + k - 1) / k
	values := make([][]uint32, len(forms))
	err := parallel.For(ctx, len(forms), func(_, i int) {
		giants := vec.Block{Data: make([]uint32, steps*n), Rows: steps, Cols: n, Stride: n}
		for step := 0; step < steps && ctx.Err() == nil; step++ {
			if step == 0 {
				copy(giants.Row(0), forms[i])
			} else {
				copy(giants.Row(step), p.ring.MulTransposed(giants.Row(step-1), p.giant))
			}
		}
		product := vec.Block{Data: make([]uint32, steps*k), Rows: steps, Cols: k, Stride: k}
		p.ring.f.Vec.MatMul(product, giants, columns)
		values[i] = product.Data[:count]
	})
	return values, err
}
