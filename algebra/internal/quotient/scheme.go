package quotient

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/arith/upoly"
)

// A Scheme is an algebra with a list of elements, the coordinates in which its
// points are reported. They must tell the points apart, but need not be the
// variables: some may be left out, and others added.
type Scheme struct {
	*Algebra
	coordinates []mpoly.Poly
	// vectors holds the coordinates on the first few standard monomials.
	vectors matrix.Dense
}

// Embed gives coordinates to the points of a, which has at least one. They
// should be of low degree, as each monomial up to theirs has a cost.
func (a *Algebra) Embed(ctx context.Context, coordinates []mpoly.Poly) (*Scheme, error) {
	vectors := matrix.New(len(coordinates), a.Dimension())
	lengths := make([]int, len(coordinates))
	rows := make([]pendingRow, len(coordinates))
	for i, c := range coordinates {
		rows[i] = pendingRow{c, vectors.Row(i), &lengths[i]}
	}
	if err := a.fill(ctx, rows); err != nil {
		return nil, err
	}
	return &Scheme{a, coordinates, vectors.Columns(0, slices.Max(append(lengths, 1)))}, nil
}

// operator returns the multiplication by a linear form in the coordinates.
func (s *Scheme) operator(ctx context.Context, form []uint32) (*operator, error) {
	var element mpoly.Poly
	for i, c := range form {
		element = s.ring.AddScaled(element, s.coordinates[i], c)
	}
	operators, err := s.operators(ctx, []mpoly.Poly{element}, s.Dimension())
	if err != nil {
		return nil, err
	}
	return operators[0], nil
}

// Cyclic is the fast way to the points. It succeeds if the form generates the
// algebra, which is to say that it separates the points and has no zero
// derivative along a multiple one, and if a random choice is lucky; otherwise it
// returns no parts. The result is certain: a minimal polynomial of full degree
// is the characteristic polynomial.
func (s *Scheme) Cyclic(ctx context.Context, form []uint32, rng *rand.Rand) ([]resolution.Part, error) {
	chi, numerators, err := s.generate(ctx, form, rng)
	if err != nil || chi == nil {
		return nil, err
	}
	f := s.ring.Field
	var parts []resolution.Part
	for _, factor := range upoly.Squarefree(f, chi) {
		w, err := s.coordinatesTimes(ctx, upoly.Derivative(f, factor.Poly), numerators, factor.Poly)
		if err != nil {
			return nil, err
		}
		parts = append(parts, s.part(form, factor, w))
	}
	return parts, nil
}

func (s *Scheme) part(form []uint32, factor upoly.Factor, w []upoly.Poly) resolution.Part {
	return resolution.Part{
		Multiplicity: factor.Multiplicity,
		Resolution:   resolution.Resolution{Field: s.ring.Field, Form: form, Q: factor.Poly, W: w},
	}
}

// generate returns the characteristic polynomial chi of the form T, or nil
// unless it proves that T generates the algebra. For a linear form l, the sum of
// l(b*T^k)/T^(k+1) is a fraction over chi; with its numerator N_b for each of the
// first standard monomials b, the element b is N_b/N_1 modulo chi.
func (s *Scheme) generate(ctx context.Context, form []uint32, rng *rand.Rand) (chi upoly.Poly, numerators []upoly.Poly, err error) {
	op, err := s.operator(ctx, form)
	if err != nil {
		return nil, nil, err
	}
	sequences, work, err := op.sequences(ctx, s.vectors.Cols, rng)
	if s.work += work; err != nil || sequences == nil {
		return nil, nil, err
	}
	f, size := s.ring.Field, s.Dimension()
	if chi = upoly.BerlekampMassey(f, sequences[0]); chi.Degree() < size {
		return nil, nil, nil
	}
	numerators = make([]upoly.Poly, len(sequences))
	return chi, numerators, parallel.For(ctx, len(sequences), func(_, b int) {
		numerators[b] = upoly.Mul(f, chi, upoly.Trim(sequences[b][:size]).Reverse(size)).High(size)
	})
}

// coordinatesTimes returns the products of the coordinates with scale, modulo a
// factor q of chi.
func (s *Scheme) coordinatesTimes(ctx context.Context, scale upoly.Poly, numerators []upoly.Poly, q upoly.Poly) ([]upoly.Poly, error) {
	f := s.ring.Field
	ring := upoly.NewQuotient(f, q)
	inverse, _ := ring.Inverse(ring.Reduce(numerators[0])) // N_1/chi is in lowest terms
	ratio := ring.Transform(ring.Mul(scale, inverse))
	monomials := matrix.New(len(numerators), q.Degree())
	err := parallel.For(ctx, len(numerators), func(_, b int) {
		copy(monomials.Row(b), ring.MulSpectra(ratio, ring.Transform(ring.Reduce(numerators[b]))))
	})
	if err != nil {
		return nil, err
	}
	products, err := matrix.Product(ctx, f, s.vectors, monomials)
	w := make([]upoly.Poly, products.Rows)
	for i := range w {
		w[i] = slices.Clip(upoly.Trim(products.Row(i)))
	}
	return w, err
}
