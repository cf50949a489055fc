package resolution

import (
	"context"

	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// Substitute returns the outputs of a program at the points, as elements of the ring.
func (a *Algebra) Substitute(ctx context.Context, program *system.Reduced) ([]upoly.Poly, error) {
	return system.Substitute(ctx, program, a.Ring, a.Coordinates())
}
