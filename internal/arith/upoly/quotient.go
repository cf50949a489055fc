package upoly

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/vec"
)

// A Quotient is the ring F_p[T]/(q). Its elements are the Polys of degree below
// that of q. A factor that is used more than once is best transformed once, and
// a sum of products is best left to Dot, which reduces once.
type Quotient struct {
	f *field.Field
	q Poly
	n int
	// full holds whole products, and half a remainder.
	full, half *Cyclic
	// A small ring reduces by the table of T^(n+i) mod q; a large one by
	// Barrett's method, with the spectra of T^(2n-1) div q and of q.
	table               [][]uint32
	reciprocal, modulus Spectrum
	// reversedInverse is the inverse of the reversal of q, modulo T^n.
	reversedInverse func() Poly
}

// tableCutoff is the degree, for each transform in a product, up to which the
// table is the quicker way to reduce.
const tableCutoff = 64

// NewQuotient returns the ring modulo q, which is not zero.
func NewQuotient(f *field.Field, q Poly) *Quotient {
	n := q.Degree()
	r := &Quotient{f: f, q: Monic(f, q), n: n, full: NewCyclic(f, 2*n-1)}
	r.reversedInverse = sync.OnceValue(func() Poly { return SeriesInverse(f, r.q.Reverse(n+1), n) })
	if n <= tableCutoff*max(len(r.full.plans), 1) {
		r.table = r.overflowTable()
		return r
	}
	r.half = NewCyclic(f, n)
	r.reciprocal = r.full.Transform(r.reversedInverse().Reverse(n))
	r.modulus = r.half.Transform(r.q)
	return r
}

func (r *Quotient) overflowTable() [][]uint32 {
	n, width := r.n, vec.WholeTiles(r.n)
	table, flat := make([][]uint32, max(n-1, 0)), make([]uint32, n*width)
	for i := range table {
		table[i] = flat[i*width:][:width]
		top := uint32(1)
		if i > 0 {
			top = table[i-1][n-1]
			copy(table[i][1:n], table[i-1])
		}
		r.f.Vec.AddScaled(table[i][:n], r.q, r.f.Neg(top))
	}
	return table
}

// Field returns the field of coefficients.
func (r *Quotient) Field() *field.Field { return r.f }

// Modulus returns q, made monic. The caller must not change it.
func (r *Quotient) Modulus() Poly { return r.q }

// Degree returns the degree of q.
func (r *Quotient) Degree() int { return r.n }

// Reduce returns a modulo q, for a of any degree.
func (r *Quotient) Reduce(a Poly) Poly {
	if len(a) >= 2*r.n {
		return Rem(r.f, a, r.q)
	}
	return r.reduceProduct(slices.Clone(a))
}

// reduceProduct reduces a, of degree below 2n-1, and takes over its memory.
func (r *Quotient) reduceProduct(a Poly) Poly {
	f, n := r.f, r.n
	if len(a) <= n {
		return a
	}
	if r.half == nil {
		remainder := make([]uint32, vec.WholeTiles(n))
		f.Vec.Combine(remainder, a[n:], r.table[:len(a)-n])
		f.Vec.Add(remainder[:n], remainder, a)
		Recycle(a)
		return Trim(remainder[:n])
	}
	quotient := r.full.Times(a[n:], r.reciprocal)
	remainder := r.half.Times(quotient[n-1:2*n-2], r.modulus)[:n]
	f.Vec.Sub(remainder, a[:n], remainder)
	wrapped := a.High(r.half.Size())
	f.Vec.Add(remainder[:len(wrapped)], remainder[:len(wrapped)], wrapped)
	Recycle(quotient)
	Recycle(a)
	return Trim(remainder)
}

// Transform prepares the element a as a factor for Dot and MulTransposed.
func (r *Quotient) Transform(a Poly) Spectrum { return r.full.Transform(a) }

// Dot returns the sum of the products as[i] bs[i].
func (r *Quotient) Dot(as, bs []Spectrum) Poly { return r.reduceProduct(Trim(r.full.Dot(as, bs))) }

// MulSpectra returns the product of two transformed elements.
func (r *Quotient) MulSpectra(a, b Spectrum) Poly { return r.Dot([]Spectrum{a}, []Spectrum{b}) }

// Mul returns the product of two elements.
func (r *Quotient) Mul(a, b Poly) Poly { return r.reduceProduct(Mul(r.f, a, b)) }

// Inverse returns 1/a, and whether a is a unit.
func (r *Quotient) Inverse(a Poly) (Poly, bool) { return InverseMod(r.f, a, r.q) }

// Pow returns the element a to the power e.
func (r *Quotient) Pow(a Poly, e uint64) Poly {
	power, base := r.Reduce(Poly{1}), r.Transform(a)
	for i := bits.Len64(e) - 1; i >= 0; i-- {
		s := r.Transform(power)
		if power = r.MulSpectra(s, s); e>>i&1 == 1 {
			power = r.MulSpectra(r.Transform(power), base)
		}
	}
	return power
}
