package quotient

import (
	"context"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/local"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/upoly"
)

// Local returns the local algebras of the multiple points, given all the parts
// that Cyclic or Resolve found. It is exact in any characteristic, and is the
// slow twin of local.Grow and kronecker.Local.
func (s *Scheme) Local(ctx context.Context, parts []resolution.Part, rng *rand.Rand) ([]local.Piece, error) {
	f, chi := s.ring.Field, upoly.Poly{1}
	var pending []resolution.Part
	for _, part := range parts {
		if chi = upoly.Mul(f, chi, power(f, part.Q, part.Multiplicity)); part.Multiplicity > 1 {
			pending = append(pending, part)
		}
	}
	var pieces []local.Piece
	for ; len(pending) > 0; pending = pending[1:] {
		part := pending[0]
		factor, err := s.factor(ctx, part.Form, upoly.Div(f, chi, power(f, part.Q, part.Multiplicity)), rng)
		if err != nil {
			return nil, err
		}
		piece, split, err := factor.piece(ctx, part, rng)
		if err != nil {
			return nil, err
		}
		if split == nil {
			pieces = append(pieces, piece)
			continue
		}
		pending = append(pending,
			resolution.Part{Multiplicity: part.Multiplicity, Resolution: part.Restrict(split)},
			resolution.Part{Multiplicity: part.Multiplicity, Resolution: part.Without(split)})
	}
	return pieces, nil
}

func power(f *field.Field, a upoly.Poly, e int) upoly.Poly {
	if e == 1 {
		return a
	}
	half := power(f, a, e/2)
	if e%2 == 1 {
		return upoly.Mul(f, upoly.Mul(f, half, half), a)
	}
	return upoly.Mul(f, half, half)
}

// factor returns the scheme without the points whose values of the form are
// roots of others, a factor of its characteristic polynomial coprime to the rest.
func (s *Scheme) factor(ctx context.Context, form []uint32, others upoly.Poly, rng *rand.Rand) (*Scheme, error) {
	if others.Degree() == 0 {
		return s, nil
	}
	e, err := s.element(ctx, form, others)
	if err != nil {
		return nil, err
	}
	operators, err := s.variableOperators(ctx)
	if err != nil {
		return nil, err
	}
	ideal, err := annihilatingIdeal(ctx, s.ring, operators, e, rng)
	if err != nil {
		return nil, err
	}
	a, err := New(ctx, ideal)
	if err != nil {
		return nil, err
	}
	return a.Embed(ctx, s.coordinates)
}

// element returns a polynomial in the form, as a row.
func (s *Scheme) element(ctx context.Context, form []uint32, a upoly.Poly) (matrix.Dense, error) {
	op, err := s.operator(ctx, form)
	if err != nil {
		return matrix.Dense{}, err
	}
	return op.evaluate(ctx, a, unitRow(s.Dimension(), 0))
}

// semisimple returns the multiplication by the root of Q that differs from the
// form by a nilpotent, for a scheme of just that part. It makes the algebra a
// free module over the polynomials modulo Q. Newton's iteration finds it.
func (s *Scheme) semisimple(ctx context.Context, part resolution.Part) (*operator, error) {
	f := s.ring.Field
	ring := upoly.NewQuotient(f, power(f, part.Q, part.Multiplicity))
	root := upoly.Poly{0, 1}
	for precision := 1; precision < part.Multiplicity; precision *= 2 {
		powers := ring.Powers(root, 2*len(part.Q))
		slope, _ := ring.Inverse(powers.Compose(upoly.Derivative(f, part.Q))) // Q is squarefree
		root = upoly.Sub(f, root, ring.Mul(powers.Compose(part.Q), slope))
	}
	element, err := s.element(ctx, part.Form, root)
	if err != nil {
		return nil, err
	}
	multiples, err := s.matrixOf(ctx, element)
	return denseOperator(f, multiples), err
}

// piece takes a scheme of just one part, and writes its matrices over the
// polynomials modulo Q, in a basis of 1 and random elements. If one of those is
// independent at only some of the points, it returns a factor of Q instead.
func (s *Scheme) piece(ctx context.Context, part resolution.Part, rng *rand.Rand) (piece local.Piece, split upoly.Poly, err error) {
	f, size := s.ring.Field, s.Dimension()
	scalar, err := s.semisimple(ctx, part)
	if err != nil {
		return piece, nil, err
	}
	basis, span := matrix.New(part.Multiplicity, size), matrix.NewSpan(f, size)
	for v := unitRow(size, 0); span.Rank() < size; v = matrix.Random(f, 1, size, rng) {
		copy(basis.Row(span.Rank()/part.Degree()), v.Row(0))
		relation, err := scalar.minimalPolynomial(ctx, v, span)
		if err != nil || 0 < relation.Degree() && relation.Degree() < part.Degree() {
			return piece, relation, err
		}
	}
	operators, err := s.operators(ctx, s.coordinates, size)
	if err != nil {
		return piece, nil, err
	}
	points, _ := resolution.NewAlgebra(part.Resolution)
	piece = local.Piece{Q: part.Q, Point: points.Coordinates(), One: make([]upoly.Poly, basis.Rows)}
	piece.One[0] = upoly.Poly{1}
	for _, op := range operators {
		images, err := op.apply(ctx, basis)
		if err == nil {
			err = span.Reduce(ctx, images)
		}
		if err != nil {
			return piece, nil, err
		}
		piece.Matrices = append(piece.Matrices, overScalars(span, images))
	}
	return piece, nil, nil
}

// overScalars reads reduced rows as columns of polynomials, in a span whose
// basis is as many chains of one length as there are rows.
func overScalars(span *matrix.Span, images matrix.Dense) local.Matrix {
	m, degree := local.NewMatrix(images.Rows, images.Rows), images.Cols/images.Rows
	for k := range images.Rows {
		coordinates := make([]uint32, images.Cols)
		span.Coordinates(coordinates, images.Row(k), 0)
		for i := range m {
			m[i][k] = upoly.Trim(coordinates[i*degree : (i+1)*degree : (i+1)*degree])
		}
	}
	return m
}
