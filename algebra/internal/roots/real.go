package roots

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
)

// isolateReal returns the sites of the real roots of q, which is squarefree and
// not zero at 0, in every parts-th interval from the given one.
func isolateReal(ctx context.Context, q polynomial, part, parts int) ([]Site, error) {
	if q.degree() == 0 {
		return nil, nil
	}
	octaves := octavesWithRoots(q)
	sides, surveyed := [2]polynomial{q.mirrored(), q}, make([][]region, 2*len(octaves))
	err := parallel.For(ctx, len(surveyed), func(_, i int) {
		side := i / len(octaves)
		surveyed[i] = sides[side].survey(ctx, nil, region{interval: octaves[i%len(octaves)], side: side})
	})
	if err != nil {
		return nil, err
	}
	regions := slices.Concat(surveyed...)
	found := make([][]Site, (len(regions)+parts-1-part)/parts)
	err = parallel.For(ctx, len(found), func(_, i int) {
		r := regions[part+i*parts]
		s := subdivision{ctx: ctx, q: sides[r.side]}
		s.search(newModel(s.q, r.interval, baseGuard+r.cancelled/2), hint{})
		for _, site := range s.sites {
			if r.side == 0 {
				site.Re.Neg(site.Re)
			}
		}
		found[i] = s.sites
	})
	return slices.Concat(found...), err
}

// A region is an interval that gets a model of its own.
type region struct {
	interval
	side      int // 0 if it stands for its mirror image
	cancelled int // bits, at its ends
}

// survey appends the parts of a region that may hold roots. It halves the region,
// without a model, while that is cheaper: while the terms of f drift apart across
// it by more bits than cancel at its ends. A model has to hold both, and its
// degree grows with the drift.
func (f polynomial) survey(ctx context.Context, regions []region, r region) []region {
	low, high := f.endAt(r.low, r.exp), f.endAt(r.high(), r.exp)
	if at := f.dominant(low.radius); ctx.Err() != nil || at >= 0 && at == f.dominant(high.radius) {
		return regions
	}
	r.cancelled = max(low.height-low.value, high.height-high.value)
	if drift := (logarithm(high.largest-low.largest) * (high.radius - low.radius)).floor(); drift <= baseGuard+r.cancelled {
		return append(regions, r)
	}
	regions = f.survey(ctx, regions, region{interval: r.half(0), side: r.side})
	return f.survey(ctx, regions, region{interval: r.half(1), side: r.side})
}

// gridPrime returns an odd prime that does not divide q(0). A dyadic multiple
// of it is then never a root, so intervals never end on one. The first
// candidate is far from the small numbers at which roots tend to cluster.
func gridPrime(q polynomial) *big.Int {
	for p := uint32(40507); ; p += 2 {
		if field.IsPrime(p) && field.New(p).FromBig(q.coefs[0]) != 0 {
			return big.NewInt(int64(p))
		}
	}
}

// octavesWithRoots returns intervals [a, 2a] that hold the absolute value of
// every root. It leaves out those where one term of q outweighs all others.
func octavesWithRoots(q polynomial) (octaves []interval) {
	grid := gridPrime(q)
	radius := logAbove(realPoint(grid, 0), nothing)
	var visit func(first, last int)
	visit = func(first, last int) {
		// By convexity, a term that outweighs the others at both ends does so between.
		low, high := q.dominant(radius+wholeLog(first)), q.dominant(radius+wholeLog(last))
		switch {
		case low == high && low >= 0:
		case last == first+1:
			octaves = append(octaves, interval{grid, grid, first})
		default:
			visit(first, (first+last)>>1)
			visit((first+last)>>1, last)
		}
	}
	bound := slices.Max(q.sizes).ceiling() + 1 // Cauchy's, on the roots and their inverses
	visit(-bound-grid.BitLen(), bound)
	return octaves
}

// dominant returns the term that outweighs all others together on a circle
// whose logarithm is within logSlack below radius, or -1.
func (f polynomial) dominant(radius logarithm) int {
	_, at := f.height(radius)
	least := (f.sizes[at] + logarithm(at)*(radius-logSlack)).floor() - 1
	others := 0.0
	for i := range f.coefs {
		if i != at {
			const bias, fractionBits = 1023, 52 // of float64
			others += math.Float64frombits(uint64(bias+min(max(f.term(i, radius)-least, -64), 0)) << fractionBits)
		}
	}
	if others < 0.99 {
		return at
	}
	return -1
}

// A subdivision is Descartes' method on models, with Newton's steps towards
// clusters of roots (Sagraloff and Mehlhorn).
type subdivision struct {
	ctx   context.Context
	q     polynomial
	sites []Site
}

// A hint is what the parent of an interval knows.
type hint struct {
	roots int // Descartes' bound, or 0 if not known
	// stalled counts the steps for which that bound has stayed the same, and a
	// Newton step may try to gain leap bits.
	stalled, leap int
}

const (
	// baseGuard is the number of bits by which a model's error starts below its
	// ends. They last for that many halvings near one root, at a bit each.
	baseGuard = 96
	// leastGuard is the number at which it is made again from q.
	leastGuard = 16
	// stalledSteps is when Newton's steps start, and firstLeap how.
	stalledSteps, firstLeap = 2, 4
)

// guard allows for the values between many roots being much smaller than those
// at the ends, and for those near a cluster.
func (h hint) guard() int { return baseGuard + 3*h.roots + 2*h.leap }

func (s *subdivision) search(m *model, h hint) {
	if s.ctx.Err() != nil {
		return
	}
	m, roots := s.examine(m, h)
	if roots > 0 {
		s.split(m, roots, h)
	}
}

// examine returns a model that is precise enough, and Descartes' bound. That
// is 0 if the interval is done with.
func (s *subdivision) examine(m *model, h hint) (*model, int) {
	atLow, atHigh := m.ends()
	size := min(atLow.BitLen(), atHigh.BitLen())
	if size < leastGuard+big.NewInt(m.err).BitLen()+ceilLog(len(s.q.coefs)) {
		return s.examine(newModel(s.q, m.interval, h.guard()), h)
	}
	spare := 0
	if h.roots > 0 {
		spare = size - h.guard() - 2*ceilLog(len(s.q.coefs))
	}
	m.coarsen(spare)
	roots := variations(m.coefs, big.NewInt(m.err*int64(atLow.Sign())))
	if roots == 1 && atLow.Sign() != atHigh.Sign() && s.monotonic(m, atHigh.Sign()) {
		centre := shifted(m.low, 1)
		s.sites = append(s.sites, Site{Re: centre.Add(centre, m.width), Im: zero, Radius: m.width, Exp: m.exp - 1})
		return m, 0
	}
	return m, roots
}

// monotonic reports whether the slope surely has the given sign throughout.
func (s *subdivision) monotonic(m *model, sign int) bool {
	slope, level := m.slope(), big.NewInt(m.err*int64(sign))
	level.Mul(level, big.NewInt(int64(s.q.degree())))
	return slope[0].Cmp(level) == sign && variations(slope, level) == 0
}

func (s *subdivision) split(m *model, roots int, parent hint) {
	h := hint{roots: roots, leap: firstLeap}
	if roots == parent.roots {
		h.stalled, h.leap = parent.stalled+1, parent.leap
	}
	if roots > 1 && h.stalled >= stalledSteps {
		if s.leap(m, h) {
			return
		}
		h.leap = max(firstLeap, h.leap/2)
	}
	left, right := m.halves()
	s.search(left, h)
	s.search(right, h)
}

// leap takes Newton's step for a root of multiplicity h.roots. If a few cells
// there have all the variations, it searches them and the two sides.
func (s *subdivision) leap(m *model, h hint) bool {
	if len(m.coefs) < 2 || m.coefs[1].Sign() == 0 {
		return false
	}
	cells := shifted(one, h.leap)
	guess := shifted(bigint.Product(&m.coefs[0], big.NewInt(int64(-h.roots))), h.leap)
	guess.Div(guess, &m.coefs[1])
	first, last := new(big.Int).Sub(guess, one), new(big.Int).Add(guess, big.NewInt(2))
	if first.Sign() < 0 {
		first = zero
	}
	if last.Cmp(cells) > 0 {
		last = cells
	}
	if first.Cmp(last) >= 0 {
		return false
	}
	faster := hint{h.roots, h.stalled, 2 * h.leap}
	middle := newModel(s.q, m.part(first, last, h.leap), faster.guard())
	if variations(middle.coefs, zero) != h.roots {
		return false
	}
	side := func(from, to *big.Int) {
		if from.Cmp(to) < 0 {
			s.search(newModel(s.q, m.part(from, to, h.leap), baseGuard), hint{})
		}
	}
	side(zero, first)
	s.search(middle, faster)
	side(last, cells)
	return true
}
