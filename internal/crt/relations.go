package crt

import (
	"math"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
)

// relations is a reduced basis of the lattice of integer vectors a with
//
//	a_0 + a_1 w_1 + .. + a_c w_c = 0 modulo M,
//
// where w holds the combinations of a section. Its determinant is M, so its
// vectors have about log M/(c+1) bits, and each new digit cuts it by a single
// congruence. If w = n/d, it contains the c exact relations orthogonal to
// (d, n), which have about log |(d, n)|/c bits. Past that size only the last
// basis vector grows, and the gap that it opens is the evidence.
//
// The basis is pending*exact: the small steps pile up in machine words, guided
// by floating point, and reach the long integers once in many digits. Rounding
// can spoil only how well the basis is reduced, never the lattice. A long run of
// digits adds a level: an inner lattice, in the coordinates of the outer basis.
type relations struct {
	rank    int         // c+1; all matrices are rank by rank, by rows
	exact   []big.Int   // the basis when it was last settled
	leading scaledRows  // the same, rounded
	outer   *scaledRows // the basis to which exact refers
	pending []float64   // integers below lattice.ExactLimit
	frame   frame       // the geometry of the basis

	step, product []float64
	exponents     []int
	spare         []big.Int
	term, word    big.Int
}

func newRelations(width int) *relations {
	standard := newScaledRows(width + 1)
	setIdentity(standard.entries, width+1)
	return newInner(&standard)
}

// newInner returns the whole lattice that outer spans.
func newInner(outer *scaledRows) *relations {
	m := len(outer.scale)
	r := &relations{
		rank: m, exact: make([]big.Int, m*m), leading: newScaledRows(m), outer: outer,
		pending: make([]float64, m*m), frame: newFrame(m),
		step: make([]float64, m*m), product: make([]float64, m*m), exponents: make([]int, m), spare: make([]big.Int, m*m),
	}
	for i := range m {
		r.exact[i*m+i].SetInt64(1)
	}
	r.approximate()
	return r
}

// gap returns by how many bits the last basis vector stands out from the others.
//
// It measures how unlikely the residues are. The first c vectors are orthogonal to
// an integer vector v, of length M/h where h is the last height, and v is a multiple
// of (1, w) modulo M. The heights multiply to M, so a gap of g bits makes |v| at most
// (M/2^g)^(c/(c+1)). The ball of that radius holds about V * (M/2^g)^c vectors, where V
// is the volume of the unit ball, at most 5.3. Each fits one w of the M^c. So
// uniform residues open the gap with a chance of about V * 2^(-c*g).
//
// That is a count, and no proof about the residues of a given answer, which are
// not random: what stands behind a result is its confirmation at another prime.
func (r *relations) gap() float64 {
	heights := r.frame.heights
	if r.rank == 1 {
		return math.Inf(1)
	}
	return heights[r.rank-1] - slices.Max(heights[:r.rank-1])
}

// approximate takes the leading bits of exact, which must be the whole basis.
func (r *relations) approximate() {
	const kept = 62 // bits that fit an int64
	m := r.rank
	weights := r.product[:m]
	for i := range m {
		for k := range m {
			x := &r.exact[i*m+k]
			shift := max(x.BitLen()-kept, 0)
			weights[k], r.exponents[k] = float64(r.term.Rsh(x, uint(shift)).Int64()), shift+r.outer.scale[k]
		}
		r.leading.scale[i] = mix(r.leading.entries[i*m:][:m], weights, r.outer.entries, r.exponents)
	}
	setIdentity(r.pending, m)
	r.frame.measure(r.pending, r.leading)
}

// settle applies the pending steps to the long integers.
func (r *relations) settle() {
	r.apply(r.spare, r.pending, r.exact)
	r.exact, r.spare = r.spare, r.exact
	r.approximate()
}

// adopt makes the basis that of a settled inner lattice.
func (r *relations) adopt(inner *relations) {
	r.applyLong(r.spare, inner.exact, r.exact)
	r.exact, r.spare = r.spare, r.exact
	r.approximate()
}

// applyLong sets dst to the product of a square matrix and src, a matrix or a column.
func (r *relations) applyLong(dst, square, src []big.Int) {
	m, columns := r.rank, len(src)/r.rank
	for i := range dst {
		dst[i].SetInt64(0)
	}
	for k := range src {
		factor := bigint.NewFactor(&src[k])
		for i := range m {
			sum := &dst[i*columns+k%columns]
			sum.Add(sum, factor.Mul(&r.term, &square[i*m+k/columns]))
		}
	}
}

// apply is applyLong for a matrix of short integers.
func (r *relations) apply(dst []big.Int, small []float64, src []big.Int) {
	m, columns := r.rank, len(src)/r.rank
	for i := range m {
		for j := range columns {
			sum := dst[i*columns+j].SetInt64(0)
			for k, c := range small[i*m:][:m] {
				r.addMul(sum, &src[k*columns+j], int64(c))
			}
		}
	}
}

func (r *relations) addMul(sum, x *big.Int, c int64) {
	if c != 0 {
		sum.Add(sum, r.term.Mul(x, r.word.SetInt64(c)))
	}
}

// advance multiplies the basis by r.step.
func (r *relations) advance() {
	if !multiplyExactly(r.product, r.step, r.pending, r.rank) {
		r.settle()
		copy(r.product, r.step)
	}
	r.pending, r.product = r.product, r.pending
	r.frame.measure(r.pending, r.leading)
}

// normal returns, for the cross product of all basis vectors but the last, the
// absolute value of its first entry and the logarithm of its length.
func (r *relations) normal() (first *big.Int, size float64) {
	r.settle()
	c := r.rank - 1
	minor := make([][]big.Int, c)
	for i := range minor {
		size += r.frame.heights[i]
		minor[i] = make([]big.Int, c)
		for j := range c {
			minor[i][j].Set(&r.exact[i*r.rank+j+1])
		}
	}
	return absDeterminant(minor), size
}

// absDeterminant is Bareiss's elimination. It overwrites the rows.
func absDeterminant(rows [][]big.Int) *big.Int {
	previous := big.NewInt(1)
	var left, right big.Int
	for k := range rows {
		i := slices.IndexFunc(rows[k:], func(row []big.Int) bool { return row[k].Sign() != 0 })
		if i < 0 {
			return new(big.Int)
		}
		rows[k], rows[k+i] = rows[k+i], rows[k]
		pivot, divisor := bigint.NewFactor(&rows[k][k]), bigint.NewDivisor(previous)
		for _, row := range rows[k+1:] {
			factor := bigint.NewFactor(&row[k])
			for j := k + 1; j < len(row); j++ {
				left.Sub(pivot.Mul(&left, &row[j]), factor.Mul(&right, &rows[k][j]))
				divisor.QuoRem(&row[j], &right, &left)
			}
		}
		previous = &rows[k][k]
	}
	return new(big.Int).Abs(previous)
}
