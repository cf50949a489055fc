package lift

import (
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/ntt"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/vec"
)

// values is a polynomial of degree below 2N, at the 2N points of a ring.
type values = []uint32

// A ring is F_p[T]/(Q) by values, with Montgomery's reduction, which also
// yields the quotients that lifting needs and a plain remainder would not.
//
// Let rho be the polynomial of degree N that is 0 on the first half of the
// points and 1 on the second. reduce divides by rho modulo Q, so a factor that
// is kept for many products is stored times rho: its Montgomery form.
type ring struct {
	f      *field.Field
	q      upoly.Poly
	half   int // N, at least the degree of Q
	points *ntt.Coset

	atQ, overQ values // Q and 1/Q
	minusQ     values
	rhoSquared values // modulo Q
}

// minHalf makes the points fill a tile.
const minHalf = vec.Tile / 2

func halfFor(degree int) int { return max(minHalf, ntt.Len(degree)) }

// newRing returns nil if it finds no points that avoid the roots of q, which
// takes a very small field.
func newRing(f *field.Field, q upoly.Poly, rng *rand.Rand) *ring {
	r := &ring{f: f, q: q, half: halfFor(len(q) - 1)}
	r.atQ, r.overQ, r.minusQ = r.zero(), r.zero(), r.zero()
	for range attempts {
		shift := 1 + rng.Uint32N(f.P-1)
		r.points = ntt.NewCoset(f, 2*r.half, shift)
		r.points.ForwardPadded(r.atQ, q)
		if !f.InvAll(r.overQ, r.atQ) {
			continue
		}
		f.Vec.Sub(r.minusQ, r.minusQ, r.atQ)
		rho := make(upoly.Poly, r.half+1)
		rho[0], rho[r.half] = f.Inv(2), f.Neg(f.Inv(f.Mul(2, f.Pow(shift, uint64(r.half)))))
		r.rhoSquared = r.valuesOf(upoly.Rem(f, upoly.Mul(f, rho, rho), q))
		return r
	}
	return nil
}

func (r *ring) zero() values { return make(values, 2*r.half) }

func (r *ring) valuesOf(a []uint32) values {
	v := r.zero()
	r.points.ForwardPadded(v, a)
	return v
}

// reduce replaces a, of degree below N + deg Q, by a/rho modulo Q. If
// coefficients is not empty it receives the result's.
func (r *ring) reduce(a values, coefficients []uint32) {
	m, first, second := r.f.Vec, a[:r.half], a[r.half:]
	// h = a/Q modulo rho makes a - Q*h a multiple of rho.
	m.Mul(first, first, r.overQ)
	r.points.InverseHalf(first, 0)
	r.points.ForwardHalf(first, 1)
	m.Mul(first, first, r.minusQ[r.half:])
	m.Add(second, second, first)
	copy(first, second)
	r.points.InverseHalf(first, 1)
	copy(coefficients, first)
	r.points.ForwardHalf(first, 0)
}

// divide sets quotient, and its N coefficients, to a/Q, for a of degree below
// N + deg Q. It spoils a, and reports whether Q divided it.
func (r *ring) divide(quotient values, coefficients []uint32, a values) bool {
	r.f.Vec.Mul(quotient, a, r.overQ)
	copy(coefficients, quotient[r.half:])
	r.points.InverseHalf(coefficients, 1)
	check := a[:r.half]
	copy(check, coefficients)
	r.points.ForwardHalf(check, 0)
	return slices.Equal(check, quotient[:r.half])
}

// mul returns a*b/rho.
func (r *ring) mul(a, b values) values {
	product := r.zero()
	r.f.Vec.Mul(product, a, b)
	r.reduce(product, nil)
	return product
}

// dot returns the sum of as[i]*bs[i], over rho.
func (r *ring) dot(as, bs []values) values {
	sum := r.zero()
	r.f.Vec.SumOfProducts(sum, as, bs)
	r.reduce(sum, nil)
	return sum
}

// scaled returns c*a.
func (r *ring) scaled(a values, c uint32) values {
	product := r.zero()
	r.f.Vec.Scale(product, a, c)
	return product
}

// inverse returns rho^2/a, the inverse among Montgomery forms, or nil if a is
// not a unit.
func (r *ring) inverse(a values) values {
	coefficients := slices.Clone(a[:r.half])
	r.points.InverseHalf(coefficients, 0)
	inverse, ok := upoly.InverseMod(r.f, upoly.Trim(coefficients), r.q)
	if !ok {
		return nil
	}
	return r.mul(r.mul(r.valuesOf(inverse), r.rhoSquared), r.rhoSquared)
}
