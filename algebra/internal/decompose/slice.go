package decompose

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/extension"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

// A slice is k affine equations over an extension GF(p)(a), with their points on a
// stratum. These have two more coordinates: a, and the value of their form.
type slice struct {
	// rows, modulus and form are polynomials in the variables and a.
	rows          []mpoly.Poly
	modulus, form mpoly.Poly
	points        resolution.Resolution
}

// primeSlice returns the slice with rows c_1 .. c_n c_0 over the prime field, where a is zero.
func primeSlice(rows [][]uint32, r resolution.Resolution) slice {
	n := len(r.W)
	ring := mpoly.Ring{Field: r.Field, Variables: n + 1}
	affine := func(row []uint32, constant uint32) mpoly.Poly {
		g := ring.Constant(constant)
		for v, c := range row {
			g = ring.AddScaled(g, ring.Variable(v), c)
		}
		return g
	}
	s := slice{modulus: ring.Variable(n), form: affine(r.Form, 0), points: r}
	for _, row := range rows {
		s.rows = append(s.rows, affine(row[:n], row[n]))
	}
	s.points.W, s.points.Form = append(slices.Clip(r.W), nil, resolution.FormNumerator(r.Field, r.Q)), lastCoordinate(n+2)
	return s
}

func lastCoordinate(n int) []uint32 { return append(make([]uint32, n-1), 1) }

// randomSlice draws slices over the extension of degree e until one has the full
// number of points, and a form that separates them.
func randomSlice(ctx context.Context, sys *system.System, f *field.Field, dimension, degree, e int, rng *rand.Rand) (slice, error) {
	const tries = 64 // each succeeds with a chance above 1/4, in a field that is Large
	n := len(sys.Variables)
	ring := mpoly.Ring{Field: f, Variables: n + 1}
	for range tries {
		flat := extension.RandomFlat(f, sequence(n), dimension, e, rng)
		found, err := groebner.SolveOn(ctx, sys, flat, rng)
		if err != nil {
			return slice{}, err
		}
		if found.Points() != e*degree {
			continue
		}
		s := slice{modulus: ideals.Resize(flat.Modulus(), n+1), form: ideals.InVariable(ring, n, upoly.Random(f, e, rng))}
		for v, image := range flat.Coordinates()[:dimension] {
			s.rows = append(s.rows, ring.Sub(ring.Variable(v), ring.Normalize(ideals.Resize(image, n+1))))
		}
		for v := range n {
			s.form = ring.Add(s.form, ring.Mul(ring.Variable(v), ideals.InVariable(ring, n, upoly.Random(f, e, rng))))
		}
		if err := s.gather(ctx, found.Parts); !errors.Is(err, resolution.ErrNotSeparating) {
			return s, err
		}
	}
	return slice{}, modular.Unlucky("no random slice has the degree of the solution set")
}

// gather describes the points by the slice's form.
func (s *slice) gather(ctx context.Context, found []resolution.Part) error {
	parts := make([]resolution.Part, len(found))
	for i, part := range found {
		a, _ := resolution.NewAlgebra(part.Resolution)
		coordinates := append(slices.Clip(a.Coordinates()), a.Values([]mpoly.Poly{s.form})...)
		parts[i] = resolution.Part{Multiplicity: 1, Resolution: resolution.FromCoordinates(a.Ring, nil, coordinates)}
	}
	parts, err := resolution.Gather(ctx, parts, lastCoordinate(len(parts[0].W)))
	if err == nil {
		s.points = parts[0].Resolution
	}
	return err
}

// moving returns the equations of sys on the slice as it moves. After the coordinates
// of the points come e parameters for each row, which spell what is added to it.
func (s *slice) moving(sys *system.System) (_ *system.Reduced, parameters int, _ error) {
	n, e := len(sys.Variables), s.modulus.Degree()
	parameters = e * len(s.rows)
	ring := mpoly.Ring{Field: s.points.Field, Variables: n + 2 + parameters}
	widen := func(g mpoly.Poly) mpoly.Poly { return renamed(ring, g, sequence(n+1)) }
	equations := []mpoly.Poly{widen(s.modulus), ring.Sub(widen(s.form), ring.Variable(n+1))}
	for i, row := range s.rows {
		row, power := widen(row), ring.Constant(1)
		for j := range e {
			row, power = ring.Add(row, ring.Mul(power, ring.Variable(n+2+i*e+j))), ring.Mul(power, ring.Variable(n))
		}
		equations = append(equations, row)
	}
	program, err := sys.Embed(make([]string, ring.Variables), nil).WithPolynomials(equations).Equations.Reduce(ring.Field)
	return program, parameters, err
}

// Large reports whether a field of the given size has enough slices and lines for a
// solution set whose degrees, in positive dimension, add up to degree. The special
// ones then lie on a hypersurface of degree about 3 degree^2, and are a minority.
func Large(size float64, degree int) bool { return size > 8*float64(degree)*float64(degree) }

// repetitions returns how many independent trials, each wrong with at most the
// given chance, are all wrong with a chance below 2^-24.
func repetitions(risk float64) int { return int(math.Ceil(-24 / math.Log2(min(risk, 0.5)))) }

func sequence(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// renamed returns g in a ring where its variable v is places[v].
func renamed(ring mpoly.Ring, g mpoly.Poly, places []int) mpoly.Poly {
	var h mpoly.Poly
	m := make(mpoly.Monomial, ring.Variables)
	for t, c := range g.Coefficients {
		for v, e := range g.Monomial(t) {
			m[places[v]] = e
		}
		h.Append(c, m)
	}
	return ring.Normalize(h)
}
