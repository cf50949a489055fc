package kronecker

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/local"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/system"
)

// maxGermRank is the largest multiplicity of the last curve at a root for which
// its germ is built. The cost grows like the fifth power of that rank, so beyond
// it the dual space is cheaper.
const maxGermRank = 12

// Local is like Solve, and also returns the local algebras of the multiple
// isolated points, with T the value of the same form.
//
// This is Durvye's method. Near a root, the last curve is the intersection of its
// equations, so the local algebra is the quotient of the curve's
// germ by the equations: the cokernel of a small matrix of power series.
func Local(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) (resolution.Isolated, []local.Piece, error) {
	r, err := solve(ctx, sys, f, rng)
	if err != nil {
		return resolution.Isolated{}, nil, err
	}
	var pieces []local.Piece
	for _, factor := range r.multiplicities {
		if factor.Multiplicity == 1 {
			continue
		}
		stage.Report(ctx, "local algebras of dimension %d", factor.Multiplicity)
		err := local.Branch(upoly.NewQuotient(f, factor.Poly), func(ring *upoly.Quotient) error {
			found, err := r.localize(ctx, r.found.restrict(ring.Modulus()), factor.Multiplicity)
			pieces = append(pieces, found...)
			return err
		})
		if err != nil {
			return resolution.Isolated{}, nil, err
		}
	}
	return r.isolated(), pieces, nil
}

// localize returns the local algebras at roots of the given multiplicity.
func (r *run) localize(ctx context.Context, roots points, multiplicity int) ([]local.Piece, error) {
	// A power of t that high is zero in the algebra.
	s, m := newLocalSeries(roots.ring, multiplicity+1), len(roots.y)
	g := germ{one: matrix{{{1}}}} // that of a line
	if m > 1 {
		c, err := site{r.last, roots.y[m-1], upoly.AddScaled(r.f, roots.y[m-2], upoly.Poly{1}, r.offset)}.chart(roots.ring)
		if err != nil {
			return nil, err
		}
		if len(c.factor)-1 > maxGermRank {
			return local.Grow(ctx, r.all, roots.ring, r.place(roots.y), multiplicity)
		}
		if g, err = c.germ(ctx, s.precision); err != nil {
			return nil, err
		}
	}
	ring := matrices{s, len(g.one[0])}
	x := r.placeMatrices(ring, append(g.y, scalarMatrix(ring.size, s.shifted(roots.y[m-1], 1, 1, upoly.Poly{1}))))
	equations, err := system.Evaluate(ctx, r.equations, ring, x)
	if err != nil {
		return nil, err
	}
	form, err := s.smith(ctx, slices.Concat(equations...))
	if err != nil {
		return nil, err
	}
	piece := s.cokernel(form, x, g.one)
	if piece.Point = r.place(roots.y); len(piece.One) != multiplicity {
		return nil, fmt.Errorf("a local algebra has dimension %d, not %d: %w", len(piece.One), multiplicity, modular.ErrUnlucky)
	}
	return []local.Piece{piece}, nil
}

// placeMatrices is like place, for matrices.
func (r *run) placeMatrices(ring matrices, y []matrix) []matrix {
	x := make([]matrix, len(r.origin))
	for k := range x {
		sum := system.Sum[matrix]{Constant: r.origin[k]}
		for j := range y {
			sum.Linear = append(sum.Linear, system.Multiple[matrix]{Coefficient: r.axes[j][k], Value: y[j]})
		}
		x[k] = ring.Sum(sum)
	}
	return x
}

// cokernel returns the action of the matrices x on the cokernel of a matrix with
// the given form. Its basis is that of the t^a e_i with a below exponent i.
func (s localSeries) cokernel(form smithForm, x []matrix, one matrix) local.Piece {
	// coordinates returns those of t^shift v.
	coordinates := func(v []upoly.Poly, shift int) (list []upoly.Poly) {
		for i, exponent := range form.exponents {
			entry := s.up(v[i], shift)
			for a := range exponent {
				list = append(list, s.coefficient(entry, a))
			}
		}
		return list
	}
	piece := local.Piece{Q: s.constants.Modulus(), One: coordinates(s.product(form.left, one)[0], 0)}
	for _, m := range x {
		var images matrix
		for i, column := range s.product(form.left, s.product(m, form.leftInverse)) {
			for a := range form.exponents[i] {
				images = append(images, coordinates(column, a))
			}
		}
		piece.Matrices = append(piece.Matrices, local.Matrix(images.transposed()))
	}
	return piece
}
