package interpolate

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
)

// Lines returns the number of lines through a point that determine any polynomial
// of the given degree in m variables.
func Lines(m, degree int) float64 {
	count := 1.0
	for k := 1; k < m; k++ {
		count = count * float64(degree+k) / float64(k)
	}
	return count
}

// Directions returns those of such lines, for m >= 1 and a degree below p-1. The last
// coordinate is 1, and the others are on a grid, at indices that sum to at most the degree.
func Directions(f *field.Field, m, degree int, rng *rand.Rand) Design {
	start, g := append(units(f, m-1, rng), 1), generator(f, degree+2, rng)
	var d Design
	for index := range mpoly.Monomials(m-1, degree) {
		run := Run{slices.Clone(start), ones(m), 1}
		for v, i := range index {
			run.Start[v], run.Ratio[v] = f.Mul(start[v], f.Pow(g, uint64(i))), g
		}
		d = append(d, run)
	}
	return d
}

// FromLines returns the polynomials F of the given degree, given the restrictions
// F(centre + t z) for the z of a design from Directions. A row of values, which is
// overwritten, holds their coefficients of t^0, then those of t^1, and so on.
//
// The coefficient of t^j is a form of degree j in z, which Newton's differences on
// the grid give one variable at a time. Then the centre is moved back.
func FromLines(ctx context.Context, f *field.Field, centre []uint32, degree int, d Design, values matrix.Dense) ([]mpoly.Poly, error) {
	m, count := len(centre), values.Cols/(degree+1)
	// The cell (i, r) starts as the coefficient of t^(|i|+r) on line i.
	cells, line := map[string][]uint32{}, 0
	for i := range mpoly.Monomials(m-1, degree) {
		for r := range degree - i.Degree() + 1 {
			cells[append(slices.Clip(i), uint32(r)).Key()] = values.Row(line)[(i.Degree()+r)*count:][:count]
		}
		line++
	}
	for _, step := range []func(*field.Field, [][]uint32, []uint32){divideDifferences, expandNewton} {
		for v := range m - 1 {
			nodes := geometric(f, d[0].Ratio[v], degree+1)
			f.Vec.Scale(nodes, nodes, d[0].Start[v])
			eachFibre(ctx, cells, m, degree, v, true, func(rows [][]uint32) { step(f, rows, nodes) })
		}
	}
	for v, c := range centre {
		nodes := slices.Repeat([]uint32{c}, degree+1)
		eachFibre(ctx, cells, m, degree, v, false, func(rows [][]uint32) { expandNewton(f, rows, nodes) })
	}
	polys := make([]mpoly.Poly, count)
	for e := range mpoly.Monomials(m, degree) {
		for j, c := range cells[e.Key()] {
			if c != 0 {
				polys[j].Append(c, e)
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return polys, checkTerms(polys)
}

// eachFibre visits the lists of cells along which exponent v rises from 0. In a
// homogeneous fibre the last exponent falls as it does.
func eachFibre(ctx context.Context, cells map[string][]uint32, m, degree, v int, homogeneous bool, visit func(rows [][]uint32)) {
	var rows [][]uint32
	for others := range mpoly.Monomials(m-1, degree) {
		if ctx.Err() != nil {
			return
		}
		e, length := slices.Insert(slices.Clone(others), v, 0), degree-others.Degree()+1
		if homogeneous {
			length = int(e[m-1]) + 1
		}
		for rows = rows[:0]; len(rows) < length; e[v]++ {
			if rows = append(rows, cells[e.Key()]); homogeneous {
				e[m-1]--
			}
		}
		visit(rows)
	}
}

// divideDifferences turns values at nodes in geometric progression into coefficients in Newton's basis.
func divideDifferences(f *field.Field, rows [][]uint32, nodes []uint32) {
	for k := 1; k < len(rows); k++ {
		last := len(rows) - 1
		scale, ratio := f.Inv(f.Sub(nodes[last], nodes[last-k])), f.Mul(nodes[1], f.Inv(nodes[0]))
		for i := last; i >= k; i, scale = i-1, f.Mul(scale, ratio) {
			f.Vec.Sub(rows[i], rows[i], rows[i-1])
			f.Vec.Scale(rows[i], rows[i], scale)
		}
	}
}

// expandNewton turns coefficients of the products (x - nodes[0])..(x - nodes[k-1]) into those of x^k.
func expandNewton(f *field.Field, rows [][]uint32, nodes []uint32) {
	for k := len(rows) - 2; k >= 0; k-- {
		for i := k; i < len(rows)-1; i++ {
			f.Vec.AddScaled(rows[i], rows[i+1], f.Neg(nodes[k]))
		}
	}
}
