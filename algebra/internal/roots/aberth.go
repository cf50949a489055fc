package roots

import (
	"context"
	"math"

	"github.com/geores/geores/internal/arith/parallel"
)

const (
	// noiseBits is the relative size at which the secular equation counts as zero.
	noiseBits = 40
	// maxSweeps bounds Aberth's iteration between two sets of nodes.
	maxSweeps = 64
	// A sweep moves the roots in so many batches, each from where the last left them.
	sweepBatches = 64
	// plainBits bounds the logarithms of nodes that plain floating point can take:
	// the fourth powers of their distances stay within its range.
	plainBits = 150
)

// A plainNode is a node in plain floating point, which is ten times as quick.
type plainNode struct{ high, low, weight, offset complex128 }

// plainNodes returns the nodes with their weights over 2^scale, or nil if some
// are too large or too small.
func (s *secular) plainNodes() (nodes []plainNode, scale int) {
	scale = -plainBits
	for _, n := range s.nodes {
		if size := n.high.above(); max(size, -size) > plainBits {
			return nil, 0
		}
		scale = max(scale, n.weight.above())
	}
	for _, n := range s.nodes {
		nodes = append(nodes, plainNode{high: n.high.plain(0), low: n.low.plain(0), weight: n.weight.plain(scale)})
	}
	return nodes, scale
}

// iterate sets the offsets by Aberth's iteration.
func (s *secular) iterate(ctx context.Context) error {
	active := make([]int, len(s.nodes))
	for i := range s.nodes {
		active[i], s.nodes[i].offset = i, wide{}.normal()
	}
	plain, scale := s.plainNodes()
	found := make([]poleSums, 1+len(active)/sweepBatches)
	for sweep := 0; sweep < maxSweeps && len(active) > 0; sweep++ {
		moving := active[:0]
		for rest := active; len(rest) > 0; {
			batch := rest[:min(len(rest), len(found))]
			err := parallel.For(ctx, len(batch), func(_, k int) {
				ok := false
				if n := &s.nodes[batch[k]]; plain != nil && n.gap > n.high.above()-weightBits {
					found[k], ok = plainSums(plain, batch[k], scale)
				}
				if !ok {
					found[k] = s.sums(batch[k])
				}
			})
			if err != nil {
				return err
			}
			for k, i := range batch {
				if !s.nodes[i].correct(found[k]) {
					moving = append(moving, i)
				}
				if plain != nil {
					plain[i].offset = s.nodes[i].offset.plain(0)
				}
			}
			rest = rest[len(batch):]
		}
		active = moving
	}
	return nil
}

// poleSums are sums over the nodes but one, at the approximation z of its root:
// of W/(z - b), of W/(z - b)^2, and of 1/(z - b) less the same for their own
// approximations. No term of the first reaches 2^noise.
type poleSums struct {
	value, slope, repulsion wide
	noise                   int
}

func (s *secular) sums(i int) poleSums {
	null := wide{}.normal()
	sums := poleSums{null, null, null, nothing}
	for j := range s.nodes {
		if j == i {
			continue
		}
		other := &s.nodes[j]
		toNode := s.between(i, j).plus(s.nodes[i].offset)
		pole := toNode.inverse()
		term := other.weight.times(pole)
		sums.value, sums.slope, sums.noise = sums.value.plus(term), sums.slope.plus(term.times(pole)), max(sums.noise, term.above())
		sums.repulsion = sums.repulsion.plus(pole.minus(toNode.minus(other.offset).inverse()))
	}
	return sums
}

// plainSums is sums for a node that no other is very near, unless a number overflows.
func plainSums(nodes []plainNode, i, scale int) (poleSums, bool) {
	var value, slope, repulsion complex128
	var noise float64
	high, low := nodes[i].high, nodes[i].low
	offset := nodes[i].offset
	for _, others := range [2][]plainNode{nodes[:i], nodes[i+1:]} {
		for j := range others {
			other := &others[j]
			toNode := high - other.high + (low - other.low) + offset
			toRoot := toNode - other.offset
			a, b := norm(toNode), norm(toRoot)
			both := 1 / (a * b)
			pole := overNorm(toNode, both*b)
			term := rounded(other.weight, pole)
			value, slope, noise = value+term, slope+rounded(term, pole), noise+norm(term)
			repulsion += pole - overNorm(toRoot, both*a)
		}
	}
	if total := norm(slope) + norm(repulsion) + noise; math.IsNaN(total) || math.IsInf(total, 0) {
		return poleSums{}, false
	}
	size := wideFrom(complex(math.Sqrt(noise), 0), scale).above()
	return poleSums{wideFrom(value, scale), wideFrom(slope, scale), wideFrom(repulsion, 0), size}, true
}

// overNorm returns 1/z, given the inverse of its norm.
func overNorm(z complex128, inverse float64) complex128 {
	return complex(float64(real(z)*inverse), -float64(imag(z)*inverse))
}

// correct takes one step for the root of a node, and reports whether it is at rest.
// With d = z - b, the secular function times d is g = W + d*(1 + value).
func (n *node) correct(sums poleSums) bool {
	a := wideOne.plus(sums.value)
	g := n.weight.plus(n.offset.times(a))
	if g.size() == 0 || g.above() < max(n.weight.above(), n.offset.above()+max(sums.noise, 0))-noiseBits {
		return true
	}
	step := a.minus(n.offset.times(sums.slope)).times(g.inverse()).plus(sums.repulsion).inverse()
	n.offset = n.offset.minus(step)
	return step.above() < n.offset.above()-weightBits
}
