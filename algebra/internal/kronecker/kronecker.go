// Package kronecker solves polynomial systems over a prime field by the method
// of Giusti, Lecerf and Salvy, with Durvye's treatment of multiple roots. It
// only ever evaluates the straight-line program of the system.
//
// The linear equations are solved first. The first i of the others must define,
// away from the solutions, a reduced variety of codimension i. They often do as
// they stand, from the lowest degree up, which is cheapest; otherwise they are
// mixed at random. A round holds the points of that variety on a random slice. It
// lifts them to a curve by freeing one coordinate, intersects the curve with the
// next equation, and cleans the result: points where an inequation vanishes are
// dropped, and points where all equations vanish are set aside. Those of an
// early round show the dimension; those of the last include the isolated points.
package kronecker

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

// ErrSmallField means that the field has too few elements, for the degrees that
// the system reaches, for random choices in it to be trusted.
var ErrSmallField = errors.New("the field is too small for the Kronecker engine")

// errRedraw marks a random choice that has shown itself to be bad.
var errRedraw = errors.New("bad random choice")

// Most bad choices show, but some only lose a point or misplace the slice. So
// successive runs must agree until the product of their risks is below a
// tolerance. Such a streak is wrong with a chance of at most the tolerance for each
// round that may have misled it. Over Q the result is compared with that of
// another prime anyway.
const (
	toleranceOverQ   = 0x1p-16
	toleranceModuloP = 0x1p-40
	// maxRisk bounds that chance for one run; beyond it the field is too small.
	maxRisk = 1.0 / 16
	// A field that is large enough lets more than one run in three through.
	maxRuns = 100
)

// Solve returns the dimension of the set where the equations vanish and the
// inequations do not, and its isolated points with their multiplicities, in a
// separating form of its own choice. It fails with ErrSmallField, or with
// modular.ErrUnlucky if the characteristic divides a denominator.
func Solve(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) (resolution.Isolated, error) {
	r, err := solve(ctx, sys, f, rng)
	if err != nil {
		return resolution.Isolated{}, err
	}
	return r.isolated(), nil
}

// solve returns a run that enough others agree with.
func solve(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) (*run, error) {
	p, err := newProblem(ctx, sys, f)
	if err != nil {
		return nil, err
	}
	tolerance := toleranceOverQ
	if sys.Characteristic != 0 {
		tolerance = toleranceModuloP
	}
	shape, doubt, mixed := "", 1.0, false
	for range maxRuns {
		r := newRun(p, mixed, rng)
		if err = r.solve(ctx); errors.Is(err, errRedraw) {
			mixed = true
			continue
		} else if err != nil {
			return nil, err
		}
		if r.shape() != shape {
			shape, doubt = r.shape(), 1
		}
		if doubt *= r.risk; doubt <= tolerance || r.reachesBezout() {
			return r, nil
		}
	}
	return nil, fmt.Errorf("%d runs of the Kronecker solver modulo %d gave no answer: %w", maxRuns, f.P, modular.ErrUnlucky)
}
