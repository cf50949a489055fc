package quotient

import (
	"context"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
)

// The routines of this file are deterministic, and hold in any characteristic.

// chainBatch bounds the number of iterates that are eliminated together, and
// so the number computed in vain after the first dependent one.
const chainBatch = 64

// minimalPolynomial adds the iterates v, v*op, .. of a single row to a span
// that op preserves, and returns the first relation among them modulo it.
func (op *operator) minimalPolynomial(ctx context.Context, v matrix.Dense, span *matrix.Span) (upoly.Poly, error) {
	return firstRelation(ctx, op.f, op.apply, v, span)
}

// A rowMap is a linear map on rows.
type rowMap func(ctx context.Context, v matrix.Dense) (matrix.Dense, error)

// firstRelation is minimalPolynomial for any map.
func firstRelation(ctx context.Context, f *field.Field, apply rowMap, v matrix.Dense, span *matrix.Span) (upoly.Poly, error) {
	first := span.Rank()
	for size := 2; ; size = min(2*size, chainBatch) {
		if err := reserve(ctx, 2, span.Rank()+size, v.Cols); err != nil { // the span may move
			return nil, err
		}
		batch := matrix.New(min(size, v.Cols-span.Rank()+1), v.Cols)
		for k := range batch.Rows {
			copy(batch.Row(k), v.Row(0))
			var err error
			if v, err = apply(ctx, v); err != nil {
				return nil, err
			}
		}
		independent, err := span.Add(ctx, batch)
		if err != nil {
			return nil, err
		}
		if k := slices.Index(independent, false); k >= 0 {
			relation := make(upoly.Poly, span.Rank()-first)
			span.Coordinates(relation, batch.Row(k), first)
			f.Vec.Scale(relation, relation, f.Neg(1))
			return append(relation, 1), nil
		}
	}
}

// characteristicPolynomial multiplies the relations of successive chains of
// iterates, each taken modulo those before it.
func (op *operator) characteristicPolynomial(ctx context.Context) (upoly.Poly, error) {
	size := len(op.next)
	span, chi := matrix.NewSpan(op.f, size), upoly.Poly{1}
	for span.Rank() < size {
		factor, err := op.minimalPolynomial(ctx, unitRow(size, span.FirstFree()), span)
		if err != nil {
			return nil, err
		}
		chi = upoly.Mul(op.f, chi, factor)
	}
	return chi, nil
}

func unitRow(size, i int) matrix.Dense {
	row := matrix.New(1, size)
	row.Data[i] = 1
	return row
}

// evaluate returns v*a(op), for a single row v.
func (op *operator) evaluate(ctx context.Context, a upoly.Poly, v matrix.Dense) (matrix.Dense, error) {
	sum := matrix.New(1, v.Cols)
	for _, c := range slices.Backward(a) {
		var err error
		if sum, err = op.apply(ctx, sum); err != nil {
			return matrix.Dense{}, err
		}
		op.f.Vec.AddScaled(sum.Row(0), v.Row(0), c)
	}
	return sum, nil
}

// generate enlarges a span that the operators preserve to the least such one
// that holds the rows of seeds.
func generate(ctx context.Context, span *matrix.Span, operators []*operator, seeds matrix.Dense) error {
	var fresh []uint32 // the rows whose images are still to be added
	add := func(rows matrix.Dense) error {
		independent, err := span.Add(ctx, rows.Clone())
		fresh = append(fresh, rows.SelectRows(indicesOf(independent)).Data...)
		return err
	}
	if err := add(seeds); err != nil {
		return err
	}
	for len(fresh) > 0 && span.Rank() < seeds.Cols {
		front := matrix.View(fresh, len(fresh)/seeds.Cols, seeds.Cols)
		fresh = nil
		for _, op := range operators {
			images, err := op.apply(ctx, front)
			if err != nil {
				return err
			}
			if err := add(images); err != nil {
				return err
			}
		}
	}
	return nil
}
