package local

import (
	"errors"

	"github.com/geores/geores/internal/arith/upoly"
)

// A split is the error of inverting a zero divisor, which is zero modulo factor.
type split struct{ factor upoly.Poly }

func (split) Error() string { return "a zero divisor splits the roots" }

// Invert returns 1/a for an element a that is not zero. If there is none, the
// error is one that Branch acts on.
func Invert(ring *upoly.Quotient, a upoly.Poly) (upoly.Poly, error) {
	if inverse, ok := ring.Inverse(a); ok {
		return inverse, nil
	}
	return nil, split{upoly.GCD(ring.Field(), a, ring.Modulus())}
}

// Branch lets compute treat a ring with a squarefree modulus as a field, which
// is dynamic evaluation. Whenever compute fails because Invert did, it is run
// again on two factors of the modulus. It must not rely on an element being
// nonzero without inverting it.
func Branch(ring *upoly.Quotient, compute func(ring *upoly.Quotient) error) error {
	err := compute(ring)
	s, ok := errors.AsType[split](err)
	if !ok {
		return err
	}
	f := ring.Field()
	if err := Branch(upoly.NewQuotient(f, s.factor), compute); err != nil {
		return err
	}
	return Branch(upoly.NewQuotient(f, upoly.Div(f, ring.Modulus(), s.factor)), compute)
}

// ReduceAll returns the remainders of polynomials in a ring.
func ReduceAll(ring *upoly.Quotient, values []upoly.Poly) []upoly.Poly {
	return mapAll(values, ring.Reduce)
}

func mapAll[A, B any](values []A, apply func(A) B) []B {
	images := make([]B, len(values))
	for i, value := range values {
		images[i] = apply(value)
	}
	return images
}
