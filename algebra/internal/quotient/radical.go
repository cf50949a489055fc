package quotient

import (
	"context"
	"math"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
)

// cubicPasses is about the cost of Resolve, in dense products: a characteristic
// polynomial, the minimal polynomials of the variables, their ideal, and that of
// the form.
const cubicPasses = 4

// Resolve is the dense way to the points: deterministic, for any local structure
// and any characteristic, and cubic in the dimension. It returns the points by
// multiplicity, or no parts if and only if the form does not separate them.
func (s *Scheme) Resolve(ctx context.Context, form []uint32) (parts []resolution.Part, err error) {
	f, size := s.ring.Field, s.Dimension()
	if err := reserve(ctx, cubicPasses, size, size); err != nil {
		return nil, err
	}
	s.work += cubicPasses * math.Pow(float64(size), 3)
	op, err := s.operator(ctx, form)
	if err != nil {
		return nil, err
	}
	chi, err := op.characteristicPolynomial(ctx)
	if err != nil {
		return nil, err
	}
	factors := upoly.Squarefree(f, chi)
	span, err := s.nilpotents(ctx, op, factors[0])
	if err != nil {
		return nil, err
	}
	nilpotents := span.Rank()
	q, err := op.minimalPolynomial(ctx, unitRow(size, 0), span)
	if err != nil || span.Rank() < size {
		return nil, err
	}
	values := matrix.New(s.vectors.Rows, size)
	values.Columns(0, s.vectors.Cols).Copy(s.vectors)
	if err := span.Reduce(ctx, values); err != nil {
		return nil, err
	}
	value := make([]uint32, q.Degree())
	for _, factor := range factors {
		ring, derivative := upoly.NewQuotient(f, factor.Poly), upoly.Derivative(f, factor.Poly)
		w := make([]upoly.Poly, values.Rows)
		for i := range w {
			span.Coordinates(value, values.Row(i), nilpotents)
			w[i] = ring.Mul(ring.Reduce(upoly.Trim(value)), derivative)
		}
		parts = append(parts, s.part(form, factor, w))
	}
	return parts, nil
}

// nilpotents returns the radical of the algebra, given the roots of least
// multiplicity in the characteristic polynomial of an operator.
//
// Simple roots belong to simple points, so their product e generates a factor of
// the algebra that holds every multiple point. There, by Seidenberg's lemma, the
// squarefree parts of the variables' minimal polynomials generate the radical.
func (a *Algebra) nilpotents(ctx context.Context, op *operator, least upoly.Factor) (*matrix.Span, error) {
	f, size := a.ring.Field, a.Dimension()
	span, simple := matrix.NewSpan(f, size), upoly.Poly{1}
	if least.Multiplicity == 1 {
		simple = least.Poly
	}
	if simple.Degree() == size {
		return span, nil
	}
	e, err := op.evaluate(ctx, simple, unitRow(size, 0))
	if err != nil {
		return nil, err
	}
	operators, err := a.variableOperators(ctx)
	if err != nil {
		return nil, err
	}
	seeds := matrix.New(len(operators), size)
	for v, op := range operators {
		minimal, err := op.minimalPolynomial(ctx, e, span)
		if err != nil {
			return nil, err
		}
		seed, err := op.evaluate(ctx, upoly.SquarefreePart(f, minimal), e)
		if err != nil {
			return nil, err
		}
		copy(seeds.Row(v), seed.Row(0))
		span.Reset()
	}
	return span, generate(ctx, span, operators, seeds)
}
