// Package quotient does linear algebra in the quotient of a polynomial ring by
// an ideal whose reduced Gröbner basis is known. It finds the dimension, the
// isolated points with their multiplicities, the matrices of multiplication and
// the bases for other orders, over any prime field.
package quotient

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
)

// ErrInfinite reports an ideal with infinitely many solutions.
var ErrInfinite = errors.New("the system has infinitely many solutions")

// An Algebra is a quotient of finite dimension, with the standard monomials as
// its basis. It is not safe for concurrent use.
type Algebra struct {
	ring    mpoly.Ring
	ideal   *f4.Ideal
	tails   placement
	leading *monomialIndex
	stairs  staircase
	work    float64
	// byVariables is kept once it has been needed.
	byVariables []*operator
}

// New returns the quotient by an ideal, or ErrInfinite or ErrTooLarge.
func New(ctx context.Context, ideal *f4.Ideal) (*Algebra, error) {
	if size, err := Size(ctx, ideal); err != nil || size > maxStaircase {
		return nil, cmp.Or(err, ErrTooMany)
	}
	return newAlgebra(ctx, ideal, nil)
}

// newAlgebra keeps only the standard monomials up to bound, if that is not nil.
func newAlgebra(ctx context.Context, ideal *f4.Ideal, bound mpoly.Monomial) (*Algebra, error) {
	leading := newMonomialIndex(ideal.Leads)
	stairs, err := newStaircase(ctx, ideal.Ring, leading, bound)
	if err != nil {
		return nil, err
	}
	return &Algebra{
		ring: ideal.Ring, ideal: ideal, leading: leading, stairs: stairs,
		tails: stairs.place(ideal.Tails),
	}, nil
}

// Dimension returns the number of solutions, counted with multiplicities.
func (a *Algebra) Dimension() int { return len(a.stairs.monomials) }

// Staircase returns the standard monomials in increasing order. The caller must
// not change them.
func (a *Algebra) Staircase() []mpoly.Monomial { return a.stairs.monomials }

// Work returns about the number of multiply-adds spent so far on the points.
func (a *Algebra) Work() float64 { return a.work }

// Matrices returns the matrix of each variable: its row i holds the product of
// the variable and monomial i of the staircase.
func (a *Algebra) Matrices(ctx context.Context) ([]matrix.Dense, error) {
	if err := reserve(ctx, 2, a.ring.Variables*a.Dimension(), a.Dimension()); err != nil {
		return nil, err
	}
	operators, err := a.variableOperators(ctx)
	matrices := make([]matrix.Dense, len(operators))
	for v, op := range operators {
		matrices[v] = op.expand()
	}
	return matrices, err
}

func variables(ring mpoly.Ring) []mpoly.Poly {
	polys := make([]mpoly.Poly, ring.Variables)
	for v := range polys {
		polys[v] = ring.Variable(v)
	}
	return polys
}

func (a *Algebra) variableOperators(ctx context.Context) ([]*operator, error) {
	if a.byVariables == nil {
		operators, err := a.operators(ctx, variables(a.ring), a.Dimension())
		if err != nil {
			return nil, err
		}
		a.byVariables = operators
	}
	return a.byVariables, nil
}

// operators returns the products of the elements with the first size standard
// monomials. The normal forms that they need are taken in one batch.
func (a *Algebra) operators(ctx context.Context, elements []mpoly.Poly, size int) ([]*operator, error) {
	operators := make([]*operator, len(elements))
	var rows []pendingRow
	for k, element := range elements {
		op := &operator{f: a.ring.Field, next: a.unitRows(element, size)}
		op.denseAt = slices.DeleteFunc(interval(size), func(i int) bool { return op.next[i] >= 0 })
		if err := reserve(ctx, 1, len(rows)+len(op.denseAt), a.Dimension()); err != nil {
			return nil, err
		}
		op.dense, op.lengths = matrix.New(len(op.denseAt), a.Dimension()), make([]int, len(op.denseAt))
		for r, i := range op.denseAt {
			product := a.ring.MulTerm(element, 1, a.stairs.monomials[i])
			rows = append(rows, pendingRow{product, op.dense.Row(r), &op.lengths[r]})
		}
		operators[k] = op
	}
	return operators, a.fill(ctx, rows)
}

// batchExponents bounds the polynomials in one call for normal forms, to 64 MiB.
const batchExponents = 1 << 24

// products returns the products of variable v with the elements in the rows of
// a matrix. For few elements that is far cheaper than the variable's matrix.
func (a *Algebra) products(ctx context.Context, v int, elements matrix.Dense) (matrix.Dense, error) {
	if err := reserve(ctx, 3, elements.Rows, a.Dimension()); err != nil { // shrink copies them
		return matrix.Dense{}, err
	}
	products, exponents := matrix.New(elements.Rows, a.Dimension()), 0
	var rows []pendingRow
	for k := range elements.Rows {
		product := a.ring.MulTerm(a.polynomial(elements.Row(k)), 1, a.ring.Variable(v).Monomial(0))
		rows, exponents = append(rows, pendingRow{product, products.Row(k), new(int)}), exponents+len(product.Exponents)
		if exponents > batchExponents || k == elements.Rows-1 {
			if err := a.fill(ctx, rows); err != nil {
				return matrix.Dense{}, err
			}
			rows, exponents = nil, 0
		}
	}
	return products, nil
}

// unitRows returns the number of the element's product with each of the first
// standard monomials if that is a standard monomial too, and otherwise -1.
func (a *Algebra) unitRows(element mpoly.Poly, size int) []int32 {
	next := slices.Repeat([]int32{-1}, size)
	if element.Len() != 1 || element.Coefficients[0] != 1 {
		return next
	}
	product := make(mpoly.Monomial, a.ring.Variables)
	for i := range next {
		for v, e := range element.Monomial(0) {
			product[v] = e + a.stairs.monomials[i][v]
		}
		if j, ok := a.stairs.find(product); ok {
			next[i] = int32(j)
		}
	}
	return next
}
