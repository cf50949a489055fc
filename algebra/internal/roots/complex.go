package roots

import (
	"context"
	"math"
	"slices"

	"github.com/geores/geores/internal/arith/parallel"
)

// A secular equation stands for q near a list of exact nodes b_j, one per root:
//
//	q(z) = lc(q) * prod (z - b_j) * (1 + sum W_j / (z - b_j)).
//
// The weights need one careful evaluation of q at each node. After that,
// Aberth's iteration runs in double precision, and its results are the next
// nodes (Bini and Robol). The roots are the eigenvalues of diag(b) - W*(1..1),
// so if Gerschgorin's discs |z - b_j| <= deg(q)*|W_j| are disjoint, each holds one.
type secular struct {
	q     polynomial
	nodes []node
}

type node struct {
	point
	high, low wide // the point is their sum, to 100 bits
	value     ball // of q; its centre is nil if it is out of date
	weight    wide
	// The disc has a radius below 2^radius, and no other node is within 2^gap.
	radius, gap int
	offset      wide // Aberth's approximation, less the node
}

// weightBits is the accuracy of the weights.
const weightBits = 48

// isolationBits is how much smaller a disc must be than its site for Newton's
// iteration to converge at once.
func isolationBits(q polynomial) int { return 2*ceilLog(len(q.coefs)) + 12 }

// goldenTurn spreads its powers evenly around the unit circle.
var goldenTurn = wide{re: -0.7373688780783197, im: 0.6754902942615238}

// isolateComplex returns the sites of the roots of q above the real axis. q is
// squarefree and not zero at 0.
func isolateComplex(ctx context.Context, q polynomial) ([]Site, error) {
	s := secular{q, startingNodes(q)}
	turn := wideOne
	for {
		plain, _ := s.plainNodes()
		if err := parallel.For(ctx, len(s.nodes), func(_, i int) { s.weigh(i, plain) }); err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(s.nodes, s.unsettled) {
			return s.sites(), nil
		}
		if err := s.iterate(ctx); err != nil {
			return nil, err
		}
		for i := range s.nodes {
			if n := &s.nodes[i]; s.unsettled(*n) {
				// A nudge keeps nodes apart, and off any line of symmetry.
				turn = turn.times(goldenTurn)
				n.moveBy(n.offset.plus(n.offset.times(turn).times(wide{re: 0x1p-44})))
			}
		}
	}
}

// startingNodes spreads the nodes over the circles of the Newton polygon.
func startingNodes(q polynomial) (nodes []node) {
	var hull []int
	slope := func(i, j int) logarithm { return (q.sizes[i] - q.sizes[j]) / logarithm(j-i) }
	for j, c := range q.coefs {
		if c.Sign() == 0 {
			continue
		}
		for n := len(hull); n > 1 && slope(hull[n-2], hull[n-1]) >= slope(hull[n-1], j); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, j)
	}
	turn := wideOne
	for k := 1; k < len(hull); k++ {
		radius := slope(hull[k-1], hull[k])
		mantissa := wide{re: 1 + float64(radius-wholeLog(radius.floor()))/(1<<logFraction)}
		for range hull[k] - hull[k-1] {
			turn = turn.times(goldenTurn)
			n := node{point: realPoint(zero, radius.floor())}
			n.moveBy(turn.times(mantissa).times(wideOf(realPoint(one, radius.floor()))))
			nodes = append(nodes, n)
		}
	}
	return nodes
}

func (n *node) moveBy(step wide) {
	if step.size() == 0 {
		return
	}
	back := wide{-step.re, -step.im, step.steps}.point()
	n.point = n.minus(back).at(back.exp)
	n.high = wideOf(wideOf(n.point).point())
	n.low = wideOf(n.minus(n.high.point()))
	n.value.re = nil
}

// between returns b_i - b_j to nearly full precision.
func (s *secular) between(i, j int) wide {
	a, b := &s.nodes[i], &s.nodes[j]
	d := a.high.minus(b.high).plus(a.low.minus(b.low))
	if d.above() < a.high.above()-weightBits {
		return wideOf(a.minus(b.point))
	}
	return d
}

// distances returns the product of the b_i - b_j, none of which is below 2^gap.
// It takes them in plain floating point if it has the nodes so, and none is very near.
func (s *secular) distances(i int, plain []plainNode) (product wide, gap int) {
	if plain != nil {
		product, nearest := wideOne, math.MaxFloat64
		for j := range plain {
			if j != i {
				d := plain[i].high - plain[j].high + (plain[i].low - plain[j].low)
				if product = product.times(wide{re: real(d), im: imag(d)}); norm(d) < nearest {
					nearest = norm(d)
				}
			}
		}
		if size := (wide{re: math.Sqrt(nearest)}).above(); size > s.nodes[i].high.above()-weightBits {
			return product, size - 3
		}
	}
	product, gap = wideOne, -nothing
	for j := range s.nodes {
		if j != i {
			d := s.between(i, j)
			product, gap = product.times(d), min(gap, d.above()-3)
		}
	}
	return product, gap
}

// weigh finds the weight and the disc of a node. It writes nothing that
// weighing another reads.
func (s *secular) weigh(i int, plain []plainNode) {
	n := &s.nodes[i]
	divisor, gap := s.distances(i, plain)
	divisor = divisor.times(wideOf(realPoint(s.q.leading(), 0)))
	n.gap = min(gap, n.high.above()-2) // 0 may be a root of the whole set
	if divisor.size() == 0 {           // two nodes have met: the least push parts them
		n.weight, n.radius = n.high.times(wide{re: 0x1p-40}), n.high.above()
		return
	}
	scale := divisor.above() + n.gap
	if floor := scale - isolationBits(s.q) - 2*weightBits; n.value.re == nil || n.value.accuracy() < weightBits && n.value.err > floor {
		n.value = s.q.resolve(n.point, weightBits, scale-weightBits, floor)
	}
	n.weight = wideOf(n.value.point).times(divisor.inverse())
	// One spare bit is far more than the rounding of deg(q) products needs.
	n.radius = max(n.value.above(), n.value.err) + 1 - (divisor.above() - 3) + ceilLog(len(s.nodes))
}

// unsettled reports whether a node's disc is still large beside its site,
// which reaches a quarter of the way to the nearest other node.
func (s *secular) unsettled(n node) bool { return n.radius > n.gap-2-isolationBits(s.q) }

// sites keeps the discs above the real axis. One that meets the axis holds a
// real root, as it is too far from the others to leave room for a conjugate.
func (s *secular) sites() (sites []Site) {
	for _, n := range s.nodes {
		if n.im.Sign() > 0 && realPoint(n.im, n.exp).below() > n.radius {
			centre := n.at(min(n.exp, n.gap-2))
			sites = append(sites, Site{Re: centre.re, Im: centre.im, Radius: shifted(one, n.gap-2-centre.exp), Exp: centre.exp})
		}
	}
	return sites
}
