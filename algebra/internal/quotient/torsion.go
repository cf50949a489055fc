package quotient

import (
	"context"
	"math"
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

// A basement is the start of the staircase: the part that holds the torsion.
//
// The torsion has finitely many leading monomials, all standard. Let m be the
// largest, that of an element u. For a variable x, the lead of x*u is x*m if that
// is standard; but x*u is torsion too, and x*m is larger than m. So no x*m is
// standard: m is a corner, and no torsion reaches above the largest corner.
type basement struct {
	// The algebra lists the monomials up to the first variable times that corner.
	// That bounds the products of the others with any variable, and their normal forms.
	*Algebra
	// leaves has an entry for each monomial up to the corner. The last variable
	// links those into chains, and it marks the ones whose chain leaves that range.
	leaves []bool
	// ending lists the others. Their chains end at a product that is not standard.
	ending []int
}

// newBasement returns nil if there is no corner, and so no torsion.
func newBasement(ctx context.Context, ideal *f4.Ideal) (*basement, error) {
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
	last, _ := a.stairs.find(top)
	b := &basement{Algebra: a, leaves: make([]bool, last+1)}
	for i, j := range slices.Backward(a.unitRows(ring.Variable(ring.Variables-1), last+1)) {
		b.leaves[i] = j >= 0 && (int(j) > last || b.leaves[j])
	}
	b.ending = slices.DeleteFunc(interval(last+1), func(i int) bool { return b.leaves[i] })
	return b, nil
}

// cost estimates the work on the torsion. The subspace that enclose starts from
// has a row for each ending monomial, and each variable takes one elimination.
func (b *basement) cost() float64 {
	return float64(b.ring.Variables) * math.Pow(float64(len(b.ending)), 2) * float64(b.Dimension())
}

// torsion returns nil if that is zero. Each turn of the loop lowers the dimension
// of the subspace, or else finds one more variable that preserves it.
func (b *basement) torsion(ctx context.Context) (*torsion, error) {
	a, ring := b.Algebra, b.ring
	t := &torsion{f: ring.Field, stairs: a.stairs, operators: make([]*operator, ring.Variables)}
	if err := t.enclose(ctx, b); err != nil {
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

// enclose starts from a subspace that holds the torsion. On the chains that leave
// the basement, a torsion element u is the quotient by the last variable x of x*u
// less some dense rows of x's matrix; and so, as x*u is torsion too, a sum of
// dense rows moved down those chains.
func (t *torsion) enclose(ctx context.Context, b *basement) error {
	a, leaves, ending, size := b.Algebra, b.leaves, b.ending, len(b.leaves)
	if err := reserve(ctx, 3, len(ending), a.Dimension()); err != nil { // the units, their span and its echelon form
		return err
	}
	operators, err := a.operators(ctx, []mpoly.Poly{a.ring.Variable(a.ring.Variables - 1)}, size)
	if err != nil {
		return err
	}
	op := operators[0]
	units := matrix.New(len(ending), size)
	for k, i := range ending {
		units.Row(k)[i] = 1
	}
	span := matrix.NewSpan(t.f, size)
	for rows := op.dense; rows.Rows > 0; {
		rows = op.moveDown(rows, leaves)
		if err := reserve(ctx, 2, span.Rank()+rows.Rows, a.Dimension()); err != nil {
			return err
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
