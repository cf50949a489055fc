package roots

import (
	"context"
	"math/big"
)

// A refiner narrows down the root of one site.
type refiner interface {
	// within returns a ball that holds the root, of radius at most 2^err.
	within(ctx context.Context, err int) (ball, error)
}

func (s *Set) refiner(site Site) refiner {
	height, _ := s.q.height(logAbove(site.centre(), nothing))
	if site.Im.Sign() != 0 {
		return &newton{Set: s, site: site, root: ball{site.centre(), site.scale() - isolationBits(s.q)}, slope: height}
	}
	b := &bracket{q: s.q, leap: 2}
	b.interval = interval{new(big.Int).Sub(site.Re, site.Radius), shifted(site.Radius, 1), site.Exp}
	b.atLow = b.value(b.low, b.exp, height-64)
	b.atHigh = b.value(b.high(), b.exp, b.atLow.below()-8)
	return b
}

func (site Site) centre() point { return point{site.Re, site.Im, site.Exp} }

// scale returns an e such that 2^e is at most the radius.
func (site Site) scale() int { return realPoint(site.Radius, site.Exp).below() }

// A bracket is an interval, of either sign, at whose ends q has opposite signs.
// It shrinks by Abbott's quadratic method: the secant picks one of 2^leap
// cells, and leap doubles whenever the root is there. The root is irrational,
// so every value has a sign.
type bracket struct {
	interval
	q             polynomial
	atLow, atHigh ball
	leap          int
	accuracy      int // of new values
}

func (b *bracket) value(m *big.Int, exp, guess int) ball {
	return b.q.resolve(realPoint(m, exp), max(b.accuracy, 8), guess, nothing)
}

func (b *bracket) within(ctx context.Context, err int) (ball, error) {
	for {
		size := b.width.BitLen() + b.exp
		if size <= err {
			return ball{realPoint(b.low, b.exp), size}, nil
		}
		if err := ctx.Err(); err != nil {
			return ball{}, err
		}
		// The secant is no better than the values.
		leap := max(1, min(b.leap, size-err, b.atLow.accuracy()-4, b.atHigh.accuracy()-4))
		b.accuracy = min(2*leap, size-err-leap) + 8
		if b.step(leap) {
			b.leap = 2 * leap
		} else {
			b.leap = max(1, leap/2)
		}
	}
}

// step reports whether it found the cell of the root. With a leap of 1 it does.
func (b *bracket) step(leap int) bool {
	cells := shifted(one, leap)
	fraction := b.atLow.over(b.atLow.minus(b.atHigh.point), -leap-1).re
	near := shifted(fraction.Add(fraction, one), -1) // the grid point nearest the secant's root
	guess := max(b.atLow.below(), b.atHigh.below()) - leap - 6
	at := func(index *big.Int) ball {
		switch {
		case index.Sign() == 0:
			return b.atLow
		case index.Cmp(cells) == 0:
			return b.atHigh
		}
		return b.value(b.part(index, index, leap).low, b.exp-leap, guess)
	}
	if leap == 1 {
		near = one
	}
	var first *big.Int
	var atFirst, atLast ball
	if atNear := at(near); atNear.re.Sign() == b.atLow.re.Sign() {
		first, atFirst, atLast = near, atNear, at(new(big.Int).Add(near, one))
	} else {
		first = new(big.Int).Sub(near, one)
		atFirst, atLast = at(first), atNear
	}
	if atFirst.re.Sign() == atLast.re.Sign() {
		return false
	}
	b.interval, b.atLow, b.atHigh = b.part(first, new(big.Int).Add(first, one), leap), atFirst, atLast
	return true
}

// newton refines a non-real root, which starts so near the centre of its site
// that Newton's iteration converges at once.
type newton struct {
	*Set
	site  Site
	root  ball
	slope int // the exponent of q' there, or a guess
}

func (n *newton) within(ctx context.Context, err int) (ball, error) {
	spread := ceilLog(len(n.q.coefs))
	for x, miss := n.root.point, n.root.err; n.root.err > err; {
		if err := ctx.Err(); err != nil {
			return ball{}, err
		}
		goal := max(2*miss-n.site.scale(), err-spread-8) - 8
		slope := n.derivative.resolve(x, max(miss-goal, 8), n.slope, nothing)
		n.slope = slope.below()
		value := n.q.at(x, n.slope+goal)
		// Some root is within deg(q) * |q/q'| of any x; inside the site, it is this one.
		miss = max(value.above(), value.err) + 1 - (n.slope - 1)
		if radius := miss + spread; radius < n.root.err && max(radius, x.minus(n.site.centre()).above()) < n.site.scale() {
			n.root = ball{x, radius}
		}
		x = x.minus(value.over(slope.point, goal)).at(goal)
		miss = max(min(miss, 2*miss-n.site.scale()), goal) + 2
	}
	return n.root, nil
}
