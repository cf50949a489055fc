package extension

import (
	"cmp"
	"context"
	"slices"

	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// A polynomial over the extension has its terms in no order.
type polynomial []term

type term struct {
	monomial    mpoly.Monomial
	coefficient upoly.Poly
}

// polynomials is their system.Ring. A Ring cannot fail, so it keeps its first
// error, and from then on does nothing.
type polynomials struct {
	ctx       context.Context
	field     *upoly.Quotient
	variables int
	err       error
}

// Sum returns the value of s. It reduces each coefficient once, at the end.
func (r *polynomials) Sum(s system.Sum[polynomial]) polynomial {
	one := polynomial{{make(mpoly.Monomial, r.variables), upoly.Poly{1}}}
	products := append(slices.Clone(s.Products), system.Product[polynomial]{Coefficient: s.Constant, Left: one, Right: one})
	for _, m := range s.Linear {
		products = append(products, system.Product[polynomial]{Coefficient: m.Coefficient, Left: one, Right: m.Value})
	}
	var sum polynomial
	f, places, m := r.field.Field(), map[string]int{}, make(mpoly.Monomial, r.variables)
	for _, product := range products {
		r.err = cmp.Or(r.err, system.CheckProducts(float64(len(product.Left))*float64(len(product.Right))))
		for _, a := range product.Left {
			if r.err = cmp.Or(r.err, r.ctx.Err()); r.err != nil {
				return nil
			}
			for _, b := range product.Right {
				for v := range m {
					m[v] = a.monomial[v] + b.monomial[v]
				}
				key := m.Key()
				place, known := places[key]
				if !known {
					place, places[key] = len(sum), len(sum)
					sum = append(sum, term{slices.Clone(m), make(upoly.Poly, 2*r.field.Degree())})
				}
				for i, c := range a.coefficient {
					f.Vec.AddScaled(sum[place].coefficient[i:i+len(b.coefficient)], b.coefficient, f.Mul(c, product.Coefficient))
				}
			}
		}
	}
	for i, t := range sum {
		sum[i].coefficient = r.field.Reduce(upoly.Trim(t.coefficient))
	}
	return slices.DeleteFunc(sum, func(t term) bool { return len(t.coefficient) == 0 })
}
