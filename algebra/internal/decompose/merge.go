package decompose

import (
	"context"
	"slices"

	"github.com/geores/geores/algebra/internal/kronecker"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
)

// Merge groups factors, each of which lies in one component and whose product is Q,
// by their components. Those that it joins certainly belong together. It may leave
// a component in pieces only if its curve falls apart in every direction tried: for
// degree D these lie on a hypersurface of degree 3 D^2, if p > D^2 (Lecerf).
func (s *Stratum) Merge(ctx context.Context, factors []upoly.Poly) ([][]int, error) {
	classes := slices.Collect(slices.Chunk(sequence(len(factors)), 1))
	if len(classes) == 1 {
		return classes, nil
	}
	stage.Report(ctx, "joining %d factors of dimension %d", len(factors), s.dimension)
	paths, err := s.paths(ctx, factors...)
	if err != nil {
		return nil, err
	}
	for trial := 0; trial < s.directions(3*s.degree*s.degree) && len(classes) > 1; trial++ {
		joined, err := s.curveFactors(ctx, paths)
		if err != nil {
			return nil, err
		}
		classes, paths = concatenated(classes, joined), concatenated(paths, joined)
	}
	return classes, nil
}

// concatenated joins the lists of each class.
func concatenated[L ~[]E, E any](lists []L, classes [][]int) []L {
	joined := make([]L, len(classes))
	for c, class := range classes {
		for _, i := range class {
			joined[c] = append(joined[c], lists[i]...)
		}
	}
	return joined
}

// products multiplies the factors of each class.
func products(f *field.Field, factors []upoly.Poly, classes [][]int) []upoly.Poly {
	joined := slices.Repeat([]upoly.Poly{{1}}, len(classes))
	for c, class := range classes {
		for _, i := range class {
			joined[c] = upoly.Mul(f, joined[c], factors[i])
		}
	}
	return joined
}

// curveFactors groups the paths by the irreducible factors of the curve Q(t, Y) that
// they sweep in one direction. It has total degree D, and is the product of their
// series Q_j. Precision D+1 is enough if p > D^2 (Lecerf), and D^2 always.
func (s *Stratum) curveFactors(ctx context.Context, paths []path) ([][]int, error) {
	direction, d := s.direction(), s.slice.points.Degree()
	for precision := d + 1; precision <= 2*d*d; precision *= 2 {
		if err := memory.Reserve(ctx, 16*float64(precision*d)*float64(len(paths)+s.ring.Variables*s.ring.Variables)); err != nil {
			return nil, err
		}
		ring := plane{s.ring.Field, d + 1, precision}
		factors := make([]upoly.Poly, len(paths))
		for j, p := range paths {
			germs, err := p.follow(ctx, direction, precision)
			if err != nil {
				return nil, err
			}
			factors[j] = ring.fromGerms(germs)
		}
		if classes, err := ring.recombine(ctx, factors); classes != nil || err != nil {
			return classes, err
		}
	}
	return nil, modular.Unlucky("the curve of a slice does not factor")
}

// A plane is the polynomials in Y of degree below stride, modulo t^precision. The
// coefficient of t^k Y^j is at k*stride + j.
type plane struct {
	f                 *field.Field
	stride, precision int
}

func (r plane) mul(a, b upoly.Poly) upoly.Poly { return upoly.MulLow(r.f, a, b, r.stride*r.precision) }

// fromGerms returns the product of their moduli.
func (r plane) fromGerms(germs []kronecker.Germ) upoly.Poly {
	product := upoly.Poly{1}
	for _, g := range germs {
		a := make([]uint32, r.stride*r.precision)
		for k := range r.precision {
			copy(a[k*r.stride:], g.Tail.High(k*g.Degree).Low(g.Degree))
		}
		a[g.Degree] = 1
		product = r.mul(product, upoly.Trim(a))
	}
	return product
}

// derivative is that in Y.
func (r plane) derivative(a upoly.Poly) upoly.Poly {
	b := make([]uint32, len(a))
	for start := 0; start < len(a); start += r.stride {
		copy(b[start:], upoly.Derivative(r.f, a[start:].Low(r.stride)))
	}
	return upoly.Trim(b)
}

// above returns the coefficients of t^k Y^j with k + j > degree, for one k.
func (r plane) above(a upoly.Poly, k, degree int) upoly.Poly {
	return a.High(k * r.stride).Low(r.stride).High(max(degree+1-k, 0))
}

// whole reports whether the total degree of a is its degree in Y.
func (r plane) whole(a upoly.Poly) bool {
	degree := a.Low(r.stride).Degree()
	return !slices.ContainsFunc(sequence(r.precision), func(k int) bool { return len(r.above(a, k, degree)) > 0 })
}

// recombine returns the classes of factors that multiply to polynomials, or nil if the
// precision does not show them.
//
// For a true factor G the total degree of Q G'/G is below D, which is a linear
// condition on the set of its Q_j. So where all solutions agree, the Q_j lie in one
// true factor. If each class is whole, their product has total degree D and agrees
// with Q beyond t^D: they are the true factors.
func (r plane) recombine(ctx context.Context, factors []upoly.Poly) ([][]int, error) {
	terms, product := make([]upoly.Poly, len(factors)), upoly.Poly{1}
	for j, g := range factors {
		terms[j], product = r.mul(product, r.derivative(g)), r.mul(product, g)
	}
	if !r.whole(product) {
		return nil, modular.Unlucky("a slice misses a point of its curve")
	}
	product = upoly.Poly{1}
	for j, g := range slices.Backward(factors) {
		terms[j], product = r.mul(terms[j], product), r.mul(product, g)
	}
	conditions := matrix.NewSpan(r.f, len(factors))
	for k := range r.precision {
		excess := matrix.New(len(factors), r.stride)
		for j, term := range terms {
			copy(excess.Row(j), r.above(term, k, r.stride-2))
		}
		if _, err := conditions.Add(ctx, excess.Transpose()); err != nil {
			return nil, err
		}
	}
	solutions, _ := conditions.Orthogonal()
	columns := solutions.Transpose()
	var classes [][]int
	var joined []upoly.Poly
	for j, g := range factors {
		c := slices.IndexFunc(classes, func(class []int) bool { return slices.Equal(columns.Row(class[0]), columns.Row(j)) })
		if c < 0 {
			c, classes, joined = len(classes), append(classes, nil), append(joined, upoly.Poly{1})
		}
		classes[c], joined[c] = append(classes[c], j), r.mul(joined[c], g)
	}
	if slices.ContainsFunc(joined, func(g upoly.Poly) bool { return !r.whole(g) }) {
		return nil, nil
	}
	return classes, nil
}
