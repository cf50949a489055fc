package roots

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
)

// guardBits is how much more accurate a coordinate is than its box, which then
// depends on the value alone and hardly on the way to it.
const guardBits = 24

// Enclose returns the box of the root at a site. Each side is at most
// 2^-precision times the larger part of its coordinate. A coordinate that is
// zero, and a rational point, are exact.
func (s *Set) Enclose(ctx context.Context, site Site, precision int) (Root, error) {
	if site.Rational != nil {
		return s.rationalPoint(ctx, site.Rational)
	}
	e := enclosure{Set: s, site: site, bits: precision}
	if site.Im.Sign() != 0 {
		e.bits = max(e.bits, sortingBits)
	}
	root, centre := s.refiner(site), site.centre()
	// Evaluating a coordinate cancels about as many bits as evaluating q' does.
	t, err := root.within(ctx, site.scale()-guardBits)
	if err != nil {
		return Root{}, err
	}
	radius := logAbove(t.point, nothing)
	height, _ := s.derivative.height(radius)
	slope := s.derivative.resolve(t.point, 2, height-64, height-maxFirstGuess).above()
	cancelled := min(height-slope, maxFirstGuess) + 2*ceilLog(len(s.q.coefs))
	e.bits = max(e.bits, centre.below()-site.scale()+8)
	goal := radius.floor() - cancelled - e.bits - 2*guardBits
	for stride := 64; ; stride *= 2 {
		if t, err = root.within(ctx, goal); err != nil {
			return Root{}, err
		}
		found, err := e.attempt(ctx, t)
		if err != nil {
			return Root{}, err
		}
		if found.Box != nil {
			if e.fits(found) {
				return found, nil
			}
			e.bits += stride
		}
		goal -= stride
	}
}

// sortingBits is the least precision of a non-real root. Sort sees only the
// boxes, and would take the real parts of wide ones to be equal.
const sortingBits = 64

// maxFirstGuess ends the search for the size of q' at a point where it is zero.
const maxFirstGuess = 1 << 16

type enclosure struct {
	*Set
	site Site
	bits int // of the box
}

// attempt returns a root without a box if t is too wide.
func (e *enclosure) attempt(ctx context.Context, t ball) (Root, error) {
	index := e.componentOf(t)
	if index < 0 {
		return Root{}, nil
	}
	c := &e.components[index]
	slope := c.derivative.over(t)
	if slope.accuracy() < e.bits+guardBits {
		return Root{}, nil
	}
	root := Root{Component: index, Real: e.site.Im.Sign() == 0, Box: make([]Coordinate, len(c.w))}
	for i := range c.w {
		numerator, denominator, err := c.w[i].over(ctx, t)
		if err != nil {
			return Root{}, err
		}
		if denominator != nil {
			if numerator.accuracy() >= e.bits+guardBits {
				root.Box[i] = e.rectangle(numerator.point, slope.point, denominator)
				continue
			}
			if numerator.accuracy() > 0 {
				return Root{}, nil
			}
			if vanishes, err := c.vanishes(ctx, i, t); !vanishes {
				return Root{}, err
			}
		}
		root.Box[i].Re = Interval{new(big.Rat), new(big.Rat)}
		if !root.Real {
			root.Box[i].Im = root.Box[i].Re
		}
	}
	return root, nil
}

// componentOf returns the only component that may vanish on t, or -1.
func (s *Set) componentOf(t ball) int {
	if len(s.components) == 1 {
		return 0
	}
	found := -1
	for i := range s.components {
		if s.components[i].q.over(t).accuracy() <= 0 {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

// vanishes reports whether coordinate i is surely zero at the root in t.
func (c *component) vanishes(ctx context.Context, i int, t ball) (bool, error) {
	s, err := c.zerosOf(ctx, i)
	return err == nil && s.factor.degree() > 0 && s.cofactor.over(t).accuracy() > 0, err
}

func (c *component) zerosOf(ctx context.Context, i int) (_ *split, err error) {
	c.splitting.Lock()
	defer c.splitting.Unlock()
	if c.zeros[i] == nil {
		var w polynomial
		if w, _, err = c.w[i].whole(ctx); err == nil {
			known := slices.DeleteFunc(slices.Clone(c.zeros), func(s *split) bool { return s == nil })
			c.zeros[i], err = splitByGCD(ctx, c.q, w, known)
		}
	}
	return c.zeros[i], err
}

// rectangle rounds numerator / (denominator * slope) to a grid, and returns the
// cells on each side. The quotient is off by a small fraction of one.
func (e *enclosure) rectangle(numerator, slope point, denominator *big.Int) Coordinate {
	kept := e.bits + 2*guardBits
	numerator = numerator.short(kept)
	divisor := slope.short(kept).times(realPoint(denominator, 0).short(kept))
	x := numerator.over(divisor, numerator.below()-divisor.above()-kept)
	// Stretched a little, so that a power of two gets one grid from either side.
	stretched := point{new(big.Int).Add(x.re, shifted(x.re, -8)), new(big.Int).Add(x.im, shifted(x.im, -8)), x.exp}
	unit := stretched.below() - e.bits - 2
	halves := x.at(unit - 1)
	side := func(m *big.Int) Interval {
		nearest := shifted(m.Add(m, one), -1)
		return Interval{rat(new(big.Int).Sub(nearest, one), unit), rat(new(big.Int).Add(nearest, one), unit)}
	}
	if e.site.Im.Sign() == 0 {
		return Coordinate{Re: side(halves.re)}
	}
	return Coordinate{side(halves.re), side(halves.im)}
}

// fits reports whether the form maps the box into the site.
func (e *enclosure) fits(root Root) bool {
	reach := func(centre *big.Int, side func(Coordinate) Interval) *big.Rat {
		ends, c := e.formOver(root.Box, side), rat(centre, e.site.Exp)
		below, above := plusMultiple(c, minusOne, ends[0]), plusMultiple(ends[1], minusOne, c)
		if below.Cmp(above) > 0 {
			return below
		}
		return above
	}
	distance := reach(e.site.Re, func(c Coordinate) Interval { return c.Re })
	if !root.Real {
		distance = plusMultiple(distance, one, reach(e.site.Im, func(c Coordinate) Interval { return c.Im }))
	}
	return distance.Cmp(rat(e.site.Radius, e.site.Exp)) < 0
}

// rationalPoint returns the point at a rational root t.
func (s *Set) rationalPoint(ctx context.Context, t *big.Rat) (Root, error) {
	index := 0
	for index < len(s.components)-1 && s.components[index].q.homogeneous(t, s.components[index].q.degree()).Sign() != 0 {
		index++
	}
	c := &s.components[index]
	degree := c.derivative.degree()
	slope := c.derivative.homogeneous(t, degree)
	root := Root{Component: index, Real: true}
	for i := range c.w {
		w, denominator, err := c.w[i].whole(ctx)
		if err != nil {
			return Root{}, err
		}
		x := new(big.Rat).SetFrac(w.homogeneous(t, degree), bigint.Product(slope, denominator))
		root.Box = append(root.Box, Coordinate{Re: Interval{x, x}})
	}
	return root, nil
}
