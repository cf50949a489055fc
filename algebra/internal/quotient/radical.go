package quotient

import (
	"context"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
)

// A Reduced is a scheme whose nilpotent elements are known. It is the general
// way to the points: deterministic, for any local structure and any
// characteristic, and cubic in the dimension.
type Reduced struct {
	*Scheme
	radical *matrix.Span
	// last remembers a characteristic polynomial, as the form that helped to
	// find the radical is usually the one to be tried first.
	last struct {
		form []uint32
		op   *operator
		chi  upoly.Poly
	}
}

// Reduce finds the nilpotent elements. Any form will do, but the work is least
// for one that separates the points.
//
// The simple roots of the form's characteristic polynomial belong to simple
// points, so their product e generates a factor of the algebra that holds every
// multiple point. There, by Seidenberg's lemma, the squarefree parts of the
// variables' minimal polynomials generate the radical.
func (s *Scheme) Reduce(ctx context.Context, form []uint32) (*Reduced, error) {
	f, size := s.ring.Field, s.Dimension()
	r := &Reduced{Scheme: s, radical: matrix.NewSpan(f, size)}
	if size*size > maxEntries {
		return nil, ErrTooLarge
	}
	op, err := s.operator(ctx, form)
	if err != nil {
		return nil, err
	}
	chi, err := op.characteristicPolynomial(ctx)
	if err != nil {
		return nil, err
	}
	r.last.form, r.last.op, r.last.chi = form, op, chi
	s.work += cubicPasses * float64(size) * float64(size) * float64(size)
	simple := upoly.Poly{1}
	if factor := upoly.Squarefree(f, chi)[0]; factor.Multiplicity == 1 {
		simple = factor.Poly
	}
	if simple.Degree() == size {
		return r, nil
	}
	e, err := op.evaluate(ctx, simple, unitRow(size, 0))
	if err != nil {
		return nil, err
	}
	return r, r.findRadical(ctx, e)
}

// cubicPasses is about the cost of Reduce and Resolve, in dense products.
const cubicPasses = 4

func (r *Reduced) findRadical(ctx context.Context, e matrix.Dense) error {
	f := r.ring.Field
	operators, err := r.variableOperators(ctx)
	if err != nil {
		return err
	}
	seeds, span := matrix.New(len(operators), e.Cols), matrix.NewSpan(f, e.Cols)
	for v, op := range operators {
		span.Reset()
		minimal, err := op.minimalPolynomial(ctx, e, span)
		if err != nil {
			return err
		}
		seed, err := op.evaluate(ctx, upoly.SquarefreePart(f, minimal), e)
		if err != nil {
			return err
		}
		copy(seeds.Row(v), seed.Row(0))
	}
	return generate(ctx, r.radical, operators, seeds)
}

// Points returns the number of distinct points.
func (r *Reduced) Points() int { return r.Dimension() - r.radical.Rank() }

// Values returns the number of distinct values that a form takes at the points.
func (r *Reduced) Values(ctx context.Context, form []uint32) (int, error) {
	op, err := r.operator(ctx, form)
	if err != nil {
		return 0, err
	}
	q, err := op.minimalPolynomial(ctx, unitRow(r.Dimension(), 0), r.radical.Clone())
	return q.Degree(), err
}

// Resolve returns the points by multiplicity, or no parts if and only if the
// form does not separate them.
func (r *Reduced) Resolve(ctx context.Context, form []uint32) (parts []resolution.Part, err error) {
	f, size := r.ring.Field, r.Dimension()
	op, chi := r.last.op, r.last.chi
	if !slices.Equal(form, r.last.form) {
		chi = nil
		if op, err = r.operator(ctx, form); err != nil {
			return nil, err
		}
	}
	span := r.radical.Clone()
	q, err := op.minimalPolynomial(ctx, unitRow(size, 0), span)
	if err != nil || q.Degree() < r.Points() {
		return nil, err
	}
	if chi == nil {
		if chi, err = op.characteristicPolynomial(ctx); err != nil {
			return nil, err
		}
	}
	values := matrix.New(r.vectors.Rows, size)
	values.Columns(0, r.vectors.Cols).Copy(r.vectors)
	if err := span.Reduce(ctx, values); err != nil {
		return nil, err
	}
	value := make([]uint32, q.Degree())
	for _, factor := range upoly.Squarefree(f, chi) {
		ring, derivative := upoly.NewQuotient(f, factor.Poly), upoly.Derivative(f, factor.Poly)
		w := make([]upoly.Poly, values.Rows)
		for i := range w {
			span.Coordinates(value, values.Row(i), r.radical.Rank())
			w[i] = ring.Mul(ring.Reduce(upoly.Trim(value)), derivative)
		}
		parts = append(parts, r.part(form, factor, w))
	}
	return parts, nil
}
