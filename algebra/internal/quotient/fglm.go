package quotient

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
)

// sparseShare of the cost of a dense method is what a sparse one may try with
// first. It is lost on each input that only the dense one suits.
const sparseShare = 1.0 / 64

// SparseBudget returns the work that a sparse method may try with, before a dense
// one for a quotient of this size. A basis with a short member in one variable is
// far from general position, where the dense ones are at their best; so a sparse
// one may then take as long as they would.
func SparseBudget(ideal *f4.Ideal, size int) float64 {
	cubic := math.Pow(float64(size), 3)
	if slices.ContainsFunc(ideals.Eliminants(ideal), func(u upoly.Poly) bool { return 1 < u.Degree() && u.Degree() < size }) {
		return float64(ideal.Ring.Variables) * cubic
	}
	return sparseShare * cubic
}

// ChangeOrder returns the reduced basis of an ideal for another order, sorted by
// increasing leading monomial, or ErrInfinite or ErrTooLarge. F4 has a short turn
// first, which is enough if the basis is sparse or nearly the one wanted.
func ChangeOrder(ctx context.Context, ideal *f4.Ideal, order mpoly.Order, rng *rand.Rand) ([]mpoly.Poly, error) {
	size, err := Size(ctx, ideal)
	if err != nil {
		return nil, err
	}
	if size <= maxStaircase {
		if basis, err := ideals.Reorder(budget.With(ctx, SparseBudget(ideal, size)), ideal, order, rng); err == nil {
			return basis.Polys(), nil
		} else if !errors.Is(err, budget.ErrSpent) {
			return nil, err
		}
	}
	a, err := New(ctx, ideal)
	if err != nil {
		return nil, err
	}
	if err := budget.Spend(ctx, math.Pow(float64(size), 3)); err != nil {
		return nil, err
	}
	return a.changeOrder(ctx, order, rng)
}

// changeOrder is ChangeOrder by linear algebra.
func (a *Algebra) changeOrder(ctx context.Context, order mpoly.Order, rng *rand.Rand) ([]mpoly.Poly, error) {
	target := a.ring
	target.Order = order
	if a.Dimension() == 0 {
		return []mpoly.Poly{target.Constant(1)}, nil
	}
	if order == mpoly.Lex && target.Variables > 0 {
		if basis, err := a.shapeBasis(ctx, target, rng); err != nil || basis != nil {
			return basis, err
		}
	}
	operators, err := a.variableOperators(ctx)
	if err != nil {
		return nil, err
	}
	return annihilator(ctx, target, operators, unitRow(a.Dimension(), 0))
}

// shapeBasis returns the lexicographic basis if it finds that the last variable
// generates the algebra, and otherwise nil.
func (a *Algebra) shapeBasis(ctx context.Context, lex mpoly.Ring, rng *rand.Rand) ([]mpoly.Poly, error) {
	s, err := a.Embed(ctx, variables(a.ring))
	if err != nil {
		return nil, err
	}
	last := lex.Variables - 1
	chi, numerators, err := s.generate(ctx, unitRow(lex.Variables, last).Data, rng)
	if err != nil || chi == nil {
		return nil, err
	}
	values, err := s.coordinatesTimes(ctx, upoly.Poly{1}, numerators, chi)
	if err != nil {
		return nil, err
	}
	return shapePosition(lex, chi, values), nil
}

// A candidate is a monomial that FGLM has yet to visit: the product of a
// variable and the standard monomial numbered parent.
type candidate struct {
	monomial         mpoly.Monomial
	variable, parent int
}

// fglm is the state of the algorithm of Faugère, Gianni, Lazard and Mora.
type fglm struct {
	ring      mpoly.Ring
	operators []*operator
	// Row i of images, which is vector i of span, belongs to standard[i].
	standard   []mpoly.Monomial
	index      *monomialIndex
	images     matrix.Dense
	span       *matrix.Span
	candidates []candidate // increasing
	basis      []mpoly.Poly
}

// annihilator returns the reduced basis of the polynomials that send the row v
// to zero when the variables act as the commuting operators.
func annihilator(ctx context.Context, ring mpoly.Ring, operators []*operator, v matrix.Dense) ([]mpoly.Poly, error) {
	if err := reserve(ctx, 3, v.Cols, v.Cols); err != nil {
		return nil, err
	}
	s := &fglm{
		ring: ring, operators: operators, index: newMonomialIndex(nil),
		images: matrix.New(v.Cols, v.Cols), span: matrix.NewSpan(ring.Field, v.Cols),
	}
	batch, images := []candidate{{monomial: make(mpoly.Monomial, ring.Variables)}}, v
	for {
		if err := s.visit(ctx, batch, images); err != nil {
			return nil, err
		}
		if len(s.candidates) == 0 {
			return s.basis, nil
		}
		batch = s.nextBatch()
		var err error
		if images, err = s.imagesOf(ctx, batch); err != nil {
			return nil, err
		}
	}
}

// annihilatingIdeal is annihilator, ready for normal forms.
func annihilatingIdeal(ctx context.Context, ring mpoly.Ring, operators []*operator, v matrix.Dense, rng *rand.Rand) (*f4.Ideal, error) {
	basis, err := annihilator(ctx, ring, operators, v)
	if err != nil {
		return nil, err
	}
	return f4.Basis(ctx, ring, basis, rng)
}

// nextBatch takes the candidates that come before any multiple of the first,
// and drops those that a leading monomial divides.
func (s *fglm) nextBatch() []candidate {
	limit := slices.Clone(s.candidates[0].monomial)
	limit[len(limit)-1]++
	end, _ := s.search(limit)
	batch := slices.Clone(s.candidates[:end])
	s.candidates = s.candidates[end:]
	return slices.DeleteFunc(batch, func(c candidate) bool { return !s.index.holdsDivisors(c.monomial) })
}

func (s *fglm) search(m mpoly.Monomial) (int, bool) {
	return slices.BinarySearchFunc(s.candidates, m, func(c candidate, m mpoly.Monomial) int {
		return s.ring.Order.Compare(c.monomial, m)
	})
}

func (s *fglm) imagesOf(ctx context.Context, batch []candidate) (matrix.Dense, error) {
	images := matrix.New(len(batch), s.images.Cols)
	for v, op := range s.operators {
		var places, parents []int
		for k, c := range batch {
			if c.variable == v {
				places, parents = append(places, k), append(parents, c.parent)
			}
		}
		products, err := op.apply(ctx, s.images.SelectRows(parents))
		if err != nil {
			return matrix.Dense{}, err
		}
		for i, k := range places {
			copy(images.Row(k), products.Row(i))
		}
	}
	return images, nil
}

// visit makes each monomial of the batch standard, or the lead of a relation.
func (s *fglm) visit(ctx context.Context, batch []candidate, images matrix.Dense) error {
	reduced := images.Clone()
	independent, err := s.span.Add(ctx, reduced)
	if err != nil {
		return err
	}
	for k, c := range batch {
		if independent[k] {
			s.keep(c.monomial, images.Row(k))
			continue
		}
		tail := make([]uint32, len(s.standard))
		s.span.Coordinates(tail, reduced.Row(k), 0)
		var relation mpoly.Poly
		relation.Append(1, c.monomial)
		for i, coefficient := range slices.Backward(tail) {
			if coefficient != 0 {
				relation.Append(s.ring.Field.Neg(coefficient), s.standard[i])
			}
		}
		s.basis = append(s.basis, relation)
	}
	return nil
}

func (s *fglm) keep(m mpoly.Monomial, image []uint32) {
	number := len(s.standard)
	s.standard = append(s.standard, m)
	s.index.set(m, number)
	copy(s.images.Row(number), image)
	for v := range m {
		multiple := slices.Clone(m)
		multiple[v]++
		if at, found := s.search(multiple); !found {
			s.candidates = slices.Insert(s.candidates, at, candidate{multiple, v, number})
		}
	}
}
