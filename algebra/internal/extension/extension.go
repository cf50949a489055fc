// Package extension restricts polynomials over a prime field to a random affine
// subspace over an extension GF(p)[t]/(m) of it.
//
// The result is again over the prime field, with t as one more variable and m as
// one more equation; each point then appears once for each conjugate of t. In
// the order mpoly.Scalar, t has no degree, so F4 meets the degrees that it would
// over the extension, and an extension of degree e costs a factor of about e^3.
package extension

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/system"
)

// A Flat is an affine subspace over an extension, on which some variables are
// free and the others are affine functions of those.
type Flat struct {
	// Ring has the free variables, then t.
	Ring   mpoly.Ring
	field  *upoly.Quotient
	images []polynomial // of all the variables
}

// RandomFlat draws a flat over the extension of the given degree, on which the
// first k of the variables in the given order are functions of the others. Its
// coefficients are uniform and independent.
func RandomFlat(f *field.Field, order []int, k, degree int, rng *rand.Rand) *Flat {
	n := len(order)
	s := &Flat{
		Ring:  mpoly.Ring{Field: f, Variables: n - k + 1, Order: mpoly.Scalar},
		field: upoly.NewQuotient(f, randomIrreducible(f, degree, rng)), images: make([]polynomial, n),
	}
	for place, v := range order {
		for j := range n - k + 1 {
			m := make(mpoly.Monomial, n-k)
			if j < n-k {
				m[j] = 1
			}
			if place < k {
				s.images[v] = append(s.images[v], term{m, upoly.Random(f, degree, rng)})
			} else if j == place-k {
				s.images[v] = polynomial{{m, upoly.Poly{1}}}
			}
		}
	}
	return s
}

// randomIrreducible draws monic polynomials, of which about one in every degree
// is irreducible.
func randomIrreducible(f *field.Field, degree int, rng *rand.Rand) upoly.Poly {
	for {
		m := upoly.Poly(append(f.RandomVector(rng, degree), 1))
		if upoly.IsSquarefree(f, m) && len(upoly.FactorDegrees(f, m)) == 1 {
			return m
		}
	}
}

// Modulus returns m as a polynomial of the ring.
func (s *Flat) Modulus() mpoly.Poly {
	return ideals.InVariable(s.Ring, s.Ring.Variables-1, s.field.Modulus())
}

// Coordinates returns the variables on the flat, and then t.
func (s *Flat) Coordinates() []mpoly.Poly {
	return append(s.flatten(s.images), s.Ring.Variable(s.Ring.Variables-1))
}

// Restrict returns the outputs of a program on the flat. The error is a
// *system.TooLargeError or that of ctx.
func (s *Flat) Restrict(ctx context.Context, program *system.Reduced) ([]mpoly.Poly, error) {
	ring := &polynomials{ctx: ctx, field: s.field, variables: s.Ring.Variables - 1}
	outputs, err := system.Evaluate(ctx, program, ring, s.images)
	if err = cmp.Or(err, ring.err); err != nil {
		return nil, err
	}
	return s.flatten(outputs), nil
}

// flatten writes polynomials over the extension as ones of the ring.
func (s *Flat) flatten(polys []polynomial) []mpoly.Poly {
	flat, m := make([]mpoly.Poly, len(polys)), make(mpoly.Monomial, s.Ring.Variables)
	for i, g := range polys {
		for _, t := range g {
			copy(m, t.monomial)
			for e, c := range t.coefficient {
				m[len(m)-1] = uint32(e)
				flat[i].Append(c, m)
			}
		}
		flat[i] = s.Ring.Normalize(flat[i])
	}
	return flat
}
