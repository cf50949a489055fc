package f4

import (
	"cmp"
	"slices"
)

// A pair stands for the S-polynomial of two elements or, if the second is
// alone, for the tail of the first.
type pair struct{ first, second int32 }

const alone = -1

// A bucket holds the pairs of one degree, with their least common multiples.
type bucket struct {
	degree   int
	pairs    []pair
	lcms     []uint64
	sketches []uint64
}

// A queue holds the pairs that survive the criteria of Gebauer and Moeller.
type queue struct {
	*skeleton
	buckets []*bucket // by increasing degree

	// Scratch space of update.
	colons     []uint64
	candidates []candidate
	minimal    []candidate
	linear     monomial // the guards of the variables that are minimal generators
	lcm        monomial
}

// A candidate is an active lead divided by its gcd with the new lead.
type candidate struct {
	index, degree int32 // index counts through the active elements
	sketch        uint64
	coprime       bool
}

func newQueue(s *skeleton) *queue {
	return &queue{skeleton: s, linear: make(monomial, s.words), lcm: make(monomial, s.words)}
}

func (q *queue) push(p pair, lcm monomial, degree int) {
	i, found := slices.BinarySearchFunc(q.buckets, degree, func(b *bucket, d int) int { return cmp.Compare(b.degree, d) })
	if !found {
		q.buckets = slices.Insert(q.buckets, i, &bucket{degree: degree})
	}
	b := q.buckets[i]
	b.pairs, b.lcms, b.sketches = append(b.pairs, p), append(b.lcms, lcm...), append(b.sketches, q.sketch(lcm))
}

// pop removes the pairs of least degree.
func (q *queue) pop() *bucket {
	b := q.buckets[0]
	q.buckets = slices.Delete(q.buckets, 0, 1)
	return b
}

// sorted returns the pairs of b, the likeliest to bring something new first:
// the inputs, then by increasing least common multiple.
func (q *queue) sorted(b *bucket) []pair {
	rank := make([]int32, len(b.pairs))
	for i := range rank {
		rank[i] = int32(i)
	}
	slices.SortFunc(rank, func(i, j int32) int {
		if c := cmp.Compare(min(b.pairs[i].second, 0), min(b.pairs[j].second, 0)); c != 0 {
			return c
		}
		if c := q.compare(q.at(b.lcms, int(i)), q.at(b.lcms, int(j))); c != 0 {
			return c
		}
		return cmp.Compare(i, j)
	})
	pairs := make([]pair, len(rank))
	for i, r := range rank {
		pairs[i] = b.pairs[r]
	}
	return pairs
}

// update accounts for an element that is about to become active, and whose
// lead no active lead divides. It leaves in q.minimal the minimal generators of
// the colon ideal of the active leads by the new one.
func (q *queue) update(e int32) error {
	lead := q.lead(e)
	q.dropChains(lead)
	q.findMinimal(lead)
	for _, c := range q.minimal {
		if c.coprime {
			continue
		}
		if !q.multiply(q.lcm, lead, q.at(q.colons, int(c.index))) {
			return errOverflow
		}
		q.push(pair{e, q.active[c.index]}, q.lcm, q.degree(q.lcm))
	}
	return nil
}

// dropChains removes the pairs that follow from two pairs of lower degree with
// the new lead. As those exceed it in degree, only later buckets can hold any.
func (q *queue) dropChains(lead monomial) {
	sketch, degree := q.sketch(lead), q.degree(lead)
	for _, b := range q.buckets {
		if b.degree < degree+2 {
			continue
		}
		for i := len(b.pairs) - 1; i >= 0; i-- {
			if sketch&^b.sketches[i] != 0 {
				continue
			}
			p, lcm := b.pairs[i], q.at(b.lcms, i)
			if p.second == alone || !q.divides(lead, lcm) || q.isLCM(lcm, lead, q.lead(p.first)) || q.isLCM(lcm, lead, q.lead(p.second)) {
				continue
			}
			last := len(b.pairs) - 1
			b.pairs[i], b.sketches[i] = b.pairs[last], b.sketches[last]
			copy(lcm, q.at(b.lcms, last))
			b.pairs, b.sketches, b.lcms = b.pairs[:last], b.sketches[:last], b.lcms[:last*q.words]
		}
	}
}

// findMinimal sets q.minimal. Most generators are variables, and these rule out
// nearly all the others at a glance.
func (q *queue) findMinimal(lead monomial) {
	q.colons = slices.Grow(q.colons[:0], len(q.active)*q.words)[:len(q.active)*q.words]
	q.candidates, q.minimal = q.candidates[:0], q.minimal[:0]
	clear(q.linear)
	for i, other := range slices.Backward(q.active) {
		if q.exceedsInVariables(q.lead(other), lead) {
			continue
		}
		colon := q.at(q.colons, i)
		q.colon(colon, q.lead(other), lead)
		c := candidate{index: int32(i), degree: int32(q.degree(colon)), coprime: slices.Equal(colon, q.lead(other))}
		if c.degree > 1 {
			q.candidates = append(q.candidates, c)
			continue
		}
		q.minimal = append(q.minimal, c)
		for w := range colon {
			q.linear[w] |= colon[w] & q.exponents[w] << (q.width - 1)
		}
	}
	q.candidates = slices.DeleteFunc(q.candidates, func(c candidate) bool {
		return q.exceedsInVariables(q.lead(q.active[c.index]), lead)
	})
	slices.SortFunc(q.candidates, func(a, b candidate) int { return cmp.Or(int(a.degree-b.degree), int(b.index-a.index)) })
	linear := len(q.minimal)
	for _, c := range q.candidates {
		colon := q.at(q.colons, int(c.index))
		c.sketch = q.sketch(colon)
		if !slices.ContainsFunc(q.minimal[linear:], func(d candidate) bool {
			return d.sketch&^c.sketch == 0 && q.divides(q.at(q.colons, int(d.index)), colon)
		}) {
			q.minimal = append(q.minimal, c)
		}
	}
}

// exceedsInVariables reports whether a has more than b of a variable whose
// guard is set in q.linear.
func (q *queue) exceedsInVariables(a, b monomial) bool {
	var found uint64
	for i, w := range q.linear {
		found |= w &^ ((b[i] | q.guards) - a[i])
	}
	return found != 0
}
