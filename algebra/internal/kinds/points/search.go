package points

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

const (
	mostPoints     = 4_000_000
	mostPointsText = "4,000,000"
	// Up to tinyPrime the equations x^p = x are cheap, and spare all the work on
	// the solutions outside the field.
	tinyPrime = 7
)

// A searcher gives values to the variables, from the last to the first. A
// Groebner basis ends each branch that has no solution over the closure.
type searcher struct {
	field                  *field.Field
	rng                    *rand.Rand
	equations, inequations *system.Reduced
	wanted                 func(last uint32) bool
	point                  []uint32
	found                  [][]uint32
}

// search returns the solutions in the prime field whose last coordinate is wanted.
func search(ctx context.Context, s *system.System, seed uint64, wanted func(last uint32) bool) (_ [][]uint32, err error) {
	e := searcher{field: field.New(s.Characteristic), rng: rand.New(rand.NewPCG(seed, 0)), wanted: wanted, point: make([]uint32, len(s.Variables))}
	if e.equations, err = s.Equations.Reduce(e.field); err != nil {
		return nil, err
	}
	if e.inequations, err = s.Inequations.Reduce(e.field); err != nil {
		return nil, err
	}
	ideal, err := e.ideal(ctx, s)
	if err == nil {
		err = e.branch(ctx, ideal.Ring, ideal.Polys())
	}
	return e.found, err
}

func (e *searcher) ideal(ctx context.Context, s *system.System) (*f4.Ideal, error) {
	if e.field.P > tinyPrime {
		return groebner.Ideal(ctx, s, e.field, e.rng)
	}
	ring := mpoly.Ring{Field: e.field, Variables: len(s.Variables)}
	polys, err := s.Equations.Expand(ctx, ring)
	if err != nil {
		return nil, err
	}
	for v := range ring.Variables {
		m := make(mpoly.Monomial, ring.Variables)
		m[v] = e.field.P - 1
		polys = append(polys, ring.Sub(ring.MulTerm(ring.Variable(v), 1, m), ring.Variable(v)))
	}
	ideal, err := f4.Basis(ctx, ring, polys, e.rng)
	if err != nil {
		return nil, err
	}
	_, count, err := ideal.Dimension(ctx)
	if err == nil && count.Cmp(big.NewInt(mostPoints)) > 0 {
		err = fmt.Errorf("the equations have %v solutions in GF(%d), and the limit is %s; add equations", count, e.field.P, mostPointsText)
	}
	return ideal, err
}

// branch tries each value that the last variable of the ring may have.
func (e *searcher) branch(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly) error {
	if ring.Variables == 0 {
		return e.check(ctx)
	}
	values, known := e.roots(ring, polys)
	if !known && len(polys) > 0 {
		var err error
		if polys, err = e.simplified(ctx, ring, polys); err != nil {
			return err
		}
		values, known = e.roots(ring, polys)
	}
	count, smaller := uint32(len(values)), mpoly.Ring{Field: e.field, Variables: ring.Variables - 1}
	if !known {
		count = e.field.P
	}
	for value := range count {
		if known {
			value = values[value]
		}
		if ring.Variables == len(e.point) && !e.wanted(value) {
			continue
		}
		e.point[smaller.Variables] = value
		if err := e.branch(ctx, smaller, specialized(smaller, polys, value)); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// simplified returns a Groebner basis. If the set is finite and the field not
// tiny it is for lex, and so has a member in the last variable alone.
func (e *searcher) simplified(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly) ([]mpoly.Poly, error) {
	ideal, err := f4.Basis(ctx, ring, polys, e.rng)
	if err != nil {
		return nil, err
	}
	if dimension, _, err := ideal.Dimension(ctx); err != nil || dimension != 0 || e.field.P <= tinyPrime {
		return ideal.Polys(), err
	}
	return quotient.ChangeOrder(ctx, ideal, mpoly.Lex, e.rng)
}

// roots returns the common ones of the polynomials in the last variable alone, if there are any such.
func (e *searcher) roots(ring mpoly.Ring, polys []mpoly.Poly) (values []uint32, known bool) {
	var gcd upoly.Poly
	for _, f := range polys {
		alone := true
		for t := 0; t < f.Len() && alone; t++ {
			alone = f.Monomial(t).Degree() == int(f.Monomial(t)[ring.Variables-1])
		}
		if alone {
			dense := make(upoly.Poly, f.Degree()+1)
			for t, c := range f.Coefficients {
				dense[f.Monomial(t).Degree()] = c
			}
			gcd = upoly.GCD(e.field, gcd, dense)
		}
	}
	if len(gcd) == 0 {
		return nil, false
	}
	return upoly.Roots(e.field, gcd), true
}

// specialized gives a value to the variable that follows those of the ring, and drops the zeros.
func specialized(ring mpoly.Ring, polys []mpoly.Poly, value uint32) (images []mpoly.Poly) {
	if ring.Variables == 0 {
		return nil
	}
	for _, f := range polys {
		var image mpoly.Poly
		for t, c := range f.Coefficients {
			m := f.Monomial(t)
			image.Append(ring.Field.Mul(c, ring.Field.Pow(value, uint64(m[ring.Variables]))), m[:ring.Variables])
		}
		if image = ring.Normalize(image); image.Len() > 0 {
			images = append(images, image)
		}
	}
	return images
}

// check keeps the point if it is a solution.
func (e *searcher) check(ctx context.Context) error {
	zeros, err := system.Evaluate(ctx, e.equations, system.Points{Field: e.field}, e.point)
	if err != nil {
		return err
	}
	others, err := system.Evaluate(ctx, e.inequations, system.Points{Field: e.field}, e.point)
	if err == nil && !slices.ContainsFunc(zeros, func(x uint32) bool { return x != 0 }) && !slices.Contains(others, 0) {
		e.found = append(e.found, slices.Clone(e.point))
	}
	return err
}
