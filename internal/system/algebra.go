package system

import (
	"context"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// An Algebra is a ring whose elements are stored, and added, as polynomials in
// one variable, such as a upoly.Quotient. Its results share no memory with its
// arguments.
type Algebra interface {
	Field() *field.Field
	Transform(a upoly.Poly) upoly.Spectrum
	Dot(as, bs []upoly.Spectrum) upoly.Poly
}

// Substitute returns the outputs of r at a point of an algebra.
func Substitute(ctx context.Context, r *Reduced, a Algebra, point []upoly.Poly) ([]upoly.Poly, error) {
	outputs, err := Evaluate(ctx, r, Elements{a}, Wrap(point))
	return Unwrap(outputs), err
}

// An Element belongs to an Algebra, and is transformed at most once.
type Element struct {
	Value    upoly.Poly
	spectrum upoly.Spectrum
}

// Wrap returns the elements with the given values.
func Wrap(values []upoly.Poly) []*Element {
	elements := make([]*Element, len(values))
	for i, value := range values {
		elements[i] = &Element{Value: value}
	}
	return elements
}

// Unwrap undoes Wrap.
func Unwrap(elements []*Element) []upoly.Poly {
	values := make([]upoly.Poly, len(elements))
	for i, e := range elements {
		values[i] = e.Value
	}
	return values
}

// Elements is an Algebra as a Ring.
type Elements struct{ Algebra }

// Sum returns the value of s.
func (r Elements) Sum(s Sum[*Element]) *Element {
	f := r.Field()
	var sum upoly.Poly
	if len(s.Products) > 0 {
		sum = r.sumOfProducts(s.Products)
	}
	for _, m := range s.Linear {
		sum = upoly.Accumulate(f, sum, m.Value.Value, m.Coefficient)
	}
	return &Element{Value: upoly.Trim(upoly.Accumulate(f, sum, upoly.Poly{1}, s.Constant))}
}

// sumOfProducts multiplies each left factor once, by the combination of its right
// factors, and reduces once. The first coefficient is factored out, so that a lone
// product, or a sum with equal coefficients, needs no new transform.
func (r Elements) sumOfProducts(products []Product[*Element]) upoly.Poly {
	f, common, inverse := r.Field(), products[0].Coefficient, uint32(0)
	var lefts, rights, scratch []upoly.Spectrum
	for len(products) > 0 {
		first, n := products[0], 1
		for n < len(products) && products[n].Left == first.Left {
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
			for _, m := range products[:n] {
				right = upoly.Accumulate(f, right, m.Right.Value, f.Mul(m.Coefficient, inverse))
			}
			scratch = append(scratch, r.Transform(right))
			rights = append(rights, scratch[len(scratch)-1])
			upoly.Recycle(right)
		}
		products = products[n:]
	}
	sum := r.Dot(lefts, rights)
	for _, s := range scratch {
		upoly.Recycle(s)
	}
	if common != 1 {
		f.Vec.Scale(sum, sum, common)
	}
	return sum
}

func (r Elements) spectrumOf(e *Element) upoly.Spectrum {
	if e.spectrum == nil {
		e.spectrum = r.Transform(e.Value)
	}
	return e.spectrum
}
