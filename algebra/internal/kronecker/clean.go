package kronecker

import (
	"context"
	"fmt"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// A cut is the intersection of a curve with a hypersurface.
type cut struct {
	points
	// factors sorts the points by the multiplicity of the intersection.
	factors []upoly.Factor
}

// newCut starts the cut whose points are the roots of chi, with their orders.
func newCut(f *field.Field, chi upoly.Poly) *cut {
	c, q := &cut{factors: upoly.Squarefree(f, chi)}, upoly.Poly{1}
	for _, factor := range c.factors {
		q = upoly.Mul(f, q, factor.Poly)
	}
	c.ring = upoly.NewQuotient(f, q)
	return c
}

// multiple returns the polynomial whose roots are the multiple points.
func (c *cut) multiple() upoly.Poly {
	if len(c.factors) > 0 && c.factors[0].Multiplicity == 1 {
		return upoly.Div(c.ring.Field(), c.ring.Modulus(), c.factors[0].Poly)
	}
	return c.ring.Modulus()
}

// within sorts the roots of q by multiplicity.
func (c *cut) within(q upoly.Poly) []upoly.Factor {
	var factors []upoly.Factor
	for _, factor := range c.factors {
		if factor.Poly = upoly.GCD(c.ring.Field(), factor.Poly, q); len(factor.Poly) > 1 {
			factors = append(factors, factor)
		}
	}
	return factors
}

// allowed returns the factor of the modulus at whose roots no inequation vanishes.
func (r *run) allowed(ctx context.Context, s points) (upoly.Poly, error) {
	q := s.ring.Modulus()
	if len(q) == 1 || len(r.inequationDegrees) == 0 {
		return q, nil
	}
	values, err := system.Substitute(ctx, r.inequations, s.ring, r.place(s.y))
	if err != nil {
		return nil, err
	}
	product := upoly.Poly{1}
	for _, value := range values {
		product = s.ring.Mul(product, value)
	}
	return upoly.Div(r.f, q, upoly.GCD(r.f, q, product)), nil
}

// clean checks a cut by substitution and splits its allowed points into those
// where all equations vanish and the others.
func (r *run) clean(ctx context.Context, c *cut) (solutions, others upoly.Poly, err error) {
	allowed, err := r.allowed(ctx, c.points)
	if err != nil || len(allowed) == 1 {
		return allowed, allowed, err
	}
	values, err := system.Substitute(ctx, r.equations, c.ring, r.place(c.y))
	if err != nil {
		return nil, nil, err
	}
	used := len(c.y)
	for _, row := range r.mix[:used] {
		if len(combination(r.f, 0, row, values)) > 0 {
			return nil, nil, fmt.Errorf("a point fails substitution: %w", errRedraw)
		}
	}
	// The mix is triangular, so the first equations vanish where the rest do.
	solutions = allowed
	for _, value := range values[used:] {
		solutions = upoly.GCD(r.f, solutions, value)
	}
	return solutions, upoly.Div(r.f, allowed, solutions), nil
}
