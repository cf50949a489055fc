package f4

import (
	"cmp"
	"context"
	"slices"

	"github.com/geores/geores/internal/algebra/vec"
)

// An exploration looks for the span of the remainders of a bucket's pairs.
type exploration struct {
	*search
	bucket *bucket
	left   []int // the pairs that have not been reduced, as indices
	matrix *matrix
	slabs  []*slab // the echelon form so far, over the matrix's free columns
	learnt step
}

// explore finds the span. If its rank is known to be small, most pairs need not
// be touched, and the order in which they are tried decides the cost:
//
//   - a small factor on the newer element keeps the matrix small, but such pairs
//     tend to miss a few dimensions;
//   - pairs with a large least common multiple are dearer, but as independent as
//     random ones;
//   - of all the pairs, those between new elements have the most to tell.
func (e *engine) explore(ctx context.Context, x *exploration) error {
	b := x.bucket
	factors := make([]uint64, len(b.lcms))
	for i, p := range b.pairs {
		x.left = append(x.left, i)
		divide(e.at(factors, i), e.at(b.lcms, i), e.lead(p.first))
	}
	largest := func(i, j int) int { return e.compare(e.at(b.lcms, j), e.at(b.lcms, i)) }
	cheapest := func(i, j int) int { return cmp.Or(e.compare(e.at(factors, i), e.at(factors, j)), largest(i, j)) }
	newest := func(i, j int) int { return cmp.Or(int(b.pairs[j].second-b.pairs[i].second), largest(j, i)) }
	sampled := false
	for _, sample := range []struct {
		order  func(i, j int) int
		halves int // pairs for each missing dimension
	}{{cheapest, 3}, {largest, 2}} {
		size := (x.bound-x.rank)*sample.halves/2 + vec.PanelStep
		if e.thorough || 2*size > len(x.left) {
			continue
		}
		sampled = true
		if err := e.try(ctx, x, sample.order, size); err != nil || x.rank == x.bound {
			return err
		}
	}
	e.thorough = e.thorough || sampled
	return e.try(ctx, x, newest, len(x.left))
}

// try searches the matrix of the first pairs in an order, after the inputs.
func (e *engine) try(ctx context.Context, x *exploration, order func(i, j int) int, size int) error {
	all := x.bucket.pairs
	slices.SortFunc(x.left, func(i, j int) int {
		if all[i].second == alone || all[j].second == alone {
			return cmp.Or(int(all[i].second-all[j].second), i-j)
		}
		return cmp.Or(order(i, j), i-j)
	})
	pairs := make([]pair, size)
	for i := range pairs {
		pairs[i] = all[x.left[i]]
	}
	var free []uint64
	if x.matrix != nil {
		free = x.matrix.monomials
	}
	m, err := e.builder.build(ctx, pairs, free, e.work)
	if err != nil {
		return err
	}
	places, _ := e.places(free, m.monomials)
	for _, s := range x.slabs {
		s.move(places)
	}
	x.matrix = m
	x.enter(m, size, size == len(x.left))
	if x.slabs, err = e.span(ctx, m, x.search, x.slabs); err != nil {
		return err
	}
	for _, i := range x.fruitful {
		x.learnt.pairs = append(x.learnt.pairs, pairs[i])
	}
	if x.learnt.singles = len(x.learnt.pairs); x.rank > x.learnt.singles {
		x.learnt.pairs = append(x.learnt.pairs, pairs[x.taken:]...)
	}
	x.left = x.left[x.taken:]
	return nil
}
