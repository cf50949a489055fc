package proof

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/arith/bigint"
)

// A part is the real or the imaginary part of a coordinate.
type part struct {
	variable  int
	imaginary bool
}

// of returns the side of a box for the part. A real box is flat.
func (p part) of(box []roots.Coordinate) roots.Interval {
	switch x := box[p.variable]; {
	case !p.imaginary:
		return x.Re
	case x.Im[0] != nil:
		return x.Im
	}
	return roots.Interval{new(big.Rat), new(big.Rat)}
}

// parts lists those of n coordinates.
func parts(n int) []part {
	all := make([]part, 2*n)
	for i := range all {
		all[i] = part{i / 2, i%2 == 1}
	}
	return all
}

// isolated is the isolated points of an answer over Q.
type isolated struct {
	components []Component
	set        *roots.Set
}

func newSet(form []*big.Int, components []Component, adapt func(Component) roots.Component) *roots.Set {
	adapted := make([]roots.Component, len(components))
	for i, c := range components {
		adapted[i] = adapt(c)
	}
	return roots.NewSet(form, adapted)
}

// A point is one of them, in a box that is trusted, and narrows on demand.
type point struct {
	*isolated
	roots.Root
	site      roots.Site
	conjugate bool // of the root at the site
	precision int
}

func (p *point) enclose(ctx context.Context, precision int) error {
	root, err := p.set.Enclose(ctx, p.site, precision)
	if err != nil {
		return err
	}
	if p.Root, p.precision = root, precision; p.conjugate {
		p.Root = root.Conjugate()
	}
	return nil
}

// errUndecided is for a tie that only an absurd precision would settle.
var errUndecided = errors.New("a non-real solution is so near the edge of a box, or on it, that the side cannot be decided")

const (
	// Doubling the precision settles nearly all comparisons; after exactAfter
	// times, a tie is suspected.
	exactAfter = 2
	// tieWork bounds the precision, times the degree, that is spent on a tie. At
	// least tieBits more are tried than the edge itself has.
	tieWork, tieBits = 1 << 23, 1 << 12
)

// compare returns the sign of a part of the point less r.
func (p *point) compare(ctx context.Context, at part, r *big.Rat) (int, error) {
	for round := 0; ; round++ {
		side := at.of(p.Box)
		low, high := side[0].Cmp(r), side[1].Cmp(r)
		if low == high {
			return low, nil
		}
		if round == exactAfter && !at.imaginary {
			if sign, known, err := p.difference(ctx, at.variable, r); known || err != nil {
				return sign, err
			}
		}
		c, width := p.components[p.Component], new(big.Rat).Sub(side[1], side[0])
		if float64(width.Denom().BitLen()-width.Num().BitLen()-1) > c.separation(at.variable, r) {
			return 0, nil
		}
		if round >= exactAfter && p.precision > max(tieWork/c.degree(), tieBits+2*length(r)) {
			return 0, errUndecided
		}
		if err := p.enclose(ctx, 2*p.precision); err != nil {
			return 0, err
		}
	}
}

// difference encloses x_i - r as one more coordinate, which is exact if it is
// zero. That gives the sign of its real part, always if the point is real.
func (p *point) difference(ctx context.Context, i int, r *big.Rat) (sign int, known bool, err error) {
	form := append(slices.Clone(p.components[0].Form), zero)
	set := newSet(form, p.components, func(c Component) roots.Component {
		w, shift := make([]*big.Int, c.degree()), bigint.Product(r.Num(), c.Denominators[i])
		for j := range w {
			if w[j] = bigint.Product(shift, scaled(c.Q[j+1], -j-1)); j < len(c.W[i]) {
				w[j].Add(w[j], bigint.Product(r.Denom(), c.W[i][j]))
			}
		}
		for len(w) > 0 && w[len(w)-1].Sign() == 0 {
			w = w[:len(w)-1]
		}
		return roots.Component{
			Q: c.Q, W: append(slices.Clone(c.W), w),
			Denominators: append(slices.Clone(c.Denominators), bigint.Product(r.Denom(), c.Denominators[i])),
		}
	})
	root, err := set.Enclose(ctx, p.site, leastPrecision)
	if err != nil {
		return 0, false, err
	}
	side := root.Box[len(form)-1].Re
	return side[0].Sign(), side[0].Sign() == side[1].Sign(), nil
}

// separation returns an e such that a part of coordinate i that is within 2^-e
// of r equals it. This is Liouville's inequality: log |z| >= -deg(z) h(z) for z
// not zero, h being the absolute logarithmic height.
//
// Let T have degree d <= D, and q the Mahler measure 2^m. Then h(T) <= m/d, and
// h(x) <= b + D m/d, where 2^b bounds the norms of the numerator and denominator
// of x. The difference z has degree at most 2 d^2, and h(z) <= 2 h(x) + h(r) + 3.
func (c Component) separation(i int, r *big.Rat) float64 {
	b := max(norm(c.W[i]), c.Denominators[i].BitLen()+c.slopeNorm())
	degree := float64(c.degree())
	return 2 * degree * degree * float64(2*b+2*norm(c.Q)+length(r)+3)
}

// length bounds the height of r, in bits.
func length(r *big.Rat) int { return max(r.Num().BitLen(), r.Denom().BitLen()) }
