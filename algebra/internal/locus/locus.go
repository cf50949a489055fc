package locus

import (
	"context"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

// A Locus is the set of points that a job describes: a union of cells.
type Locus []Cell

// A Cell is the solution set of a system, less the points at which all the
// equations of Unless hold, if that is not nil.
type Cell struct {
	*system.System
	Unless *system.System
}

// Plain reports whether the locus is just the solution set of one system.
func (l Locus) Plain() bool { return len(l) == 1 && l[0].Unless == nil }

// Difference returns the points of a at which some condition of b fails.
func Difference(a, b *system.System) (l Locus) {
	switch len(b.Degrees) {
	case 0:
	case 1:
		l = append(l, Cell{System: a.Join(failureOfEquation(b, 0))})
	default:
		l = append(l, Cell{a, b})
	}
	for j := range b.InequationDegrees {
		l = append(l, Cell{System: a.Join(failureOfInequation(b, j))})
	}
	return l
}

// failureOfEquation returns the system f != 0, for equation i of s.
func failureOfEquation(s *system.System, i int) *system.System {
	t := *s
	t.Equations, t.Degrees = s.Equations.Select(), nil
	t.Inequations, t.InequationDegrees = s.Equations.Select(i), s.Degrees[i:i+1]
	return &t
}

// failureOfInequation returns the system g = 0, for inequation j of s.
func failureOfInequation(s *system.System, j int) *system.System {
	t := *s
	t.Equations, t.Degrees = s.Inequations.Select(j), s.InequationDegrees[j:j+1]
	t.Inequations, t.InequationDegrees = s.Inequations.Select(), nil
	if isZero := len(t.Equations.Steps) > 0 && len(t.Equations.Constants) == 0; isZero {
		t.Equations, t.Degrees = t.Inequations, nil
	}
	return &t
}

// Divides reports whether a prime divides a coefficient or a denominator.
func (l Locus) Divides(prime uint32) bool {
	return slices.ContainsFunc(l, func(c Cell) bool {
		return c.Equations.Divides(prime) || c.Inequations.Divides(prime) || c.Unless != nil && c.Unless.Equations.Divides(prime)
	})
}

// LeastDimension is Krull's bound on the dimension of every component.
func (l Locus) LeastDimension() int {
	least := 0
	for i, c := range l {
		if k := max(len(c.Variables)-len(c.Degrees), 0); i == 0 || k < least {
			least = k
		}
	}
	return least
}

// Sliced returns the cells' systems, with the rows as further equations.
func (l Locus) Sliced(rows [][]int64) []*system.System {
	systems := make([]*system.System, len(l))
	for i, c := range l {
		if systems[i] = c.System; len(rows) > 0 {
			systems[i] = c.WithLinear(rows)
		}
	}
	return systems
}

// CommonZeros returns the factor of Q at whose points all outputs vanish.
func CommonZeros(ctx context.Context, a *resolution.Algebra, program *system.Program) (upoly.Poly, error) {
	values, err := substitute(ctx, a, program)
	return a.Zeros(values...), err
}

func substitute(ctx context.Context, a *resolution.Algebra, program *system.Program) ([]upoly.Poly, error) {
	if len(program.Outputs) == 0 {
		return nil, nil
	}
	reduced, err := program.Reduce(a.Field)
	if err != nil {
		return nil, err
	}
	return a.Substitute(ctx, reduced)
}

// Excluded returns the factor of Q for the points that the cell leaves out,
// although they may satisfy its equations.
func (c Cell) Excluded(ctx context.Context, a *resolution.Algebra) (upoly.Poly, error) {
	values, err := substitute(ctx, a, c.Inequations)
	if err != nil {
		return nil, err
	}
	excluded := upoly.Poly{1}
	if c.Unless != nil {
		if excluded, err = CommonZeros(ctx, a, c.Unless.Equations); err != nil {
			return nil, err
		}
	}
	for _, g := range values {
		excluded = a.Zeros(upoly.Mul(a.Field, excluded, g))
	}
	return excluded, nil
}

// Check proves that the points lie in the locus, modulo their prime. An
// inequation that holds over Q can fail modulo a prime, so that is only unlucky.
func (l Locus) Check(ctx context.Context, r resolution.Resolution) error {
	a, squarefree := resolution.NewAlgebra(r)
	if !squarefree {
		return modular.Unlucky("two points coincide")
	}
	f := r.Field
	// The factors of Q for the points that solve no cell's equations, and that lie in no cell.
	unsolved, outside := r.Q, r.Q
	for _, c := range l {
		solved, err := CommonZeros(ctx, a, c.Equations)
		if err != nil {
			return err
		}
		excluded, err := c.Excluded(ctx, a)
		if err != nil {
			return err
		}
		unsolved, outside = cofactor(f, unsolved, solved), cofactor(f, outside, cofactor(f, solved, excluded))
	}
	switch {
	case unsolved.Degree() > 0:
		return modular.Refuted("an equation does not vanish")
	case outside.Degree() > 0:
		return modular.Unlucky("an inequation vanishes")
	}
	return nil
}

// cofactor returns the squarefree a without the roots of b.
func cofactor(f *field.Field, a, b upoly.Poly) upoly.Poly {
	return upoly.Div(f, a, upoly.GCD(f, a, b))
}

// Sampled reports whether a random test has had a part in reading the systems.
func (l Locus) Sampled() bool {
	return slices.ContainsFunc(l, func(c Cell) bool { return c.Sampled || c.Unless != nil && c.Unless.Sampled })
}
