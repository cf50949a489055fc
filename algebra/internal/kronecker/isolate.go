package kronecker

import (
	"context"

	"github.com/geores/geores/algebra/internal/local"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/stage"
)

// keepIsolated finds the isolated points among the solutions of the last round.
//
// Near an isolated solution the last curve is the whole intersection of its
// equations, so the cut gives the multiplicity for those of the rounds. That is
// the true one for a square system, and otherwise bounds it. At a point of a
// larger component the local algebra is infinite, so it outgrows the bound.
func (r *run) keepIsolated(ctx context.Context, c *cut, solutions upoly.Poly) error {
	var factors []upoly.Factor
	for _, crossing := range c.within(solutions) {
		if r.dimension < 0 && (crossing.Multiplicity == 1 || len(r.degrees) == len(r.axes)) {
			factors = append(factors, crossing)
			continue
		}
		stage.Report(ctx, "Kronecker, points of multiplicity up to %d", crossing.Multiplicity)
		s := c.restrict(crossing.Poly)
		pieces, err := local.Grow(ctx, r.all, s.ring, r.place(s.y), crossing.Multiplicity)
		if err != nil {
			return err
		}
		for _, piece := range pieces {
			factors = append(factors, upoly.Factor{Poly: piece.Q, Multiplicity: len(piece.One)})
		}
	}
	r.keep(c.points, factors)
	return nil
}
