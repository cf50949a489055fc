package upoly

import "slices"

// A multiplier is an element a prepared for many products, as by Shoup. With the
// quotient of a T^(n-1) by q at hand, one product gives that of a x, and the
// remainder needs only products of half the length.
type multiplier struct {
	ring *Quotient
	// In a ring that reduces by a table, only whole is set.
	whole, quotient Spectrum
	half, minusQ    Spectrum
}

func (r *Quotient) multiplier(a Poly) multiplier {
	m := multiplier{ring: r}
	if r.half == nil {
		m.whole = r.Transform(a)
		return m
	}
	m.quotient = r.full.Transform(r.full.Times(a, r.reciprocal)[r.n : 2*r.n-1])
	m.half, m.minusQ = r.half.Transform(a), r.half.Transform(Neg(r.f, r.q))
	return m
}

// times sets dst, of length n, to a x.
func (m multiplier) times(dst []uint32, x Poly) {
	r, n := m.ring, m.ring.n
	if r.half == nil {
		clear(dst[copy(dst, r.MulSpectra(r.Transform(x), m.whole)):])
		return
	}
	quotient := r.full.Times(x, m.quotient)
	factors := []Spectrum{r.half.Transform(x), r.half.Transform(quotient[n-1 : 2*n-2])}
	remainder := r.half.Dot(factors, []Spectrum{m.half, m.minusQ})
	copy(dst, remainder)
	for _, buffer := range [...][]uint32{quotient, factors[0], factors[1], remainder} {
		Recycle(buffer)
	}
}

// transposed is MulTransposed into dst, for forms that are listed backwards. It
// is times, read from its end to its start.
func (m multiplier) transposed(dst, form []uint32) {
	r, n := m.ring, m.ring.n
	if r.half == nil {
		copy(dst, form)
		slices.Reverse(dst)
		copy(dst, r.MulTransposed(dst, m.whole))
		slices.Reverse(dst)
		return
	}
	shifted := Borrow(r.half.Size())
	start := len(shifted) - n
	clear(shifted[:start])
	copy(shifted[start:], form)
	spectrum := r.half.Transform(shifted)
	direct, onQuotient := r.half.Mul(spectrum, m.half), r.half.Mul(spectrum, m.minusQ)
	indirect := r.full.Times(onQuotient[start+1:], m.quotient)
	r.f.Vec.Add(dst, direct[start:], indirect[n-2:2*n-2])
	for _, buffer := range [...][]uint32{shifted, spectrum, direct, onQuotient, indirect} {
		Recycle(buffer)
	}
}
