package local

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/upoly"
)

// An Algebra is a piece in canonical form. Its basis is the staircase of the
// primary ideal, in the variables z = x - Point, for the graded reverse
// lexicographic order with the first variable largest.
type Algebra struct {
	// The matrices of the piece multiply by x, not by z.
	Piece
	// Hilbert lists the dimensions of m^i/m^(i+1), where m is the maximal ideal.
	Hilbert []int
	// Basis holds the exponents of the monomials, from 1 upwards.
	Basis [][]int
	// Ideal is the reduced Groebner basis, by increasing leading monomial.
	Ideal []Relation
}

// A Relation is the polynomial z^Lead + the sum of Tail[i] z^Basis[i].
type Relation struct {
	Lead []int
	Tail []upoly.Poly
}

var errNotLocal = errors.New("the matrices are not those of a local algebra")

// Canonical rewrites pieces, which share no root, so that the result depends only
// on the ideal and on the form, whose value is the new T. Roots with the same
// basis and Hilbert function make one algebra. The algebras are sorted by
// dimension, then Hilbert function, then basis. If the form takes a value twice
// within an algebra, the error is resolution.ErrNotSeparating.
func Canonical(ctx context.Context, f *field.Field, pieces []Piece, form []uint32) ([]Algebra, error) {
	var branches []Algebra
	for _, piece := range pieces {
		err := Branch(upoly.NewQuotient(f, piece.Q), func(ring *upoly.Quotient) error {
			a, err := scalars{ring}.canonical(ctx, piece)
			if err == nil {
				a, err = a.withForm(ctx, ring, form)
			}
			if err == nil {
				branches = append(branches, a)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	slices.SortFunc(branches, compareShapes)
	var algebras []Algebra
	for _, a := range branches {
		if last := len(algebras) - 1; last < 0 || compareShapes(algebras[last], a) != 0 {
			algebras = append(algebras, a)
		} else if !algebras[last].merge(f, a) {
			return nil, resolution.ErrNotSeparating
		}
	}
	return algebras, nil
}

func compareShapes(a, b Algebra) int {
	return cmp.Or(cmp.Compare(len(a.Basis), len(b.Basis)), slices.Compare(a.Hilbert, b.Hilbert),
		slices.CompareFunc(a.Basis, b.Basis, compareMonomials))
}

// entries points to each polynomial in T, in an order fixed by the shape.
func (a *Algebra) entries() []*upoly.Poly {
	rows := append([][]upoly.Poly{a.Point}, a.One)
	for _, m := range a.Matrices {
		rows = append(rows, m...)
	}
	for _, relation := range a.Ideal {
		rows = append(rows, relation.Tail)
	}
	var entries []*upoly.Poly
	for _, row := range rows {
		for i := range row {
			entries = append(entries, &row[i])
		}
	}
	return entries
}

// withForm changes T to the value of the form. It treats the old T as one more
// coordinate, and substitutes its new expression in every entry.
func (a Algebra) withForm(ctx context.Context, ring *upoly.Quotient, form []uint32) (Algebra, error) {
	f, n := ring.Field(), len(a.Point)
	old := resolution.FromCoordinates(ring, nil, append(slices.Clip(a.Point), ring.Reduce(upoly.Poly{0, 1})))
	changed, err := old.WithForm(ctx, append(slices.Clip(form), 0))
	if err != nil {
		return a, err
	}
	a.Q, ring = changed.Q, upoly.NewQuotient(f, changed.Q)
	inverse, _ := ring.Inverse(upoly.Derivative(f, a.Q))
	powers := ring.Powers(ring.Mul(changed.W[n], inverse), ring.Degree()*ring.Degree())
	for _, entry := range a.entries() {
		if len(*entry) > 1 {
			*entry = powers.Compose(*entry)
		}
	}
	return a, ctx.Err()
}

// merge takes in the roots of b, which has the same shape, by Chinese
// remaindering. It reports false if they share a value of T with those of a.
func (a *Algebra) merge(f *field.Field, b Algebra) bool {
	ring := upoly.NewQuotient(f, b.Q)
	inverse, ok := ring.Inverse(ring.Reduce(a.Q))
	if !ok {
		return false
	}
	others := b.entries()
	for i, entry := range a.entries() {
		step := ring.Mul(ring.Reduce(upoly.Sub(f, *others[i], *entry)), inverse)
		*entry = upoly.Add(f, *entry, upoly.Mul(f, step, a.Q))
	}
	a.Q = upoly.Mul(f, a.Q, b.Q)
	return true
}
