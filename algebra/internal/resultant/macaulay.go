package resultant

import (
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/vec"
)

// A macaulay is the pattern of Macaulay's matrix M. Its rows and columns are the
// monomials m of degree 1 + sum (d_i - 1). Row m holds (m/x_i^d_i) F_i, for the first
// i where that is a polynomial. The monomials with several such i come first, and
// make up the minor M'. The resultant is det M/det M'.
type macaulay struct {
	f     *field.Field
	rows  []macaulayRow
	minor int
	// change takes the coefficients of each form to those in other coordinates. It is
	// nil if the minor does not vanish in the given ones.
	change []matrix.Dense
}

type macaulayRow struct {
	form int
	// columns has one for each monomial of the form.
	columns []int
}

// matrixRows returns the size of Macaulay's matrix.
func matrixRows(degrees []int) float64 {
	rows, degree := 1.0, criticalDegree(degrees)
	for k := 1; k < len(degrees); k++ {
		rows = rows * float64(degree+k) / float64(k)
	}
	return rows
}

func criticalDegree(degrees []int) int {
	degree := 1
	for _, d := range degrees {
		degree += d - 1
	}
	return max(degree, 0)
}

// monomials returns those of one degree in n variables.
func monomials(n, degree int) (all []mpoly.Monomial) {
	for m := range mpoly.Monomials(n-1, degree) {
		all = append(all, append(slices.Clone(m), uint32(degree-m.Degree())))
	}
	return all
}

// newMacaulay returns a matrix whose minor is not zero at a random point, or nil.
func newMacaulay(r *reduced, rng *rand.Rand) *macaulay {
	n, degrees := len(r.forms), r.Degrees()
	point, supports := r.atRandom(rng), make([][]mpoly.Monomial, n)
	for i, g := range r.forms {
		point[i], supports[i] = point[i].Transpose(), g.monomials
	}
	serves := func(m *macaulay) bool {
		_, ok := m.quotients(point)(0)
		return ok
	}
	if m := layOut(r.f, supports, degrees); serves(m) {
		return m
	}
	ring := mpoly.Ring{Field: r.f, Variables: n}
	images, change := unimodular(ring, rng), make([]matrix.Dense, n)
	for i, g := range r.forms {
		supports[i] = monomials(n, g.degree)
		change[i] = matrix.New(len(g.monomials), len(supports[i]))
		column := indexOf(supports[i])
		for k, monomial := range g.monomials {
			image := ring.Substitute(mpoly.Poly{Coefficients: []uint32{1}, Exponents: monomial}, images)
			for t, c := range image.Coefficients {
				change[i].Row(k)[column[image.Monomial(t).Key()]] = c
			}
		}
	}
	m := layOut(r.f, supports, degrees)
	if m.change = change; !serves(m) {
		return nil
	}
	return m
}

// unimodular returns the images of the variables under a random linear map of
// determinant 1, which leaves a resultant as it is.
func unimodular(ring mpoly.Ring, rng *rand.Rand) []mpoly.Poly {
	images := make([]mpoly.Poly, ring.Variables)
	for v := range images {
		images[v] = ring.Variable(v)
	}
	for v := range images {
		for w := range images {
			if w != v {
				images[v] = ring.AddScaled(images[v], images[w], ring.Field.Random(rng))
			}
		}
	}
	return images
}

func indexOf(monomials []mpoly.Monomial) map[string]int {
	index := make(map[string]int, len(monomials))
	for k, m := range monomials {
		index[m.Key()] = k
	}
	return index
}

func layOut(f *field.Field, supports [][]mpoly.Monomial, degrees []int) *macaulay {
	dividing := func(m mpoly.Monomial) (forms []int) {
		for i, d := range degrees {
			if int(m[i]) >= d {
				forms = append(forms, i)
			}
		}
		return forms
	}
	all := monomials(len(degrees), criticalDegree(degrees))
	slices.SortStableFunc(all, func(a, b mpoly.Monomial) int { return len(dividing(b)) - len(dividing(a)) })
	m, column, product := &macaulay{f: f}, indexOf(all), make(mpoly.Monomial, len(degrees))
	for _, monomial := range all {
		forms := dividing(monomial)
		if len(forms) > 1 {
			m.minor++
		}
		row := macaulayRow{form: forms[0]}
		for _, factor := range supports[row.form] {
			for v := range product {
				product[v] = monomial[v] + factor[v]
			}
			product[row.form] -= uint32(degrees[row.form])
			row.columns = append(row.columns, column[product.Key()])
		}
		m.rows = append(m.rows, row)
	}
	return m
}

// quotients returns a function that gives the resultant for row k of the
// coefficients, or false if the minor vanishes there.
func (m *macaulay) quotients(coefficients []matrix.Dense) func(k int) (uint32, bool) {
	coefficients = slices.Clone(coefficients)
	for i, change := range m.change {
		changed := matrix.New(coefficients[i].Rows, change.Cols)
		m.f.Vec.MatMul(vec.Block(changed), vec.Block(coefficients[i]), vec.Block(change))
		coefficients[i] = changed
	}
	a := square(len(m.rows))
	return func(k int) (uint32, bool) {
		for i, row := range m.rows {
			clear(a[i])
			for t, c := range coefficients[row.form].Row(k) {
				a[i][row.columns[t]] = c
			}
		}
		return determinant(m.f, a, m.minor)
	}
}

// square returns a matrix of zeros whose rows are padded to whole tiles.
func square(n int) [][]uint32 {
	width := vec.WholeTiles(n)
	return slices.Collect(slices.Chunk(make([]uint32, n*width), max(width, 1)))
}

// determinant returns that of a square matrix, which it spoils, divided by its
// leading minor of the given size; or false if that is zero.
func determinant(f *field.Field, a [][]uint32, minor int) (uint32, bool) {
	product := uint32(1)
	for k := range a {
		candidates := a[k:]
		if k < minor {
			candidates = a[k:minor]
		}
		found := slices.IndexFunc(candidates, func(row []uint32) bool { return row[k] != 0 })
		if found < 0 {
			return 0, k >= minor
		}
		a[k], a[k+found] = a[k+found], a[k]
		if k >= minor {
			if product = f.Mul(product, a[k][k]); found > 0 {
				product = f.Neg(product)
			}
		}
		start, opposite := k/vec.Tile*vec.Tile, uint32(0)
		for _, row := range a[k+1:] {
			if row[k] == 0 {
				continue
			}
			if opposite == 0 {
				opposite = f.Neg(f.Inv(a[k][k]))
			}
			f.Vec.AddScaled(row[start:], a[k][start:], f.Mul(row[k], opposite))
		}
	}
	return product, true
}
