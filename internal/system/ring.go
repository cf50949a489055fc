package system

import (
	"context"
	"fmt"
	"sync"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job/modular"
)

// A Ring is a commutative algebra over a prime field. It is handed whole sums
// of products, so that it can reduce once for each; an element that keeps its
// transform is then also transformed only once.
type Ring[E any] interface {
	// Sum returns the value of s as a new element. It keeps none of the slices.
	Sum(s Sum[E]) E
}

// A Sum is a polynomial of degree at most two in elements of a ring.
type Sum[E any] struct {
	Constant uint32
	Linear   []Multiple[E]
	// Products that have the same Left are adjacent.
	Products []Product[E]
}

// A Multiple is Coefficient * Value.
type Multiple[E any] struct {
	Coefficient uint32
	Value       E
}

// A Product is Coefficient * Left * Right.
type Product[E any] struct {
	Coefficient uint32
	Left, Right E
}

// Points is a prime field as a Ring, to evaluate at points with coordinates in it.
type Points struct{ Field *field.Field }

// Sum returns the value of s.
func (r Points) Sum(s Sum[uint32]) uint32 {
	f, total := r.Field, s.Constant
	for _, m := range s.Linear {
		total = f.Add(total, f.Mul(m.Coefficient, m.Value))
	}
	for _, m := range s.Products {
		total = f.Add(total, f.Mul(m.Coefficient, f.Mul(m.Left, m.Right)))
	}
	return total
}

// Reduced is a program modulo a prime, or some of its outputs.
type Reduced struct {
	program  *Program
	residues []uint32 // of the constants
	rows     []int    // the indices of the outputs in use
	jacobian func() (*Reduced, error)
}

// Reduce returns the program modulo the characteristic of f. The error is
// modular.ErrUnlucky if that divides a denominator.
func (p *Program) Reduce(f *field.Field) (*Reduced, error) {
	r := &Reduced{program: p, residues: make([]uint32, len(p.Constants)), rows: make([]int, len(p.Outputs))}
	for i, c := range p.Constants {
		var ok bool
		if r.residues[i], ok = f.FromRat(c); !ok {
			return nil, fmt.Errorf("%d divides a denominator of the system: %w", f.P, modular.ErrUnlucky)
		}
	}
	for i := range r.rows {
		r.rows[i] = i
	}
	r.jacobian = sync.OnceValues(func() (*Reduced, error) { return p.WithJacobian().Reduce(f) })
	return r, nil
}

// Select keeps the outputs with the given indices. It copies nothing else, and
// evaluation skips the steps that they do not need.
func (r *Reduced) Select(indices ...int) *Reduced {
	selected := *r
	selected.rows = pick(r.rows, indices)
	return &selected
}

// Evaluate returns the outputs of r at a point, which has one element for each
// variable. Equal outputs may share an element, so none may be modified.
func Evaluate[E any](ctx context.Context, r *Reduced, ring Ring[E], point []E) ([]E, error) {
	p := r.program
	outputs := pick(p.Outputs, r.rows)
	last := p.lastUses(outputs)
	values := make([]E, p.values())
	copy(values[1:], point[:p.Variables])
	if last[0] == p.values() {
		values[0] = ring.Sum(Sum[E]{Constant: 1})
	}
	var sum Sum[E]
	for v := p.firstStep(); v < len(values); v++ {
		if last[v] == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sum.gather(p.step(v), r.residues, values)
		values[v] = ring.Sum(sum)
		release(values, p.step(v), last, v)
	}
	return pick(values, outputs), nil
}

// gather sets s to the given step, less the terms that vanish modulo the prime.
func (s *Sum[E]) gather(step []Term, residues []uint32, values []E) {
	*s = Sum[E]{Linear: s.Linear[:0], Products: s.Products[:0]}
	for _, t := range step {
		switch c := residues[t.Coefficient]; {
		case c == 0:
		case t.Left == 0:
			s.Constant = c
		case t.Right == 0:
			s.Linear = append(s.Linear, Multiple[E]{c, values[t.Left]})
		default:
			s.Products = append(s.Products, Product[E]{c, values[t.Left], values[t.Right]})
		}
	}
}

// release lets go of the operands that no value after v needs.
func release[E any](values []E, step []Term, last []int, v int) {
	var none E
	for _, t := range step {
		for _, operand := range [...]int32{t.Left, t.Right} {
			if last[operand] == v {
				values[operand] = none
			}
		}
	}
}

// Differentiate is like Evaluate, and also returns the Jacobian matrix:
// jacobian[i][j] is the derivative of output i in variable j.
func Differentiate[E any](ctx context.Context, r *Reduced, ring Ring[E], point []E) (values []E, jacobian [][]E, err error) {
	whole, err := r.jacobian()
	if err != nil {
		return nil, nil, err
	}
	m, n := len(r.rows), r.program.Variables
	wanted := append(make([]int, 0, m*(n+1)), r.rows...)
	for _, i := range r.rows {
		for j := range n {
			wanted = append(wanted, len(r.program.Outputs)+i*n+j)
		}
	}
	all, err := Evaluate(ctx, whole.Select(wanted...), ring, point)
	if err != nil {
		return nil, nil, err
	}
	jacobian = make([][]E, m)
	for i := range jacobian {
		jacobian[i] = all[m+i*n:][:n:n]
	}
	return all[:m:m], jacobian, nil
}
