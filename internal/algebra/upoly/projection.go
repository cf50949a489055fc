package upoly

import (
	"math"
	"slices"
)

// A linear form on a Quotient is given by its values at 1, T, .., T^(n-1).

// TraceForm returns the form that takes an element to the sum of its values at
// the roots of q: their first n power sums.
func (r *Quotient) TraceForm() []uint32 {
	numerator := Derivative(r.f, r.q).Reverse(r.n)
	return MulLow(r.f, numerator, r.reversedInverse(), r.n).Padded(r.n)
}

// MulTransposed returns the form that takes x to form(a x).
func (r *Quotient) MulTransposed(form []uint32, a Spectrum) []uint32 {
	f, n := r.f, r.n
	if n == 0 {
		return nil
	}
	// The values at the powers of T satisfy the recurrence q, so as a series
	// they are a fraction over its reversal, which gives the next n-1.
	values := Poly(form).Padded(2*n - 1)
	if r.half == nil {
		for i, row := range r.table {
			values[n+i] = f.Vec.Dot(form, row)
		}
	} else {
		excess := Mul(f, Trim(form), r.q.Reverse(n+1)).High(n)
		f.Vec.Sub(values[n:], values[n:], MulLow(f, excess, r.reversedInverse(), n-1).Padded(n-1))
	}
	// Value i is the sum of a[j] values[i+j]: a middle product.
	slices.Reverse(values)
	product := r.full.Times(values, a)[n-1 : 2*n-1]
	slices.Reverse(product)
	return product
}

// Powers holds the baby steps and the giant step of an element, with which Brent
// and Kung's composition and its transpose, Shoup's power projection, take about
// the square root of the obvious number of products.
type Powers struct {
	ring  *Quotient
	baby  [][]uint32 // a^0 .. a^(k-1), padded
	giant Spectrum   // a^k
}

// Powers prepares the element a for compositions and projections whose lengths
// add up to about total.
func (r *Quotient) Powers(a Poly, total int) *Powers {
	baby := make([][]uint32, int(math.Sqrt(float64(total)))+1)
	power, base := r.Reduce(Poly{1}), r.Transform(a)
	for i := range baby {
		baby[i] = power.Padded(r.n)
		power = r.MulSpectra(r.Transform(power), base)
	}
	return &Powers{ring: r, baby: baby, giant: r.Transform(power)}
}

// Compose returns g(a).
func (p *Powers) Compose(g Poly) Poly {
	r, k := p.ring, len(p.baby)
	var value Poly
	block := make([]uint32, r.n)
	for start := g.Degree() / k * k; start >= 0; start -= k {
		coefficients := g.High(start).Low(k)
		r.f.Vec.Combine(block, coefficients, p.baby[:len(coefficients)])
		if len(value) > 0 {
			value = r.MulSpectra(r.Transform(value), p.giant)
		}
		value = Add(r.f, value, block)
	}
	return value
}

// Project returns form(a^i) for each i below count.
func (p *Powers) Project(form []uint32, count int) []uint32 {
	values := make([]uint32, count)
	for i := range values {
		j := i % len(p.baby)
		if j == 0 && i > 0 {
			form = p.ring.MulTransposed(form, p.giant)
		}
		values[i] = p.ring.f.Vec.Dot(form, p.baby[j])
	}
	return values
}
