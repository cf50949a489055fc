package decompose

import (
	"context"
	"fmt"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/system"
)

// A sample is a point of a variety with coordinates in an algebra. It puts length
// linear conditions on the polynomials that vanish there.
type sample struct {
	ring        system.Algebra
	length      int
	coordinates []upoly.Spectrum
	known       map[string]upoly.Poly // the values of monomials
}

func newSample(ring system.Algebra, length int, coordinates []upoly.Poly) sample {
	s := sample{ring: ring, length: length, known: map[string]upoly.Poly{}}
	for _, x := range coordinates {
		s.coordinates = append(s.coordinates, ring.Transform(x))
	}
	return s
}

func sampleOf(a *resolution.Algebra) sample { return newSample(a.Ring, a.Degree(), a.Coordinates()) }

// monomial gets each value from that of a divisor, by one product.
func (s sample) monomial(m mpoly.Monomial) upoly.Poly {
	v, key := slices.IndexFunc(m, func(e uint32) bool { return e > 0 }), m.Key()
	if v < 0 {
		return upoly.Poly{1}
	}
	value, ok := s.known[key]
	if !ok {
		divisor := slices.Clone(m)
		divisor[v]--
		value = s.ring.Dot([]upoly.Spectrum{s.ring.Transform(s.monomial(divisor))}, s.coordinates[v:v+1])
		s.known[key] = value
	}
	return value
}

func (s sample) value(g mpoly.Poly) upoly.Poly {
	var sum upoly.Poly
	for t, c := range g.Coefficients {
		sum = upoly.Accumulate(s.ring.Field(), sum, s.monomial(g.Monomial(t)), c)
	}
	return upoly.Trim(sum)
}

// A source draws samples of a variety. A polynomial of the degree that it is made
// for, unless it vanishes on the variety, vanishes on checks draws with a chance
// below 2^-24.
type source struct {
	draw   func(context.Context) ([]sample, error)
	checks int
}

// curves is the source of a component's curves, for degree e. By Bezout's theorem,
// a polynomial that vanishes to order e+1 at all its points on the slice vanishes on
// it. So any other has a term of order at most e, a nonzero form in the direction.
func (s *Stratum) curves(p path, e int) source {
	return source{checks: s.directions(e), draw: func(ctx context.Context) (samples []sample, err error) {
		germs, err := p.follow(ctx, s.direction(), e+1)
		if err != nil {
			return nil, err
		}
		for _, g := range germs {
			samples = append(samples, newSample(g.Ring, g.Degree*g.Precision, g.Unknowns[:s.ring.Variables]))
		}
		return samples, nil
	}}
}

// sections is the source of the whole stratum's points on random slices, for degree
// e. Those drawn before, for a lower degree, come first. A polynomial that is not
// zero on a component meets it in degree at most e D, and so does the set of the
// slices that pass there; over half of all slices are taken.
func (s *Stratum) sections(drawn *[]sample, e int) source {
	next := 0
	return source{checks: repetitions(2 * float64(e*s.degree) / s.size()), draw: func(ctx context.Context) ([]sample, error) {
		if next++; next > len(*drawn) {
			random, err := randomSlice(ctx, s.system, s.ring.Field, s.dimension, s.degree, s.extension, s.rng)
			if err != nil {
				return nil, err
			}
			a, _ := resolution.NewAlgebra(random.points)
			*drawn = append(*drawn, sampleOf(a))
		}
		return (*drawn)[next-1 : next], nil
	}}
}

// maxMonomials bounds the unknowns of an interpolation, whose cost is their cube.
const maxMonomials = 1 << 13

// vanishing returns the polynomials of degree up to e that vanish on a variety,
// modulo an ideal of some that do.
func vanishing(ctx context.Context, ideal *f4.Ideal, e int, from source) ([]mpoly.Poly, error) {
	monomials := standardMonomials(ideal.Ring.Variables, ideal.Leads, e, maxMonomials)
	if len(monomials) > maxMonomials {
		return nil, fmt.Errorf("the equations of a component are too large to find: those of degree %d may have over %d terms", e, maxMonomials)
	}
	if err := memory.Reserve(ctx, 8*float64(len(monomials)*len(monomials))); err != nil {
		return nil, err
	}
	conditions := matrix.NewSpan(ideal.Ring.Field, len(monomials))
	for idle := 0; idle < from.checks && conditions.Rank() < len(monomials); idle++ {
		samples, err := from.draw(ctx)
		if err != nil {
			return nil, err
		}
		before := conditions.Rank()
		for _, at := range samples {
			values := matrix.New(len(monomials), at.length)
			for i, m := range monomials {
				copy(values.Row(i), at.monomial(m))
			}
			if _, err := conditions.Add(ctx, values.Transpose()); err != nil {
				return nil, err
			}
		}
		if conditions.Rank() > before {
			idle = -1
		}
	}
	kernel, _ := conditions.Orthogonal()
	found := make([]mpoly.Poly, kernel.Rows)
	for i := range found {
		for j, c := range kernel.Row(i) {
			if c != 0 {
				found[i].Append(c, monomials[j])
			}
		}
		found[i] = ideal.Ring.Normalize(found[i])
	}
	return found, nil
}

// standardMonomials lists those of degree up to e that no leading monomial divides,
// by increasing degree. It stops once it has more than limit.
func standardMonomials(n int, leads []mpoly.Monomial, e, limit int) []mpoly.Monomial {
	monomials := []mpoly.Monomial{make(mpoly.Monomial, n)}
	for i := 0; i < len(monomials) && len(monomials) <= limit && monomials[i].Degree() < e; i++ {
		// A monomial comes from its divisor by its first variable, and so only once.
		for v := 0; v < n && (v == 0 || monomials[i][v-1] == 0); v++ {
			m := slices.Clone(monomials[i])
			if m[v]++; isStandard(m, leads) {
				monomials = append(monomials, m)
			}
		}
	}
	return monomials
}

func isStandard(m mpoly.Monomial, leads []mpoly.Monomial) bool {
	return !slices.ContainsFunc(leads, func(lead mpoly.Monomial) bool { return lead.Divides(m) })
}
