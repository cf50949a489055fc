package kronecker

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/local"
	"github.com/geores/geores/internal/arith/upoly"
)

// A germ is the ring B of the branches of a curve through a point: a free module
// over K[[t]], where t is now counted from the point.
type germ struct {
	// y has the matrix of each coordinate of the curve, and one the column of 1.
	y   []matrix
	one matrix
}

// A site is a point of the plane curve q(t, Y) = 0, with coordinates in K.
type site struct {
	curve *curve
	t, y  upoly.Poly
}

// A chart is K[[t]][Y]/(factor), where factor is the monic divisor of q whose
// roots tend to the site. It has the basis 1, Y, Y^2, ..., lies in B, and has the
// same fractions.
type chart struct {
	localSeries
	site
	factor []upoly.Poly // with its leading 1
}

// expand returns the coefficients in Y of a polynomial of the curve, as series at
// the site.
func (c *chart) expand(a upoly.Poly) []upoly.Poly {
	d := c.curve.degree
	coefficients, power, t := make([]upoly.Poly, d), upoly.Poly{1}, c.shifted(c.t, 1, 1, upoly.Poly{1})
	for k := range d + 1 {
		for j, weight := range a.High(k * d).Low(d) {
			coefficients[j] = upoly.Trim(upoly.Accumulate(c.f, coefficients[j], power, weight))
		}
		power = c.mul(power, t)
	}
	return coefficients
}

func (c *chart) modulus() []upoly.Poly { return append(c.expand(c.curve.tail), upoly.Poly{1}) }

// divRem divides a polynomial in Y by a monic one.
func (s localSeries) divRem(a, b []upoly.Poly) (quotient, remainder []upoly.Poly) {
	k := len(b) - 1
	a = append(slices.Clone(a), make([]upoly.Poly, max(k-len(a), 0))...)
	for i := len(a) - k - 1; i >= 0; i-- {
		s.addMultiple(a[i:], b[:k], upoly.Neg(s.f, a[i+k]))
	}
	return a[k:], a[:k]
}

// multiplication returns the matrix of a polynomial in Y.
func (c *chart) multiplication(a []upoly.Poly) matrix {
	m := make(matrix, len(c.factor)-1)
	for j := range m {
		_, m[j] = c.divRem(a, c.factor)
		a = append([]upoly.Poly{nil}, m[j]...)
	}
	return m
}

// chart returns the chart at precision 1, where the factor is a power of Y - y.
func (p site) chart(constants *upoly.Quotient) (*chart, error) {
	c := &chart{newLocalSeries(constants, 1), p, []upoly.Poly{{1}}}
	root := []upoly.Poly{upoly.Neg(c.f, p.y), {1}}
	for q := c.modulus(); ; {
		quotient, remainder := c.divRem(q, root)
		if len(remainder[0]) > 0 {
			_, err := local.Invert(constants, remainder[0])
			return c, err
		}
		next := append([]upoly.Poly{nil}, c.factor...)
		c.addMultiple(next, c.factor, root[0])
		q, c.factor = quotient, next
	}
}

// refine raises the precision by Hensel's steps: if q = u factor + r, then
// factor + r/u is right to twice as many digits.
func (c *chart) refine(ctx context.Context, precision int) error {
	for c.precision < precision {
		c.localSeries = newLocalSeries(c.constants, min(2*c.precision, precision))
		u, r := c.divRem(c.modulus(), c.factor)
		form, err := c.smith(ctx, c.multiplication(u))
		if err != nil {
			return err
		}
		c.addMultiple(c.factor, c.divide(form, matrix{r})[0], upoly.Poly{1})
	}
	return nil
}

// denominator returns the Smith form of dq/dY.
func (c *chart) denominator(ctx context.Context) (smithForm, error) {
	derivative := c.modulus()[1:]
	for j, a := range derivative {
		derivative[j] = upoly.Scale(c.f, a, uint32(j+1))
	}
	return c.smith(ctx, c.multiplication(derivative))
}

// poleBound returns an m such that t^m B lies in the chart, and the number of
// digits that a division by dq/dY loses. Both dq/dY and the square root of the
// discriminant are common denominators of B.
func (c *chart) poleBound(ctx context.Context) (m, loss int, err error) {
	for {
		form, err := c.denominator(ctx)
		if err == nil {
			discriminant := 0
			for _, loss = range form.exponents {
				discriminant += loss
			}
			return min(discriminant/2, loss), loss, nil
		}
		// The discriminant is not zero, and its degree is below that of q squared.
		if !errors.Is(err, errPrecision) || c.precision > c.curve.degree*c.curve.degree {
			return 0, 0, err
		}
		if err := c.refine(ctx, 2*c.precision); err != nil {
			return 0, 0, err
		}
	}
}

// germ returns B at the given precision. Its elements are stored as their
// products by t^m, so that a product loses m digits, and so does a change of basis.
func (c *chart) germ(ctx context.Context, precision int) (germ, error) {
	m, loss, err := c.poleBound(ctx)
	if err != nil {
		return germ{}, err
	}
	if err := c.refine(ctx, precision+2*m+loss); err != nil {
		return germ{}, err
	}
	denominator, err := c.denominator(ctx)
	if err != nil {
		return germ{}, err
	}
	var coordinates []matrix
	for _, numerator := range c.curve.numerators {
		_, w := c.divRem(c.expand(numerator), c.factor)
		y := c.divide(denominator, matrix{c.scaled(w, c.up(upoly.Poly{1}, m))})
		coordinates = append(coordinates, c.multiplication(y[0]))
	}
	basis, err := c.closure(ctx, coordinates, m)
	if err != nil {
		return germ{}, err
	}
	change, err := c.smith(ctx, basis)
	if err != nil {
		return germ{}, err
	}
	inBasis := func(b matrix) matrix {
		return c.divide(change, b).each(func(a upoly.Poly, _, _ int) upoly.Poly { return c.low(a, precision) })
	}
	g := germ{one: inBasis(scalarMatrix(len(basis), c.up(upoly.Poly{1}, m))[:1])}
	for _, y := range coordinates {
		g.y = append(g.y, inBasis(c.product(y, basis).each(func(a upoly.Poly, _, _ int) upoly.Poly { return c.down(a, m) })))
	}
	return g, nil
}

// closure returns a basis of the least module that contains the chart and is
// stable under the coordinates, which is B.
func (c *chart) closure(ctx context.Context, coordinates []matrix, m int) (matrix, error) {
	k := len(c.factor) - 1
	short, long := newLocalSeries(c.constants, m+1), newLocalSeries(c.constants, 2*m+1)
	h := short.newHermite(k, m)
	// The module is generated by these vectors and by those already multiplied.
	pending := short.newHermite(k, m).columns
	for len(pending) > 0 {
		var fresh matrix
		for _, y := range coordinates {
			for _, v := range long.product(y, pending).each(func(a upoly.Poly, _, _ int) upoly.Poly { return c.down(a, m) }) {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				grown, err := short.insert(h, v)
				if err != nil {
					return nil, err
				}
				if grown {
					fresh = append(fresh, v)
				}
			}
		}
		pending = fresh
	}
	return h.columns, nil
}
