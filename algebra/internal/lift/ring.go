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

// minHalf is the shortest transform that the wide kernels do.
const minHalf = vec.Tile

func halfFor(degree int) int { return max(minHalf, ntt.Len(degree)) }

// newRing returns nil if it finds no points that avoid the roots of q, which
// takes a very small field.
func newRing(f *field.Field, q upoly.Poly, rng *rand.Rand) *ring {
	r := &ring{f: f, q: q, half: halfFor(len(q) - 1)}
	r.overQ, r.minusQ = r.zero(), r.zero()
	for range attempts {
		shift := 1 + rng.Uint32N(f.P-1)
		r.points = ntt.NewCoset(f, 2*r.half, shift)
		r.atQ = r.valuesOf(q)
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
	r.points.ForwardPadded(vec.OneRow(v), vec.OneRow(a))
	return v
}

// halves returns the values of some rows at each half of the points.
func (r *ring) halves(a vec.Block) (first, second vec.Block) {
	return a.Sub(0, 0, a.Rows, r.half), a.Sub(0, r.half, a.Rows, r.half)
}

// reduce replaces each row of a, of degree below N + deg Q, by that over rho
// modulo Q. The rows of coefficients, if it has any, receive the results'.
func (r *ring) reduce(a, coefficients vec.Block) {
	m := r.f.Vec
	first, second := r.halves(a)
	// h = a/Q modulo rho makes a - Q*h a multiple of rho.
	for i := range a.Rows {
		m.Mul(first.Row(i), first.Row(i), r.overQ)
	}
	r.points.InverseHalf(first, 0)
	r.points.ForwardHalf(first, 1)
	for i := range a.Rows {
		m.Mul(first.Row(i), first.Row(i), r.minusQ[r.half:])
		m.Add(second.Row(i), second.Row(i), first.Row(i))
		copy(first.Row(i), second.Row(i))
	}
	r.points.InverseHalf(first, 1)
	for i := range coefficients.Rows {
		copy(coefficients.Row(i), first.Row(i))
	}
	r.points.ForwardHalf(first, 0)
}

func (r *ring) reduceOne(a values) { r.reduce(vec.OneRow(a), vec.Block{}) }

// interpolate sets the rows of coefficients to the polynomials of degree below N
// that have the values of a at the first half of the points. If a has the second
// half too, it reports whether they agree there. It spoils a.
func (r *ring) interpolate(a, coefficients vec.Block) bool {
	first := a.Sub(0, 0, a.Rows, r.half)
	r.points.InverseHalf(first, 0)
	for i := range a.Rows {
		copy(coefficients.Row(i), first.Row(i))
	}
	if a.Cols == r.half {
		return true
	}
	r.points.ForwardHalf(first, 1)
	for i := range a.Rows {
		if !slices.Equal(first.Row(i), a.Row(i)[r.half:]) {
			return false
		}
	}
	return true
}

// mul returns a*b/rho.
func (r *ring) mul(a, b values) values {
	product := r.zero()
	r.f.Vec.Mul(product, a, b)
	r.reduceOne(product)
	return product
}

// dot returns the sum of as[i]*bs[i], over rho.
func (r *ring) dot(as, bs []values) values {
	sum := r.zero()
	r.f.Vec.SumOfProducts(sum, as, bs)
	r.reduceOne(sum)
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
	r.points.InverseHalf(vec.OneRow(coefficients), 0)
	inverse, ok := upoly.InverseMod(r.f, upoly.Trim(coefficients), r.q)
	if !ok {
		return nil
	}
	return r.mul(r.mul(r.valuesOf(inverse), r.rhoSquared), r.rhoSquared)
}
