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

	// Scratch space: by channel of a group, by coefficient of an identity, and by lane.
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
		width: vec.WholeTiles(degree), sumWidth: vec.WholeTiles(2*degree - 1), points: ntt.TruncatedLen(2*degree - 1),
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
		// The next block: its digits, and those of the residual.
		words := float64(outputs) * float64(r.operands()*r.width+len(r.zero))
		if !l.first {
			r.levels[k] = l
		} else if err := memory.Reserve(ctx, 4*words); err != nil {
			return vec.Block{}, err
		}
	}
	u := update{level: l, y: r.history[j-block:]}
	if l.first {
		u.high = slices.Repeat([][]uint32{r.zero}, outputs)
		if k > 0 { // whose digits are all used up
			r.pending[k], r.pending[k-1] = r.pending[k-1], nil
		}
	} else {
		before := r.pending[bits.TrailingZeros(uint(j-block))]
		if u.low, u.high = before[:block], before[block:]; j+block >= r.limit {
			// No larger block will follow, so neither y nor the old residual is needed again.
			r.pending[k], r.spare = u.high, append(r.spare, u.y...)
		}
	}
	r.pending[k] = atLeast(r.pending[k], outputs, len(r.zero))
	u.dst = r.pending[k][:outputs]
	return vec.Block{Data: u.dst[0], Rows: len(r.sums), Cols: 2*r.degree - 1, Stride: r.sumWidth}, r.update(ctx, u)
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

// The bounds on the columns of a chunk.
const minChunk, maxChunk = 8 * vec.Tile, 64 * vec.Tile

// forChunks calls body on runs of columns, which have that many rows.
func (r *residuals) forChunks(ctx context.Context, columns, rows int, body func(b *bench, from, to int)) error {
	size := min(max(vec.WholeTiles(chunkEntries/rows), minChunk), maxChunk)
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
	return append(slices.Clip(rows), newRows(count-len(rows), length)...)
}
