package f4

import (
	"context"
	"slices"
)

// Bounds returns, for each dimension up to that of a proper ideal under Grevlex,
// a bound on the degree of its components there. The last is the ideal's degree.
//
// Count the associated primes of one dimension, each with its degree and its
// length. That count is no less for the ideal of the leads (Sturmfels, Trung and
// Vogel); and for a monomial ideal I it is at most the sum of those for I + x^e
// and I : x^e. So the recursion for the Hilbert series bounds it too.
func (g *Ideal) Bounds(ctx context.Context) ([]float64, error) {
	n := g.Ring.Variables
	counts, err := hilbert[tally](newGenerators(g.Leads), n, func(int) error { return ctx.Err() })
	if err != nil {
		return nil, err
	}
	bounds := append(counts, make([]float64, n+1-len(counts))...)[slices.IndexFunc(counts, func(c float64) bool { return c > 0 }):]
	slices.Reverse(bounds)
	return bounds, nil
}

// A tally holds that count for each codimension.
type tally []float64

func (tally) one() tally { return tally{1} }

func (tally) binomial(degree int) tally { return tally{0, float64(degree)} }

func (a tally) times(b tally) tally {
	product := make(tally, len(a)+len(b)-1)
	for i, x := range a {
		for j, y := range b {
			if x > 0 && y > 0 { // either may be infinite
				product[i+j] += x * y
			}
		}
	}
	return product
}

func (a tally) plus(_ int, b tally) tally {
	sum := append(slices.Clone(a), make(tally, max(len(b)-len(a), 0))...)
	for i, y := range b {
		sum[i] += y
	}
	return sum
}
