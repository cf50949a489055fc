package upoly

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/vec"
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
	giant multiplier // a^k
	// columns has the baby steps as columns, from the top coefficient down.
	columns func() vec.Block
}

// Powers prepares the element a for compositions and projections whose lengths
// add up to about total.
func (r *Quotient) Powers(a Poly, total int) *Powers {
	n, k := r.n, int(math.Sqrt(float64(total)))+1
	steps, base := newBlock(k+1, n), r.multiplier(a)
	copy(steps.Data, r.Reduce(Poly{1}))
	p := &Powers{ring: r, baby: make([][]uint32, k)}
	for i := range p.baby {
		p.baby[i] = steps.Row(i)
		base.times(steps.Row(i+1), Trim(steps.Row(i)))
	}
	p.giant = r.multiplier(Trim(steps.Row(k)))
	p.columns = sync.OnceValue(func() vec.Block {
		columns := newBlock(n, k)
		for j, power := range p.baby {
			for i, c := range power {
				columns.Data[(n-1-i)*k+j] = c
			}
		}
		return columns
	})
	return p
}

func newBlock(rows, cols int) vec.Block {
	return vec.Block{Data: make([]uint32, rows*cols), Rows: rows, Cols: cols, Stride: cols}
}

// Compose returns g(a).
func (p *Powers) Compose(g Poly) Poly {
	r, k := p.ring, len(p.baby)
	value, block := make([]uint32, r.n), make([]uint32, r.n)
	for start := g.Degree() / k * k; start >= 0; start -= k {
		coefficients := g.High(start).Low(k)
		r.f.Vec.Combine(block, coefficients, p.baby[:len(coefficients)])
		if x := Trim(value); len(x) > 0 {
			p.giant.times(value, x)
		}
		r.f.Vec.Add(value, value, block)
	}
	return Trim(value)
}

// ProjectAll returns form(a^i) for each form and each i below count. The giant
// steps of a form meet the baby steps in one matrix product.
func (p *Powers) ProjectAll(ctx context.Context, forms [][]uint32, count int) ([][]uint32, error) {
	k := len(p.baby)
	values := make([][]uint32, len(forms))
	err := parallel.For(ctx, len(forms), func(_, i int) {
		giants := newBlock(max(count+k-1, k)/k, p.ring.n)
		copy(giants.Row(0), forms[i])
		slices.Reverse(giants.Row(0))
		for step := 1; step < giants.Rows && ctx.Err() == nil; step++ {
			p.giant.transposed(giants.Row(step), giants.Row(step-1))
		}
		product := newBlock(giants.Rows, k)
		p.ring.f.Vec.MatMul(product, giants, p.columns())
		values[i] = product.Data[:count]
	})
	return values, err
}
