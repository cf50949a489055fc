package quotient

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/algebra/f4"
	"github.com/geores/geores/internal/algebra/field"
	"github.com/geores/geores/internal/algebra/matrix"
	"github.com/geores/geores/internal/algebra/mpoly"
)

// Isolate takes an ideal I of any dimension, with a grevlex basis, and returns
// the intersection of its primary components at isolated points.
// The result is exact in any characteristic; rng affects only the time taken.
//
// It takes only linear algebra. The elements of R/I with finite support
// form an ideal of finite dimension, the torsion. That is the product of the
// local algebras at isolated points and of a nilpotent ideal, which comes from
// embedded points.
func Isolate(ctx context.Context, ideal *f4.Ideal, rng *rand.Rand) (*f4.Ideal, error) {
	t, err := newTorsion(ctx, ideal)
	if err != nil {
		return nil, err
	}
	if t == nil {
		return f4.Basis(ctx, ideal.Ring, []mpoly.Poly{ideal.Ring.Constant(1)}, rng)
	}
	unit, err := t.unit(ctx, rng)
	if err != nil {
		return nil, err
	}
	return annihilatingIdeal(ctx, ideal.Ring, t.operators, unit, rng)
}

// A torsion is a subspace of R/I, and in the end the largest one of finite
// dimension that the variables preserve.
type torsion struct {
	f      *field.Field
	stairs staircase
	// The rows of elements are a basis, on the first monomials of stairs. While
	// it shrinks, they have an identity matrix in the increasing columns free.
	elements matrix.Dense
	free     []int
	// operators holds the action of the variables in that basis.
	operators []*operator
}

// newTorsion returns nil if the torsion is zero. Its leading monomials are
// finitely many, and a variable takes each to another or out of the staircase.
// So the largest is a corner, and no torsion reaches above the largest corner.
func newTorsion(ctx context.Context, ideal *f4.Ideal) (*torsion, error) {
	ring := ideal.Ring
	corners := monomialIdeal(ideal.Leads).corners(ctx, ring.Variables, interval(ring.Variables))
	if len(corners) == 0 || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	top := slices.MaxFunc(corners, ring.Order.Compare)
	bound := slices.Clone(top)
	bound[0]++
	a, err := newAlgebra(ctx, ideal, bound)
	if err != nil {
		return nil, err
	}
	size, _ := a.stairs.find(top)
	if size++; size*a.Dimension() > maxEntries {
		return nil, ErrTooLarge
	}
	products, err := a.operators(ctx, variables(ring), size)
	if err != nil {
		return nil, err
	}
	t := &torsion{
		f: ring.Field, stairs: a.stairs, elements: matrix.Identity(size), free: interval(size),
		operators: make([]*operator, ring.Variables),
	}
	for v, stable := ring.Variables-1, 0; stable < ring.Variables; {
		before := t.elements.Rows
		if t.operators[v], err = t.shrink(ctx, products[v]); err != nil || t.elements.Rows == 0 {
			return nil, err
		}
		if t.elements.Rows < before {
			stable = 0
		} else {
			v, stable = (v+1)%ring.Variables, stable+1
		}
	}
	return t, nil
}

// shrink passes to the largest subspace that a multiplication preserves. If
// that is the whole, the result is the multiplication on it.
func (t *torsion) shrink(ctx context.Context, product *operator) (*operator, error) {
	products, err := product.apply(ctx, t.elements)
	if err != nil {
		return nil, err
	}
	// In the free columns, a product shows what it would be inside the subspace.
	inside := products.SelectColumns(t.free)
	others := slices.DeleteFunc(interval(products.Cols), func(j int) bool {
		_, free := slices.BinarySearch(t.free, j)
		return free
	})
	escape, low := products.SelectColumns(others), t.elements.SelectColumns(others[:t.elements.Cols-len(t.free)])
	t.f.Vec.Scale(low.Data, low.Data, t.f.Neg(1))
	if err := matrix.AddMul(ctx, t.f, escape.Columns(0, low.Cols), inside, low); err != nil {
		return nil, err
	}
	// An element stays inside for ever if the forms that measure escape vanish
	// on it, and on all its iterates.
	forms := escape.Transpose()
	forms = forms.SelectRows(slices.DeleteFunc(interval(forms.Rows), func(i int) bool { return slices.Max(forms.Row(i)) == 0 }))
	if forms.Rows == 0 {
		return denseOperator(t.f, inside), nil
	}
	span := matrix.NewSpan(t.f, inside.Rows)
	if err := generate(ctx, span, []*operator{denseOperator(t.f, inside.Transpose())}, forms); err != nil {
		return nil, err
	}
	kernel, free := span.Orthogonal()
	for k, j := range free {
		free[k] = t.free[j]
	}
	t.free = free
	t.elements, err = matrix.Product(ctx, t.f, kernel, t.elements)
	return nil, err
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
