package resultant

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

const (
	// Beyond macaulayRows, a Groebner basis is cheaper than Macaulay's matrix.
	macaulayRows = 256
	// maxZeros bounds the side of the matrix in Poisson's formula.
	maxZeros = 1 << 12
)

// zeros returns the number of common zeros of all forms but one of the highest degree.
func zeros(degrees []int) float64 { return weight(degrees, slices.Index(degrees, slices.Max(degrees))) }

func (s *Forms) checkSize() error {
	degrees := s.Degrees()
	if highest := slices.Max(degrees); highest > interpolate.MaxDegree {
		return fmt.Errorf("the degree %d is too high: the limit is %d", highest, interpolate.MaxDegree)
	}
	if count := zeros(degrees); len(degrees) > 2 && count > maxZeros {
		return fmt.Errorf("the degrees are too high: each value is a determinant of %.4g rows, where the limit is %d", count, maxZeros)
	}
	return nil
}

// Work estimates the multiply-adds of one value of the resultant, or their worth.
func (s *Forms) Work() float64 {
	degrees := s.Degrees()
	switch rows, count := matrixRows(degrees), zeros(degrees); {
	case len(degrees) == 2:
		return s.evaluationWork() + 5e3 + (1500+min(count, 1e4))*float64(slices.Max(degrees))
	case rows <= macaulayRows:
		return s.evaluationWork() + eliminationWork(rows)
	default:
		return s.evaluationWork() + 1e6*float64(len(degrees)) + 4*count*count*(count+100*float64(len(degrees)))
	}
}

// An evaluator takes the coefficients of the forms to their resultant.
type evaluator struct {
	*reduced
	degrees []int
	// macaulay is nil unless the matrix is small and of use.
	macaulay *macaulay
}

func (s *Forms) evaluator(f *field.Field, rng *rand.Rand) (*evaluator, error) {
	r, err := s.reduce(f)
	if err != nil {
		return nil, err
	}
	e := &evaluator{reduced: r, degrees: s.Degrees()}
	if len(e.degrees) > 2 && slices.Min(e.degrees) > 0 && matrixRows(e.degrees) <= macaulayRows {
		e.macaulay = newMacaulay(r, rng)
	}
	return e, nil
}

// values returns the resultant for each column of the coefficients.
func (e *evaluator) values(ctx context.Context, coefficients []matrix.Dense) ([]uint32, error) {
	values, byPoint := make([]uint32, coefficients[0].Cols), make([]matrix.Dense, len(coefficients))
	for i, c := range coefficients {
		byPoint[i] = c.Transpose()
	}
	quotient := func(int) (uint32, bool) { return 0, false }
	if e.macaulay != nil {
		quotient = e.macaulay.quotients(byPoint)
	}
	polys := make([]mpoly.Poly, len(e.forms))
	for i, g := range e.forms {
		polys[i] = g.poly(nil)
	}
	// The values do not depend on this stream.
	rng := rand.New(rand.NewPCG(uint64(e.f.P), 0))
	for k := range values {
		ok, err := false, ctx.Err()
		if values[k], ok = quotient(k); !ok && err == nil {
			for i := range polys {
				polys[i].Coefficients = byPoint[i].Row(k)
			}
			values[k], err = poisson(ctx, e.f, polys, e.degrees, rng)
		}
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Resultant returns the box of the resultant, or of the discriminant.
func (s *Forms) Resultant(f *field.Field, rng *rand.Rand) (interpolate.Box, error) {
	e, err := s.evaluator(f, rng)
	if err != nil {
		return nil, err
	}
	scale := s.scale(f)
	return func(ctx context.Context, points matrix.Dense) (matrix.Dense, error) {
		values, err := e.values(ctx, e.at(points))
		f.Vec.Scale(values, values, scale)
		return matrix.View(values, len(values), 1), err
	}, nil
}

// scale returns the factor that makes a discriminant of the resultant of the
// derivatives: 1/d^e, where e = ((d-1)^k - (-1)^k)/d for k variables, which is the
// alternating sum of the lower powers of d-1. Two variables get the sign of b^2 - 4ac.
func (s *Forms) scale(f *field.Field) uint32 {
	d := s.discriminant
	if d <= 1 {
		return 1
	}
	e, sign := 0, 1
	for range s.forms {
		e, sign = e*(d-1)+sign, -sign
	}
	scale := f.Pow(f.Inv(f.FromInt(int64(d))), uint64(e))
	if len(s.forms) == 2 && d%4 >= 2 {
		return f.Neg(scale)
	}
	return scale
}

// sylvester returns the resultant of two binary forms of positive degrees.
func sylvester(f *field.Field, forms []mpoly.Poly, degrees []int) uint32 {
	m, n := degrees[0], degrees[1]
	dense := make([]uint32, m+n+2)
	for i, offset := range [...]int{0, m + 1} {
		for k, c := range forms[i].Coefficients {
			dense[offset+int(forms[i].Exponents[2*k])] = c
		}
	}
	a, b := upoly.Trim(dense[:m+1]), upoly.Trim(dense[m+1:])
	// Expanding Sylvester's matrix along its first column takes off one leading zero.
	factor := f.Pow(dense[m], uint64(n-b.Degree()))
	if drop := m - a.Degree(); drop > 0 {
		if factor = f.Pow(dense[m+1+n], uint64(drop)); drop*n%2 == 1 {
			factor = f.Neg(factor)
		}
	}
	return f.Mul(factor, upoly.Resultant(f, a, b))
}

// eliminationWork is the cost of a determinant: an inversion for each row, and a call for each entry.
func eliminationWork(rows float64) float64 { return rows * (1000 + rows*(40+rows/2)) }

// LeastField returns the number of elements that a field needs for the values: enough to
// move the zeros away from infinity, and more than the degree of a discriminant's form.
func (s *Forms) LeastField() float64 {
	if len(s.forms) == 2 {
		return float64(s.discriminant + 1)
	}
	return max(8*zeros(s.Degrees()), float64(s.discriminant+1))
}
