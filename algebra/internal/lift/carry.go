package lift

import (
	"context"
	"math"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/ntt"
	"github.com/geores/geores/internal/arith/parallel"
)

// carries holds, for each identity, the integer polynomial that its digits so
// far carry into the next one. It lives modulo primes other than p, where
// dividing by p is a product.
type carries struct {
	ring     *ring
	channels []carryChannel
	basis    *ntt.Basis
	// radices, applied to the mixed-radix digits of an offset carry and to ones,
	// gives the carry modulo p.
	radices     []uint32
	ones        []uint32
	digit, sums []values     // scratch, for one channel at a time
	rows        [][][]uint32 // scratch by lane: a row for each channel, then ones
}

type carryChannel struct {
	*channel
	plan  *ntt.Plan
	overP uint32
	carry []values
	// middle has (q-1)/2 everywhere: the residue of half the product of the
	// primes, which makes a carry positive.
	middle []uint32
}

// carryBits bounds the size of a carry, sign included. A digit of an identity
// is a sum, over coefficient digits, pairs of digits and powers of T, of
// products below p^2, and a carry is less than the largest such sum over p - 1.
func carryBits(p uint32, degree, digits int, weight float64) float64 {
	const rounding = 0.01
	return math.Log2(2*weight*float64(digits)*float64(degree+1)*float64(p)) + rounding
}

// carryPrimes returns primes other than p, with transforms of the given length,
// whose product has the missing bits, or nil if there are too few.
func carryPrimes(p uint32, points int, missing float64) []uint32 {
	var primes []uint32
	for q := uint32(1<<30 - points + 1); missing > 0; q -= uint32(points) {
		if q < 1<<29 { // the transforms take digits only below 4q
			return nil
		}
		if q != p && field.IsPrime(q) {
			primes = append(primes, q)
			missing -= math.Log2(float64(q))
		}
	}
	return primes
}

func newCarries(r *ring, c *convolution, table coefficientDigits, primes []uint32) *carries {
	points := 2 * r.half
	cs := &carries{ring: r, ones: slices.Repeat([]uint32{1}, points), digit: newRows(c.operands(), points), sums: newRows(len(c.sums), points)}
	var fields []*field.Field
	product := uint32(1)
	for _, q := range primes {
		f := field.New(q)
		fields, product = append(fields, f), r.f.Mul(product, q)
		cs.channels = append(cs.channels, carryChannel{
			channel: newChannel(c, f, table), plan: ntt.NewPlan(f), overP: f.Inv(r.f.P % q),
			carry: newRows(len(c.sums), points), middle: slices.Repeat([]uint32{q / 2}, points),
		})
	}
	cs.basis = ntt.NewBasis(fields...)
	offset := r.f.Mul(r.f.Sub(product, 1), r.f.Inv(2))
	cs.radices = append(cs.basis.Radices(r.f), r.f.Neg(offset))
	return cs
}

// advance takes digit j of the operands, by coefficients, and adds the carry
// into digit j+1 of each identity to its residual modulo p.
func (cs *carries) advance(ctx context.Context, j int, coefficients [][]uint32, residuals []values) error {
	for _, ch := range cs.channels {
		err := parallel.For(ctx, len(cs.digit), func(_, operand int) {
			ch.plan.ForwardPadded(cs.digit[operand], coefficients[operand])
		})
		if err != nil {
			return err
		}
		if err := ch.complete(ctx, j, cs.digit, cs.sums); err != nil {
			return err
		}
		for i, carry := range ch.carry {
			ch.f.Vec.Add(carry, carry, cs.sums[i])
			ch.f.Vec.Scale(carry, carry, ch.overP)
		}
	}
	for len(cs.rows) < parallel.Width(ctx) {
		cs.rows = append(cs.rows, append(newRows(len(cs.channels), len(cs.ones)), cs.ones))
	}
	return parallel.For(ctx, len(residuals), func(lane, i int) { cs.addTo(residuals[i], i, cs.rows[lane]) })
}

func (cs *carries) addTo(residual values, identity int, rows [][]uint32) {
	for k, ch := range cs.channels {
		copy(rows[k], ch.carry[identity])
		ch.plan.Inverse(rows[k])
		ch.f.Vec.Add(rows[k], rows[k], ch.middle)
	}
	cs.basis.Digits(rows)
	m, carry := cs.ring.f.Vec, rows[0]
	m.Combine(carry, cs.radices, rows)
	cs.ring.points.ForwardPadded(carry, carry)
	m.Add(residual, residual, carry)
}

// newRows returns count rows of zeros. A spare cache line between them keeps
// equal positions of different rows out of each other's cache sets.
func newRows(count, length int) [][]uint32 {
	const gap = 16
	flat, rows := make([]uint32, count*(length+gap)), make([][]uint32, count)
	for i := range rows {
		rows[i] = flat[i*(length+gap):][:length:length]
	}
	return rows
}
