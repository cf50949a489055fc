package matrix

import (
	"context"
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

// leafRows is the size of a batch that is eliminated one row at a time: below
// it a matrix product no longer repays its set-up.
const leafRows = 8

// A Span is a growing subspace together with a basis of it: those of the added
// vectors that were independent of the ones before them, in order.
//
// It holds the reduced row echelon form of the basis. The pivot columns of that
// form are known, so their place is used for the change of basis: entry
// (i, pivots[j]) is the coefficient of basis vector j in echelon row i.
// One matrix product then gives both a remainder and its coordinates.
type Span struct {
	f       *field.Field
	rows    Dense
	pivots  []int
	isPivot []bool
	scratch []uint32
}

// NewSpan returns the zero subspace among vectors of the given length.
func NewSpan(f *field.Field, length int) *Span {
	return &Span{f: f, rows: New(0, length), isPivot: make([]bool, length)}
}

// Reset makes s the zero subspace again and keeps its memory.
func (s *Span) Reset() {
	s.rows.Rows, s.pivots = 0, s.pivots[:0]
	clear(s.isPivot)
}

// Rank returns the dimension of the subspace.
func (s *Span) Rank() int { return len(s.pivots) }

// Clone returns an independent copy of s.
func (s *Span) Clone() *Span {
	return &Span{f: s.f, rows: s.rows.Clone(), pivots: slices.Clone(s.pivots), isPivot: slices.Clone(s.isPivot)}
}

// FirstFree returns the index of a unit vector outside the subspace, or -1.
func (s *Span) FirstFree() int { return slices.Index(s.isPivot, false) }

// Add inserts the rows of a in turn and reports which of them joined the
// basis. It overwrites a; the other rows are left as by Reduce.
func (s *Span) Add(ctx context.Context, a Dense) (independent []bool, err error) {
	independent = make([]bool, a.Rows)
	s.rows.Data = slices.Grow(s.rows.Data[:s.rows.Rows*a.Cols], min(a.Rows, a.Cols-s.Rank())*a.Cols)
	s.rows.Data = s.rows.Data[:cap(s.rows.Data)]
	old := s.Rank()
	s.eliminate(ctx, a, 0, old)
	s.insert(ctx, a, independent)
	s.eliminate(ctx, s.rows.Slice(0, old), old, s.Rank())
	return independent, ctx.Err()
}

// Reduce rewrites the rows of a into the form that Coordinates reads.
func (s *Span) Reduce(ctx context.Context, a Dense) error {
	s.eliminate(ctx, a, 0, s.Rank())
	return ctx.Err()
}

// Coordinates writes the coefficients of a vector of the subspace, as Add or
// Reduce left it, on the basis vectors from, from+1, .. until dst is full.
func (s *Span) Coordinates(dst, reduced []uint32, from int) {
	for j := range dst {
		dst[j] = s.f.Neg(reduced[s.pivots[from+j]])
	}
}

// Echelon returns the reduced row echelon form of the basis, and its pivots.
func (s *Span) Echelon() (rows Dense, pivots []int) {
	pivots = slices.Sorted(slices.Values(s.pivots))
	rows = New(s.Rank(), s.rows.Cols)
	for i, pivot := range s.pivots {
		k, _ := slices.BinarySearch(pivots, pivot)
		row := rows.Row(k)
		copy(row, s.rows.Row(i))
		for _, j := range pivots {
			row[j] = 0
		}
		row[pivot] = 1
	}
	return rows, pivots
}

// Orthogonal returns a basis of the vectors whose dot product with the whole
// subspace is zero. It has an identity matrix in the columns listed in free.
func (s *Span) Orthogonal() (basis Dense, free []int) {
	for j, pivot := range s.isPivot {
		if !pivot {
			free = append(free, j)
		}
	}
	basis = New(len(free), s.rows.Cols)
	for k, j := range free {
		row := basis.Row(k)
		row[j] = 1
		for i, pivot := range s.pivots {
			row[pivot] = s.f.Neg(s.rows.Row(i)[j])
		}
	}
	return basis, free
}

// insert adds the rows of a, already reduced, and makes the new echelon rows
// reduced among themselves. Halving keeps the work in matrix products.
func (s *Span) insert(ctx context.Context, a Dense, independent []bool) {
	if ctx.Err() != nil || s.Rank() == a.Cols {
		return
	}
	if a.Rows <= leafRows {
		s.insertLeaf(a, independent)
		return
	}
	half := (a.Rows/2 + leafRows - 1) / leafRows * leafRows
	first, lower := s.Rank(), a.Slice(half, a.Rows)
	s.insert(ctx, a.Slice(0, half), independent)
	middle := s.Rank()
	s.eliminate(ctx, lower, first, middle)
	s.insert(ctx, lower, independent[half:])
	s.eliminate(ctx, s.rows.Slice(first, middle), middle, s.Rank())
}

func (s *Span) insertLeaf(a Dense, independent []bool) {
	first := s.Rank()
	for i := range a.Rows {
		j := s.pivotOf(a.Row(i))
		if j < 0 {
			continue
		}
		s.rows.Rows++
		row := s.rows.Row(s.Rank())
		inverse := s.f.Inv(a.Row(i)[j])
		s.f.Vec.Scale(row, a.Row(i), inverse)
		row[j] = inverse
		for k := first; k < s.Rank(); k++ {
			s.exchange(s.rows.Row(k), row, j)
		}
		for k := i + 1; k < a.Rows; k++ {
			s.exchange(a.Row(k), row, j)
		}
		s.pivots = append(s.pivots, j)
		s.isPivot[j], independent[i] = true, true
	}
}

// exchange clears entry j of dst with the echelon row whose pivot is there.
func (s *Span) exchange(dst, row []uint32, j int) {
	if c := dst[j]; c != 0 {
		dst[j] = 0
		s.f.Vec.AddScaled(dst, row, s.f.Neg(c))
	}
}

// eliminate is exchange for every row of a and the echelon rows in [from, to).
// If ctx ends, a is left meaningless.
func (s *Span) eliminate(ctx context.Context, a Dense, from, to int) {
	if a.Rows == 0 || from == to {
		return
	}
	s.scratch = slices.Grow(s.scratch[:0], a.Rows*(to-from))
	factors := View(s.scratch[:a.Rows*(to-from)], a.Rows, to-from)
	var seen uint32
	for i := range a.Rows {
		row, factor := a.Row(i), factors.Row(i)
		for k, j := range s.pivots[from:to] {
			seen |= row[j]
			factor[k], row[j] = s.f.Neg(row[j]), 0
		}
	}
	if seen != 0 { // monomial ideals leave nothing to clear
		_ = AddMul(ctx, s.f, a, factors, s.rows.Slice(from, to)) // callers report ctx.Err
	}
}

// pivotOf returns the first column outside the pivots where row is not zero, or -1.
func (s *Span) pivotOf(row []uint32) int {
	for j, c := range row {
		if !s.isPivot[j] && c != 0 {
			return j
		}
	}
	return -1
}

// Inverse returns the inverse of the square matrix a; ok is false if it has none.
func Inverse(ctx context.Context, f *field.Field, a Dense) (inverse Dense, ok bool, err error) {
	s := NewSpan(f, a.Cols)
	if _, err := s.Add(ctx, a.Clone()); err != nil || s.Rank() < a.Cols {
		return Dense{}, false, err
	}
	inverse = New(a.Rows, a.Cols)
	for i, unit := range s.pivots {
		for j, column := range s.pivots {
			inverse.Row(unit)[j] = s.rows.Row(i)[column]
		}
	}
	return inverse, true, nil
}
