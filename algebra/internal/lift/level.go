package lift

import (
	"math"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/vec"
)

// A level holds the constants for one size of block. A block y of s digits
// changes the residual r to
//
//	v + (r div p^s),   where   v = (polar(x, y) + (r mod p^s)) / p^s
//
// and x is the first digits of the operands. The first block meets only itself:
// then v = polar(y, y) / (2 p^s). The division is exact, so v is found from its
// residues, and the channels need only hold v: let M be their product. By the
// explicit Chinese remainder theorem
//
//	v = sum of u_i * M/q_i - a*M,   where   u_i = v / (M/q_i) modulo q_i
//
// and a is the integer nearest the sum of u_i/q_i.
type level struct {
	block, outputs int // s, and the most digits of v that are wanted
	first          bool
	channels       []channel
	moduli         []*vec.Modulus
	// With toResidues, vec.ToResidues takes digits to their residues. With toShares
	// it takes a polar form, as a channel leaves it, and r mod p^s to the u_i.
	toResidues, toShares vec.Block
	reciprocals          []uint32  // of the channels, for a
	toDigits             vec.Block // the digits of each M/q_i, then of -M
	coefficients         [][]uint32
	// x has the values of x in each channel, if they are kept.
	x []vec.Block
}

const (
	// reciprocalBits is the scale of the reciprocals. Each of up to 2^13 terms of the
	// sum for a errs by less than 2^-20, and each of up to 2^9 partial sums by 2^-18.
	reciprocalBits = 50
	// headroom is the bits by which M exceeds |v|: one for the sign, and enough that
	// those errors, below 0.01, do not change a.
	headroom = 1.05
)

// quotientBits bounds the size of v. A coefficient of a product of polynomials is
// a sum of at most degree + 1 products of integers, and polar has two for each term.
func quotientBits(c *constants, degree, block, outputs int, first bool) float64 {
	products, digits := 2*float64(degree+1), block+outputs
	if first {
		products, digits = products/2, block
	}
	return c.weightBits(block+outputs) + math.Log2(products+1) + float64(digits)*c.digitBits
}

// newLevel returns nil if there are too few channels.
func (r *residuals) newLevel(block, outputs int, first bool) *level {
	channels := r.channels.holding(quotientBits(r.constants, r.degree, block, outputs, first) + headroom)
	if channels == nil {
		return nil
	}
	l := &level{
		block: block, outputs: outputs, first: first, channels: channels,
		toResidues: newBlock(len(channels), 1+block+outputs), toShares: newBlock(len(channels), 1+block),
		toDigits: cofactorDigits(r.f, channels, outputs),
	}
	for i, q := range channels {
		l.moduli, l.reciprocals = append(l.moduli, q.Vec), append(l.reciprocals, uint32(1<<reciprocalBits/uint64(q.P)))
		radix, powers := q.Reduce(1<<32), l.toResidues.Row(i)[1:]
		fillPowers(q.Field, powers, radix, r.f.P)
		divisor := q.Pow(r.f.P%q.P, uint64(block))
		for k, other := range channels {
			if k != i {
				divisor = q.Mul(divisor, other.P)
			}
		}
		q.Vec.Scale(l.toShares.Row(i)[1:], powers, q.Inv(divisor))
		if divisor = q.Mul(divisor, uint32(r.transformFactor)); first {
			divisor = q.Add(divisor, divisor)
		}
		l.toShares.Row(i)[0] = q.Mul(q.Pow(radix, 3), q.Inv(divisor))
	}
	l.coefficients = r.constants.residues(l, block+outputs)
	return l
}

// fillPowers sets dst[i] to first * base^i.
func fillPowers(f *field.Field, dst []uint32, first, base uint32) {
	dst[0], base = first, base%f.P
	for known := 1; known < len(dst); known, base = 2*known, f.Mul(base, base) {
		f.Vec.Scale(dst[known:min(2*known, len(dst))], dst, base)
	}
}

// cofactorDigits returns, by columns, the lowest digits of each M/q_i and of -M.
func cofactorDigits(f *field.Field, channels []channel, digits int) vec.Block {
	p, product := uint64(f.P), make([]uint32, digits)
	product[0] = 1
	for _, q := range channels {
		var carry uint64
		for d, digit := range product {
			carry += uint64(digit) * uint64(q.P)
			product[d], carry = uint32(carry%p), carry/p
		}
	}
	// Division from the lowest digit up: each digit of a quotient is the one that
	// makes its product with the divisor agree with M there.
	table := newBlock(digits, len(channels)+1)
	inverses, carries := make([]uint32, len(channels)), make([]uint32, len(channels))
	for i, q := range channels {
		inverses[i] = f.Inv(q.P % f.P)
	}
	borrow := uint32(0)
	for d, digit := range product {
		row := table.Row(d)
		for i, q := range channels {
			row[i] = f.Mul(digit+2*f.P-carries[i], inverses[i]) // a carry is below q_i, so below 2p
			carries[i] = uint32((uint64(row[i])*uint64(q.P) + uint64(carries[i])) / p)
		}
		row[len(channels)] = f.Neg((digit + borrow) % f.P)
		borrow = min(borrow+digit, 1)
	}
	return table
}

// newBlock returns a matrix of zeros. Its stride is an odd number of cache
// lines, which keeps a column's entries out of each other's cache sets.
func newBlock(rows, cols int) vec.Block {
	stride := vec.WholeTiles(cols) | vec.Tile
	return vec.Block{Data: make([]uint32, rows*stride), Rows: rows, Cols: cols, Stride: stride}
}

// newRows is newBlock as a list of rows.
func newRows(count, length int) [][]uint32 {
	block, rows := newBlock(count, length), make([][]uint32, count)
	for i := range rows {
		rows[i] = block.Row(i)[:length:length]
	}
	return rows
}

// batchRows returns how many rows of that length are transformed together.
func batchRows(length int) int { return max(1, 4096/length) }
