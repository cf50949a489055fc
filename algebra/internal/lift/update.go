package lift

import (
	"context"

	"github.com/geores/geores/internal/arith/vec"
)

// An update sets dst to the digits of v + high, where v is the quotient that its
// level finds from the block y and from low.
type update struct {
	*level
	y, low, high, dst [][]uint32
}

// update takes the channels in groups, and adds the share of each to the result.
func (r *residuals) update(ctx context.Context, u update) error {
	count := len(u.channels)
	groups := max(count/min(max(count/4, leastGroup), mostGroup), 1)
	size := (count-1)/groups&^3 + 4 // like sizes, in fours
	needsX := !u.first && u.x == nil
	if needsX && u.block <= min(keptBlock, r.limit/keptRatio) {
		for range count {
			u.x = append(u.x, r.newValues(r.operands()))
		}
	}
	for first := 0; first < count; first, u.high = first+size, u.dst {
		last := min(first+size, count)
		if err := r.polarize(ctx, u, first, last, needsX); err != nil {
			return err
		}
		if err := r.addShares(ctx, u, first, last); err != nil {
			return err
		}
	}
	return nil
}

// polarize sets shares to the coefficients of the polar forms of x and y, in some channels.
func (r *residuals) polarize(ctx context.Context, u update, first, last int, needsX bool) error {
	if err := r.convert(ctx, u.level, &r.y, u.y, first, last); err != nil {
		return err
	}
	if needsX {
		if err := r.convert(ctx, u.level, &r.x, r.history[:u.block+u.outputs], first, last); err != nil {
			return err
		}
	}
	r.shares = atLeast(r.shares, last-first, len(r.zero))
	return r.forEach(ctx, last-first, func(b *bench, i int) {
		q, x := u.channels[first+i], b.x
		if u.first {
			x = b.y
		} else if u.x != nil {
			x = u.x[first+i]
		}
		if needsX {
			r.evaluate(b, q, x, r.x[i], true)
		}
		r.evaluate(b, q, b.y, r.y[i], u.first)
		q.Vec.Polarize(b.sums, x, b.y, r.quadrics, u.coefficients[first+i], b.products)
		r.interpolate(q, r.shares[i], b.sums)
	})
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
		q.points.Forward(dst.Sub(first, 0, rows, dst.Cols), rowsOf(a, first, rows))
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

// addShares turns the shares of some channels into their u_i, and sets dst to high
// plus their terms of v. With the last channel comes the multiple of M.
func (r *residuals) addShares(ctx context.Context, u update, first, last int) error {
	const fractionBits = reciprocalBits - 32
	n, ends := last-first, last == len(u.channels)
	shares, terms := r.shares[:n], r.shares[:n:n]
	if ends {
		terms = append(terms, r.nearest)
	}
	toShares, toDigits := u.toShares.Sub(first, 0, n, u.toShares.Cols), u.toDigits.Sub(0, first, u.outputs, len(terms))
	return r.forChunks(ctx, len(r.zero), len(terms)+len(u.low), func(b *bench, from, to int) {
		vec.ToResidues(u.moduli[first:last], shares, toShares, u.low, from, to)
		nearest := r.nearest[from:to]
		if first == 0 {
			clear(nearest)
		}
		if r.f.Vec.AddHighSums(r.nearest, u.reciprocals[first:], shares, from, to); ends {
			for i, sum := range nearest {
				nearest[i] = (sum + 1<<(fractionBits-1)) >> fractionBits
			}
		}
		r.f.Vec.ToDigits(u.dst, u.high, toDigits, terms, from, to, b.carries)
	})
}
