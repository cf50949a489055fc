package proof

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

var errNoTheorem = errors.New("the theorem does not apply")

// Complete reports whether a theorem shows that no solution is missing, and that
// the dimensions and multiplicities are right. The components must have been
// proved to be disjoint, and their points to be solutions.
func Complete(ctx context.Context, s *system.System, components []Component, rng *rand.Rand) (bool, error) {
	var test func(*field.Field, []*resolution.Algebra) error
	switch {
	case s.Sampled:
		return false, nil
	case len(components) == 0 && slices.Contains(s.Degrees, 0):
		return true, nil // an equation is a constant, and not zero
	case reachesBezout(s, components):
		test = func(_ *field.Field, images []*resolution.Algebra) error {
			for i, a := range images {
				if singular, err := singularPoints(ctx, s, a, components[i].Slice); err != nil || singular.Degree() > 0 {
					return cmp.Or(err, errNoTheorem)
				}
			}
			return nil
		}
	case len(s.Variables) == 1 && len(s.Degrees) > 0:
		test = func(f *field.Field, _ []*resolution.Algebra) error { return exhaustsGCD(ctx, s, f, components) }
	default:
		return false, nil
	}
	return AtSomePrime(ctx, s.Characteristic, components, rng, test) == nil, ctx.Err()
}

// reachesBezout reports whether the components have the least dimension and, in
// all, the greatest degree possible. That settles nothing until their points are
// shown to be simple on their slice, for they might lie in something larger.
// Then they account for the whole bound, which holds for the degrees of the
// irreducible components of all dimensions together (Fulton, Heintz). With more
// equations than variables, apply that to generic triangular combinations of them.
func reachesBezout(s *system.System, components []Component) bool {
	points := 0
	for _, c := range components {
		if points += c.degree(); c.Multiplicity > 1 || len(c.Slice) != max(len(s.Variables)-len(s.Degrees), 0) {
			return false
		}
	}
	return points > 0 && s.Bezout().Cmp(big.NewInt(int64(points))) == 0
}

// exhaustsGCD serves in one variable, where Vanishes has shown that the product
// of the q^multiplicity divides each equation. Modulo a prime at which one of
// them keeps its degree, their gcd has no lower degree than over Q.
func exhaustsGCD(ctx context.Context, s *system.System, f *field.Field, components []Component) error {
	listed := 0
	for _, c := range components {
		if shown := s.Characteristic == 0 && c.loneVariable() == 0; c.Multiplicity != 1 && !shown {
			return errNoTheorem
		}
		listed += c.Multiplicity * c.degree()
	}
	reduced, err := s.Equations.Reduce(f)
	if err != nil {
		return err
	}
	modulus := make(upoly.Poly, max(slices.Max(s.Degrees), 1)+2)
	modulus[len(modulus)-1] = 1
	equations, err := system.Substitute(ctx, reduced, upoly.NewQuotient(f, modulus), []upoly.Poly{{0, 1}})
	if err != nil {
		return err
	}
	var gcd upoly.Poly
	kept := false
	for i, e := range equations {
		gcd, kept = upoly.GCD(f, gcd, e), kept || e.Degree() == s.Degrees[i]
	}
	if !kept || gcd.Degree() != listed {
		return errNoTheorem
	}
	return nil
}

// CheckMultiplicity checks that the Jacobian matrix has full rank at the points
// of the image if they are said to be simple, and at none of them otherwise. The
// first proves the claim; the second only fails to refute it.
func (c Component) CheckMultiplicity(ctx context.Context, s *system.System, a *resolution.Algebra) error {
	singular, err := singularPoints(ctx, s, a, nil)
	switch {
	case err != nil:
		return err
	case c.Multiplicity == 1 && singular.Degree() > 0:
		return errors.New("the multiplicity is given as 1, but the Jacobian matrix is singular at a point")
	case c.Multiplicity != 1 && singular.Degree() < a.Degree():
		return errors.New("a point is isolated and simple, but is not listed as such")
	}
	return nil
}

// singularPoints returns the factor of Q for the points at which the Jacobian
// matrix of the equations and the slice has less than full column rank.
func singularPoints(ctx context.Context, s *system.System, a *resolution.Algebra, slice [][]*big.Int) (upoly.Poly, error) {
	n := len(s.Variables)
	if len(s.Degrees)+len(slice) < n {
		return a.Q, nil
	}
	reduced, err := s.Equations.Reduce(a.Field)
	if err != nil {
		return nil, err
	}
	_, jacobian, err := system.Differentiate(ctx, reduced, system.Elements{Algebra: a.Ring}, system.Wrap(a.Coordinates()))
	if err != nil {
		return nil, err
	}
	var rows [][]upoly.Poly
	for _, row := range slice {
		entries := make([]upoly.Poly, n)
		for i := range entries {
			entries[i] = constant(a.Field, row[i])
		}
		rows = append(rows, entries)
	}
	for _, row := range jacobian {
		rows = append(rows, system.Unwrap(row))
	}
	return deficient(ctx, a.Ring, rows, n)
}
