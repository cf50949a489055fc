package decompose

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/algebra/internal/kronecker"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
)

// The slices of a hypersurface are lines. On all those parallel to ours, its equation
// is one constant times the monic polynomial of the points. So the line through any
// point gives its value there, and it can be interpolated at a cost that follows its
// terms, not its degree (Kaltofen and Trager).

// sparse reports whether that is the way to an equation of the given degree.
func (s *Stratum) sparse(degree int) bool {
	return s.dimension == s.ring.Variables-1 && s.dimension > 1 && s.extension == 1 &&
		len(standardMonomials(s.ring.Variables, nil, degree, sparseMonomials)) > sparseMonomials
}

// sparseMonomials is the size from which dense interpolation is the dearer.
const sparseMonomials = 500

// A line is the slice moved to pass through a point.
type line struct {
	// shift is what that adds to each row, and form is the form's value at the point.
	shift []uint32
	form  uint32
}

// equation returns that of a hypersurface, given its value by the line through each
// point. It returns none if the field is too small for that, or the choices unlucky.
func (s *Stratum) equation(ctx context.Context, degree int, value func(line) (uint32, error)) ([]mpoly.Poly, error) {
	f, n := s.ring.Field, s.ring.Variables
	evaluate := func(design interpolate.Design) (_ matrix.Dense, err error) {
		points, values := design.Points(f, 0, design.Len()), matrix.New(design.Len(), 1)
		wide := mpoly.Ring{Field: f, Variables: n + 1}
		for i := 0; i < points.Rows && err == nil; i++ {
			point := append(slices.Clone(points.Row(i)), 0)
			through := line{form: wide.Evaluate(s.slice.form, point)}
			for _, row := range s.slice.rows {
				through.shift = append(through.shift, f.Neg(wide.Evaluate(row, point)))
			}
			values.Data[i], err = value(through)
		}
		return values, err
	}
	search, err := interpolate.NewSearch(f, interpolate.Bounds{Degrees: slices.Repeat([]int{degree}, n), Total: degree}, s.rng)
	for err == nil && search.Design != nil {
		var values matrix.Dense
		if values, err = evaluate(search.Design); err == nil {
			err = search.Absorb(ctx, f, values, s.rng)
		}
	}
	switch {
	case err == nil:
		return []mpoly.Poly{s.ring.Normalize(search.Polys[0])}, nil
	case errors.Is(err, interpolate.ErrSmallField) || errors.Is(err, modular.ErrUnlucky):
		return nil, nil
	}
	return nil, err
}

// componentEquation follows the component's points to each line. Their polynomial has
// total degree d in the form and t, so its series is exact from precision d+1.
func (s *Stratum) componentEquation(ctx context.Context, p path, degree int) ([]mpoly.Poly, error) {
	f := s.ring.Field
	return s.equation(ctx, degree, func(through line) (uint32, error) {
		germs, err := p.follow(ctx, through.shift, degree+1)
		if err != nil {
			return 0, err
		}
		curve, value := plane{f, degree + 1, degree + 1}.fromGerms(germs), uint32(0)
		for c := range slices.Chunk(curve, degree+1) {
			value = f.Add(value, upoly.Evaluate(f, c, through.form))
		}
		return value, nil
	})
}

// stratumEquation solves the system on each line, and so needs no simple points.
func (s *Stratum) stratumEquation(ctx context.Context) ([]mpoly.Poly, error) {
	f := s.ring.Field
	return s.equation(ctx, s.degree, func(through line) (uint32, error) {
		rows := make([]mpoly.Poly, len(s.slice.rows))
		for i, row := range s.slice.rows {
			rows[i] = s.ring.Add(withoutLast(row), s.ring.Constant(through.shift[i]))
		}
		found, err := kronecker.Solve(ctx, s.system.WithPolynomials(rows), f, s.rng)
		if err != nil {
			return 0, err
		} else if found.Points() != s.degree {
			return 0, modular.Unlucky("a line is tangent to a hypersurface")
		}
		a, _ := resolution.NewAlgebra(found.Whole())
		difference := upoly.Sub(f, upoly.Trim([]uint32{through.form}), sampleOf(a).value(withoutLast(s.slice.form)))
		return upoly.Resultant(f, a.Q, difference), nil
	})
}

// withoutLast drops the last variable, which g does not have.
func withoutLast(g mpoly.Poly) (h mpoly.Poly) {
	for t, c := range g.Coefficients {
		m := g.Monomial(t)
		h.Append(c, m[:len(m)-1])
	}
	return h
}
