package kronecker

import (
	"cmp"
	"context"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/system"
)

// A problem is a system modulo a prime, with its linear equations solved.
type problem struct {
	f *field.Field
	// all has every equation, and nonlinear lists some by increasing degree.
	all, inequations              *system.Reduced
	allDegrees, inequationDegrees []int
	nonlinear                     []int
	// space is where the linear equations vanish, unless they are inconsistent.
	space        flat
	inconsistent bool
	// transforms and terms measure one evaluation of the equations.
	transforms, terms float64
}

func newProblem(ctx context.Context, sys *system.System, f *field.Field) (*problem, error) {
	all, err := sys.Equations.Reduce(f)
	if err != nil {
		return nil, err
	}
	inequations, err := sys.Inequations.Reduce(f)
	if err != nil {
		return nil, err
	}
	n := len(sys.Variables)
	linear, nonlinear := sortEquations(sys.Degrees)
	p := &problem{
		f: f, all: all, inequations: inequations, nonlinear: nonlinear,
		allDegrees: sys.Degrees, inequationDegrees: sys.InequationDegrees, space: wholeSpace(f, n),
	}
	p.transforms, p.terms = measure(sys.Equations)
	if len(linear) == 0 {
		return p, nil
	}
	constants, forms, err := system.Differentiate(ctx, all.Select(linear...), system.Points{Field: f}, make([]uint32, n))
	if err != nil {
		return nil, err
	}
	for i, form := range forms {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.space.restrict(form, f.Neg(constants[i]))
		p.inconsistent = p.inconsistent || f.Vec.Dot(form, p.space.origin) != f.Neg(constants[i])
	}
	return p, nil
}

// sortEquations returns the indices of the linear equations, and those of the
// others by increasing degree.
func sortEquations(degrees []int) (linear, others []int) {
	for i, d := range degrees {
		if d <= 1 {
			linear = append(linear, i)
		} else {
			others = append(others, i)
		}
	}
	slices.SortStableFunc(others, func(i, j int) int { return cmp.Compare(degrees[i], degrees[j]) })
	return linear, others
}

// A flat is an affine subspace: origin plus the span of independent directions.
type flat struct {
	f          *field.Field
	origin     []uint32
	directions [][]uint32
}

func wholeSpace(f *field.Field, n int) flat {
	s := flat{f, make([]uint32, n), make([][]uint32, n)}
	for i := range n {
		s.directions[i] = make([]uint32, n)
		s.directions[i][i] = 1
	}
	return s
}

func (s flat) clone() flat {
	c := flat{s.f, slices.Clone(s.origin), nil}
	for _, d := range s.directions {
		c.directions = append(c.directions, slices.Clone(d))
	}
	return c
}

// restrict cuts s by the hyperplane form = value, and returns the direction it
// gives up, on which the form is 1. If the form is constant on s, it changes
// nothing and returns nil.
func (s *flat) restrict(form []uint32, value uint32) []uint32 {
	f := s.f
	i := slices.IndexFunc(s.directions, func(d []uint32) bool { return f.Vec.Dot(form, d) != 0 })
	if i < 0 {
		return nil
	}
	lost := s.directions[i]
	s.directions = slices.Delete(s.directions, i, i+1)
	f.Vec.Scale(lost, lost, f.Inv(f.Vec.Dot(form, lost)))
	for _, d := range s.directions {
		f.Vec.AddScaled(d, lost, f.Neg(f.Vec.Dot(form, d)))
	}
	f.Vec.AddScaled(s.origin, lost, f.Sub(value, f.Vec.Dot(form, s.origin)))
	return lost
}
