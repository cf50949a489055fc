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
	basis := []mpoly.Poly{ideal.Ring.Constant(1)}
	if t != nil {
		unit, err := t.unit(ctx, rng)
		if err != nil {
			return nil, err
		}
		if basis, err = annihilator(ctx, ideal.Ring, t.operators, unit); err != nil {
			return nil, err
		}
	}
	return f4.Basis(ctx, ideal.Ring, basis, rng)
}

// A torsion is a subspace of R/I, and in the end the largest one of finite
// dimension that the variables preserve.
type torsion struct {
	f      *field.Field
	stairs staircase
	// The rows of elements are a basis, on the first monomials of stairs. They
	// have an identity matrix in the columns listed in free.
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
	escape, err := product.apply(ctx, t.elements)
	if err != nil {
		return nil, err
	}
	inside := escape.SelectColumns(t.free)
	negated := inside.Clone()
	t.f.Vec.Scale(negated.Data, negated.Data, t.f.Neg(1))
	if err := matrix.AddMul(ctx, t.f, escape.Columns(0, t.elements.Cols), negated, t.elements); err != nil {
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
	unit, rest := matrix.New(1, size), matrix.Identity(size)
	found, nilpotent := matrix.NewSpan(t.f, size), matrix.NewSpan(t.f, size)
	for nilpotent.Rank() < rest.Rows {
		g, err := matrix.Product(ctx, t.f, matrix.Random(t.f, 1, rest.Rows, rng), rest)
		if err != nil {
			return matrix.Dense{}, err
		}
		power, rank, err := t.stablePower(ctx, g)
		if err != nil {
			return matrix.Dense{}, err
		}
		if rank == 0 {
			if err := generate(ctx, nilpotent, t.operators, g); err != nil {
				return matrix.Dense{}, err
			}
			continue
		}
		if err := matrix.AddMul(ctx, t.f, unit, g, power); err != nil {
			return matrix.Dense{}, err
		}
		if _, err := found.Add(ctx, power.Transpose()); err != nil {
			return matrix.Dense{}, err
		}
		rest, _ = found.Orthogonal()
		nilpotent.Reset()
	}
	return unit, nil
}

// stablePower returns the matrix of a power of g whose rank is that of all
// higher ones, and that rank.
func (t *torsion) stablePower(ctx context.Context, g matrix.Dense) (matrix.Dense, int, error) {
	power, err := t.multiplication(ctx, g)
	span := matrix.NewSpan(t.f, g.Cols)
	for rank := g.Cols; err == nil; rank = span.Rank() {
		span.Reset()
		if _, err = span.Add(ctx, power.Clone()); span.Rank() == rank || span.Rank() == 0 {
			break
		}
		power, err = matrix.Product(ctx, t.f, power, power)
	}
	return power, span.Rank(), err
}

// multiplication returns the matrix of the element g, from its products with
// the monomials. Those of one degree and last variable are adjacent in grevlex.
func (t *torsion) multiplication(ctx context.Context, g matrix.Dense) (matrix.Dense, error) {
	products := matrix.New(t.elements.Cols, g.Cols)
	copy(products.Row(0), g.Row(0))
	for i := 1; i < products.Rows; {
		v, _ := t.stairs.parent(i)
		var parents []int
		for k := i; k < products.Rows; k++ {
			w, parent := t.stairs.parent(k)
			if w != v || parent >= i {
				break
			}
			parents = append(parents, parent)
		}
		images, err := t.operators[v].apply(ctx, products.SelectRows(parents))
		if err != nil {
			return matrix.Dense{}, err
		}
		products.Slice(i, i+len(parents)).Copy(images)
		i += len(parents)
	}
	return matrix.Product(ctx, t.f, t.elements, products)
}
