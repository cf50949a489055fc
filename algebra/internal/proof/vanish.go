package proof

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

// ErrNotZero is the verdict of Vanishes on a false claim.
var ErrNotZero = errors.New("an equation does not vanish")

const (
	// shareBytes is the memory that Shares aims at, and maxBytes the most that
	// the images of the quotients may take.
	shareBytes, maxBytes = 1 << 28, 1 << 32
	// firstSpare is the first guess of the bits by which the bound on q*H exceeds that on G.
	firstSpare = 64
	// maxSkipped ends a run of primes none of which serves.
	maxSkipped = 1 << 16
)

// Shares cuts the outputs of a program into runs to be proved apart. Each share
// reduces the component again, so there are no more than memory calls for.
func (c Component) Shares(p *system.Program) (shares [][]int) {
	load := 0.0
	for i, bound := range p.Bounds() {
		d := float64(bound.Degree)
		bytes := d * (d - 1) * float64(c.degree()) * float64(height(c.Q)) / 8
		if load += bytes; i == 0 || load > shareBytes && len(c.W) > 1 {
			shares, load = append(shares, nil), bytes
		}
		shares[len(shares)-1] = append(shares[len(shares)-1], i)
	}
	return shares
}

// Vanishes proves over Q that every output of a program is zero at the points,
// or returns ErrNotZero. It relies on CheckRows, and on Q being squarefree. In
// one variable it also proves that the multiplicity is at least as claimed.
//
// An output vanishes at the points just if q divides its numerator G, which has
// integer coefficients below a known bound. As q is primitive, that means
// G = q*H with H over Z (Gauss). Then:
//
//  1. Modulo each of some primes, with product M, divide G by q. A remainder
//     refutes the claim.
//  2. Combine the quotients into the K over Z with the least coefficients. So
//     G - q*K is a multiple of M.
//  3. Measure K. If |G| + |q|*|K| < M, where |q| sums the absolute values of the
//     coefficients and the other two take the largest, then G - q*K is zero.
//
// Otherwise more primes are taken. A true H has |q|*|H| at most 2^deg(G) times the
// sum for G (Mignotte), so once M is past that, failure refutes the claim. As a
// rule M needs few more bits than G, which has the degree times those of q.
// For a multiplicity m, read q^m for q.
func (c Component) Vanishes(ctx context.Context, p *system.Program) error {
	numerators, err := c.numerators(ctx, p)
	if err != nil {
		return err
	}
	d := &division{Component: c, program: p, power: 1}
	if len(c.W) == 1 && c.loneVariable() == 0 {
		d.power = max(c.Multiplicity, 1)
	}
	for i, n := range numerators {
		d.open = append(d.open, &quotient{numerator: n, output: i, length: max(n.degree-d.power*c.degree()+1, 0)})
	}
	d.limbs = newLimbs(slices.Concat(c.Q, slices.Concat(c.W...), c.Denominators, c.Form))
	for spare := firstSpare; len(d.open) > 0; spare *= 4 {
		if err = d.gather(ctx, spare); err == nil {
			err = d.settle(ctx, spare)
		}
		if errors.Is(err, ErrNotZero) && d.power > 1 {
			return fmt.Errorf("%w to order %d", err, d.power)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// A division divides the numerators of a program by a power of q.
type division struct {
	Component
	program *system.Program
	power   int
	// limbs holds Q, W, Denominators and Form, one after another.
	limbs *limbs
	open  []*quotient
}

// A quotient is the H of one output, known modulo some primes.
type quotient struct {
	numerator
	output int
	length int // the number of coefficients, 0 if G must be zero
	// lacking counts the bits that the product of the primes still needs.
	lacking int
	primes  []uint32
	images  [][]uint32
}

// gather finds each open quotient modulo primes whose product exceeds 2^(bits+spare).
func (d *division) gather(ctx context.Context, spare int) error {
	bytes := 0.0
	for _, h := range d.open {
		h.lacking, h.primes, h.images = h.bits()+spare, nil, nil
		bytes += float64(h.length) * float64(h.lacking) / 7
	}
	if bytes > maxBytes {
		return ErrTooLarge
	}
	next, stop := iter.Pull(transformPrimes)
	defer stop()
	for active, skipped := slices.Clone(d.open), 0; len(active) > 0; {
		var fields []*field.Field
		need := slices.MaxFunc(active, func(a, b *quotient) int { return a.lacking - b.lacking }).lacking
		for ; need > 0 && len(fields) < batchPrimes; need -= 29 {
			p, ok := next()
			if !ok || skipped > maxSkipped {
				return ErrTooLarge
			}
			fields = append(fields, field.New(p))
		}
		images, err := d.divideAll(ctx, fields, active)
		if err != nil {
			return err
		}
		for k, f := range fields {
			if skipped++; images[k] == nil {
				continue
			}
			skipped = 0
			for i, h := range active {
				h.primes, h.images = append(h.primes, f.P), append(h.images, images[k][i])
				h.lacking -= bits.Len32(f.P) - 1
			}
		}
		active = slices.DeleteFunc(active, func(h *quotient) bool { return h.lacking <= 0 })
	}
	return nil
}

// divideAll returns the quotients in each field, or nil for one that does not serve.
func (d *division) divideAll(ctx context.Context, fields []*field.Field, active []*quotient) ([][][]uint32, error) {
	residues, err := d.limbs.reduce(ctx, fields)
	if err != nil {
		return nil, err
	}
	images, errs := make([][][]uint32, len(fields)), make([]error, len(fields))
	err = parallel.For(ctx, len(fields), func(_, k int) {
		if images[k], errs[k] = d.divide(ctx, fields[k], residues[k], active); errors.Is(errs[k], modular.ErrUnlucky) {
			errs[k] = nil
		}
	})
	return images, cmp.Or(err, cmp.Or(errs...))
}

// divide interpolates G/q^power on a grid of more points than the degree of G.
// If the result is short enough, its product with q^power is G.
func (d *division) divide(ctx context.Context, f *field.Field, residues []uint32, active []*quotient) ([][]uint32, error) {
	reduced, err := d.program.Reduce(f)
	if err != nil {
		return nil, err
	}
	size, outputs := len(d.Q), make([]int, len(active))
	for i, h := range active {
		size, outputs[i] = max(size, h.degree+1), h.output
	}
	s, ok := d.sample(f, newGrid(f, size), residues)
	if !ok {
		return nil, modular.ErrUnlucky
	}
	values, err := evaluate(ctx, f, reduced.Select(outputs...), len(d.program.Steps), s.coordinates)
	if err != nil {
		return nil, err
	}
	factors := map[int][]uint32{} // q'^weight / q^power
	for i, h := range active {
		if factors[h.weight] == nil {
			factors[h.weight] = power(f, s.slope, h.weight)
			f.Vec.Mul(factors[h.weight], factors[h.weight], power(f, s.reciprocal, d.power))
		}
		f.Vec.Mul(values[i], values[i], factors[h.weight])
		image := upoly.Trim(s.Interpolate(values[i]))
		if len(image) > h.length {
			return nil, ErrNotZero
		}
		values[i] = make([]uint32, h.length)
		f.Vec.Scale(values[i][:len(image)], image, f.FromBig(h.scale))
	}
	return values, nil
}

// settle closes the quotients that are small enough to prove their identity.
func (d *division) settle(ctx context.Context, spare int) error {
	var open []*quotient
	var basis *basis
	for _, h := range d.open {
		if h.length == 0 {
			continue // G is a multiple of M, and smaller
		}
		if basis == nil || !slices.Equal(basis.primes, h.primes) {
			basis = newBasis(h.primes)
		}
		measured, err := basis.height(ctx, h.images)
		if err != nil {
			return err
		}
		h.images = nil
		// |G| and |q|*|K| are each below 2^(length of M - 2), so their sum is below M.
		if max(h.bits(), d.power*norm(d.Q)+measured) <= basis.modulus.BitLen()-2 {
			continue
		}
		if slack := d.power * (ceilLog(len(d.Q)) + 1); spare > h.degree+slack+2 {
			return ErrNotZero
		}
		open = append(open, h)
	}
	d.open = open
	return nil
}

// transformPrimes yields the primes from 2^25 to 2^30, those with the longest transforms first.
func transformPrimes(yield func(uint32) bool) {
	for step := uint32(1 << 24); step > 1; step /= 2 {
		for p := 1<<30 - step + 1; p > 1<<25; p -= 2 * step {
			if field.IsPrime(p) && !yield(p) {
				return
			}
		}
	}
}
