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
	bucket  *bucket
	factors []uint64 // of the newer element of each pair
	left    []int    // the pairs that have not been reduced, as indices
	matrix  *matrix
	slabs   []*slab // the echelon form so far, over the matrix's free columns
	// The pairs that raised the rank on their own, and in combinations.
	singles, combined []pair
}

// explore finds the span. If its rank is known to be small, most pairs need not
// be touched, and the order in which they are tried decides the cost:
//
//   - a small factor on the newer element keeps the matrix small. Of the pairs
//     with one factor, a tier, those with the largest multiples tend to be
//     independent up to a point, after which none brings anything;
//   - pairs with a large least common multiple are dearer, but as independent as
//     random ones;
//   - of all the pairs, those between new elements have the most to tell.
func (e *engine) explore(ctx context.Context, x *exploration) error {
	b := x.bucket
	x.factors = make([]uint64, len(b.lcms))
	for i, p := range b.pairs {
		x.left = append(x.left, i)
		divide(e.at(x.factors, i), e.at(b.lcms, i), e.lead(p.first))
	}
	if e.luck >= 0 && x.fewSuffice() {
		if err := e.sample(ctx, x); err != nil || x.rank == x.bound {
			e.luck++
			return err
		}
		// Samples that miss a few dimensions have still saved most of the work.
		if 2*x.rank < x.bound {
			e.luck--
		}
	}
	x.sort(func(i, j int) int { return cmp.Or(int(b.pairs[j].second-b.pairs[i].second), e.largest(b, j, i)) })
	return e.try(ctx, x, 0, len(x.left))
}

// largest orders pairs by decreasing least common multiple.
func (e *engine) largest(b *bucket, i, j int) int { return e.compare(e.at(b.lcms, j), e.at(b.lcms, i)) }

// sampleSize is half as many pairs again as are needed.
func (x *exploration) sampleSize() int { return (x.bound-x.rank)*3/2 + vec.PanelStep }

func (x *exploration) fewSuffice() bool { return x.rank < x.bound && 2*x.sampleSize() <= len(x.left) }

// sample tries tier after tier while each repays its matrix, and then the largest pairs.
func (e *engine) sample(ctx context.Context, x *exploration) error {
	tier := func(i, j int) int { return e.compare(e.at(x.factors, i), e.at(x.factors, j)) }
	x.sort(func(i, j int) int { return cmp.Or(tier(i, j), e.largest(x.bucket, i, j)) })
	for from := 0; from < len(x.left) && x.fewSuffice(); {
		size, missing := 1, x.bound-x.rank
		for from+size < len(x.left) && tier(x.left[from], x.left[from+size]) == 0 {
			size++
		}
		if err := e.try(ctx, x, from, min(size, x.sampleSize())); err != nil {
			return err
		}
		if from += size - x.taken; tierShare*len(x.fruitful) < missing {
			break
		}
	}
	if !x.fewSuffice() {
		return nil
	}
	x.sort(func(i, j int) int { return e.largest(x.bucket, i, j) })
	return e.try(ctx, x, 0, x.sampleSize())
}

// tierShare ends the tiers at one that brings less than a quarter of what was
// missing. So a step builds at most a logarithmic number of matrices.
const tierShare = 4

// sort puts the pairs that are left in an order, after the inputs.
func (x *exploration) sort(order func(i, j int) int) {
	all := x.bucket.pairs
	slices.SortFunc(x.left, func(i, j int) int {
		if all[i].second == alone || all[j].second == alone {
			return cmp.Or(int(all[i].second-all[j].second), i-j)
		}
		return cmp.Or(order(i, j), i-j)
	})
}

// try searches the matrix of a range of the pairs that are left.
func (e *engine) try(ctx context.Context, x *exploration, from, size int) error {
	pairs := make([]pair, size)
	for i := range pairs {
		pairs[i] = x.bucket.pairs[x.left[from+i]]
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
	x.left = slices.Delete(x.left, from, from+x.taken)
	return nil
}
