package decompose

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/system"
)

// A Cell is an ideal whose zeros lie in the closure of a solution set.
type Cell struct {
	*f4.Ideal
	// Top is its dimension.
	Top int
}

const (
	// basisWork, a fraction of a second, is what a system's basis may cost if it is to be cut.
	basisWork = 1 << 31
	// Beyond maxCells, a cell is left whole.
	maxCells = 256
)

// Cells cuts a system apart wherever a variable divides a member of its basis: into
// the components on which that variable vanishes, and the others. A slice is dense
// and sees all components at once, so sparse systems gain most. It returns no cell
// if there is nothing to gain.
//
// Each component of positive dimension is one of exactly one cell. Any other such
// component of a cell lies in a cell of higher dimension. The isolated points, with
// their multiplicities, are the cell of dimension 0; those of the others do not count.
func Cells(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) ([]Cell, error) {
	c, limited := &cutter{rng: rng}, budget.With(ctx, basisWork)
	root, err := c.root(limited, sys, f)
	switch {
	case errors.Is(err, budget.ErrSpent) || errors.As(err, new(*system.TooLargeError)):
		return nil, nil
	case root == nil || err != nil:
		return nil, err
	}
	stage.Report(ctx, "cutting where variables vanish")
	err = c.cut(ctx, root, make(mpoly.Monomial, len(sys.Variables)))
	return c.cells, err
}

type cutter struct {
	rng   *rand.Rand
	cells []Cell
}

// root returns the system's ideal if it is to be cut, and adds the cell of its isolated points.
func (c *cutter) root(ctx context.Context, sys *system.System, f *field.Field) (*f4.Ideal, error) {
	ideal, err := groebner.Ideal(ctx, sys, f, c.rng)
	if err != nil {
		return nil, err
	}
	if dimension, _, err := ideal.Dimension(ctx); err != nil || dimension <= 0 || dividingVariable(ideal) < 0 {
		return nil, err
	}
	if len(sys.Degrees) < len(sys.Variables) { // there are none, by Krull's theorem
		return ideal, nil
	}
	points, err := quotient.Isolate(ctx, ideal, c.rng)
	if err == nil && points.Leads[0].Degree() > 0 {
		c.cells = append(c.cells, Cell{points, 0})
	}
	return ideal, err
}

// cut takes an ideal on none of whose components a variable of nonzero vanishes.
func (c *cutter) cut(ctx context.Context, ideal *f4.Ideal, nonzero mpoly.Monomial) error {
	dimension, _, err := ideal.Dimension(ctx)
	if err != nil || dimension <= 0 {
		return err
	}
	if covered, err := c.covers(ctx, ideal); covered || err != nil {
		return err
	}
	v := dividingVariable(ideal)
	if v < 0 || len(c.cells) >= maxCells {
		c.cells = append(c.cells, Cell{ideal, dimension})
		return nil
	}
	x, more := []mpoly.Poly{ideal.Ring.Variable(v)}, slices.Clone(nonzero)
	more[v] = 1
	outside, err := ideals.Saturate(ctx, ideal, x, c.rng)
	if err == nil {
		err = c.cut(ctx, outside, more)
	}
	if err == nil {
		ideal, err = ideals.Sum(ctx, ideal, x, c.rng)
	}
	if err == nil && nonzero.Degree() > 0 {
		ideal, err = ideals.Saturate(ctx, ideal, []mpoly.Poly{{Coefficients: []uint32{1}, Exponents: nonzero}}, c.rng)
	}
	if err != nil {
		return err
	}
	return c.cut(ctx, ideal, nonzero)
}

// covers reports whether the ideal contains that of a cell.
func (c *cutter) covers(ctx context.Context, ideal *f4.Ideal) (bool, error) {
	standard := func(m mpoly.Monomial) bool { return isStandard(m, ideal.Leads) }
	for _, cell := range c.cells {
		if slices.ContainsFunc(cell.Leads, standard) {
			continue
		}
		remainders, err := ideal.NormalForms(ctx, cell.Polys())
		if err != nil || !slices.ContainsFunc(sequence(len(cell.Leads)), func(i int) bool { return remainders.Poly(i).Len() > 0 }) {
			return err == nil, err
		}
	}
	return false, nil
}

// dividingVariable returns the one that properly divides the most members of the basis, or -1.
func dividingVariable(ideal *f4.Ideal) int {
	counts := make([]int, ideal.Ring.Variables)
	for _, g := range ideal.Polys() {
		content := slices.Clone(g.Monomial(0))
		for t := range g.Len() {
			for v, e := range g.Monomial(t) {
				content[v] = min(content[v], e)
			}
		}
		for v, e := range content {
			if e > 0 && g.Degree() > 1 {
				counts[v]++
			}
		}
	}
	if most := slices.Max(counts); most > 0 {
		return slices.Index(counts, most)
	}
	return -1
}
