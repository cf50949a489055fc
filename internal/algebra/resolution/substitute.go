package resolution

import (
	"context"

	"github.com/geores/geores/internal/algebra/system"
	"github.com/geores/geores/internal/algebra/upoly"
)

// Substitute returns the outputs of a program at the points, as elements of the ring.
func (a *Algebra) Substitute(ctx context.Context, program *system.Reduced) ([]upoly.Poly, error) {
	point := make([]*element, len(a.W))
	for i, x := range a.Coordinates() {
		point[i] = &element{value: x}
	}
	outputs, err := system.Evaluate(ctx, program, evaluator{a.Ring}, point)
	values := make([]upoly.Poly, len(outputs))
	for i, output := range outputs {
		values[i] = output.value
	}
	return values, err
}

// An element is transformed when it first enters a product.
type element struct {
	value       upoly.Poly
	spectrum    upoly.Spectrum
	transformed bool
}

// An evaluator is a quotient ring as a system.Ring.
type evaluator struct{ ring *upoly.Quotient }

func (e evaluator) transform(x *element) upoly.Spectrum {
	if !x.transformed {
		x.spectrum, x.transformed = e.ring.Transform(x.value), true
	}
	return x.spectrum
}

// Sum takes each left factor out of the products that share it, and reduces once.
func (e evaluator) Sum(s system.Sum[*element]) *element {
	var lefts, rights []upoly.Spectrum
	for rest := s.Products; len(rest) > 0; {
		run := 1
		for run < len(rest) && rest[run].Left == rest[0].Left {
			run++
		}
		lefts, rights = append(lefts, e.transform(rest[0].Left)), append(rights, e.cofactor(rest[:run]))
		rest = rest[run:]
	}
	f, sum := e.ring.Field(), make([]uint32, e.ring.Degree())
	if len(lefts) > 0 {
		copy(sum, e.ring.Dot(lefts, rights))
	}
	sum[0] = f.Add(sum[0], s.Constant)
	for _, m := range s.Linear {
		f.Vec.AddScaled(sum[:len(m.Value.value)], m.Value.value, m.Coefficient)
	}
	return &element{value: upoly.Trim(sum)}
}

// cofactor returns the combination of the right factors of some products.
func (e evaluator) cofactor(products []system.Product[*element]) upoly.Spectrum {
	if len(products) == 1 && products[0].Coefficient == 1 {
		return e.transform(products[0].Right)
	}
	sum := make([]uint32, e.ring.Degree())
	for _, p := range products {
		e.ring.Field().Vec.AddScaled(sum[:len(p.Right.value)], p.Right.value, p.Coefficient)
	}
	return e.ring.Transform(upoly.Trim(sum))
}
