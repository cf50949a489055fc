package signs

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// A Filter tells which points of a set meet the conditions of their system.
type Filter struct {
	system     *system.System
	set        *roots.Set
	components []result.Component
	finite     bool
	conditions *Table
	// unit is the variable of the imaginary unit, or -1. mirrored has the
	// equations, then the inequations, with its sign changed.
	unit     int
	mirrored *Table
}

// NewFilter returns that of a set, which is made of the components. finite
// tells that the system has no other solutions.
func NewFilter(s *system.System, set *roots.Set, components []result.Component, finite bool) *Filter {
	f := &Filter{system: s, set: set, components: components, finite: finite, conditions: New(set, components, s.Conditions), unit: s.ImaginaryUnit()}
	if f.unit >= 0 {
		components = slices.Clone(components)
		for i := range components {
			w := slices.Clone(components[i].W)
			w[f.unit] = zpoly.Scale(w[f.unit], big.NewInt(-1))
			components[i].W, components[i].Form = w, nil // which no longer has the value T
		}
		f.mirrored = New(set, components, s.Equations.Join(s.Inequations))
	}
	return f
}

// Admits reports whether the root of a site, and so its conjugate, meets the
// conditions, but for the sign of the imaginary unit. If only that unit keeps
// the root from being real, the other imaginary parts of its box become zero.
func (f *Filter) Admits(ctx context.Context, site roots.Site, root *roots.Root) (bool, error) {
	if f.system.RealOnly {
		return f.satisfies(ctx, site, *root)
	}
	// A constant's other values are it times roots of unity of a low order, which any box tells apart.
	for _, c := range f.system.Constants {
		if x := root.Box[c.Variable]; !c.Imaginary && (x.Re[0].Sign() <= 0 || !mayBeReal(x)) {
			return false, nil
		}
	}
	if f.unit < 0 {
		return true, nil
	}
	isReal, err := f.isReal(ctx, site, *root)
	for i := range root.Box {
		if isReal && i != f.unit {
			root.Box[i].Im = roots.Interval{new(big.Rat), new(big.Rat)}
		}
	}
	return true, err
}

func (f *Filter) satisfies(ctx context.Context, site roots.Site, root roots.Root) (bool, error) {
	for i, strict := range f.system.Strict {
		if sign, err := f.conditions.Sign(ctx, site, root, i); err != nil || sign < 0 || sign == 0 && strict {
			return false, err
		}
	}
	return true, nil
}

func mayBeReal(x roots.Coordinate) bool { return x.Im[0] == nil || x.Im[0].Sign()*x.Im[1].Sign() <= 0 }

// isReal reports whether x is real at a point (x, i). If it is, (x, -i) is a
// solution. If that is one, so is (conj x, i), and once the form maps it into
// the site, it is the point itself. In an infinite set it might lie on a larger
// part, and only the distance between the conjugates of x decides.
func (f *Filter) isReal(ctx context.Context, site roots.Site, root roots.Root) (bool, error) {
	for precision := 128; ; precision *= 2 {
		for i, x := range root.Box {
			if i != f.unit && !mayBeReal(x) {
				return false, nil
			}
		}
		for i := range f.mirrored.program.Outputs {
			if zero, err := f.mirrored.Vanishes(ctx, site, root.Component, i); err != nil || zero != (i < len(f.system.Degrees)) {
				return false, err
			}
		}
		image := root.Conjugate()
		image.Box[f.unit] = root.Box[f.unit]
		if f.finite && f.set.Fits(site, image) || precision > 2*max(64, separationBits(f.components[root.Component])) {
			return true, nil
		}
		var err error
		if root, err = f.set.Enclose(ctx, site, precision); err != nil {
			return false, err
		}
	}
}

// separationBits returns a relative precision at which a coordinate that is not
// real is seen not to be. It is a root of the resultant of q and d*q'*X - w,
// whose Mahler measure M is below 2^m. So it is below M, and by Mahler's bound
// at least D^-(D+2)/2 * M^(1-D) from its conjugate.
func separationBits(c result.Component) int {
	degree, height := c.Degree(), zpoly.Height(c.Q)+zpoly.Height(c.Denominators)
	for _, w := range c.W {
		height = max(height, zpoly.Height(w))
	}
	logarithm := bits.Len(uint(degree + 1))
	m := degree * (2*height + 3*logarithm + 1)
	return (degree + 2) * (m + logarithm)
}
