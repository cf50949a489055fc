package resolution

import (
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// Empty returns the resolution of no point, for a form.
func Empty(f *field.Field, form []uint32) Resolution {
	return Resolution{Field: f, Form: form, Q: upoly.Poly{1}, W: make([]upoly.Poly, len(form))}
}

// FromCoordinates returns the points x_i = xs[i](T) over the roots of the ring's
// modulus, which must be squarefree.
func FromCoordinates(ring *upoly.Quotient, form []uint32, xs []upoly.Poly) Resolution {
	r := Resolution{Field: ring.Field(), Form: form, Q: ring.Modulus()}
	r.W = scaled(ring, xs, upoly.Derivative(r.Field, r.Q))
	return r
}

// scaled returns the products of polynomials of any degree by an element.
func scaled(ring *upoly.Quotient, polys []upoly.Poly, element upoly.Poly) []upoly.Poly {
	factor := ring.Transform(element)
	products := make([]upoly.Poly, len(polys))
	for i, a := range polys {
		if a = ring.Reduce(a); len(a) > 0 {
			products[i] = ring.MulSpectra(ring.Transform(a), factor)
		}
	}
	return products
}

// Restrict returns the points over the roots of a monic factor of Q.
func (r Resolution) Restrict(factor upoly.Poly) Resolution {
	switch factor.Degree() {
	case r.Degree():
		return r
	case 0:
		r.Q, r.W = factor, make([]upoly.Poly, len(r.W))
		return r
	}
	// At a root of the factor, Q' is the cofactor times the factor's derivative.
	ring := upoly.NewQuotient(r.Field, factor)
	inverse, _ := ring.Inverse(ring.Reduce(upoly.Div(r.Field, r.Q, factor)))
	r.Q, r.W = factor, scaled(ring, r.W, inverse)
	return r
}

// Without returns the other points than Restrict does.
func (r Resolution) Without(factor upoly.Poly) Resolution {
	return r.Restrict(upoly.Div(r.Field, r.Q, factor))
}

// Zeros returns the factor of Q at whose roots all the polynomials vanish.
func (r Resolution) Zeros(polys ...upoly.Poly) upoly.Poly {
	factor := r.Q
	for _, a := range polys {
		if len(a) > 0 && factor.Degree() > 0 {
			factor = upoly.GCD(r.Field, factor, a)
		}
	}
	return factor
}

// Merge returns the points of both. They must have one form and coprime Qs.
func (r Resolution) Merge(s Resolution) Resolution {
	f := r.Field
	merged := Resolution{Field: f, Form: r.Form, Q: upoly.Mul(f, r.Q, s.Q), W: make([]upoly.Poly, len(r.W))}
	for i := range merged.W {
		merged.W[i] = upoly.Add(f, upoly.Mul(f, r.W[i], s.Q), upoly.Mul(f, s.W[i], r.Q))
	}
	return merged
}

// Common returns the factor of Q for the points that s, which has the same form,
// has too. It reports false if the form does not separate the union of the two.
func (r Resolution) Common(s Resolution) (upoly.Poly, bool) {
	factor := upoly.GCD(r.Field, r.Q, s.Q)
	return factor, slices.EqualFunc(r.Restrict(factor).W, s.Restrict(factor).W, slices.Equal)
}

// Whole returns all the isolated points without their multiplicities. There
// must be some, and they must not be scattered.
func (s Isolated) Whole() Resolution { return s.Sets()[0] }

// Sets is Whole for any points: it merges the parts unless they are scattered.
func (s Isolated) Sets() []Resolution {
	sets := make([]Resolution, len(s.Parts))
	for i, part := range s.Parts {
		sets[i] = part.Resolution
	}
	if s.Scattered || len(sets) == 0 {
		return sets
	}
	return []Resolution{mergeAll(sets)}
}

// HasForm reports whether Form does take the value T at each point.
func (r Resolution) HasForm() bool {
	// Modulo Q, T Q' is T Q' - D Q, whose coefficient j is (j - D) Q[j].
	return slices.Equal(r.numerator(r.Form), FormNumerator(r.Field, r.Q))
}

// FormNumerator returns T Q' modulo the monic Q: the W of a variable that is
// itself the form.
func FormNumerator(f *field.Field, q upoly.Poly) upoly.Poly {
	w := make([]uint32, q.Degree())
	for j := range w {
		w[j] = f.Mul(q[j], f.FromInt(int64(j-len(w))))
	}
	return upoly.Trim(w)
}

// numerator returns Q' times the value of a linear form.
func (r Resolution) numerator(form []uint32) upoly.Poly {
	sum := make([]uint32, r.Degree())
	for i, c := range form {
		if c != 0 {
			r.Field.Vec.AddScaled(sum[:len(r.W[i])], r.W[i], c)
		}
	}
	return upoly.Trim(sum)
}

// OnHyperplanes returns the factor of Q for the points that satisfy every row
// c_1 .. c_n c_0, which means c.x + c_0 = 0.
func (r Resolution) OnHyperplanes(rows [][]uint32) upoly.Poly {
	derivative, n := upoly.Derivative(r.Field, r.Q), len(r.W)
	values := make([]upoly.Poly, len(rows))
	for i, row := range rows {
		values[i] = upoly.AddScaled(r.Field, r.numerator(row[:n]), derivative, row[n])
	}
	return r.Zeros(values...)
}
