// Package interpolate finds polynomials in several variables modulo a prime from
// their values. It never evaluates anything itself: it lays out a [Design] of
// points, which may be shared out in any blocks, and then takes the values.
//
//   - A [Search] finds the supports by Zippel's method, one variable at a time.
//   - [Fit] and [Solve] find the coefficients on known supports, from as many
//     points as the longest polynomial has terms.
//   - [Directions] and [FromLines] find dense polynomials in few variables from
//     their restrictions to lines through one point.
//
// # Chance of error
//
// Each point of a design is uniform among those with no zero coordinate. Given
// the supports and the degrees, the results are certain. A search errs only if it
// loses a term, whose cofactor in the later variables vanishes where those are
// fixed: for m variables, t terms and degree d, a chance of at most m t d/(p-1).
// So every result is compared with the values at a further point, and a wrong one
// passes with a chance of at most d/(p-1). [Checks] says how many more points
// bring that below 2^-60.
package interpolate

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/job/modular"
)

// A Box evaluates some polynomials. It returns a row for each row of points, with
// a column for each polynomial. It is safe for concurrent use.
type Box func(ctx context.Context, points matrix.Dense) (matrix.Dense, error)

// ErrSmallField means that the field has too few elements to tell the terms apart.
var ErrSmallField = errors.New("the field is too small for the degrees or the number of terms")

var errMismatch = fmt.Errorf("an interpolated polynomial misses a further point: %w", modular.ErrUnlucky)

// Checks returns the number of random points modulo p at all of which a nonzero
// polynomial of the given degree, at most p/4, vanishes with a chance below 2^-60.
func Checks(p uint32, degree int) int {
	return int(math.Ceil(60 / max(math.Log2(float64(p-1)/float64(max(degree, 1))), 1)))
}
