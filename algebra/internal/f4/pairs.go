package f4

import (
	"cmp"
	"slices"

	"github.com/geores/geores/internal/arith/mpoly"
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
	minimal    []candidate // the variables first
	coprime    []int32     // indices of the active leads that are coprime to the new one
	linear     monomial    // the guards of the variables that are minimal generators
	lcm        monomial
}

// A candidate is an active lead divided by its gcd with the new lead.
type candidate struct {
	index, degree int32 // index counts through the active elements
	sketch        uint64
}

func newQueue(s *skeleton) *queue {
	return &queue{skeleton: s, linear: make(monomial, s.words), lcm: make(monomial, s.words)}
}

func (q *queue) push(p pair, lcm monomial, degree int) {
	if q.order == mpoly.Scalar {
		last := q.slots[q.variables-1]
		degree -= int(lcm[last.word] >> last.shift & q.full())
	}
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

// update accounts for an element that is about to become active, and whose
// lead no active lead divides. It leaves the colon ideal of the active leads by
// the new one for q.colonIdeal.
func (q *queue) update(e int32) error {
	lead := q.lead(e)
	q.dropChains(lead)
	q.findMinimal(lead)
	for _, c := range q.minimal {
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
		if b.degree < degree+2 && q.order != mpoly.Scalar {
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

// findMinimal sets q.minimal to the minimal colons. Most are variables, and
// these rule out nearly all the others at a glance. A coprime lead is its own
// colon and divides no other, as it divides no active lead.
func (q *queue) findMinimal(lead monomial) {
	q.colons = resize(q.colons, len(q.active)*q.words)
	q.candidates, q.minimal, q.coprime = q.candidates[:0], q.minimal[:0], q.coprime[:0]
	clear(q.linear)
	sketch := q.sketch(lead)
	for i := len(q.active) - 1; i >= 0; i-- {
		other := q.lead(q.active[i])
		if q.sketches[i]&sketch == 0 {
			q.coprime = append(q.coprime, int32(i))
			continue
		}
		if q.exceedsInVariables(other, lead) {
			continue
		}
		colon := q.at(q.colons, i)
		q.colon(colon, other, lead)
		switch c := (candidate{index: int32(i), degree: int32(q.degree(colon))}); {
		case int(c.degree) == q.degree(other):
			q.coprime = append(q.coprime, c.index)
		case c.degree > 1:
			q.candidates = append(q.candidates, c)
		default:
			c.sketch = q.sketch(colon)
			q.minimal = append(q.minimal, c)
			for w := range colon {
				q.linear[w] |= colon[w] & q.exponents[w] << (q.width - 1)
			}
		}
	}
	q.candidates = slices.DeleteFunc(q.candidates, func(c candidate) bool {
		return q.exceedsInVariables(q.lead(q.active[c.index]), lead)
	})
	slices.SortFunc(q.candidates, func(a, b candidate) int { return cmp.Or(int(a.degree-b.degree), int(b.index-a.index)) })
	linear := len(q.minimal)
	for _, c := range q.candidates {
		colon := q.at(q.colons, int(c.index))
		if c.sketch = q.sketch(colon); !q.dividedBy(q.minimal[linear:], colon, c.sketch) {
			q.minimal = append(q.minimal, c)
		}
	}
}

// dividedBy reports whether one of the divisors divides m.
func (q *queue) dividedBy(divisors []candidate, m monomial, sketch uint64) bool {
	for _, d := range divisors {
		if d.sketch&^sketch == 0 && q.divides(q.at(q.colons, int(d.index)), m) {
			return true
		}
	}
	return false
}

// colonIdeal returns the minimal generators of the last update's colon ideal:
// the number of those that are variables, and the others.
func (q *queue) colonIdeal() (variables int, others []uint64) {
	add := func(colon monomial) {
		if q.degree(colon) == 1 {
			variables++
		} else {
			others = append(others, colon...)
		}
	}
	for _, c := range q.minimal {
		add(q.at(q.colons, int(c.index)))
	}
	for _, index := range q.coprime {
		if lead := q.lead(q.active[index]); !q.dividedBy(q.minimal, lead, q.sketches[index]) {
			add(lead)
		}
	}
	return variables, others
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
