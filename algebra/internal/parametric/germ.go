package parametric

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
)

// A germ is the monic resolution along a line, modulo a polynomial in t: a power of t
// if it was lifted, and else the one that vanishes where the system was solved.
type germ struct {
	// rows has a residue for each coefficient of Q and of each W, part after part.
	rows    matrix.Dense
	modulus upoly.Poly
}

var errSpecialLine = fmt.Errorf("a line of parameters is special: %w", modular.ErrUnlucky)

// sample returns the germ of a line from plain solves at so many of its points.
func (s solver) sample(ctx context.Context, centre, direction []uint32, count int) (germ, error) {
	// The solutions do not depend on this stream.
	f, rng, point := s.f, rand.New(rand.NewPCG(uint64(s.f.P), 0)), append([]uint32(nil), centre...)
	var ts, values []uint32
	for t := uint32(1); len(ts) < count; t++ {
		if t >= min(f.P, uint32(2*count+8)) {
			return germ{}, errSpecialLine
		}
		f.Vec.Add(point, point, direction)
		parts, err := s.fibre(ctx, point, rng)
		if errors.Is(err, modular.ErrUnlucky) {
			continue
		} else if err != nil {
			return germ{}, err
		}
		ts = append(ts, t)
		for _, r := range parts {
			for _, a := range append([]upoly.Poly{r.Q}, r.W...) {
				values = append(values, a.Padded(r.Degree())...)
			}
		}
	}
	points, rows := upoly.NewPoints(f, ts), matrix.View(values, count, len(values)/count).Transpose()
	for i := range rows.Rows {
		copy(rows.Row(i), points.Interpolate(rows.Row(i)).Padded(count))
	}
	return germ{rows, points.Product()}, nil
}

// A Fraction holds the degrees of a numerator, which is -1 for zero, and of a denominator.
type Fraction struct{ Numerator, Denominator int }

// approximants yields the fractions congruent to a, with falling numerators and rising
// denominators, by Euclid's algorithm.
func approximants(f *field.Field, a, modulus upoly.Poly) func(func(numerator, denominator upoly.Poly) bool) {
	return func(yield func(numerator, denominator upoly.Poly) bool) {
		previous, previousDenominator, denominator := modulus, upoly.Poly(nil), upoly.Poly{1}
		for yield(a, denominator) && len(a) > 0 {
			quotient, remainder := upoly.DivRem(f, previous, a)
			previous, a = a, remainder
			previousDenominator, denominator = denominator, upoly.Sub(f, previousDenominator, upoly.Mul(f, quotient, denominator))
		}
	}
}

// guess returns the fraction that is congruent to a with digits to spare, or false. For N
// digits, a residue that is not such a fraction has one with a chance of about N/2^40.
func guess(f *field.Field, a, modulus upoly.Poly) (found Fraction, below upoly.Poly, ok bool) {
	spare := int(math.Ceil(40 / math.Log2(float64(f.P))))
	for numerator, denominator := range approximants(f, a, modulus) {
		if left := modulus.Degree() - len(numerator) - denominator.Degree(); left >= spare && denominator[0] != 0 {
			found, below, ok, spare = Fraction{numerator.Degree(), denominator.Degree()}, denominator, true, left
		}
	}
	return found, below, ok
}

// denominator returns that of the fraction of these degrees that is congruent to a, or false.
func (d Fraction) denominator(f *field.Field, a, modulus upoly.Poly) (upoly.Poly, bool) {
	for numerator, denominator := range approximants(f, a, modulus) {
		if numerator.Degree() <= d.Numerator {
			return denominator, denominator.Degree() == d.Denominator && denominator[0] != 0
		}
	}
	return nil, false
}
