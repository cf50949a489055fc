package quotient

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
)

// Isolate takes an ideal I of any dimension, with a basis in Grevlex or Scalar
// order, and returns the intersection of its primary components at isolated points.
// The result is exact in any characteristic; rng affects only the time taken.
//
// The way by linear algebra is dense in all the monomials under a corner of the
// staircase, which for a thick embedded point are many. So the way by
// saturation has a short turn first, and is the last resort if memory is short.
func Isolate(ctx context.Context, ideal *f4.Ideal, rng *rand.Rand) (*f4.Ideal, error) {
	b, err := newBasement(ctx, ideal)
	var isolated *f4.Ideal
	switch {
	case err != nil:
	case b == nil:
		return unitIdeal(ctx, ideal.Ring, rng)
	default:
		if isolated, err = ideals.Isolate(budget.With(ctx, sparseShare*b.cost()), ideal, rng); !errors.Is(err, budget.ErrSpent) {
			return isolated, err
		}
		if err = budget.Spend(ctx, b.cost()); err == nil {
			isolated, err = b.isolate(ctx, rng)
		}
	}
	if errors.Is(err, ErrTooLarge) {
		return ideals.Isolate(ctx, ideal, rng)
	}
	return isolated, err
}

func unitIdeal(ctx context.Context, ring mpoly.Ring, rng *rand.Rand) (*f4.Ideal, error) {
	return f4.Basis(ctx, ring, []mpoly.Poly{ring.Constant(1)}, rng)
}

// isolate is the way by linear algebra. The elements of R/I with finite support
// form an ideal of finite dimension, the torsion. That is the product of the
// local algebras at isolated points and of a nilpotent ideal, which comes from
// embedded points.
func (b *basement) isolate(ctx context.Context, rng *rand.Rand) (*f4.Ideal, error) {
	t, err := b.torsion(ctx)
	if err != nil {
		return nil, err
	}
	if t == nil {
		return unitIdeal(ctx, b.ring, rng)
	}
	unit, err := t.unit(ctx, rng)
	if err != nil {
		return nil, err
	}
	return annihilatingIdeal(ctx, b.ring, t.operators, unit, rng)
}

// unit returns an element that is invertible at each isolated point and zero
// at embedded ones. By Fitting's lemma, a high power of any element generates
// the local algebras where it is invertible, and its kernel is the product of
// the rest. The search ends when nilpotent elements generate all that is left.
func (t *torsion) unit(ctx context.Context, rng *rand.Rand) (matrix.Dense, error) {
	size := t.elements.Rows
	unit := matrix.New(1, size)
	for nilpotent := matrix.NewSpan(t.f, size); nilpotent.Rank() < size; {
		g := matrix.Random(t.f, 1, size, rng)
		power, columns, err := t.stablePower(ctx, g)
		if err == nil && columns.Rank() == 0 {
			err = generate(ctx, nilpotent, t.operators, g)
		} else if err == nil {
			if unit, err = t.unitIn(ctx, columns, rng); err == nil {
				err = matrix.AddMul(ctx, t.f, unit, g, power)
			}
			return unit, err
		}
		if err != nil {
			return matrix.Dense{}, err
		}
	}
	return unit, nil
}

// unitIn is unit for the ideal on which the given forms vanish.
func (t *torsion) unitIn(ctx context.Context, forms *matrix.Span, rng *rand.Rand) (matrix.Dense, error) {
	kernel, free := forms.Orthogonal()
	elements, err := matrix.Product(ctx, t.f, kernel, t.elements)
	if err != nil {
		return matrix.Dense{}, err
	}
	rest := &torsion{f: t.f, stairs: t.stairs, elements: elements}
	for _, op := range t.operators {
		products, err := op.apply(ctx, kernel)
		if err != nil {
			return matrix.Dense{}, err
		}
		rest.operators = append(rest.operators, denseOperator(t.f, products.SelectColumns(free)))
	}
	unit, err := rest.unit(ctx, rng)
	if err != nil {
		return matrix.Dense{}, err
	}
	return matrix.Product(ctx, t.f, unit, kernel)
}

// stablePower returns the matrix of a power of g whose rank is that of all
// higher ones, and the span of its columns.
func (t *torsion) stablePower(ctx context.Context, g matrix.Dense) (matrix.Dense, *matrix.Span, error) {
	multiples, err := t.stairs.multiples(ctx, t.operators, g, t.elements.Cols)
	if err != nil {
		return matrix.Dense{}, nil, err
	}
	power, err := matrix.Product(ctx, t.f, t.elements, multiples)
	columns := matrix.NewSpan(t.f, g.Cols)
	for rank := g.Cols; err == nil; rank = columns.Rank() {
		columns.Reset()
		if _, err = columns.Add(ctx, power.Transpose()); columns.Rank() == rank || columns.Rank() == 0 {
			break
		}
		power, err = matrix.Product(ctx, t.f, power, power)
	}
	return power, columns, err
}
