package crt

import (
	"math"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/algebra/bigint"
	"github.com/geores/geores/internal/algebra/field"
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
// can spoil only how well the basis is reduced, never the lattice.
type relations struct {
	rank    int       // c+1; all matrices are rank by rank, by rows
	exact   []big.Int // the basis when it was last settled
	leading []float64 // row i of exact over 2^scale[i]
	scale   []int
	pending []float64 // integers below exactLimit
	frame   frame     // the geometry of the basis

	step, product []float64
	spare         []big.Int
	term, word    big.Int
}

func newRelations(width int) *relations {
	m := width + 1
	r := &relations{
		rank: m, exact: make([]big.Int, m*m), leading: make([]float64, m*m), scale: make([]int, m),
		pending: make([]float64, m*m), frame: newFrame(m),
		step: make([]float64, m*m), product: make([]float64, m*m), spare: make([]big.Int, m*m),
	}
	for i := range m {
		r.exact[i*m+i].SetInt64(1)
	}
	r.approximate()
	return r
}

// gap returns by how many bits the last basis vector stands out from the others.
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
	for i := range m {
		row := r.exact[i*m:][:m]
		r.scale[i] = 0
		for j := range row {
			r.scale[i] = max(r.scale[i], row[j].BitLen())
		}
		shift := max(r.scale[i]-kept, 0)
		for j := range row {
			r.leading[i*m+j] = math.Ldexp(float64(r.term.Rsh(&row[j], uint(shift)).Int64()), shift-r.scale[i])
		}
	}
	setIdentity(r.pending, m)
	r.frame.measure(r.pending, r.leading, r.scale)
}

// settle applies the pending steps to the long integers.
func (r *relations) settle() {
	r.apply(r.spare, r.pending, r.exact)
	r.exact, r.spare = r.spare, r.exact
	r.approximate()
}

// apply sets dst to the product of a small square matrix and src, a matrix or a column.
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
	r.frame.measure(r.pending, r.leading, r.scale)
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

// A digitRun cuts the lattice by the successive digits of one sample.
type digitRun struct {
	*relations
	field  *field.Field
	prime  *big.Int
	digits int
	// carry holds a.(1, w)/p^digits for each basis vector a, with w cut to that many digits.
	carry, value []big.Int
	residues     []uint32
}

// begin starts a run, and so ends the previous one.
func (r *relations) begin(prime uint32) *digitRun {
	m := r.rank
	return &digitRun{
		relations: r, field: field.New(prime), prime: big.NewInt(int64(prime)),
		carry: make([]big.Int, m), value: make([]big.Int, m), residues: make([]uint32, m),
	}
}

// cut takes the next digit of the combinations; more says whether another may follow.
func (d *digitRun) cut(digit []uint32, more bool) {
	m := d.rank
	settled := d.spare[:m]
	for i := range m {
		sum := settled[i].SetInt64(0)
		if d.digits == 0 {
			sum.Set(&d.exact[i*m])
		}
		for j, w := range digit {
			d.addMul(sum, &d.exact[i*m+j+1], int64(w))
		}
		if d.digits == 0 && !more {
			sum.SetUint64(uint64(residue(sum, d.field.P)))
		}
	}
	d.apply(d.value, d.pending, settled)
	for i := range m {
		d.residues[i] = residue(d.value[i].Add(&d.value[i], &d.carry[i]), d.field.P)
	}
	d.frame.cut(d.step, d.residues, d.field)
	d.advance()
	d.digits++
	if more {
		d.apply(d.carry, d.step, d.value)
		for i := range m {
			d.carry[i].QuoRem(&d.carry[i], d.prime, &d.term)
		}
	}
}
