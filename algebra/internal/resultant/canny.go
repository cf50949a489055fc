package resultant

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
)

// Canny's generalized characteristic polynomial is the resultant of the forms
// F_i + s x_i^d_i. It is monic in s, and its lowest coefficient that is not zero
// vanishes under every component of the expected dimension, whatever excess
// components there are (Szanto, proposition 4.1.2).

// Perturbations returns the number of values of s that determine that polynomial.
// The field must have more elements.
func (s *Forms) Perturbations() int {
	degrees, count := s.Degrees(), 1
	for i := range degrees {
		count += int(weight(degrees, i))
	}
	return count
}

func (s *Forms) shifts() []uint32 {
	shifts := make([]uint32, s.Perturbations())
	for k := range shifts {
		shifts[k] = uint32(k + 1)
	}
	return shifts
}

// perturbed returns the resultants for s = 1, 2, .., for each column of the
// coefficients, which it spoils.
func (e *evaluator) perturbed(ctx context.Context, coefficients []matrix.Dense) (rows [][]uint32, err error) {
	one := slices.Repeat([]uint32{1}, coefficients[0].Cols)
	rows = make([][]uint32, e.Perturbations())
	for k := 0; k < len(rows) && err == nil; k++ {
		for _, c := range coefficients {
			e.f.Vec.Add(c.Row(0), c.Row(0), one)
		}
		rows[k], err = e.values(ctx, coefficients)
	}
	return rows, err
}

// CannyOrder returns the order in s at a random point. It is never too low, and too
// high with a chance of at most the total degree over the size of the field.
func (s *Forms) CannyOrder(ctx context.Context, f *field.Field, rng *rand.Rand) (int, error) {
	e, err := s.evaluator(f, rng)
	if err != nil {
		return 0, err
	}
	rows, err := e.perturbed(ctx, e.atRandom(rng))
	if err != nil {
		return 0, err
	}
	polynomial := upoly.NewPoints(f, s.shifts()).Interpolate(slices.Concat(rows...))
	return slices.IndexFunc(polynomial, func(c uint32) bool { return c != 0 }), nil
}

// Canny returns the box of the coefficient of s^order.
func (s *Forms) Canny(f *field.Field, order int, rng *rand.Rand) (interpolate.Box, error) {
	e, err := s.evaluator(f, rng)
	if err != nil {
		return nil, err
	}
	weights := make([]uint32, s.Perturbations())
	weights[order] = 1
	upoly.NewPoints(f, s.shifts()).Weights(weights)
	return func(ctx context.Context, points matrix.Dense) (matrix.Dense, error) {
		values := matrix.New(points.Rows, 1)
		rows, err := e.perturbed(ctx, e.at(points))
		if err == nil {
			f.Vec.Combine(values.Data, weights, rows)
		}
		return values, err
	}, nil
}
