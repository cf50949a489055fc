package images

import (
	"fmt"
	"slices"

	"github.com/geores/geores/internal/system"
)

// absurdBytes is more than any system that people write out, and than any
// answer that is worth having for one that is too large to write out.
const absurdBytes = 1 << 30

// leastAbsurdDegree spares small components the cost of the estimate.
const leastAbsurdDegree = 1 << 12

// smallResidue bounds the residues that are taken for images of small integers.
const smallResidue = 1 << 16

// checkSize refuses a short text with an enormous answer, as (x+y+1)^100000 = 1
// has: its images are cheap, so nothing else would stop it. The estimate is too
// rough to hold against a system that could be written out in full.
func (s *pass) checkSize(found *findings) error {
	if s.Characteristic != 0 {
		return nil
	}
	l := found.plan.layout
	for i, c := range l.components {
		long := 0.0
		for _, residue := range found.vectors[i] {
			if min(residue, s.Field.P-residue) > smallResidue {
				long++
			}
		}
		if c.degree < leastAbsurdDegree {
			continue
		}
		for _, sys := range found.plan.cuts[c.dimension].Systems {
			if written, bitsPerPoint := measure(sys); written > absurdBytes {
				if size := long * float64(c.degree) * bitsPerPoint / 8; size > absurdBytes {
					return fmt.Errorf("the answer is too large: %d points on a set of dimension %d would take about %.0f GB over Q; it can be had modulo a prime",
						c.degree, c.dimension, size/1e9)
				}
			}
		}
	}
	return nil
}

// measure bounds the bytes of the expanded equations, and gives the height that
// the arithmetic Bezout theorem allows each solution.
func measure(sys *system.System) (bytes, bitsPerPoint float64) {
	heights := []float64{0}
	for _, bound := range sys.Equations.Bounds() {
		heights, bitsPerPoint = append(heights, bound.Height), bitsPerPoint+bound.Height/float64(max(bound.Degree, 1))
	}
	return sys.Equations.ExpansionSize().Terms * slices.Max(heights) / 8, bitsPerPoint
}
