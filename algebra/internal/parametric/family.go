// Package parametric solves a system with parameters modulo a prime.
//
// For generic values a of the parameters, the solutions of each multiplicity have a
// resolution whose coefficients are rational functions of a (Schost). Cleared of
// denominators it is q(a, T) = 0, x_i = w_i/(d_i q'), where the leading coefficient E
// of q is the least denominator of the monic Q, and d_i that of E W_i.
//
// The system is solved once, at a random centre s. Along a line s + t z the resolution
// is then a power series in t (lift.go), and Pade approximants give E and the d_i
// there. Scaled to 1 at t = 0, those of all lines are restrictions of the same
// polynomials, so every line gives values of all of them, ready to be interpolated
// (pencil.go). No gcd in several variables is ever needed.
//
// The special values, where the shape of the solution set is another, lie on a
// hypersurface. A random point is on it with a chance of at most its degree over p.
package parametric

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/kronecker"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

// A Family is a system of whose variables some are parameters.
type Family struct {
	System *system.System
	// Unknowns and Parameters share out the indices of the variables.
	Unknowns, Parameters []int
	// Kronecker prefers that engine to F4. NoLift solves at points of a line instead of lifting.
	Kronecker, NoLift bool
}

// A Shape describes the solution set at some values of the parameters.
type Shape struct {
	// Dimension is -1 if the set is empty. The rest is for a finite set.
	Dimension int
	Parts     []Part
	Form      []int64
}

// A Part counts the solutions of one multiplicity.
type Part struct{ Multiplicity, Degree int }

// Equal reports whether the shapes are the same.
func (s Shape) Equal(t Shape) bool {
	return s.Dimension == t.Dimension && slices.Equal(s.Parts, t.Parts) && slices.Equal(s.Form, t.Form)
}

var errSpecial = fmt.Errorf("the values of the parameters are special: %w", modular.ErrUnlucky)

// at returns the system with an equation that fixes each parameter.
func (y *Family) at(point []uint32) *system.System {
	rows, n := make([][]int64, len(point)), len(y.System.Variables)
	for j, value := range point {
		rows[j] = append(resolution.Variable(n, y.Parameters[j]), -int64(value))
	}
	return y.System.WithLinear(rows)
}

// solve assumes nothing. The recipe is nil unless F4 was used.
func (y *Family) solve(ctx context.Context, f *field.Field, point []uint32, rng *rand.Rand) (resolution.Isolated, *groebner.Recipe, error) {
	s := y.at(point)
	if y.Kronecker {
		if found, err := kronecker.Solve(ctx, s, f, rng); !errors.Is(err, kronecker.ErrSmallField) {
			return found, nil, err
		}
	}
	found, recipe, err := groebner.Solve(ctx, s, f, rng)
	if errors.As(err, new(*system.TooLargeError)) {
		found, err = kronecker.Solve(ctx, s, f, rng)
	}
	if err == nil && found.Scattered && found.Dimension == 0 {
		err = errSpecial
	}
	return found, recipe, err
}

// project drops the coordinates that are parameters.
func (y *Family) project(r resolution.Resolution) resolution.Resolution {
	projected := resolution.Resolution{Field: r.Field, Q: r.Q}
	for _, v := range y.Unknowns {
		projected.W = append(projected.W, r.W[v])
	}
	if r.Form != nil && !slices.ContainsFunc(y.Parameters, func(v int) bool { return r.Form[v] != 0 }) {
		for _, v := range y.Unknowns {
			projected.Form = append(projected.Form, r.Form[v])
		}
	}
	return projected
}

// describe returns the parts in the given form, which has to tell all their points apart.
func (y *Family) describe(ctx context.Context, found resolution.Isolated, form []int64) ([]resolution.Resolution, error) {
	var parts []resolution.Resolution
	for _, part := range found.Parts {
		r, err := y.project(part.Resolution).WithForm(ctx, resolution.Residues(part.Field, form))
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(parts, func(other resolution.Resolution) bool { return upoly.GCD(r.Field, r.Q, other.Q).Degree() > 0 }) {
			return nil, resolution.ErrNotSeparating
		}
		parts = append(parts, r)
	}
	return parts, nil
}

func shapeOf(found resolution.Isolated) Shape {
	shape := Shape{Dimension: found.Dimension}
	for i := 0; i < len(found.Parts) && found.Dimension == 0; i++ {
		shape.Parts = append(shape.Parts, Part{found.Parts[i].Multiplicity, found.Parts[i].Degree()})
	}
	return shape
}

// Sample returns the shape at a random point. Its form is the wanted one, or the
// canonical one if that is nil; and it has none if that does not separate the points.
func (y *Family) Sample(ctx context.Context, f *field.Field, wanted []int64, rng *rand.Rand) (Shape, error) {
	found, _, err := y.solve(ctx, f, f.RandomVector(rng, len(y.Parameters)), rng)
	shape := shapeOf(found)
	if err != nil || shape.Dimension != 0 {
		return shape, err
	}
	if wanted == nil {
		wanted, err = y.project(found.Whole()).CanonicalForm(ctx)
	} else {
		_, err = y.describe(ctx, found, wanted)
	}
	if errors.Is(err, resolution.ErrNotSeparating) || errors.Is(err, resolution.ErrNoForm) {
		return shape, nil
	}
	shape.Form = wanted
	return shape, err
}

// A solver finds the solutions wherever they have a given shape.
type solver struct {
	*Family
	f     *field.Field
	shape Shape
	// recipe is learnt at the first point.
	recipe *groebner.Recipe
}

func (s *solver) fibre(ctx context.Context, point []uint32, rng *rand.Rand) ([]resolution.Resolution, error) {
	found, err := resolution.Isolated{}, errSpecial
	if s.recipe != nil {
		found, err = s.recipe.Replay(ctx, s.at(point), s.f)
	}
	if errors.Is(err, modular.ErrUnlucky) {
		var recipe *groebner.Recipe
		if found, recipe, err = s.solve(ctx, s.f, point, rng); recipe != nil && s.recipe == nil {
			s.recipe = recipe
		}
	}
	if err != nil {
		return nil, err
	}
	if found.Dimension != 0 || !slices.Equal(shapeOf(found).Parts, s.shape.Parts) {
		return nil, errSpecial
	}
	parts, err := s.describe(ctx, found, s.shape.Form)
	if errors.Is(err, resolution.ErrNotSeparating) {
		err = errSpecial
	}
	return parts, err
}

// Fractions cuts a list with an entry for each polynomial of a resolution into its
// fractions. Each part has one for Q and then one for each unknown: the numerators of
// the coefficients of T^0 to T^(D-1), then their denominator, which is E or d_i.
func Fractions[T any](shape Shape, entries []T) [][][]T {
	parts := make([][][]T, len(shape.Parts))
	for k, part := range shape.Parts {
		size := (len(shape.Form) + 1) * (part.Degree + 1)
		parts[k], entries = slices.Collect(slices.Chunk(entries[:size], part.Degree+1)), entries[size:]
	}
	return parts
}

// Polynomials returns the number of those in a resolution of the shape.
func (s Shape) Polynomials() (count int) {
	for _, part := range s.Parts {
		count += (len(s.Form) + 1) * (part.Degree + 1)
	}
	return count
}

// Normalize scales the polynomials of a resolution so that the first coefficients of E
// and of each d_i are 1, which makes them independent of the centre.
func (s Shape) Normalize(f *field.Field, polys []mpoly.Poly) error {
	for _, part := range Fractions(s, polys) {
		common := uint32(1)
		for i, fraction := range part {
			last := len(fraction) - 1
			if fraction[last].Len() == 0 || fraction[last].Coefficients[0] == 0 {
				return fmt.Errorf("the prime divides a leading coefficient: %w", modular.ErrUnlucky)
			}
			scale := f.Inv(fraction[last].Coefficients[0])
			f.Vec.Scale(fraction[last].Coefficients, fraction[last].Coefficients, scale)
			for _, a := range fraction[:last] {
				f.Vec.Scale(a.Coefficients, a.Coefficients, f.Mul(scale, common))
			}
			if i == 0 {
				common = scale
			}
		}
	}
	return nil
}

// Confirm compares the values of the polynomials of a resolution at a point with a plain
// solve there. The error is modular.ErrRefuted, or modular.ErrUnlucky at a special point.
func (y *Family) Confirm(ctx context.Context, f *field.Field, shape Shape, point, values []uint32, rng *rand.Rand) error {
	parts, err := (&solver{Family: y, f: f, shape: shape}).fibre(ctx, point, rng)
	if err != nil {
		return err
	}
	for k, part := range Fractions(shape, values) {
		d, common := parts[k].Degree(), uint32(1)
		for i, a := range append([]upoly.Poly{parts[k].Q.Low(d)}, parts[k].W...) {
			if part[i][d] == 0 {
				return errSpecial
			}
			if !slices.Equal(upoly.Scale(f, a, f.Mul(common, part[i][d])), upoly.Trim(part[i][:d])) {
				return modular.ErrRefuted
			}
			common = part[0][d]
		}
	}
	return nil
}
