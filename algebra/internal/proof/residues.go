package proof

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/bigint"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/vec"
)

const (
	// batchPrimes are served by one pass over the limbs.
	batchPrimes = 2 * vec.ExactCols
	// A sum of limbDepth products of a limb and a residue, below 2^30, fits 64 bits.
	limbBytes, limbDepth = 3, 1 << 10
)

// limbs holds integers to be reduced modulo many primes. That is a product of
// matrices: the limbs times the powers of their base modulo each prime.
type limbs struct {
	integers []*big.Int
	// A tile interleaves vec.ExactRows absolute values, lowest limb first.
	tiles [][]uint32
	depth int // the most limbs in an integer
}

func newLimbs(integers []*big.Int) *limbs {
	l := &limbs{integers: integers}
	var bytes []byte
	for group := range slices.Chunk(integers, vec.ExactRows) {
		depth := height(group)/(8*limbBytes) + 1
		tile := make([]uint32, depth*vec.ExactRows)
		bytes = slices.Grow(bytes[:0], depth*limbBytes)[:depth*limbBytes]
		for i, x := range group {
			x.FillBytes(bytes)
			for k := range depth {
				b := bytes[len(bytes)-(k+1)*limbBytes:]
				tile[k*vec.ExactRows+i] = uint32(b[0])<<16 | uint32(b[1])<<8 | uint32(b[2])
			}
		}
		l.tiles, l.depth = append(l.tiles, tile), max(l.depth, depth)
	}
	return l
}

// reduce returns the residues of the integers in each field, whose prime is below 2^30.
func (l *limbs) reduce(ctx context.Context, fields []*field.Field) ([][]uint32, error) {
	residues := make([][]uint32, len(fields))
	panels := make([][]uint32, (len(fields)+vec.ExactCols-1)/vec.ExactCols)
	for j, f := range fields {
		if residues[j] = make([]uint32, len(l.integers)); j%vec.ExactCols == 0 {
			panels[j/vec.ExactCols] = make([]uint32, l.depth*vec.ExactCols)
		}
		for k, x := range powersOf(f, 1<<(8*limbBytes)%f.P, 1<<ceilLog(l.depth))[:l.depth] {
			panels[j/vec.ExactCols][k*vec.ExactCols+j%vec.ExactCols] = x
		}
	}
	err := parallel.For(ctx, len(l.tiles), func(_, t int) {
		for k, panel := range panels {
			first := k * vec.ExactCols
			l.reduceTile(t, panel, fields[first:min(first+vec.ExactCols, len(fields))], residues[first:])
		}
	})
	return residues, err
}

func (l *limbs) reduceTile(t int, panel []uint32, fields []*field.Field, residues [][]uint32) {
	var sums [vec.ExactRows * vec.ExactCols]uint64
	first := t * vec.ExactRows
	group := l.integers[first:min(first+vec.ExactRows, len(l.integers))]
	for part := range slices.Chunk(l.tiles[t], limbDepth*vec.ExactRows) {
		vec.ExactProduct(sums[:], vec.ExactCols, part, panel)
		panel = panel[len(part)/vec.ExactRows*vec.ExactCols:]
		for j, f := range fields {
			row := residues[j][first:]
			for i, x := range group {
				if r := f.Reduce(sums[i*vec.ExactCols+j]); x.Sign() < 0 {
					row[i] = f.Sub(row[i], r)
				} else {
					row[i] = f.Add(row[i], r)
				}
			}
		}
	}
}

// leafPrimes is the most for which a table, of quadratic size, is used.
const leafPrimes = 1024

// A basis gives the sum of weights[k] * modulus / primes[k]: from a table, or
// from the sums of its two halves.
type basis struct {
	primes      []uint32
	modulus     *big.Int
	table       *bigint.Table
	left, right *basis
}

func newBasis(primes []uint32) *basis {
	b := &basis{primes: primes, modulus: big.NewInt(1)}
	if half := len(primes) / 2; len(primes) > leafPrimes {
		b.left, b.right = newBasis(primes[:half]), newBasis(primes[half:])
		b.modulus = bigint.Product(b.left.modulus, b.right.modulus)
		return b
	}
	for _, p := range primes {
		b.modulus.Mul(b.modulus, big.NewInt(int64(p)))
	}
	var runs []bigint.Run
	for some := range slices.Chunk(primes, bigint.RunDigits) {
		run, modulus := bigint.CofactorRun(some)
		run.Constant = modulus.Quo(b.modulus, modulus)
		runs = append(runs, run)
	}
	b.table = bigint.NewTable(runs)
	return b
}

// combine sets dst[i] to the sum for column first+i of the weights.
func (b *basis) combine(dst []big.Int, weights [][]uint32, first int) {
	if b.table != nil {
		b.table.Combine(dst, weights, first)
		return
	}
	half, right := len(b.left.primes), make([]big.Int, len(dst))
	b.left.combine(dst, weights[:half], first)
	b.right.combine(right, weights[half:], first)
	for i := range dst {
		dst[i].Add(bigint.Product(&dst[i], b.right.modulus), bigint.Product(&right[i], b.left.modulus))
	}
}

// height returns the most bits in the least integers that have the given
// residues: a row for each prime, which it overwrites.
func (b *basis) height(ctx context.Context, images [][]uint32) (int, error) {
	// Modulo each prime, the sum for unit weights is the cofactor of that prime.
	cofactors := make([]big.Int, 1)
	b.combine(cofactors, slices.Repeat([][]uint32{{1}}, len(images)), 0)
	err := parallel.For(ctx, len(images), func(_, k int) {
		f := field.New(b.primes[k])
		f.Vec.Scale(images[k], images[k], f.Inv(f.FromBig(&cofactors[0])))
	})
	if err != nil {
		return 0, err
	}
	length, lanes := len(images[0]), parallel.Width(ctx)
	heights, scratch := make([]int, lanes), make([][bigint.Batch]big.Int, lanes)
	err = parallel.For(ctx, (length+bigint.Batch-1)/bigint.Batch, func(lane, batch int) {
		first := batch * bigint.Batch
		sums := scratch[lane][:min(bigint.Batch, length-first)]
		b.combine(sums, images, first)
		var quotient, rest big.Int
		for i := range sums {
			quotient.QuoRem(&sums[i], b.modulus, &rest)
			heights[lane] = max(heights[lane], min(rest.BitLen(), quotient.Sub(b.modulus, &rest).BitLen()))
		}
	})
	return slices.Max(heights), err
}
