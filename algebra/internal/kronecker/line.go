package kronecker

import (
	"context"
	"fmt"
	"slices"

	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// solveOnLine treats a space that is a line or a point. It makes no random
// choice, so any field will do.
func (r *run) solveOnLine(ctx context.Context) error {
	space := r.space.clone()
	r.origin, r.form = space.origin, make([]uint32, len(space.origin))
	var chi upoly.Poly
	if len(space.directions) == 1 {
		r.form[slices.IndexFunc(space.directions[0], func(c uint32) bool { return c != 0 })] = 1
		r.axes = [][]uint32{space.restrict(r.form, 0)}
	} else {
		// A point is a line that stands still, cut by one more equation.
		r.axes = [][]uint32{make([]uint32, len(r.origin))}
		if len(r.form) > 0 {
			r.form[0], r.offset = 1, r.origin[0]
		}
		chi = upoly.Poly{r.f.Neg(r.offset), 1}
	}
	equations, err := r.onFirstAxis(ctx, r.equations, r.degrees)
	if err != nil {
		return err
	}
	for _, equation := range equations {
		chi = upoly.GCD(r.f, chi, equation)
	}
	c, err := r.cutAt(ctx, chi)
	if c == nil {
		return err
	}
	allowed, err := r.allowed(ctx, c.points)
	if err != nil {
		return err
	}
	r.keep(c.points, c.within(allowed))
	return nil
}

// cutFirstAxis is round 0, whose curve is a line. Like cutAt, it may return nil.
func (r *run) cutFirstAxis(ctx context.Context) (*cut, error) {
	if len(r.degrees) == 0 {
		return r.cutAt(ctx, nil)
	}
	equations, err := r.onFirstAxis(ctx, r.later[0], r.degrees[:1])
	if err != nil {
		return nil, err
	}
	chi := combination(r.f, 0, r.mix[0], equations)
	if len(chi) == 0 && !r.mixed {
		return nil, fmt.Errorf("the first equation vanishes everywhere: %w", errRedraw)
	}
	return r.cutAt(ctx, chi)
}

// cutAt returns the points of the first axis where chi vanishes. If chi is zero,
// the equations vanish on the whole space: it sets the dimension and returns nil.
func (r *run) cutAt(ctx context.Context, chi upoly.Poly) (*cut, error) {
	if len(chi) == 0 {
		inequations, err := r.onFirstAxis(ctx, r.inequations, r.inequationDegrees)
		if !slices.ContainsFunc(inequations, func(g upoly.Poly) bool { return len(g) == 0 }) {
			r.dimension = len(r.axes)
		}
		return nil, err
	}
	c := newCut(r.f, chi)
	c.y = []upoly.Poly{c.ring.Reduce(r.parameter())}
	return c, nil
}

// parameter returns the coordinate that a round frees, as a polynomial in T.
func (r *run) parameter() upoly.Poly { return upoly.Poly{r.f.Neg(r.offset), 1} }

// onFirstAxis restricts polynomials to the first axis. None has a degree above
// the largest given.
func (r *run) onFirstAxis(ctx context.Context, program *system.Reduced, degrees []int) ([]upoly.Poly, error) {
	if len(degrees) == 0 {
		return nil, nil
	}
	return system.Substitute(ctx, program, truncated{r.f, max(slices.Max(degrees), 1) + 1}, r.place([]upoly.Poly{r.parameter()}))
}
