package kronecker

import (
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

func multiply(a system.Algebra, x, y upoly.Spectrum) upoly.Poly {
	return a.Dot([]upoly.Spectrum{x}, []upoly.Spectrum{y})
}

func transformAll(a system.Algebra, values []upoly.Poly) []upoly.Spectrum {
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
		sum = upoly.Accumulate(f, sum, value, weights[i])
	}
	return upoly.Trim(sum)
}

// A jet is a function on a curve with its derivative along the curve.
type jet struct{ value, slope *system.Element }

// jets runs programs on jets, by Leibniz's rule.
type jets struct {
	ring    system.Elements
	scratch system.Sum[*system.Element]
}

func (r *jets) Sum(s system.Sum[jet]) jet {
	part := &r.scratch
	gather := func(constant uint32, side func(jet) *system.Element) {
		*part = system.Sum[*system.Element]{Constant: constant, Linear: part.Linear[:0], Products: part.Products[:0]}
		for _, m := range s.Linear {
			part.Linear = append(part.Linear, system.Multiple[*system.Element]{Coefficient: m.Coefficient, Value: side(m.Value)})
		}
		for _, m := range s.Products {
			part.Products = append(part.Products, system.Product[*system.Element]{Coefficient: m.Coefficient, Left: side(m.Left), Right: m.Right.value})
		}
	}
	gather(s.Constant, func(j jet) *system.Element { return j.value })
	value := r.ring.Sum(*part)
	gather(0, func(j jet) *system.Element { return j.slope })
	for _, m := range s.Products {
		part.Products = append(part.Products, system.Product[*system.Element]{Coefficient: m.Coefficient, Left: m.Left.value, Right: m.Right.slope})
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

func (r truncated) Transform(a upoly.Poly) upoly.Spectrum {
	return upoly.Spectrum(slices.Clone(upoly.Trim(a)))
}

func (r truncated) Dot(as, bs []upoly.Spectrum) upoly.Poly {
	var sum upoly.Poly
	for i, a := range as {
		sum = upoly.Accumulate(r.f, sum, upoly.MulLow(r.f, upoly.Poly(a), upoly.Poly(bs[i]), r.length), 1)
	}
	return upoly.Trim(sum)
}
