package interpolate

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
)

// Along a run, the values of a polynomial are power sums of its nodes: the values
// of its monomials at the ratio. That gives the coefficient of each monomial that
// has a node to itself. Of t monomials about t^2/p share theirs, and are left to a
// further, shorter run with another ratio, and so on.

// maxRuns is reached only with several times more terms than the field has elements.
const maxRuns = 64

// Fit returns a design that determines polynomials in m variables, given their
// monomials. The coefficients of the supports do not matter.
func Fit(f *field.Field, m int, supports []mpoly.Poly, rng *rand.Rand) (Design, error) {
	d, err := separate(f, supports, ones(m), indices(m), rng)
	return append(d, single(units(f, m, rng))), err
}

// Solve returns the polynomials that take the values on a design from Fit, with all
// the terms of the supports, even zeros. The error is modular.ErrUnlucky if there are none.
func Solve(ctx context.Context, f *field.Field, supports []mpoly.Poly, d Design, values matrix.Dense) ([]mpoly.Poly, error) {
	polys := slices.Clone(supports)
	err := parallel.For(ctx, len(polys), func(_, j int) {
		polys[j].Coefficients = coefficients(f, supports[j], d[:len(d)-1], values.Columns(j, j+1), 1)[0]
	})
	if err != nil {
		return nil, err
	}
	return polys, d.endsWell(f, polys, values)
}

// separate returns runs from one start that give each monomial a node to itself. The
// variables that do not move stay at the anchor.
func separate(f *field.Field, supports []mpoly.Poly, anchor []uint32, moving []int, rng *rand.Rand) (Design, error) {
	start, open := redraw(f, anchor, moving, rng), make([][]int, len(supports))
	for j, a := range supports {
		open[j] = indices(a.Len())
	}
	var d Design
	for range maxRuns {
		run := Run{Start: start, Ratio: redraw(f, ones(len(start)), moving, rng)}
		at, done := newPowers(f, run.Ratio), true
		for j, a := range supports {
			if len(open[j]) > 0 {
				nodes, _, shared := group(at.monomials(a), open[j])
				run.Count, open[j], done = max(run.Count, len(nodes)), shared, done && len(shared) == 0
			}
		}
		if d = append(d, run); done {
			return d, nil
		}
	}
	return nil, ErrSmallField
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// group returns the distinct nodes of the open terms; for each, the one term that
// has it, or -1; and the terms that share theirs.
func group(all []uint32, open []int) (nodes []uint32, owners, shared []int) {
	pairs := make([]uint64, len(open))
	for i, term := range open {
		pairs[i] = uint64(all[term])<<32 | uint64(term)
	}
	slices.Sort(pairs)
	for _, pair := range pairs {
		node, term, last := uint32(pair>>32), int(uint32(pair)), len(nodes)-1
		if last < 0 || nodes[last] != node {
			nodes, owners = append(nodes, node), append(owners, term)
			continue
		}
		if owners[last] >= 0 {
			shared, owners[last] = append(shared, owners[last]), -1
		}
		shared = append(shared, term)
	}
	return nodes, owners, shared
}

// coefficients returns those of several polynomials on one support. The column
// holds their values on the runs, one polynomial after another.
func coefficients(f *field.Field, support mpoly.Poly, runs Design, column matrix.Dense, count int) [][]uint32 {
	// Until the end each coefficient is multiplied by its monomial at the start.
	found := make([][]uint32, count)
	for k := range found {
		found[k] = make([]uint32, support.Len())
	}
	open, first, period := indices(support.Len()), 0, runs.Len()
	for _, run := range runs {
		if len(open) == 0 {
			break
		}
		all := newPowers(f, run.Ratio).monomials(support)
		nodes, owners, shared := group(all, open)
		sums := make([][]uint32, count)
		for k := range sums {
			sums[k] = column.Slice(k*period+first, k*period+first+len(nodes)).Clone().Data
		}
		if len(open) < support.Len() {
			subtractPowerSums(f, sums, found, all)
		}
		upoly.NewPoints(f, nodes).Weights(sums...)
		for k, weights := range sums {
			for i, term := range owners {
				if term >= 0 {
					found[k][term] = weights[i]
				}
			}
		}
		open, first = shared, first+run.Count
	}
	scales := make([]uint32, support.Len())
	f.InvAll(scales, newPowers(f, runs[0].Start).monomials(support))
	for _, c := range found {
		f.Vec.Mul(c, c, scales)
	}
	return found
}

// subtractPowerSums removes from sums[k][i] the sum of weights[k][j] nodes[j]^i.
func subtractPowerSums(f *field.Field, sums, weights [][]uint32, nodes []uint32) {
	power := ones(len(nodes))
	for i := range sums[0] {
		for k, w := range weights {
			sums[k][i] = f.Sub(sums[k][i], f.Vec.Dot(w, power))
		}
		f.Vec.Mul(power, power, nodes)
	}
}
