package f4

import (
	"cmp"
	"context"
	"slices"

	"github.com/geores/geores/internal/arith/vec"
)

// An exploration looks for the span of the remainders of a bucket's pairs.
type exploration struct {
	*search
	bucket *bucket
	left   []int // the pairs that have not been reduced, as indices
	matrix *matrix
	slabs  []*slab // the echelon form so far, over the matrix's free columns
	// The pairs that raised the rank on their own, and in combinations.
	singles, combined []pair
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
	for _, order := range []func(i, j int) int{cheapest, largest} {
		size := (x.bound-x.rank)*3/2 + vec.PanelStep // half as many again as are needed
		if e.luck < 0 || 2*size > len(x.left) {
			break
		}
		sampled = true
		if err := e.try(ctx, x, order, size); err != nil || x.rank == x.bound {
			e.luck++
			return err
		}
	}
	if sampled {
		e.luck--
	}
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
		x.singles = append(x.singles, pairs[i])
	}
	if x.rank > len(x.singles) {
		x.combined = pairs[x.taken:]
	}
	x.left = x.left[x.taken:]
	return nil
}
