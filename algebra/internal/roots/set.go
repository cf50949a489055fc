// Package roots puts the points of a resolution over Q into certified boxes.
//
// Isolate gives each root T of q a site: a region that holds it and meets no
// other site. Enclose then narrows one root, and evaluates its coordinates,
// until the form maps their box into the site. So boxes are disjoint and hold
// one point each, although every root is treated alone.
//
// Nothing is computed with the exact coefficients where fewer bits will do, and
// every rounding is covered by a bound. Floating point only guesses, and weighs
// the discs of the complex roots with a wide margin.
package roots

import (
	"math/big"
	"slices"
	"sync"

	"github.com/geores/geores/internal/result"
)

// A Component stands for its points. Only Q, W and Denominators count here.
type Component = result.Component

// A Set is finitely many points, at which a linear form takes distinct values
// T. It is safe for concurrent use.
type Set struct {
	form       []*big.Int
	components []component
	// q has every T as a simple root.
	q, derivative polynomial
}

type component struct {
	q, derivative polynomial
	w             []numerator
	// zeros splits q, for each coordinate, into the roots at which that is zero and
	// the others. A split is found only if a box suggests it.
	zeros     []*split
	splitting *sync.Mutex
}

// NewSet returns the union of the components, whose Q must be squarefree and
// pairwise coprime. The numbers are not copied. A set with no component can
// only arrange and sort.
func NewSet(form []*big.Int, components []Component) *Set {
	s := &Set{form: form}
	for i, c := range components {
		q, n := newPolynomial(c.Q), len(c.W)
		if result.Deferred(c) {
			n = len(c.Form)
		}
		part := component{q: q, derivative: q.derivative(), w: make([]numerator, n), zeros: make([]*split, n), splitting: new(sync.Mutex)}
		for k := range part.w {
			part.w[k].of, part.w[k].variable = &c, k
		}
		s.components = append(s.components, part)
		if i == 0 {
			s.q, s.derivative = q, part.derivative
		} else {
			s.q = s.q.times(q)
			s.derivative = s.q.derivative()
		}
	}
	return s
}

// A Root is a box that holds exactly one point.
type Root struct {
	Component int
	Real      bool
	Box       []Coordinate
}

// A Coordinate lies in a rectangle. Im has nil ends for a real root.
type Coordinate struct{ Re, Im Interval }

// An Interval is closed, and its ends are exact.
type Interval [2]*big.Rat

// Arrange takes the roots of Isolate's sites, in that order, adds the
// conjugates, and sorts the non-real roots.
func (s *Set) Arrange(roots []Root) []Root {
	var arranged, others []Root
	for _, root := range roots {
		if root.Real {
			arranged = append(arranged, root)
		} else {
			others = append(others, root, root.Conjugate())
		}
	}
	s.Sort(others)
	return append(arranged, others...)
}

// Sort orders non-real roots by the real part of the form, then by the imaginary
// part. Real parts that the boxes cannot tell apart are equal.
func (s *Set) Sort(roots []Root) {
	type keyed struct {
		Root
		Coordinate
	}
	keys := make([]keyed, len(roots))
	for i, r := range roots {
		keys[i] = keyed{r, s.Value(r.Box)}
	}
	slices.SortStableFunc(keys, func(a, b keyed) int { return a.Re[0].Cmp(b.Re[0]) })
	for rest := keys; len(rest) > 0; {
		tied, reach := 1, rest[0].Re[1]
		for ; tied < len(rest) && rest[tied].Re[0].Cmp(reach) <= 0; tied++ {
			if end := rest[tied].Re[1]; end.Cmp(reach) > 0 {
				reach = end
			}
		}
		slices.SortStableFunc(rest[:tied], func(a, b keyed) int { return a.Im[0].Cmp(b.Im[0]) })
		rest = rest[tied:]
	}
	for i, k := range keys {
		roots[i] = k.Root
	}
}

// Value returns the range of the form over the box of a non-real root.
func (s *Set) Value(box []Coordinate) Coordinate {
	return Coordinate{
		s.formOver(box, func(c Coordinate) Interval { return c.Re }),
		s.formOver(box, func(c Coordinate) Interval { return c.Im }),
	}
}

// Conjugate returns the mirror image of a non-real root.
func (r Root) Conjugate() Root {
	r.Box = slices.Clone(r.Box)
	for i, c := range r.Box {
		r.Box[i].Im = Interval{new(big.Rat).Neg(c.Im[1]), new(big.Rat).Neg(c.Im[0])}
	}
	return r
}

// formOver returns the range of the form over one side of each coordinate.
func (s *Set) formOver(box []Coordinate, side func(Coordinate) Interval) Interval {
	sum := Interval{new(big.Rat), new(big.Rat)}
	for i, c := range s.form {
		if c.Sign() == 0 {
			continue
		}
		ends := side(box[i])
		if c.Sign() < 0 {
			ends[0], ends[1] = ends[1], ends[0]
		}
		for k, end := range ends {
			sum[k] = plusMultiple(sum[k], c, end)
		}
	}
	return sum
}
