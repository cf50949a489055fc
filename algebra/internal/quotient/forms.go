package quotient

import (
	"context"

	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/parallel"
)

// A pendingRow is a polynomial whose normal form is wanted in a row of zeros.
type pendingRow struct {
	poly mpoly.Poly
	row  []uint32
	// length receives a bound on the part of the row that is not zero.
	length *int
}

// fill takes normal forms, reading off the basis those that it can.
func (a *Algebra) fill(ctx context.Context, rows []pendingRow) error {
	var (
		easy, hard []pendingRow
		numbers    [][]int32 // of the terms of the easy ones
		polys      []mpoly.Poly
	)
	for _, r := range rows {
		if found := a.number(r.poly); found != nil {
			easy, numbers = append(easy, r), append(numbers, found)
		} else {
			hard, polys = append(hard, r), append(polys, r.poly)
		}
	}
	tails := make([][]uint32, parallel.Width(ctx))
	err := a.eachRow(ctx, len(easy), func(lane, k int) {
		if tails[lane] == nil {
			tails[lane] = make([]uint32, a.Dimension())
		}
		a.readOff(easy[k], numbers[k], tails[lane])
	})
	if err != nil || len(hard) == 0 {
		return err
	}
	if err := reserve(ctx, 1, len(hard), a.Dimension()); err != nil {
		return err
	}
	remainders, err := a.ideal.NormalForms(ctx, polys)
	if err != nil {
		return err
	}
	// Each reduction meets about as many reducers as there are standard monomials,
	// with as many terms.
	a.work += float64(len(hard)) * float64(a.Dimension()) * float64(a.Dimension())
	placed := a.stairs.place(remainders)
	return a.eachRow(ctx, len(hard), func(_, k int) { *hard[k].length = placed.scatter(hard[k].row, k) })
}

// scatterCost is the worth in multiply-adds, 32 to a nanosecond, of moving one entry.
const scatterCost = 32

// eachRow is parallel.For, on one thread unless the rows repay more.
func (a *Algebra) eachRow(ctx context.Context, rows int, body func(lane, k int)) error {
	if rows*a.Dimension() < matrix.ParallelWork/scatterCost {
		ctx = parallel.WithWidth(ctx, 1)
	}
	return parallel.For(ctx, rows, body)
}

// number returns, for each term, its number among the standard monomials or the
// complement of that among the leading ones; or nil if some term is neither.
func (a *Algebra) number(g mpoly.Poly) []int32 {
	numbers := make([]int32, g.Len())
	for j := range numbers {
		i, ok := a.stairs.find(g.Monomial(j))
		if !ok {
			if i, ok = a.leading.find(g.Monomial(j)); !ok {
				return nil
			}
			i = ^i
		}
		numbers[j] = int32(i)
	}
	return numbers
}

// readOff fills a row whose terms have numbers. It leaves tail zero, as it finds it.
func (a *Algebra) readOff(r pendingRow, numbers []int32, tail []uint32) {
	f := a.ring.Field
	for j, c := range r.poly.Coefficients {
		if i := int(numbers[j]); i >= 0 {
			r.row[i], *r.length = f.Add(r.row[i], c), max(*r.length, i+1)
			continue
		}
		length := a.tails.scatter(tail, int(^numbers[j]))
		f.Vec.AddScaled(r.row[:length], tail[:length], f.Neg(c))
		clear(tail[:length])
		*r.length = max(*r.length, length)
	}
}
