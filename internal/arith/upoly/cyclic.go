package upoly

import (
	"slices"
	"sync/atomic"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/ntt"
)

// A Cyclic is the ring F_p[T]/(T^n - 1), in which every fast product is made:
// by one transform if p allows, else over the integers by three.
type Cyclic struct {
	f    *field.Field
	size int
	// plans is empty if n is too short or too long for transforms.
	plans []*ntt.Plan
}

// A Spectrum is a factor prepared for products in the ring that made it. It is
// empty for zero.
type Spectrum []uint32

// The least lengths at which one transform, and three, pay when they are shared
// between products. They lie below those of a lone product in Mul.
const (
	minTransform       = 32
	minTransformTriple = 128
)

// NewCyclic returns a ring whose n is at least the given length.
func NewCyclic(f *field.Field, length int) *Cyclic {
	size := ntt.Len(length)
	switch {
	case size >= minTransform && size <= min(ntt.MaxLen(f.P), ntt.TripleLen):
		return &Cyclic{f, size, []*ntt.Plan{planOf(f)}}
	case size < minTransformTriple || size > ntt.TripleLen:
		return &Cyclic{f: f, size: max(length, 1)}
	}
	plans := ntt.Triple()
	return &Cyclic{f, size, plans[:]}
}

// recentPlans keeps the tables of the primes in use; a collision costs only time.
var recentPlans [61]atomic.Pointer[ntt.Plan]

func planOf(f *field.Field) *ntt.Plan {
	slot := &recentPlans[f.P%uint32(len(recentPlans))]
	plan := slot.Load()
	if plan == nil || plan.Field.P != f.P {
		plan = ntt.NewPlan(f)
		slot.Store(plan)
	}
	return plan
}

// Size returns n.
func (c *Cyclic) Size() int { return c.size }

// fold returns the n coefficients of a modulo T^n - 1.
func (c *Cyclic) fold(a Poly) []uint32 {
	folded := a.Padded(c.size)
	for a = a.High(c.size); len(a) > 0; a = a.High(c.size) {
		start := folded[:min(len(a), c.size)]
		c.f.Vec.Add(start, start, a)
	}
	return folded
}

// Transform prepares a, which may have any length and need not be trimmed.
func (c *Cyclic) Transform(a Poly) Spectrum {
	if len(a) > c.size {
		a = c.fold(a)
	}
	if a = Trim(a); len(a) == 0 || len(c.plans) == 0 {
		return Spectrum(slices.Clone(a))
	}
	// Transforms take entries below four times their prime, hence any residue.
	s := Borrow(len(c.plans) * c.size)
	for i, plan := range c.plans {
		plan.ForwardPadded(s[i*c.size:][:c.size], a)
	}
	return s
}

func (c *Cyclic) transformAll(as ...Poly) []Spectrum {
	spectra := make([]Spectrum, len(as))
	for i, a := range as {
		spectra[i] = c.Transform(a)
	}
	return spectra
}

// Mul returns the n coefficients of a b.
func (c *Cyclic) Mul(a, b Spectrum) []uint32 { return c.Dot([]Spectrum{a}, []Spectrum{b}) }

// Times returns the n coefficients of a b, where only b has been transformed.
func (c *Cyclic) Times(a Poly, b Spectrum) []uint32 {
	s := c.Transform(a)
	defer Recycle(s)
	return c.Mul(s, b)
}

// dotBatch is the number of products that are added before a transform back.
// Over the integers, with n <= 2^23, they stay below 2^(4+23+62) = 2^TripleBits.
// A shorter ring takes more.
const dotBatch = 16

// Dot returns the n coefficients of the sum of the products as[i] bs[i].
func (c *Cyclic) Dot(as, bs []Spectrum) []uint32 {
	if len(c.plans) == 0 {
		return c.dotDirect(as, bs)
	}
	if batch := dotBatch * (ntt.TripleLen / c.size); len(as) > batch {
		sum := c.Dot(as[:batch], bs[:batch])
		c.f.Vec.Add(sum, sum, c.Dot(as[batch:], bs[batch:]))
		return sum
	}
	var (
		lanes          [3][]uint32
		xSpace, ySpace [dotBatch][]uint32
	)
	for lane, plan := range c.plans {
		xs, ys := xSpace[:0], ySpace[:0]
		for i, a := range as {
			if len(a) > 0 && len(bs[i]) > 0 {
				xs, ys = append(xs, a[lane*c.size:]), append(ys, bs[i][lane*c.size:])
			}
		}
		if len(xs) == 0 {
			return make([]uint32, c.size)
		}
		lanes[lane] = Borrow(c.size)
		plan.Field.Vec.SumOfProducts(lanes[lane], xs, ys)
		plan.Inverse(lanes[lane])
	}
	if len(c.plans) > 1 {
		basis := ntt.TripleBasis()
		basis.Digits(lanes[:])
		c.f.Vec.Combine(lanes[0], basis.Radices(c.f), lanes[:])
		Recycle(lanes[1])
		Recycle(lanes[2])
	}
	return lanes[0]
}

func (c *Cyclic) dotDirect(as, bs []Spectrum) []uint32 {
	var sum Poly
	for i, a := range as {
		product := Mul(c.f, Poly(a), Poly(bs[i]))
		if len(product) > len(sum) {
			sum, product = product, sum
		}
		c.f.Vec.Add(sum[:len(product)], sum, product)
		Recycle(product)
	}
	if len(sum) == c.size {
		return sum
	}
	return c.fold(sum)
}
