package decompose

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/kronecker"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/system"
)

// A Stratum is the part of a solution set that has one positive dimension, and lies
// in no larger part. Its methods name sets of its points by monic factors of their Q.
// An error that wraps modular.ErrUnlucky asks for another prime, or other choices.
type Stratum struct {
	ring mpoly.Ring
	rng  *rand.Rand
	// system has those components. smooth may have lost the smaller ones, as it
	// has gained equations, the reducers, that make the stratum's points simple.
	system, smooth *system.System
	reducers       []mpoly.Poly
	slice          slice
	// extension is the degree of the slice's field.
	dimension, degree, extension int
}

// NewStratum takes all the points of a stratum on a slice over a Large prime field.
// A row c_1 .. c_n c_0 means c.x + c_0 = 0.
func NewStratum(sys *system.System, rows [][]uint32, points resolution.Resolution, rng *rand.Rand) *Stratum {
	return newStratum(sys, primeSlice(rows, points), rng)
}

func newStratum(sys *system.System, s slice, rng *rand.Rand) *Stratum {
	e := s.modulus.Degree()
	return &Stratum{
		ring: mpoly.Ring{Field: s.points.Field, Variables: len(sys.Variables)}, rng: rng, system: sys, smooth: sys,
		slice: s, dimension: len(s.rows), degree: s.points.Degree() / e, extension: e,
	}
}

// Split returns a stratum of known dimension and degree over any prime field, and
// the factor for each of its components. The field is extended until it is Large for
// the degree total.
//
// The degree e of the extension is a prime, so a component stays whole over it or
// falls into e conjugates. If e pieces have one degree, the next prime is taken.
func Split(ctx context.Context, sys *system.System, f *field.Field, dimension, degree, total int, rng *rand.Rand) (*Stratum, []upoly.Poly, error) {
	for e := 2; ; e++ {
		if !field.IsPrime(uint32(e)) || !Large(math.Pow(float64(f.P), float64(e)), total) {
			continue
		}
		drawn, err := randomSlice(ctx, sys, f, dimension, degree, e, rng)
		if err != nil {
			return nil, nil, err
		}
		s := newStratum(sys, drawn, rng)
		var orbits []upoly.Poly
		for _, orbit := range upoly.Irreducibles(f, drawn.points.Q) {
			orbits = append(orbits, orbit.Poly)
		}
		classes, err := s.Merge(ctx, orbits)
		if err != nil {
			return nil, nil, err
		}
		factors, counts, whole := products(f, orbits, classes), map[int]int{}, true
		for _, factor := range factors {
			counts[len(factor)]++
			whole = whole && counts[len(factor)] < e
		}
		if whole {
			return s, factors, nil
		}
	}
}

// Degree returns that of the component of a factor.
func (s *Stratum) Degree(factor upoly.Poly) int { return factor.Degree() / s.extension }

// size is that of the field of the slice.
func (s *Stratum) size() float64 { return math.Pow(float64(s.ring.Field.P), float64(s.extension)) }

func (s *Stratum) algebra(factor upoly.Poly) *resolution.Algebra {
	a, _ := resolution.NewAlgebra(s.slice.points.Restrict(factor))
	return a
}

// A path follows some of the points as the slice moves.
type path []*kronecker.Tracker

// paths returns those of the factors. If a point is multiple, it first adds equations
// that vanish on the stratum, degree by degree. That of the stratum is enough, as the
// cones over it cut it out where it is smooth.
func (s *Stratum) paths(ctx context.Context, factors ...upoly.Poly) ([]path, error) {
	paths, err := s.simplePaths(ctx, factors)
	if !errors.Is(err, kronecker.ErrSingular) {
		return paths, err
	}
	stage.Report(ctx, "reducing dimension %d", s.dimension)
	var drawn []sample
	ideal, err := f4.Basis(ctx, s.ring, s.reducers, s.rng)
	for e := 0; e <= s.degree && err == nil; e++ {
		var found []mpoly.Poly
		if e > 0 {
			found, err = vanishing(ctx, ideal, e, s.sections(&drawn, e))
		} else if s.sparse(s.degree) {
			found, err = s.stratumEquation(ctx)
		}
		if len(found) == 0 {
			continue
		}
		s.reducers, s.smooth = append(s.reducers, found...), s.smooth.WithPolynomials(found)
		if paths, err = s.simplePaths(ctx, factors); !errors.Is(err, kronecker.ErrSingular) {
			return paths, err
		}
		ideal, err = f4.Basis(ctx, s.ring, s.reducers, s.rng)
	}
	if err == nil {
		err = modular.Unlucky("a point of the slice is singular")
	}
	return nil, err
}

func (s *Stratum) simplePaths(ctx context.Context, factors []upoly.Poly) ([]path, error) {
	equations, parameters, err := s.slice.moving(s.smooth)
	paths := make([]path, len(factors))
	for i := 0; i < len(paths) && err == nil; i++ {
		paths[i], err = kronecker.NewTrackers(ctx, equations, parameters, s.algebra(factors[i]))
	}
	return paths, err
}

// direction returns a random one for the slice to move in. On a curve all are alike.
func (s *Stratum) direction() []uint32 {
	if s.dimension == 1 {
		return append([]uint32{1}, make([]uint32, s.extension-1)...)
	}
	return s.ring.Field.RandomVector(s.rng, s.dimension*s.extension)
}

// directions returns how many must agree, if at most a hypersurface of the given degree misleads.
func (s *Stratum) directions(degree int) int {
	if s.dimension == 1 {
		return 1
	}
	return repetitions(float64(degree) / s.size())
}

func (p path) follow(ctx context.Context, direction []uint32, precision int) (germs []kronecker.Germ, err error) {
	germs = make([]kronecker.Germ, len(p))
	for i := 0; i < len(p) && err == nil; i++ {
		germs[i], err = p[i].Follow(ctx, direction, precision)
	}
	return germs, err
}

// Inside reports whether all the polynomials vanish on the component of a factor.
// A "no" is certain.
func (s *Stratum) Inside(ctx context.Context, factor upoly.Poly, polys []mpoly.Poly) (bool, error) {
	misses := func(at sample) bool {
		return slices.ContainsFunc(polys, func(g mpoly.Poly) bool { return len(at.value(g)) > 0 })
	}
	if misses(sampleOf(s.algebra(factor))) {
		return false, nil
	}
	paths, err := s.paths(ctx, factor)
	if err != nil {
		return false, err
	}
	degree := 1
	for _, g := range polys {
		degree = max(degree, g.Degree())
	}
	source := s.curves(paths[0], degree)
	for range source.checks {
		if samples, err := source.draw(ctx); err != nil || slices.ContainsFunc(samples, misses) {
			return false, err
		}
	}
	return true, nil
}
