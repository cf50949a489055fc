package interpolate

import (
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
)

// A Run is Count points in geometric progression, coordinate by coordinate.
type Run struct {
	Start, Ratio []uint32
	Count        int
}

// A Design lists points, run after run. It is small, plain data, and never empty.
type Design []Run

// Len returns the number of points.
func (d Design) Len() (total int) {
	for _, r := range d {
		total += r.Count
	}
	return total
}

// Points returns the points in [from, to), as rows.
func (d Design) Points(f *field.Field, from, to int) matrix.Dense {
	points, first := matrix.New(to-from, len(d[0].Start)), 0
	for _, r := range d {
		low, high := max(first, from), min(first+r.Count, to)
		for i := low; i < high; i++ {
			row := points.Row(i - from)
			if i > low {
				f.Vec.Mul(row, points.Row(i-from-1), r.Ratio)
				continue
			}
			for v := range row {
				row[v] = f.Mul(r.Start[v], f.Pow(r.Ratio[v], uint64(low-first)))
			}
		}
		first += r.Count
	}
	return points
}

// single returns the run of one point.
func single(point []uint32) Run { return Run{point, ones(len(point)), 1} }

// Values returns those of the polynomials at a point.
func Values(f *field.Field, polys []mpoly.Poly, point []uint32) []uint32 {
	at, values := newPowers(f, point), make([]uint32, len(polys))
	for j, a := range polys {
		values[j] = f.Vec.Dot(a.Coefficients, at.monomials(a))
	}
	return values
}

// endsWell checks the polynomials at the last point of a design.
func (d Design) endsWell(f *field.Field, polys []mpoly.Poly, values matrix.Dense) error {
	if n := d.Len(); !slices.Equal(Values(f, polys, d.Points(f, n-1, n).Data), values.Row(n-1)) {
		return errMismatch
	}
	return nil
}

// redraw returns a point with random units for some of its coordinates.
func redraw(f *field.Field, point []uint32, coordinates []int, rng *rand.Rand) []uint32 {
	point = slices.Clone(point)
	for _, v := range coordinates {
		point[v] = 1 + rng.Uint32N(f.P-1)
	}
	return point
}

func units(f *field.Field, m int, rng *rand.Rand) []uint32 {
	return redraw(f, ones(m), indices(m), rng)
}

func ones(m int) []uint32 { return slices.Repeat([]uint32{1}, m) }

// geometric returns the first n powers of x.
func geometric(f *field.Field, x uint32, n int) []uint32 {
	powers := make([]uint32, n)
	for i, power := 0, uint32(1); i < n; i, power = i+1, f.Mul(power, x) {
		powers[i] = power
	}
	return powers
}

// generator returns an element whose first n powers differ. The field must have one.
func generator(f *field.Field, n int, rng *rand.Rand) uint32 {
	for {
		if g := units(f, 1, rng)[0]; !slices.Contains(geometric(f, g, n)[1:], 1) {
			return g
		}
	}
}

// powers holds those of the coordinates of a point, as far as they have been needed.
type powers struct {
	f     *field.Field
	table [][]uint32
}

func newPowers(f *field.Field, point []uint32) powers {
	p := powers{f, make([][]uint32, len(point))}
	for v, x := range point {
		p.table[v] = []uint32{1, x}
	}
	return p
}

// monomials returns the value of each monomial of a.
func (p powers) monomials(a mpoly.Poly) []uint32 {
	m, values, column := len(p.table), ones(a.Len()), make([]uint32, a.Len())
	for v, table := range p.table {
		if table[1] == 1 {
			continue
		}
		for i := range column {
			e := int(a.Exponents[i*m+v])
			if e >= len(table) {
				table = geometric(p.f, table[1], 2*e)
			}
			column[i] = table[e]
		}
		p.table[v] = table
		p.f.Vec.Mul(values, values, column)
	}
	return values
}
