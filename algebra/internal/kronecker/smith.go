package kronecker

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/internal/arith/upoly"
)

var errPrecision = errors.New("a matrix of series loses rank at its precision")

// A smithForm of a matrix M has left M right = diag(t^exponents[i]), followed by
// columns of zeros if M has more columns than rows. The exponents increase.
type smithForm struct {
	exponents                []int
	left, leftInverse, right matrix
}

// smith pivots on an entry of least valuation, so that it loses no precision. It
// fails with errPrecision unless that exceeds the last exponent.
func (s localSeries) smith(ctx context.Context, m matrix) (smithForm, error) {
	size, one := len(m[0]), upoly.Poly{1}
	// Row operations are made on rows, and leftInverse takes their inverses.
	rows, left := m.transposed(), scalarMatrix(size, one)
	form := smithForm{leftInverse: scalarMatrix(size, one), right: scalarMatrix(len(m), one)}
	for k := range size {
		if err := ctx.Err(); err != nil {
			return form, err
		}
		pivotRow, pivotColumn, e := s.leastValuation(rows, k)
		if e == s.precision {
			return form, errPrecision
		}
		for _, list := range []matrix{rows, left, form.leftInverse} {
			list[k], list[pivotRow] = list[pivotRow], list[k]
		}
		for _, row := range rows {
			row[k], row[pivotColumn] = row[pivotColumn], row[k]
		}
		form.right[k], form.right[pivotColumn] = form.right[pivotColumn], form.right[k]

		unit := s.down(rows[k][k], e)
		inverse, err := s.inverse(unit)
		if err != nil {
			return form, err
		}
		rows[k], left[k], form.leftInverse[k] = s.scaled(rows[k], inverse), s.scaled(left[k], inverse), s.scaled(form.leftInverse[k], unit)
		for i := k + 1; i < size; i++ {
			c := s.down(rows[i][k], e)
			s.addMultiple(form.leftInverse[k], form.leftInverse[i], c)
			c = upoly.Neg(s.f, c)
			s.addMultiple(rows[i], rows[k], c)
			s.addMultiple(left[i], left[k], c)
		}
		for j := k + 1; j < len(m); j++ {
			s.addMultiple(form.right[j], form.right[k], upoly.Neg(s.f, s.down(rows[k][j], e)))
		}
		form.exponents = append(form.exponents, e)
	}
	form.left = left.transposed()
	return form, nil
}

// leastValuation finds an entry of least valuation from row and column k on.
func (s localSeries) leastValuation(rows matrix, k int) (row, column, valuation int) {
	valuation = s.precision
	for i := k; i < len(rows); i++ {
		for j := k; j < len(rows[i]); j++ {
			if v := s.valuation(rows[i][j]); v < valuation {
				row, column, valuation = i, j, v
			}
		}
	}
	return row, column, valuation
}

// divide returns M^-1 b, which must have no pole, for the square matrix M that has
// the given form. It loses as many digits as the last exponent.
func (s localSeries) divide(form smithForm, b matrix) matrix {
	quotient := s.product(form.left, b).each(func(a upoly.Poly, i, _ int) upoly.Poly { return s.down(a, form.exponents[i]) })
	return s.product(form.right, quotient)
}

// A hermiteForm generates a module that contains t^m times the free one, for m
// below the precision. It is lower triangular, with t^exponents[i] on the
// diagonal and entries of lower degree in the rest of row i.
type hermiteForm struct {
	exponents []int
	columns   matrix
}

func (s localSeries) newHermite(size, m int) *hermiteForm {
	return &hermiteForm{slices.Repeat([]int{m}, size), scalarMatrix(size, s.up(upoly.Poly{1}, m))}
}

// insert adds v to the module, and reports whether that has made it grow.
func (s localSeries) insert(h *hermiteForm, v []upoly.Poly) (grown bool, err error) {
	v = slices.Clone(v)
	for i := range h.columns {
		if e := s.valuation(v[i]); e < h.exponents[i] {
			inverse, err := s.inverse(s.down(v[i], e))
			if err != nil {
				return false, err
			}
			v, h.columns[i], h.exponents[i], grown = h.columns[i], s.scaled(v, inverse), e, true
		}
		s.reduceEntry(h, v, i)
	}
	for j := 0; grown && j < len(h.columns); j++ {
		for i := j + 1; i < len(h.columns); i++ {
			s.reduceEntry(h, h.columns[j], i)
		}
	}
	return grown, nil
}

// reduceEntry brings entry i of v below the degree of the pivot of that row.
func (s localSeries) reduceEntry(h *hermiteForm, v []upoly.Poly, i int) {
	s.addMultiple(v, h.columns[i], upoly.Neg(s.f, s.down(v[i], h.exponents[i])))
}
