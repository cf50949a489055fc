package resultant

import (
	"context"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

// Covers reports whether a polynomial in the parameters, whose degree is at most the
// given one and below p, vanishes at each point of a random line over which the forms
// have a zero that is not at infinity. It then has every factor of the eliminant, unless
// the line meets one of those at a zero of its own: a chance of their degrees' product over p.
func (s *Forms) Covers(ctx context.Context, f *field.Field, box interpolate.Box, degree int, rng *rand.Rand) (bool, error) {
	r, err := s.reduce(f)
	if err != nil {
		return false, err
	}
	degree = max(degree, s.bounds(func(int) float64 { return 1 }).Total)
	ts, points, direction := make([]uint32, degree+1), matrix.Random(f, degree+1, s.parameters, rng), f.RandomVector(rng, s.parameters)
	for k := 1; k <= degree; k++ {
		ts[k] = uint32(k)
		f.Vec.Add(points.Row(k), points.Row(k-1), direction)
	}
	values, err := box(ctx, points)
	if err != nil {
		return false, err
	}
	// The last variable, which homogenized the forms, now runs along the line.
	n, line := len(s.forms)-1, upoly.NewPoints(f, ts)
	ring, polys := mpoly.Ring{Field: f, Variables: n + 1, Order: mpoly.Eliminate(n)}, make([]mpoly.Poly, n+1)
	for i, coefficients := range r.at(points) {
		for k, monomial := range s.forms[i].monomials {
			for e, c := range line.Interpolate(coefficients.Row(k)) {
				polys[i].Append(c, append(monomial[:n:n], uint32(e)))
			}
		}
		polys[i] = ring.Normalize(polys[i])
	}
	ideal, err := f4.Basis(ctx, ring, polys, rng)
	if err != nil || len(ideal.Leads) == 0 || ideal.Leads[0][:n].Degree() > 0 {
		return false, err
	}
	least := ideal.Polys()[0]
	eliminant := make(upoly.Poly, least.Degree()+1)
	for k, c := range least.Coefficients {
		eliminant[least.Monomial(k)[n]] = c
	}
	return len(upoly.Rem(f, line.Interpolate(values.Data), upoly.SquarefreePart(f, eliminant))) == 0, nil
}
