package quotient

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

// factorWork times the square of the degree is about the cost of factoring a
// polynomial, in the unit of package budget.
const factorWork = 1 << 10

// Split is the sparse way to the points of a proper ideal of dimension zero. It
// returns them in disjoint parts, in no order and with no common form. It holds
// in any characteristic, and rng affects only the time and the choice of parts.
//
// If the minimal polynomial of an element is a product of coprime u and v, the
// algebra is the product of its quotients by u and by v, whose bases F4 finds.
// The splitting ends at an algebra that one element generates, or that is local.
// So a multiple point costs what its minimal polynomials do, whatever its
// multiplicity, and a grid what its rows and columns do.
func Split(ctx context.Context, ideal *f4.Ideal, coordinates []mpoly.Poly, rng *rand.Rand) ([]resolution.Part, error) {
	whole, err := newFactor(ctx, ideal)
	if err != nil {
		return nil, err
	}
	if whole.size > maxStaircase {
		radical, err := Radical(ctx, ideal, rng)
		if err != nil {
			return nil, err
		}
		if points, err := Size(ctx, radical); err != nil || points > maxStaircase {
			return nil, cmp.Or(err, ErrTooMany)
		}
	}
	return splitter{coordinates, rng}.split(ctx, whole)
}

// Size returns the dimension of the quotient by an ideal, or ErrInfinite or ErrTooLarge.
func Size(ctx context.Context, ideal *f4.Ideal) (int, error) {
	switch dimension, degree, err := ideal.Dimension(ctx); {
	case err != nil:
		return 0, err
	case dimension > 0:
		return 0, ErrInfinite
	case !degree.IsInt64() || degree.Int64() > math.MaxInt:
		return 0, ErrTooMany
	default:
		return int(degree.Int64()), nil
	}
}

// Radical returns the radical of an ideal of dimension zero. By Seidenberg's
// lemma, the squarefree parts of the variables' minimal polynomials complete it.
func Radical(ctx context.Context, ideal *f4.Ideal, rng *rand.Rand) (*f4.Ideal, error) {
	for _, v := range cheapestFirst(ideals.Eliminants(ideal)) {
		a, err := newFactor(ctx, ideal)
		if err != nil || a.size == 0 {
			return ideal, err
		}
		p, err := a.variable(ctx, v)
		if err != nil {
			return nil, err
		}
		if part := upoly.SquarefreePart(ideal.Ring.Field, p.minimal()); len(part) < len(p.minimal()) {
			if ideal, err = ideals.Sum(ctx, ideal, []mpoly.Poly{p.at(part)}, rng); err != nil {
				return nil, err
			}
		}
	}
	return ideal, nil
}

// cheapestFirst lists the variables that have an eliminant by its degree, and
// then the others from the last, whose products a grevlex basis shows best.
func cheapestFirst(eliminants []upoly.Poly) []int {
	variables := interval(len(eliminants))
	slices.Reverse(variables)
	degree := func(v int) int { return cmp.Or(len(eliminants[v]), math.MaxInt) }
	slices.SortStableFunc(variables, func(v, w int) int { return cmp.Compare(degree(v), degree(w)) })
	return variables
}

// A factor is a finite quotient, whose staircase is listed only if it is needed.
type factor struct {
	ideal      *f4.Ideal
	size       int
	eliminants []upoly.Poly
	listed     *Algebra
}

func newFactor(ctx context.Context, ideal *f4.Ideal) (*factor, error) {
	size, err := Size(ctx, ideal)
	return &factor{ideal: ideal, size: size, eliminants: ideals.Eliminants(ideal)}, err
}

func (a *factor) algebra(ctx context.Context) (_ *Algebra, err error) {
	if a.size > maxStaircase {
		return nil, ErrTooMany
	}
	if a.listed == nil {
		if err = budget.Spend(ctx, termWork*float64(a.size)); err == nil {
			a.listed, err = New(ctx, a.ideal)
		}
	}
	return a.listed, err
}

func (a *factor) variable(ctx context.Context, v int) (powers, error) {
	if a.eliminants[v] != nil {
		return standardPowers{a.ideal, v, a.eliminants[v]}, nil
	}
	return a.element(ctx, a.ideal.Ring.Variable(v))
}

func (a *factor) element(ctx context.Context, element mpoly.Poly) (powers, error) {
	algebra, err := a.algebra(ctx)
	if err != nil {
		return nil, err
	}
	return algebra.powersOf(ctx, element)
}

func (a *factor) modulo(ctx context.Context, polys []mpoly.Poly, rng *rand.Rand) (*factor, error) {
	ideal, err := ideals.Sum(ctx, a.ideal, polys, rng)
	if err != nil {
		return nil, err
	}
	return newFactor(ctx, ideal)
}

type splitter struct {
	coordinates []mpoly.Poly
	rng         *rand.Rand
}

func (s splitter) split(ctx context.Context, a *factor) ([]resolution.Part, error) {
	var nilpotents []mpoly.Poly
	degree := 1 // divides that of each residue field
	for _, v := range cheapestFirst(a.eliminants) {
		p, err := a.variable(ctx, v)
		if err != nil {
			return nil, err
		}
		parts, prime, err := s.splitBy(ctx, a, a.ideal.Ring.Variable(v), p)
		if prime == nil {
			return parts, err
		}
		if degree = lcm(degree, prime.Degree()); len(prime) < len(p.minimal()) {
			nilpotents = append(nilpotents, p.at(prime))
		}
	}
	reduced, err := a.modulo(ctx, nilpotents, s.rng) // see Radical
	if err != nil {
		return nil, err
	}
	// If the reduced algebra is a field, most of its elements generate it; if not,
	// at least half of them split it. Those of low degree are cheapest, and nearly
	// always as good.
	for terms := a.ideal.Ring.Variables + 1; degree < reduced.size || reduced.size == a.size; terms = min(terms+terms/2, reduced.size) {
		listed, err := reduced.algebra(ctx)
		if err != nil {
			return nil, err
		}
		element := listed.polynomial(a.ideal.Ring.Field.RandomVector(s.rng, min(terms, reduced.size)))
		p, err := a.element(ctx, element)
		if err != nil {
			return nil, err
		}
		parts, prime, err := s.splitBy(ctx, a, element, p)
		if prime == nil {
			return parts, err
		}
		degree = lcm(degree, prime.Degree())
	}
	// The points are conjugate, and so have one multiplicity.
	parts, err := s.split(ctx, reduced)
	if err == nil {
		parts[0].Multiplicity = a.size / reduced.size
	}
	return parts, err
}

// splitBy returns the points of a if the element generates or splits it. Else
// its minimal polynomial is a power of a prime, and splitBy returns only that.
func (s splitter) splitBy(ctx context.Context, a *factor, element mpoly.Poly, p powers) (parts []resolution.Part, prime upoly.Poly, err error) {
	f, minimal := a.ideal.Ring.Field, p.minimal()
	if minimal.Degree() == a.size {
		parts, err = s.resolve(ctx, a, element, p)
		return parts, nil, err
	}
	factors := upoly.Squarefree(f, minimal)
	if d := float64(factors[0].Poly.Degree()); len(factors) == 1 && d > 1 {
		if err := budget.Spend(ctx, factorWork*d*d); err != nil {
			return nil, nil, err
		}
		factors = upoly.Irreducibles(f, minimal)
	}
	if len(factors) == 1 {
		return nil, factors[0].Poly, nil
	}
	half := upoly.Poly{1}
	for _, factor := range factors[:len(factors)/2] {
		half = upoly.Mul(f, half, upoly.Pow(f, factor.Poly, factor.Multiplicity))
	}
	for _, relation := range []mpoly.Poly{p.at(half), p.at(upoly.Div(f, minimal, half))} {
		b, err := a.modulo(ctx, []mpoly.Poly{relation}, s.rng)
		if err != nil {
			return nil, nil, err
		}
		more, err := s.split(ctx, b)
		if err != nil {
			return nil, nil, err
		}
		parts = append(parts, more...)
	}
	return parts, nil, nil
}

// resolve returns the points of an algebra that the element generates.
func (s splitter) resolve(ctx context.Context, a *factor, element mpoly.Poly, p powers) (parts []resolution.Part, err error) {
	budget.Charge(ctx, formsWork)
	values, err := p.express(ctx, s.coordinates)
	if err != nil {
		return nil, err
	}
	var form []uint32
	if i := slices.IndexFunc(s.coordinates, element.Equal); i >= 0 {
		form = unitRow(len(values), i).Data
	}
	f := a.ideal.Ring.Field
	for _, factor := range upoly.Squarefree(f, p.minimal()) {
		points := resolution.FromCoordinates(upoly.NewQuotient(f, factor.Poly), form, values)
		parts = append(parts, resolution.Part{Multiplicity: factor.Multiplicity, Resolution: points})
	}
	return parts, nil
}

func lcm(a, b int) int {
	multiple := a
	for multiple%b != 0 {
		multiple += a
	}
	return multiple
}
