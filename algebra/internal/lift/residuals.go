package lift

import (
	"context"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/ntt"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/vec"
	"github.com/geores/geores/internal/job/memory"
)

const (
	// Channels are converted in groups, each of which reads the digits from memory.
	// From mostGroup on, that takes much less time than multiplying them. Where there
	// are few channels, the digits are nearer and the groups may be small.
	leastGroup, mostGroup = 16, 48
	// A change of number system takes columns by chunks of chunkEntries entries,
	// which stay in the second cache.
	chunkEntries = 1 << 15
	// The values of x are kept for blocks of up to keptBlock digits, if the lift may
	// be keptRatio times as long. Others come too seldom to pay for the memory.
	keptBlock, keptRatio = 16, 32
	// pageDigits are allocated together.
	pageDigits = 32
)

// residuals takes the digits of the operands one by one, and gives what those
// so far leave of each identity at the next digit.
//
// A digit of all operands is one row, with width entries for each of them; the
// leading 1 of Q is left out. A digit of all identities has sumWidth for each.
type residuals struct {
	*identities
	f                       *field.Field
	degree, limit           int
	width, sumWidth, points int
	transformFactor         int // that an inverse transform leaves
	constants               *constants
	quadrics                *vec.Quadrics
	channels                channels

	history, spare [][]uint32 // the digits so far, and room for more
	// If 2^k is the lowest bit of j, then levels[k] takes the 2^k digits before
	// digit j, and leaves the next 2^k digits of the residual in pending[k].
	levels  [bits.UintSize]*level
	pending [bits.UintSize][][]uint32

	// Scratch space: by channel of a group, by channel, and by lane.
	x, y, shares [][]uint32
	nearest      []uint32
	zero         []uint32
	benches      []*bench
}

// A bench is the scratch space of one goroutine.
type bench struct {
	x, y, sums  vec.Block
	q, products []uint32
	carries     []uint64
}

func newResiduals(s *identities, f *field.Field, degree, limit int) *residuals {
	r := &residuals{
		identities: s, f: f, degree: degree, limit: limit, constants: newConstants(s, f.P, limit),
		width: wholeTiles(degree), sumWidth: wholeTiles(2*degree - 1), points: ntt.TruncatedLen(2*degree - 1),
	}
	r.transformFactor, r.channels = ntt.Len(r.points), channels{p: f.P, length: r.points}
	r.nearest, r.zero = make([]uint32, len(s.sums)*r.sumWidth), make([]uint32, len(s.sums)*r.sumWidth)
	forms := make([][]int, len(s.sums))
	for i, sum := range s.sums {
		for _, t := range sum.terms {
			forms[i] = append(forms[i], t.pair)
		}
	}
	r.quadrics = vec.NewQuadrics(r.newValues(0).Stride, s.pairs, forms)
	return r
}

func (r *residuals) newValues(rows int) vec.Block {
	return newBlock(rows, (r.points+vec.Strip-1)&^(vec.Strip-1))
}

// advance takes the coefficients of the next digit of each operand. It returns
// those of the digit after that of each residual, until the next call.
func (r *residuals) advance(ctx context.Context, digit vec.Block) (vec.Block, error) {
	r.record(digit)
	j := len(r.history)
	k := bits.TrailingZeros(uint(j))
	block := 1 << k
	outputs, l := min(block, r.limit-j), r.levels[k]
	if l == nil {
		if l = r.newLevel(block, outputs, j == block); l == nil {
			return vec.Block{}, ErrUnsuitable
		}
		// The next block: its digits, the residual's and as many again below, and the shares.
		words := float64(outputs)*float64(r.operands()*r.width) + float64(2*outputs+len(l.channels)-len(r.shares))*float64(len(r.zero))
		if !l.first {
			r.levels[k] = l
		} else if err := memory.Reserve(ctx, 4*words); err != nil {
			return vec.Block{}, err
		}
	}
	if r.pending[k] == nil {
		r.pending[k] = newRows(outputs, len(r.zero))
	}
	if err := r.polarize(ctx, l, r.history[j-block:]); err != nil {
		return vec.Block{}, err
	}
	next := vec.Block{Data: r.pending[k][0], Rows: len(r.sums), Cols: 2*r.degree - 1, Stride: r.sumWidth}
	if l.first {
		return next, r.divide(ctx, l, r.pending[k], nil, slices.Repeat([][]uint32{r.zero}, outputs))
	}
	before := r.pending[bits.TrailingZeros(uint(j-block))]
	return next, r.divide(ctx, l, r.pending[k][:outputs], before[:block], before[block:])
}

func (r *residuals) record(digit vec.Block) {
	if len(r.spare) == 0 {
		r.spare = newRows(min(len(r.history)+1, pageDigits, r.limit-len(r.history)), r.operands()*r.width)
	}
	row := r.spare[0]
	for operand := range digit.Rows {
		copy(row[operand*r.width:], digit.Row(operand)[:r.degree])
	}
	r.history, r.spare = append(r.history, row), r.spare[1:]
}

// polarize sets shares to the coefficients of the polar forms of x and the block
// y, in each channel of the level.
func (r *residuals) polarize(ctx context.Context, l *level, y [][]uint32) error {
	count := len(l.channels)
	groups := max(count/min(max(count/4, leastGroup), mostGroup), 1)
	size := (count-1)/groups&^3 + 4 // like sizes, in fours
	needsX := !l.first && l.x == nil
	if needsX && l.block <= min(keptBlock, r.limit/keptRatio) {
		for range count {
			l.x = append(l.x, r.newValues(r.operands()))
		}
	}
	r.shares = atLeast(r.shares, count, len(r.zero))
	for first := 0; first < count; first += size {
		last := min(first+size, count)
		if err := r.convert(ctx, l, &r.y, y, first, last); err != nil {
			return err
		}
		if needsX {
			if err := r.convert(ctx, l, &r.x, r.history[:l.block+l.outputs], first, last); err != nil {
				return err
			}
		}
		err := r.forEach(ctx, last-first, func(b *bench, i int) {
			q, x := l.channels[first+i], b.x
			if l.first {
				x = b.y
			} else if l.x != nil {
				x = l.x[first+i]
			}
			if needsX {
				r.evaluate(b, q, x, r.x[i], true)
			}
			r.evaluate(b, q, b.y, r.y[i], l.first)
			q.Vec.Polarize(b.sums, x, b.y, r.quadrics, l.coefficients[first+i], b.products)
			r.interpolate(q, r.shares[first+i], b.sums)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// convert sets the first rows of dst to the residues of digits in some channels.
func (r *residuals) convert(ctx context.Context, l *level, dst *[][]uint32, digits [][]uint32, first, last int) error {
	*dst = atLeast(*dst, last-first, len(digits[0]))
	weights := l.toResidues.Sub(first, 0, last-first, l.toResidues.Cols)
	return r.forChunks(ctx, len(digits[0]), len(digits)+last-first, func(_ *bench, from, to int) {
		vec.ToResidues(l.moduli[first:last], *dst, weights, digits, from, to)
	})
}

// evaluate takes a row of residues to the values of each operand. If it comes
// from the lowest digits, Q has its leading 1.
func (r *residuals) evaluate(b *bench, q channel, dst vec.Block, residues []uint32, lowest bool) {
	a := vec.Block{Data: residues, Rows: dst.Rows, Cols: r.width, Stride: r.width}
	r.inBatches(dst.Rows, func(first, rows int) {
		q.points.Forward(dst.Sub(first, 0, rows, dst.Cols), a.Sub(first, 0, rows, r.degree))
	})
	if lowest {
		q.points.Forward(dst.Sub(r.operandQ(), 0, 1, dst.Cols), vec.OneRow(append(append(b.q[:0], a.Row(r.operandQ())[:r.degree]...), 1)))
	}
}

// interpolate takes the values of each identity, which it spoils, to one row.
func (r *residuals) interpolate(q channel, dst []uint32, sums vec.Block) {
	r.inBatches(sums.Rows, func(first, rows int) {
		q.points.Inverse(sums.Sub(first, 0, rows, sums.Cols))
		for k := first; k < first+rows; k++ {
			copy(dst[k*r.sumWidth:], sums.Row(k)[:r.sumWidth])
		}
	})
}

// inBatches calls body on runs of rows that stay in the first cache.
func (r *residuals) inBatches(rows int, body func(first, rows int)) {
	for first, size := 0, batchRows(r.points); first < rows; first += size {
		body(first, min(size, rows-first))
	}
}

// divide sets dst to the digits of (shares + low)/p^block + high.
func (r *residuals) divide(ctx context.Context, l *level, dst, low, high [][]uint32) error {
	shares := r.shares[:len(l.channels):len(l.channels)]
	terms := append(shares, r.nearest)
	return r.forChunks(ctx, len(r.zero), len(terms)+len(low), func(b *bench, from, to int) {
		vec.ToResidues(l.moduli, shares, l.toShares, low, from, to)
		r.f.Vec.RoundedSums(r.nearest, l.reciprocals, shares, from, to)
		r.f.Vec.ToDigits(dst, high, l.toDigits, terms, from, to, b.carries)
	})
}

// The bounds on the columns of a chunk.
const minChunk, maxChunk = 8 * vec.Tile, 64 * vec.Tile

// forChunks calls body on runs of columns, which have that many rows.
func (r *residuals) forChunks(ctx context.Context, columns, rows int, body func(b *bench, from, to int)) error {
	size := min(max(wholeTiles(chunkEntries/rows), minChunk), maxChunk)
	return r.forEach(ctx, (columns+size-1)/size, func(b *bench, i int) { body(b, i*size, min((i+1)*size, columns)) })
}

// forEach is parallel.For with a bench for each lane.
func (r *residuals) forEach(ctx context.Context, n int, body func(b *bench, i int)) error {
	for len(r.benches) < min(parallel.Width(ctx), n) {
		r.benches = append(r.benches, &bench{
			x: r.newValues(r.operands()), y: r.newValues(r.operands()), sums: r.newValues(len(r.sums)),
			q: make([]uint32, r.degree+1), products: r.quadrics.Scratch(), carries: make([]uint64, maxChunk),
		})
	}
	return parallel.For(ctx, n, func(lane, i int) { body(r.benches[lane], i) })
}

// atLeast extends rows to that many.
func atLeast(rows [][]uint32, count, length int) [][]uint32 {
	if len(rows) >= count {
		return rows
	}
	return append(rows, newRows(count-len(rows), length)...)
}
