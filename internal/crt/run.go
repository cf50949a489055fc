package crt

import (
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
)

// From minBlock digits on, it pays to reduce an inner lattice and to touch the
// long integers once. Beyond maxBlock, the inner lattice's are long themselves.
// Its carries are too beyond innerBlock, so it has inner lattices of its own.
const (
	minBlock   = 8
	innerBlock = 32
	maxBlock   = 512
)

// A digitRun cuts a lattice of relations by the successive digits of one sample.
type digitRun struct {
	*relations
	field   *field.Field
	prime   *big.Int
	started bool
	// After k digits, carry holds a.(1, w)/p^k for each basis vector a, with w cut to k digits.
	carry, value []big.Int
	residues     []uint32
}

// begin starts a run, and so ends the previous one.
func (r *relations) begin(f *field.Field) *digitRun {
	m := r.rank
	return &digitRun{
		relations: r, field: f, prime: big.NewInt(int64(f.P)),
		carry: make([]big.Int, m), value: make([]big.Int, m), residues: make([]uint32, m),
	}
}

// cut takes the next digits of the combinations. Unless the sample is lifted,
// there is just one, and the carries are right only modulo the prime.
func (d *digitRun) cut(digits []uint32, lifted bool) {
	width := d.rank - 1
	switch {
	case width == 0:
	case len(digits) >= minBlock*width:
		d.cutBlock(digits)
	default:
		for digit := range slices.Chunk(digits, width) {
			d.cutDigit(digit, lifted)
		}
	}
}

func (d *digitRun) cutDigit(digit []uint32, lifted bool) {
	m := d.rank
	settled := d.spare[:m]
	for i := range m {
		sum := settled[i].SetInt64(0)
		if !d.started {
			sum.Set(&d.exact[i*m])
		}
		for j, w := range digit {
			d.addMul(sum, &d.exact[i*m+j+1], int64(w))
		}
		if !lifted {
			sum.SetUint64(uint64(residue(sum, d.field.P)))
		}
	}
	d.apply(d.value, d.pending, settled)
	for i := range m {
		d.carry[i].Add(&d.carry[i], &d.value[i])
	}
	d.divide()
	d.started = true
}

// divide passes to the sublattice on which the prime divides the carries, and divides them by it.
func (d *digitRun) divide() {
	for i := range d.carry {
		d.residues[i] = residue(&d.carry[i], d.field.P)
	}
	d.frame.cut(d.step, d.residues, d.field)
	d.advance()
	d.apply(d.value, d.step, d.carry)
	for i := range d.carry {
		d.carry[i].QuoRem(&d.value[i], d.prime, &d.term)
	}
}

// cutBlock takes many digits at once.
func (d *digitRun) cutBlock(digits []uint32) {
	m, width := d.rank, d.rank-1
	column := make([]big.Int, m)
	if !d.started {
		column[0].SetInt64(1)
	}
	for i, digit := range slices.Backward(digits) {
		w := &column[1+i%width]
		w.Add(d.term.Mul(w, d.prime), d.word.SetInt64(int64(digit)))
	}
	d.settle()
	d.applyLong(d.value, d.exact, column)
	for i := range m {
		d.carry[i].Add(&d.carry[i], &d.value[i])
	}
	d.divideBlock(len(digits) / width)
	d.started = true
}

// divideBlock is divide, k times over, for a settled basis. Which steps that calls
// for depends only on the leading bits of the basis, and on the carries modulo p^k.
func (d *digitRun) divideBlock(k int) {
	inner, modulus := newInner(&d.leading).begin(d.field), bigint.NewDivisor(power(d.field.P, k))
	for i := range d.carry {
		modulus.Mod(&inner.carry[i], &d.carry[i])
	}
	if k > 2*innerBlock {
		for ; k > 0; k -= innerBlock {
			inner.divideBlock(min(k, innerBlock))
		}
	} else {
		for range k {
			inner.divide()
		}
		inner.settle()
	}
	d.applyLong(d.value, inner.exact, d.carry)
	for i := range d.carry {
		modulus.QuoRem(&d.carry[i], &d.term, &d.value[i])
	}
	d.adopt(inner.relations)
}
