package quotient

import (
	"context"
	"slices"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

// Costs in the unit of package budget: estimates, which decide only whose turn it is.
const (
	// rowWork is that of a multiply-add by a single row, which waits for memory.
	rowWork = 4
	// termWork is that of forming a term and finding its normal form, and
	// formsWork that of setting up a call for normal forms.
	termWork, formsWork = 1 << 12, 1 << 19
)

// smallOperator is the most entries, 16 MiB, of a matrix that is built only to
// take the powers of an element.
const smallOperator = 1 << 22

// powers is the subalgebra that one element generates.
type powers interface {
	// minimal returns the minimal polynomial of the element.
	minimal() upoly.Poly
	// at returns the normal form of u at the element, for u of lower degree.
	at(u upoly.Poly) mpoly.Poly
	// express undoes at, for members of the subalgebra in any form.
	express(ctx context.Context, members []mpoly.Poly) ([]upoly.Poly, error)
}

// standardPowers are those of a variable whose minimal polynomial is in the
// basis. They are standard monomials, and need no staircase.
type standardPowers struct {
	ideal     *f4.Ideal
	variable  int
	eliminant upoly.Poly
}

func (p standardPowers) minimal() upoly.Poly { return p.eliminant }

func (p standardPowers) at(u upoly.Poly) mpoly.Poly {
	return ideals.InVariable(p.ideal.Ring, p.variable, u)
}

func (p standardPowers) express(ctx context.Context, members []mpoly.Poly) ([]upoly.Poly, error) {
	forms, err := p.ideal.NormalForms(ctx, members)
	polys := make([]upoly.Poly, len(forms.Rows))
	for i := range polys {
		polys[i], _ = ideals.Univariate(forms.Poly(i), p.variable)
	}
	return polys, err
}

// krylovPowers are those of any element, found one after the other. If d of them
// are independent, they take d/D of the room of a dense matrix.
type krylovPowers struct {
	*Algebra
	relation upoly.Poly
	rows     [][]uint32
	span     *matrix.Span
}

func (a *Algebra) powersOf(ctx context.Context, element mpoly.Poly) (powers, error) {
	times, err := a.multiplier(ctx, element)
	if err != nil {
		return nil, err
	}
	size := a.Dimension()
	p := &krylovPowers{Algebra: a, span: matrix.NewSpan(a.ring.Field, size)}
	next := func(ctx context.Context, power matrix.Dense) (matrix.Dense, error) {
		p.rows = append(p.rows, power.Row(0))
		if err := budget.Spend(ctx, rowWork*float64(len(p.rows))*float64(size)); err != nil {
			return matrix.Dense{}, err
		}
		return times(ctx, power)
	}
	p.relation, err = firstRelation(ctx, a.ring.Field, next, unitRow(size, 0), p.span)
	return p, err
}

// multiplier returns the multiplication of single rows by an element: through
// its matrix if that is small, and else through normal forms.
func (a *Algebra) multiplier(ctx context.Context, element mpoly.Poly) (rowMap, error) {
	size, entries := a.Dimension(), 0
	for _, next := range a.unitRows(element, size) {
		if next < 0 {
			entries += size
		}
	}
	if entries <= smallOperator {
		before := a.work
		operators, err := a.operators(ctx, []mpoly.Poly{element}, size)
		budget.Charge(ctx, a.work-before+rowWork*float64(entries))
		return func(ctx context.Context, v matrix.Dense) (matrix.Dense, error) {
			budget.Charge(ctx, rowWork*float64(entries))
			return operators[0].apply(ctx, v)
		}, err
	}
	return func(ctx context.Context, v matrix.Dense) (matrix.Dense, error) {
		g := a.polynomial(v.Row(0))
		budget.Charge(ctx, formsWork+termWork*float64(g.Len())*float64(element.Len()))
		return a.rowsOf(ctx, a.ring.Mul(element, g))
	}, nil
}

func (p *krylovPowers) minimal() upoly.Poly { return p.relation }

func (p *krylovPowers) at(u upoly.Poly) mpoly.Poly {
	sum := make([]uint32, p.Dimension())
	p.ring.Field.Vec.Combine(sum, u, p.rows[:len(u)])
	return p.polynomial(sum)
}

func (p *krylovPowers) express(ctx context.Context, members []mpoly.Poly) ([]upoly.Poly, error) {
	rows, err := p.rowsOf(ctx, members...)
	if err == nil {
		err = p.span.Reduce(ctx, rows)
	}
	if err != nil {
		return nil, err
	}
	polys := make([]upoly.Poly, len(members))
	for i := range polys {
		u := make([]uint32, p.relation.Degree())
		p.span.Coordinates(u, rows.Row(i), 0)
		polys[i] = upoly.Trim(u)
	}
	return polys, nil
}

// polynomial returns the element whose first coordinates are given.
func (a *Algebra) polynomial(row []uint32) (g mpoly.Poly) {
	for i, c := range slices.Backward(row) {
		if c != 0 {
			g.Append(c, a.stairs.monomials[i])
		}
	}
	return g
}

// rowsOf returns the coordinates of polynomials.
func (a *Algebra) rowsOf(ctx context.Context, polys ...mpoly.Poly) (matrix.Dense, error) {
	rows, pending := matrix.New(len(polys), a.Dimension()), make([]pendingRow, len(polys))
	for i, g := range polys {
		pending[i] = pendingRow{g, rows.Row(i), new(int)}
	}
	return rows, a.fill(ctx, pending)
}

// Multiply returns the normal form of the product of two normal forms, from the
// products of one with all the standard monomials. That is cubic, but for dense
// elements far cheaper than to reduce a polynomial of twice the degree.
func (a *Algebra) Multiply(ctx context.Context, g, h mpoly.Poly) (mpoly.Poly, error) {
	factors, err := a.rowsOf(ctx, g, h)
	if err != nil {
		return mpoly.Poly{}, err
	}
	multiples, err := a.matrixOf(ctx, factors.Slice(0, 1))
	if err != nil {
		return mpoly.Poly{}, err
	}
	product, err := matrix.Product(ctx, a.ring.Field, factors.Slice(1, 2), multiples)
	return a.polynomial(product.Row(0)), err
}

// matrixOf returns the multiplication by the element in a single row.
func (a *Algebra) matrixOf(ctx context.Context, element matrix.Dense) (matrix.Dense, error) {
	operators, err := a.variableOperators(ctx)
	if err != nil {
		return matrix.Dense{}, err
	}
	return a.stairs.multiples(ctx, operators, element, a.Dimension())
}
