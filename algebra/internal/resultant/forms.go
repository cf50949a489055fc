// Package resultant evaluates eliminants modulo a prime, at given values of the
// parameters: Macaulay's resultant, Canny's and Dixon's multiples of the eliminant,
// discriminants and Chow forms. Package interpolate makes polynomials of the values.
//
// The resultant of forms F_0..F_n in x_0..x_n is the integer polynomial in their
// coefficients that vanishes just when they have a common projective zero, and is 1
// for the powers x_i^d_i. Its degree in the coefficients of F_i is the product of
// the other degrees. A form keeps its degree where leading coefficients vanish.
package resultant

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/interpolate"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system/expr"
)

// Forms holds as many forms as they have variables. Their coefficients are
// polynomials over Q in some parameters. It is never changed once built.
type Forms struct {
	forms      []form
	parameters int
	// Homogenized tells that the last variable was added.
	Homogenized bool
	// discriminant is the degree of the form whose derivatives these are, or 0.
	discriminant int
}

type form struct {
	degree int
	// monomials starts, in form i, with x_i^degree, even if no term has it.
	monomials []mpoly.Monomial
	terms     []term
}

// A term is a number, times powers of parameters, times a monomial of its form.
type term struct {
	coefficient *big.Rat
	powers      []expr.Power
	monomial    int
}

// New returns the forms of polynomials in the given number of variables, of which
// those not eliminated are the parameters. There must be one polynomial more than
// eliminated variables, or as many, all of them homogeneous.
func New(polys []expr.Sum, variables int, eliminated []int) (*Forms, error) {
	n := len(eliminated)
	s := &Forms{parameters: variables - n, Homogenized: len(polys) != n}
	constants := 0
	for i, poly := range polys {
		g, homogeneous := split(poly, variables, eliminated, s.Homogenized)
		if len(polys) != n+1 && (len(polys) != n || n == 1 || !homogeneous) {
			break
		}
		if s.forms = append(s.forms, g.withPower(i)); g.degree == 0 {
			constants++
		}
	}
	switch {
	case len(s.forms) == 0 || len(s.forms) < len(polys):
		return nil, fmt.Errorf("a resultant in %d variable(s) takes %d equations other than 0 = 0, not %d", n, n+1, len(polys))
	case constants > 1:
		return nil, fmt.Errorf("%d of the equations have none of the variables to eliminate", constants)
	}
	return s, s.checkSize()
}

// Discriminant returns the forms whose Resultant is the discriminant of a
// polynomial: the derivatives of itself if it is a form in several variables, and
// else of its homogenization.
func Discriminant(poly expr.Sum, variables int, eliminated []int) (*Forms, error) {
	g, homogeneous := split(poly, variables, eliminated, false)
	s := &Forms{parameters: variables - len(eliminated), Homogenized: !homogeneous || len(eliminated) == 1, discriminant: g.degree}
	if g.degree == 0 {
		return nil, fmt.Errorf("the polynomial has none of the variables to eliminate")
	}
	g, _ = split(poly, variables, eliminated, s.Homogenized)
	for v := range g.monomials[0] {
		s.forms = append(s.forms, g.derivative(v).withPower(v))
	}
	return s, s.checkSize()
}

// split returns a polynomial with a monomial for each term, and whether it was a form.
func split(poly expr.Sum, variables int, eliminated []int, homogenize bool) (g form, homogeneous bool) {
	places, parameters := make([]int, variables), 0
	for v := range places {
		if places[v] = slices.Index(eliminated, v); places[v] < 0 {
			places[v], parameters = ^parameters, parameters+1
		}
	}
	for k, t := range poly {
		monomial, powers := make(mpoly.Monomial, len(eliminated)), []expr.Power(nil)
		for p := range t.Monomial.Powers {
			if place := places[p.Atom]; place >= 0 {
				monomial[place] = uint32(p.Exponent)
			} else {
				powers = append(powers, expr.Power{Atom: expr.Atom(^place), Exponent: p.Exponent})
			}
		}
		g.monomials, g.terms = append(g.monomials, monomial), append(g.terms, term{t.Coefficient, powers, k})
		g.degree = max(g.degree, monomial.Degree())
	}
	homogeneous = true
	for k, monomial := range g.monomials {
		missing := g.degree - monomial.Degree()
		if homogeneous = homogeneous && missing == 0; homogenize {
			g.monomials[k] = append(monomial, uint32(missing))
		}
	}
	return g, homogeneous
}

func (g form) derivative(v int) form {
	d := form{degree: g.degree - 1, monomials: make([]mpoly.Monomial, len(g.monomials))}
	for k, monomial := range g.monomials {
		d.monomials[k] = slices.Clone(monomial)
		d.monomials[k][v]--
	}
	for _, t := range g.terms {
		if e := g.monomials[t.monomial][v]; e > 0 {
			d.terms = append(d.terms, term{expr.Mul(t.coefficient, big.NewRat(int64(e), 1)), t.powers, t.monomial})
		}
	}
	return d
}

// withPower lists the monomials in use once each, after the power of variable v.
func (g form) withPower(v int) form {
	power := make(mpoly.Monomial, len(g.monomials[0]))
	power[v] = uint32(g.degree)
	h, index := form{degree: g.degree, monomials: []mpoly.Monomial{power}}, map[string]int{power.Key(): 0}
	for _, t := range g.terms {
		monomial := g.monomials[t.monomial]
		k, seen := index[monomial.Key()]
		if !seen {
			k, index[monomial.Key()], h.monomials = len(h.monomials), len(h.monomials), append(h.monomials, monomial)
		}
		h.terms = append(h.terms, term{t.coefficient, t.powers, k})
	}
	return h
}

// Degrees returns those of the forms.
func (s *Forms) Degrees() []int {
	degrees := make([]int, len(s.forms))
	for i, g := range s.forms {
		degrees[i] = g.degree
	}
	return degrees
}

// weight returns the degree of the resultant in the coefficients of form i.
func weight(degrees []int, i int) float64 {
	product := 1.0
	for j, d := range degrees {
		if j != i {
			product *= float64(d)
		}
	}
	return product
}

// Bounds returns bounds on the degrees of the resultant in the parameters.
func (s *Forms) Bounds() interpolate.Bounds {
	degrees := s.Degrees()
	return s.bounds(func(i int) float64 { return weight(degrees, i) })
}

// bounds is for a polynomial that has degree weight(i) in the coefficients of form i.
func (s *Forms) bounds(weight func(i int) float64) interpolate.Bounds {
	sums := make([]int, s.parameters+1) // the last is for the total degree
	for i, g := range s.forms {
		own := make([]int, len(sums))
		for _, t := range g.terms {
			total := 0
			for _, p := range t.powers {
				own[p.Atom], total = max(own[p.Atom], p.Exponent), total+p.Exponent
			}
			own[s.parameters] = max(own[s.parameters], total)
		}
		for v, degree := range own {
			sums[v] = int(min(float64(sums[v])+weight(i)*float64(degree), math.MaxInt32))
		}
	}
	return interpolate.Bounds{Degrees: sums[:s.parameters], Total: sums[s.parameters]}
}

// evaluationWork is the cost of the coefficients at one point.
func (s *Forms) evaluationWork() (work float64) {
	for _, g := range s.forms {
		work += 20 * float64(len(g.terms))
	}
	return work
}

// reduced is Forms modulo a prime.
type reduced struct {
	*Forms
	f *field.Field
	// residues has the coefficient of each term of each form.
	residues [][]uint32
}

func (s *Forms) reduce(f *field.Field) (*reduced, error) {
	r := &reduced{s, f, make([][]uint32, len(s.forms))}
	for i, g := range s.forms {
		for _, t := range g.terms {
			c, ok := f.FromRat(t.coefficient)
			if !ok {
				return nil, fmt.Errorf("%d divides a denominator: %w", f.P, modular.ErrUnlucky)
			}
			r.residues[i] = append(r.residues[i], c)
		}
	}
	return r, nil
}

// at returns a matrix for each form, with a row for each monomial and a column for each point.
func (r *reduced) at(points matrix.Dense) []matrix.Dense {
	f, coordinates, one := r.f, points.Transpose(), slices.Repeat([]uint32{1}, points.Rows)
	known := map[expr.Power][]uint32{}
	var power func(expr.Power) []uint32
	power = func(p expr.Power) []uint32 {
		if p.Exponent == 1 {
			return coordinates.Row(int(p.Atom))
		}
		if known[p] == nil {
			low, high, product := p, p, make([]uint32, points.Rows)
			low.Exponent, high.Exponent = p.Exponent/2, (p.Exponent+1)/2
			f.Vec.Mul(product, power(low), power(high))
			known[p] = product
		}
		return known[p]
	}
	values, scratch := make([]matrix.Dense, len(r.forms)), make([]uint32, points.Rows)
	for i, g := range r.forms {
		values[i] = matrix.New(len(g.monomials), points.Rows)
		for k, t := range g.terms {
			product := one
			for _, p := range t.powers {
				f.Vec.Mul(scratch, product, power(p))
				product = scratch
			}
			f.Vec.AddScaled(values[i].Row(t.monomial), product, r.residues[i][k])
		}
	}
	return values
}

// poly returns the form with the given coefficients, which may be zero.
func (g form) poly(coefficients []uint32) mpoly.Poly {
	return mpoly.Poly{Coefficients: coefficients, Exponents: slices.Concat(g.monomials...)}
}

// affine sets the last variable of a form in n+1 variables to 1.
func affine(ring mpoly.Ring, a mpoly.Poly) (b mpoly.Poly) {
	for i, c := range a.Coefficients {
		b.Append(c, a.Monomial(i)[:ring.Variables])
	}
	return ring.Normalize(b)
}

// atRandom is at for one random point.
func (r *reduced) atRandom(rng *rand.Rand) []matrix.Dense {
	return r.at(matrix.Random(r.f, 1, r.parameters, rng))
}
