package resolution

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// ErrNotSeparating tells that a form takes one value at two points.
var ErrNotSeparating = errors.New("the form does not separate the points")

// WithForm returns the same points, described by another form.
func (r Resolution) WithForm(ctx context.Context, form []uint32) (Resolution, error) {
	switch {
	case r.Degree() == 0:
		return Empty(r.Field, form), nil
	case r.Form != nil && slices.Equal(r.Form, form):
		return r, nil
	case r.Degree() == 1: // the numerators are the coordinates
		r.Form, r.Q = form, upoly.Poly{r.Field.Neg(r.numerator(form).Coefficient(0)), 1}
		return r, nil
	}
	a, _ := NewAlgebra(r)
	return a.withForm(ctx, form)
}

// withForm rests on W_i/Q being the sum of Tr(x_i T^j) / T^(j+1). The old
// fraction gives the linear form Tr(x_i .), and its values at the powers of the
// new T give the new fraction.
func (a *Algebra) withForm(ctx context.Context, form []uint32) (Resolution, error) {
	f, d := a.Field, a.Degree()
	powers := a.Ring.Powers(a.linear(form), a.traceCount()+len(a.W)*d)
	q, err := a.eliminant(ctx, powers)
	if err != nil {
		return Resolution{}, err
	}
	if q.Degree() < d {
		return Resolution{}, ErrNotSeparating
	}
	reciprocal := upoly.SeriesInverse(f, a.Q.Reverse(d+1), d)
	traces := make([][]uint32, len(a.W))
	for i, w := range a.W {
		traces[i] = upoly.MulLow(f, w.Reverse(d), reciprocal, d).Padded(d)
	}
	if traces, err = powers.ProjectAll(ctx, traces, d); err != nil {
		return Resolution{}, err
	}
	r := Resolution{Field: f, Form: form, Q: q, W: make([]upoly.Poly, len(a.W))}
	for i, series := range traces {
		r.W[i] = upoly.MulLow(f, upoly.Trim(series), q.Reverse(d+1), d).Reverse(d)
	}
	return r, nil
}

// valueCount returns the degree of the form's eliminant. It depends on the
// points alone, and equals their number just when the form separates them.
func (a *Algebra) valueCount(ctx context.Context, form []uint32) (int, error) {
	if slices.Equal(form, a.Form) {
		return a.Degree(), nil
	}
	q, err := a.eliminantOf(ctx, form)
	return q.Degree(), err
}

func (a *Algebra) eliminantOf(ctx context.Context, form []uint32) (upoly.Poly, error) {
	return a.eliminant(ctx, a.Ring.Powers(a.linear(form), a.traceCount()))
}

// traceCount is the number of power sums that eliminant needs. Newton's
// identities make do with half of them, but divide by integers up to the degree.
func (a *Algebra) traceCount() int {
	if d := a.Degree(); int64(d) < int64(a.Field.P) {
		return d + 1
	}
	return 2 * a.Degree()
}

// eliminant returns the monic polynomial whose roots are the values of an
// element, each once; but a value is lost if p divides its number of points.
func (a *Algebra) eliminant(ctx context.Context, powers *upoly.Powers) (upoly.Poly, error) {
	sums, err := powers.ProjectAll(ctx, [][]uint32{a.Ring.TraceForm()}, a.traceCount())
	if err != nil {
		return nil, err
	}
	if int64(a.Degree()) >= int64(a.Field.P) {
		return upoly.BerlekampMassey(a.Field, sums[0]), nil
	}
	chi := fromPowerSums(a.Field, sums[0])
	return upoly.Div(a.Field, chi, upoly.GCD(a.Field, chi, upoly.Derivative(a.Field, chi))), nil
}

// Characteristic returns the product of T - form(x) over the points x, which must be
// fewer than the elements of the field.
func (a *Algebra) Characteristic(ctx context.Context, form []uint32) (upoly.Poly, error) {
	count := a.Degree() + 1
	sums, err := a.Ring.Powers(a.linear(form), count).ProjectAll(ctx, [][]uint32{a.Ring.TraceForm()}, count)
	if err != nil {
		return nil, err
	}
	return fromPowerSums(a.Field, sums[0]), nil
}

// fromPowerSums returns the monic polynomial of degree d whose roots have the
// power sums sums[0..d]. Newton's identities are quadratic, but at one vector
// product a step they cost less than finding the sums.
func fromPowerSums(f *field.Field, sums []uint32) upoly.Poly {
	d := len(sums) - 1
	indices, inverses := make([]uint32, d), make([]uint32, d)
	for k := range indices {
		indices[k] = f.Neg(uint32(k + 1))
	}
	f.InvAll(inverses, indices)
	q := make(upoly.Poly, d+1)
	q[d] = 1
	for k := 1; k <= d; k++ {
		q[d-k] = f.Mul(inverses[k-1], f.Vec.Dot(q[d-k+1:], sums[1:k+1]))
	}
	return q
}
