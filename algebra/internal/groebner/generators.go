package groebner

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// F4 reduces x^e by way of nearly every monomial below it, where squaring takes
// log e products. That can pay from highDegree on, if the ideal that reduces it is
// of degreeGap times less.
const highDegree, degreeGap = 64, 8

// Costs in the unit of package budget: estimates, which decide only whose turn it is.
const (
	// monomialWork is what F4 spends on a monomial that it passes: 300 ns.
	monomialWork = 1 << 12
	// stepWork is that of a step of a program with its normal form, however small.
	stepWork = 1 << 19
	// pairWork is that of a pair of terms in a product, with its share of the
	// merging and of the normal form.
	pairWork = 1 << 12
)

// Generators returns the equations and inequations of a system as polynomials
// of the ring, which is in Grevlex order and may have further variables. The
// equations may be others that generate the same ideal, and the inequations
// differ by members of it. They do not depend on rng.
func Generators(ctx context.Context, sys *system.System, ring mpoly.Ring, rng *rand.Rand) (equations, inequations []mpoly.Poly, err error) {
	program, degrees := sys.Equations, slices.Concat(sys.Degrees, sys.InequationDegrees)
	low, high := byGap(sys, degrees)
	if len(high) == 0 {
		if equations, err = program.Expand(ctx, ring); err == nil {
			inequations, err = sys.Inequations.Expand(ctx, ring)
		}
		return mergeUnivariate(ring, equations), inequations, err
	}
	if equations, err = program.Select(low...).Expand(ctx, ring); err != nil {
		return nil, nil, err
	}
	reduced, err := program.Join(sys.Inequations).Reduce(ring.Field)
	if err != nil {
		return nil, nil, err
	}
	r, err := newRemainders(ctx, ring, equations, rng)
	equations, inequations = nil, make([]mpoly.Poly, len(sys.InequationDegrees))
	for ; err == nil && len(high) > 0; high = high[1:] {
		var g mpoly.Poly
		switch g, err = r.evaluate(reduced.Select(high[0])); {
		case err != nil:
		case high[0] >= len(sys.Degrees):
			inequations[high[0]-len(sys.Degrees)] = g
		case r.algebra != nil: // which then shrinks, and with it the next remainders
			r, err = newRemainders(ctx, ring, append(r.ideal.Polys(), g), rng)
		default:
			equations = append(equations, g)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	return mergeUnivariate(ring, append(r.ideal.Polys(), equations...)), inequations, nil
}

// byGap parts the equations and then the inequations of a system, whose degrees are
// given, into those to expand and those to evaluate, by increasing degree. There
// are none of the latter unless their program is short for their degree.
func byGap(sys *system.System, degrees []int) (low, high []int) {
	limit := lowDegrees(sys)
	if limit == 0 {
		return nil, nil
	}
	for i, d := range degrees {
		if i < len(sys.Degrees) && d <= limit {
			low = append(low, i)
		} else {
			high = append(high, i)
		}
	}
	terms := 0
	for _, step := range sys.Equations.Join(sys.Inequations).Select(high...).Steps {
		terms += len(step)
	}
	if stepWork*float64(terms) > monomialWork*powerLength(len(sys.Variables)+1, uint32(slices.Max(degrees))) {
		return nil, nil
	}
	slices.SortStableFunc(high, func(i, j int) int { return cmp.Compare(degrees[i], degrees[j]) })
	return low, high
}

// lowDegrees returns the degree of the equations below the first wide gap, or
// zero. Linear equations alone do not count, as they are substituted anyway.
func lowDegrees(sys *system.System) int {
	degrees := slices.Sorted(slices.Values(sys.Degrees))
	top := slices.Max(append(slices.Clone(sys.InequationDegrees), 0))
	for i, d := range degrees {
		next := top
		if i+1 < len(degrees) {
			next = degrees[i+1]
		}
		if d > 1 && next >= max(highDegree, degreeGap*d) {
			return d
		}
	}
	return 0
}

// mergeUnivariate replaces the equations in one and the same variable by their
// gcd, if one has a high degree.
func mergeUnivariate(ring mpoly.Ring, equations []mpoly.Poly) []mpoly.Poly {
	for i := 0; i < len(equations); i++ {
		if equations[i].Len() == 0 || equations[i].Monomial(0).Degree() < highDegree {
			continue
		}
		v := slices.IndexFunc(equations[i].Monomial(0), func(e uint32) bool { return e > 0 })
		gcd, ok := ideals.Univariate(equations[i], v)
		for j := len(equations) - 1; ok && j >= 0; j-- {
			if j == i {
				continue
			}
			if other, same := ideals.Univariate(equations[j], v); same {
				gcd, equations = upoly.GCD(ring.Field, gcd, other), slices.Delete(equations, j, j+1)
				if j < i {
					i--
				}
				equations[i] = ideals.InVariable(ring, v, gcd)
			}
		}
	}
	return equations
}

// remainders is the quotient by an ideal as a system.Ring. A Ring cannot fail,
// so it keeps its first error, and from then on does nothing.
type remainders struct {
	ctx   context.Context
	ideal *f4.Ideal
	// algebra is nil if the quotient is infinite or too large.
	algebra *quotient.Algebra
	err     error
}

func newRemainders(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly, rng *rand.Rand) (*remainders, error) {
	ideal, err := f4.Basis(ctx, ring, polys, rng)
	if err != nil {
		return nil, err
	}
	algebra, err := quotient.New(ctx, ideal)
	if errors.Is(err, quotient.ErrInfinite) || errors.Is(err, quotient.ErrTooLarge) {
		err = nil
	}
	return &remainders{ctx: ctx, ideal: ideal, algebra: algebra}, err
}

// evaluate returns the normal form of the one output of a program.
func (r *remainders) evaluate(program *system.Reduced) (mpoly.Poly, error) {
	point := make([]mpoly.Poly, r.ideal.Ring.Variables)
	for v := range point {
		point[v] = r.ideal.Ring.Variable(v)
	}
	outputs, err := system.Evaluate(r.ctx, program, r, point)
	if err = cmp.Or(err, r.err); err != nil {
		return mpoly.Poly{}, err
	}
	return outputs[0], nil
}

// Sum returns the normal form of s.
func (r *remainders) Sum(s system.Sum[mpoly.Poly]) mpoly.Poly {
	ring := r.ideal.Ring
	sum := ring.Constant(s.Constant)
	for _, m := range s.Linear {
		sum = ring.AddScaled(sum, m.Value, m.Coefficient)
	}
	for _, m := range s.Products {
		var product mpoly.Poly
		if r.err == nil {
			product, r.err = r.product(m.Left, m.Right)
		}
		sum = ring.AddScaled(sum, product, m.Coefficient)
	}
	var forms f4.Table
	if r.err = cmp.Or(r.err, budget.Spend(r.ctx, stepWork)); r.err == nil {
		forms, r.err = r.ideal.NormalForms(r.ctx, []mpoly.Poly{sum})
	}
	if r.err != nil {
		return mpoly.Poly{}
	}
	return forms.Poly(0)
}

// product returns a polynomial that is congruent to g*h, by the cheaper way.
func (r *remainders) product(g, h mpoly.Poly) (mpoly.Poly, error) {
	ring, pairs := r.ideal.Ring, float64(g.Len())*float64(h.Len())
	if r.algebra != nil && pairWork*pairs > math.Pow(float64(r.algebra.Dimension()), 3) && pairs > 1 {
		return r.algebra.Multiply(r.ctx, g, h)
	}
	if err := system.CheckProducts(pairs); err != nil {
		return mpoly.Poly{}, err
	}
	if err := budget.Spend(r.ctx, pairWork*pairs); err != nil {
		return mpoly.Poly{}, err
	}
	return ring.Mul(g, h), nil
}
