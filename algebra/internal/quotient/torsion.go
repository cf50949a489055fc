package quotient

import (
	"context"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
)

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
	t := &torsion{f: ring.Field, stairs: a.stairs, operators: make([]*operator, ring.Variables)}
	if err := t.enclose(ctx, a, size+1); err != nil {
		return nil, err
	}
	for v, stable := ring.Variables-1, 0; stable < ring.Variables; {
		if t.elements.Rows == 0 {
			return nil, nil
		}
		products, err := a.products(ctx, v, t.elements)
		if err != nil {
			return nil, err
		}
		if t.operators[v], err = t.shrink(ctx, products); err != nil {
			return nil, err
		}
		if t.operators[v] == nil {
			stable = 0
		} else {
			v, stable = (v+ring.Variables-1)%ring.Variables, stable+1
		}
	}
	return t, nil
}

// enclose starts from a subspace of the first size monomials that holds the
// torsion. The last variable x links those into chains, which end in a dense row
// of its matrix or else leave the range. On the chains that leave, a torsion
// element u is the quotient by x of x*u less some dense rows; and so, as x*u is
// torsion too, a sum of dense rows moved down those chains.
func (t *torsion) enclose(ctx context.Context, a *Algebra, size int) error {
	operators, err := a.operators(ctx, []mpoly.Poly{a.ring.Variable(a.ring.Variables - 1)}, size)
	if err != nil {
		return err
	}
	op, leaves := operators[0], make([]bool, size)
	for i, j := range slices.Backward(op.next) {
		leaves[i] = j >= 0 && (int(j) >= size || leaves[j])
	}
	ending := slices.DeleteFunc(interval(size), func(i int) bool { return leaves[i] })
	if len(ending)*a.Dimension() > maxEntries {
		return ErrTooLarge
	}
	units := matrix.New(len(ending), size)
	for k, i := range ending {
		units.Row(k)[i] = 1
	}
	span := matrix.NewSpan(t.f, size)
	for rows := op.dense; rows.Rows > 0; {
		rows = op.moveDown(rows, leaves)
		if (span.Rank()+rows.Rows)*a.Dimension() > maxEntries {
			return ErrTooLarge
		}
		independent, err := span.Add(ctx, rows.Clone())
		if err != nil {
			return err
		}
		rows = rows.SelectRows(indicesOf(independent))
	}
	_, err = span.Add(ctx, units)
	t.elements, t.free = span.Echelon()
	return err
}

// moveDown divides rows by the operator's variable, on the marked monomials.
func (op *operator) moveDown(rows matrix.Dense, marked []bool) matrix.Dense {
	moved := matrix.New(rows.Rows, len(marked))
	for k := range rows.Rows {
		from, to := rows.Row(k), moved.Row(k)
		for i, j := range op.next {
			if marked[i] && int(j) < len(from) {
				to[i] = from[j]
			}
		}
	}
	return moved
}

// shrink takes the products of the elements with a variable. If they lie in the
// subspace it returns that multiplication, and otherwise it passes to the largest
// subspace that the variable preserves and returns nil.
func (t *torsion) shrink(ctx context.Context, products matrix.Dense) (*operator, error) {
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
	elements, err := matrix.Product(ctx, t.f, kernel, t.elements)
	t.elements, t.free = elements, free
	return nil, err
}
