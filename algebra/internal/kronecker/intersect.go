package kronecker

import (
	"context"
	"fmt"
	"slices"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/vec"
	"github.com/geores/geores/internal/system"
)

const (
	// sampleBlock is the number of fibres that one product of matrices yields.
	sampleBlock = 16
	// sampleTries bounds the passes that replace samples. A sample fails only at
	// a root of a discriminant or of the norm, unless the norm is zero.
	sampleTries = 5
)

// intersect cuts a curve by the equation h of the next round.
//
// The norm N(t) of h, its product over a fibre, has a root of order m under each
// point of multiplicity m. For a polynomial u, the trace of u (dh/dt)/h has a
// simple pole there with residue m u, as N'/N has with residue m. So N times
// that trace is a polynomial Z, and u = Z/N' at the point once common factors
// cancel. N and each Z are interpolated from samples, which are independent.
func (r *run) intersect(ctx context.Context, c *curve) (*cut, error) {
	n := len(c.numerators)
	bound := c.degree * r.degrees[n]
	// The Z of Y^2 has one degree more than N, for which that sample is a check.
	abscissas, samples, err := r.sample(ctx, c, bound+2)
	if err != nil {
		return nil, err
	}
	nodes := upoly.NewPoints(r.f, abscissas)
	interpolants := make([]upoly.Poly, len(samples[0]))
	err = parallel.For(ctx, len(interpolants), func(_, j int) {
		values := make([]uint32, len(samples))
		for i, sample := range samples {
			values[i] = sample[j]
		}
		interpolants[j] = nodes.Interpolate(values)
	})
	if err != nil {
		return nil, err
	}
	norm := interpolants[0]
	if norm.Degree() > bound {
		return nil, fmt.Errorf("a lifted curve is not one: %w", errRedraw)
	}
	next := newCut(r.f, norm)
	ring := next.ring
	common := upoly.Div(r.f, norm, ring.Modulus())
	// The order of a root is below p, so this is a unit.
	scale, _ := ring.Inverse(upoly.Div(r.f, upoly.Derivative(r.f, norm), common))
	for _, z := range interpolants[1:] {
		next.y = append(next.y, ring.Mul(ring.Reduce(upoly.Div(r.f, z, common)), scale))
	}
	// Points that share a value of t would have been averaged.
	if !slices.Equal(next.y[n], ring.Mul(next.y[n-1], next.y[n-1])) {
		return nil, fmt.Errorf("the form does not separate: %w", errRedraw)
	}
	next.y[n] = ring.Reduce(r.parameter())
	return next, nil
}

// sample returns count values of T = offset + t, each with the result of
// sampleFibre there.
func (r *run) sample(ctx context.Context, c *curve, count int) (abscissas []uint32, samples [][]uint32, err error) {
	table, start := c.table(), r.f.Random(r.rng)
	for try := 0; try == 0 || try < sampleTries && len(samples) > 0; try++ {
		missing := count - len(samples)
		if try == 0 {
			missing = min(missing, sampleBlock) // enough to notice a norm that is zero
		}
		ts, results := make([]uint32, missing), make([][]uint32, missing)
		for i := range ts {
			ts[i], start = start, r.f.Add(start, 1)
		}
		err = parallel.For(ctx, (len(ts)+sampleBlock-1)/sampleBlock, func(_, block int) {
			first := block * sampleBlock
			fibres := r.fibres(table, ts[first:min(first+sampleBlock, len(ts))])
			for i := range fibres.Rows / 2 {
				results[first+i] = r.sampleFibre(ctx, c.degree, ts[first+i], fibres.Row(2*i), fibres.Row(2*i+1))
			}
		})
		if err != nil {
			return nil, nil, err
		}
		for i, result := range results {
			if result != nil {
				abscissas, samples = append(abscissas, r.f.Add(ts[i], r.offset)), append(samples, result)
			}
		}
		if len(samples) == count {
			return abscissas, samples, nil
		}
	}
	return nil, nil, fmt.Errorf("an equation vanishes on a curve: %w", errRedraw)
}

// table has in row k the coefficients of t^k in the tail, then in each numerator.
func (c *curve) table() vec.Block {
	d, width := c.degree, c.degree*(len(c.numerators)+1)
	table := vec.Block{Data: make([]uint32, (d+1)*width), Rows: d + 1, Cols: width, Stride: width}
	for j, a := range append([]upoly.Poly{c.tail}, c.numerators...) {
		for k := range d + 1 {
			copy(table.Row(k)[j*d:][:d], a.High(k*d))
		}
	}
	return table
}

// fibres returns two rows for each t: the table's value, and its derivative.
func (r *run) fibres(table vec.Block, ts []uint32) vec.Block {
	rows := 2 * len(ts)
	powers := vec.Block{Data: make([]uint32, rows*table.Rows), Rows: rows, Cols: table.Rows, Stride: table.Rows}
	for i, t := range ts {
		value, slope := powers.Row(2*i), powers.Row(2*i+1)
		value[0] = 1
		for k := 1; k < len(value); k++ {
			value[k], slope[k] = r.f.Mul(value[k-1], t), r.f.Mul(value[k-1], uint32(k))
		}
	}
	out := vec.Block{Data: make([]uint32, rows*table.Cols), Rows: rows, Cols: table.Cols, Stride: table.Cols}
	r.f.Vec.MatMulAdd(out, powers, table)
	return out
}

// sampleFibre returns the values at t of N, of the Z of each coordinate, and of
// the Z of the square of the last. It returns nil if the fibre is ramified, if h
// vanishes on it, or if ctx has ended.
func (r *run) sampleFibre(ctx context.Context, d int, t uint32, values, slopes []uint32) []uint32 {
	f, n := r.f, len(values)/d-1
	ring := upoly.NewQuotient(f, append(upoly.Poly(values).Padded(d), 1))
	y, dy := coordinateJets(ring, values[d:], slopes)
	if y == nil {
		return nil
	}
	h, dh, err := r.equationJet(ctx, ring, append(y, upoly.Trim([]uint32{t})), append(dy, upoly.Poly{1}))
	if err != nil {
		return nil
	}
	inverse, norm := upoly.InverseAndResultant(f, h, ring.Modulus())
	if norm == 0 {
		return nil
	}
	// The trace of w/q' is the top coefficient of w.
	top := make([]uint32, d)
	top[d-1] = norm
	trace := ring.MulTransposed(top, ring.Transform(ring.Mul(dh, inverse)))
	sample := append(make([]uint32, 0, n+2), norm)
	for w := range slices.Chunk(values[d:], d) {
		sample = append(sample, f.Vec.Dot(w, trace))
	}
	return append(sample, f.Vec.Dot(ring.Mul(y[n-1], upoly.Trim(values[n*d:])), trace))
}

// coordinateJets returns the coordinates y = w/q' on a fibre and their
// derivatives along the curve, given the numerators w and the derivatives in t
// of q and of each w. It returns nil if q' is not a unit.
func coordinateJets(ring *upoly.Quotient, numerators, slopes []uint32) (y, dy []upoly.Poly) {
	f, d := ring.Field(), ring.Degree()
	qY, qt := upoly.Derivative(f, ring.Modulus()), upoly.Trim(slopes[:d])
	inverse, ok := ring.Inverse(qY)
	if !ok {
		return nil, nil
	}
	// Along the curve, a function u has the derivative u_t + speed u_Y.
	speed := upoly.Neg(f, ring.Mul(qt, inverse))
	dqY := upoly.Add(f, upoly.Derivative(f, qt), ring.Mul(speed, upoly.Derivative(f, qY)))
	dInverse := upoly.Neg(f, ring.Mul(dqY, ring.Mul(inverse, inverse)))
	factors := transformAll(ring, []upoly.Poly{dInverse, inverse, ring.Mul(speed, inverse)})
	for j := 0; j < len(numerators); j += d {
		w := upoly.Trim(numerators[j:][:d])
		parts := transformAll(ring, []upoly.Poly{w, slopes[d+j:][:d], upoly.Derivative(f, w)})
		y, dy = append(y, ring.MulSpectra(parts[0], factors[1])), append(dy, ring.Dot(parts, factors))
		recycleAll(parts)
	}
	return y, dy
}

// equationJet returns the equation of the round that goes with the last of the
// coordinates y, and its derivative when they have the derivatives dy.
func (r *run) equationJet(ctx context.Context, a system.Algebra, y, dy []upoly.Poly) (h, dh upoly.Poly, err error) {
	x, dx := system.Wrap(r.place(y)), system.Wrap(r.displace(make([]uint32, len(r.origin)), dy))
	point := make([]jet, len(x))
	for k := range point {
		point[k] = jet{x[k], dx[k]}
	}
	i := len(y) - 1
	outputs, err := system.Evaluate(ctx, r.later[i], &jets{ring: system.Elements{Algebra: a}}, point)
	for k, output := range outputs {
		h = upoly.Accumulate(r.f, h, output.value.Value, r.mix[i][i+k])
		dh = upoly.Accumulate(r.f, dh, output.slope.Value, r.mix[i][i+k])
	}
	return upoly.Trim(h), upoly.Trim(dh), err
}
