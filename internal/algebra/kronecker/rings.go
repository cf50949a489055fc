package kronecker

import (
	"context"

	"github.com/geores/geores/internal/algebra/field"
	"github.com/geores/geores/internal/algebra/system"
	"github.com/geores/geores/internal/algebra/upoly"
)

// An algebra multiplies elements that are stored, and added, as polynomials.
type algebra interface {
	Field() *field.Field
	Transform(a upoly.Poly) upoly.Spectrum
	Dot(as, bs []upoly.Spectrum) upoly.Poly
}

func multiply(a algebra, x, y upoly.Spectrum) upoly.Poly {
	return a.Dot([]upoly.Spectrum{x}, []upoly.Spectrum{y})
}

func transformAll(a algebra, values []upoly.Poly) []upoly.Spectrum {
	spectra := make([]upoly.Spectrum, len(values))
	for i, value := range values {
		spectra[i] = a.Transform(value)
	}
	return spectra
}

// combination returns constant plus the sum of weights[i] values[i].
func combination(f *field.Field, constant uint32, weights []uint32, values []upoly.Poly) upoly.Poly {
	sum := upoly.Poly{constant}
	for i, value := range values {
		sum = accumulate(f, sum, value, weights[i])
	}
	return upoly.Trim(sum)
}

// accumulate adds c a to sum, in its memory if it fits, and does not trim it.
func accumulate(f *field.Field, sum, a upoly.Poly, c uint32) upoly.Poly {
	if c == 0 {
		return sum
	}
	if len(sum) < len(a) {
		sum = sum.Padded(len(a))
	}
	f.Vec.AddScaled(sum[:len(a)], a, c)
	return sum
}

// An element is a value of a program. It is transformed at most once.
type element struct {
	value    upoly.Poly
	spectrum upoly.Spectrum
}

func elements(values []upoly.Poly) []*element {
	wrapped := make([]*element, len(values))
	for i, value := range values {
		wrapped[i] = &element{value: value}
	}
	return wrapped
}

func valuesOf(wrapped []*element) []upoly.Poly {
	values := make([]upoly.Poly, len(wrapped))
	for i, e := range wrapped {
		values[i] = e.value
	}
	return values
}

// A ring runs programs in an algebra.
type ring struct{ algebra }

func (r ring) spectrumOf(e *element) upoly.Spectrum {
	if e.spectrum == nil {
		e.spectrum = r.Transform(e.value)
	}
	return e.spectrum
}

// Sum multiplies each left factor once, by the combination of its right factors,
// and reduces once.
func (r ring) Sum(s system.Sum[*element]) *element {
	f, sum := r.Field(), upoly.Poly{s.Constant}
	for _, m := range s.Linear {
		sum = accumulate(f, sum, m.Value.value, m.Coefficient)
	}
	if len(s.Products) == 0 {
		return &element{value: upoly.Trim(sum)}
	}
	// The first coefficient is factored out, so that a lone product, or a sum
	// with equal coefficients, needs no new transform.
	common, inverse := s.Products[0].Coefficient, uint32(0)
	var lefts, rights, scratch []upoly.Spectrum
	for rest := s.Products; len(rest) > 0; {
		first, n := rest[0], 1
		for n < len(rest) && rest[n].Left == first.Left {
			n++
		}
		lefts = append(lefts, r.spectrumOf(first.Left))
		if n == 1 && first.Coefficient == common {
			rights = append(rights, r.spectrumOf(first.Right))
		} else {
			if inverse == 0 {
				inverse = f.Inv(common)
			}
			var right upoly.Poly
			for _, m := range rest[:n] {
				right = accumulate(f, right, m.Right.value, f.Mul(m.Coefficient, inverse))
			}
			scratch = append(scratch, r.Transform(right))
			rights = append(rights, scratch[len(scratch)-1])
		}
		rest = rest[n:]
	}
	defer recycleAll(scratch)
	return &element{value: upoly.Trim(accumulate(f, sum, r.Dot(lefts, rights), common))}
}

// evaluate returns the outputs of a program at the point x of an algebra.
func evaluate(ctx context.Context, program *system.Reduced, a algebra, x []upoly.Poly) ([]upoly.Poly, error) {
	values, err := system.Evaluate(ctx, program, ring{a}, elements(x))
	return valuesOf(values), err
}

// A jet is a function on a curve with its derivative along the curve.
type jet struct{ value, slope *element }

// jets runs programs on jets, by Leibniz's rule.
type jets struct {
	ring    ring
	scratch system.Sum[*element]
}

func (r *jets) Sum(s system.Sum[jet]) jet {
	part := &r.scratch
	gather := func(constant uint32, side func(jet) *element) {
		*part = system.Sum[*element]{Constant: constant, Linear: part.Linear[:0], Products: part.Products[:0]}
		for _, m := range s.Linear {
			part.Linear = append(part.Linear, system.Multiple[*element]{Coefficient: m.Coefficient, Value: side(m.Value)})
		}
		for _, m := range s.Products {
			part.Products = append(part.Products, system.Product[*element]{Coefficient: m.Coefficient, Left: side(m.Left), Right: m.Right.value})
		}
	}
	gather(s.Constant, func(j jet) *element { return j.value })
	value := r.ring.Sum(*part)
	gather(0, func(j jet) *element { return j.slope })
	for _, m := range s.Products {
		part.Products = append(part.Products, system.Product[*element]{Coefficient: m.Coefficient, Left: m.Left.value, Right: m.Right.slope})
	}
	return jet{value, r.ring.Sum(*part)}
}

// truncated is F_p[T]/(T^length). It keeps no transform, as the lengths of its
// elements vary too much for one size to suit them.
type truncated struct {
	f      *field.Field
	length int
}

func (r truncated) Field() *field.Field { return r.f }

func (r truncated) Transform(a upoly.Poly) upoly.Spectrum { return upoly.Spectrum(upoly.Trim(a)) }

func (r truncated) Dot(as, bs []upoly.Spectrum) upoly.Poly {
	var sum upoly.Poly
	for i, a := range as {
		sum = accumulate(r.f, sum, upoly.MulLow(r.f, upoly.Poly(a), upoly.Poly(bs[i]), r.length), 1)
	}
	return upoly.Trim(sum)
}
