package certify

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// tinyWork is a proof of about a millisecond: see isTiny.
const tinyWork = 1 << 15

// ProveTiny proves components over Q at once, if that costs next to nothing.
// Otherwise it returns the evidence that they had.
func ProveTiny(ctx context.Context, s *locus.Setting, components []result.Component, had result.Evidence) (result.Evidence, error) {
	if !isTiny(s.Locus, components) {
		return had, nil
	}
	return Prove(ctx, atOnce{}, s, components)
}

// isTiny estimates a proof in products of residues. For D points of h bits, each
// term of an equation of degree d takes polynomials of degree dD modulo dh/30
// primes, and the Jacobian matrix has an entry for each pair of variables.
func isTiny(l locus.Locus, components []result.Component) bool {
	points, height := 1, 0
	for _, c := range components {
		if points += c.Degree(); points > tinyWork {
			return false
		}
		for _, f := range slices.Concat(c.W, [][]*big.Int{c.Q, c.Denominators}) {
			height = max(height, zpoly.Height(f))
		}
	}
	work := 1.0
	for _, c := range l {
		terms, degree := c.Equations.Variables*c.Equations.Variables, slices.Max(slices.Concat(c.Degrees, c.InequationDegrees, []int{1}))
		for _, step := range slices.Concat(c.Equations.Steps, c.Inequations.Steps) {
			terms += len(step)
		}
		for _, k := range c.Equations.Constants {
			height = max(height, k.Num().BitLen()+k.Denom().BitLen())
		}
		work *= float64(terms) * float64(degree) * (1 + float64(degree)*float64(height)/30)
	}
	return work*float64(points) <= tinyWork
}

// atOnce is a driver that only does pieces, as it is given them.
type atOnce struct{ job.Driver }

func (atOnce) Pieces(ctx context.Context, pieces job.Pieces) (job.Outputs, error) {
	return job.Outputs{Count: pieces.Count, At: pieces.Do}, ctx.Err()
}
