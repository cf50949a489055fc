package matrix

import (
	"cmp"
	"context"
	"slices"

	"github.com/geores/geores/internal/arith/field"
)

// A Generator is the matrix Berlekamp-Massey algorithm in Coppersmith's form.
// It reads a sequence S_0, S_1, .. of m by n matrices, a term at a time, and
// keeps a minimal basis of the approximants of S(z) = sum S_k z^k: m+n rows
// p(z) of m polynomials, each with a degree d, such that deg p <= d and p*S has
// no term from z^d up to the last one read.
//
// At each term, n rows called pivots cancel the discrepancies of the other m,
// the relations. The pivots are then multiplied by z, and so keep theirs. A
// sequence of rank D costs (m+n)*D^2 multiply-adds, nearly all in matrix
// products. Coefficient i of polynomial a of a row is in column i*m+a.
type Generator struct {
	f    *field.Field
	m, n int
	// terms holds S_k in block row limit-1-k, followed by zeros, so that a
	// discrepancy is one product with a window of it.
	terms       Dense
	read, limit int
	relations   Dense
	// pivots start at column (limit-read)*m: a step multiplies them all by z.
	pivots Dense
	// Rows 0..m-1 of degrees and discrepancy are the relations', the rest the pivots'.
	degrees     []int
	discrepancy Dense
	sorted      Dense
	factors     Dense
	order       []int
	span        *Span
}

// NewGenerator prepares to read at most limit terms of size m by n.
func NewGenerator(f *field.Field, m, n, limit int) *Generator {
	g := &Generator{
		f: f, m: m, n: n, limit: limit,
		terms:       New((limit+2)*m, n),
		relations:   New(m, (limit+2)*m),
		pivots:      New(n, (limit+2)*m),
		degrees:     make([]int, m+n),
		discrepancy: New(m+n, n),
		sorted:      New(m+n, n),
		factors:     New(m, n),
		order:       make([]int, m+n),
		span:        NewSpan(f, n),
	}
	for a := range m {
		g.relations.Row(a)[a] = 1
	}
	for j := range n {
		g.degrees[m+j], g.discrepancy.Row(m + j)[j] = 1, 1
	}
	return g
}

// Read takes the next term.
func (g *Generator) Read(ctx context.Context, term Dense) error {
	m, start := g.m, (g.limit-1-g.read)*g.m
	g.terms.Slice(start, start+m).Copy(term)
	width := g.width()
	err := Mul(ctx, g.f, g.discrepancy.Slice(0, m), g.relations.Columns(0, width), g.terms.Slice(start, start+width))
	if err != nil {
		return err
	}
	if err := g.choosePivots(ctx, start+m); err != nil {
		return err
	}
	width = g.width()
	err = AddMul(ctx, g.f, g.relations.Columns(0, width), g.factors, g.pivots.Columns(start+m, start+m+width))
	for j := range g.n {
		g.degrees[m+j]++
	}
	g.read++
	return err
}

// width bounds the number of columns that the relations use.
func (g *Generator) width() int { return (slices.Max(g.degrees[:g.m]) + 1) * g.m }

// choosePivots makes pivots of the n rows of least degree whose discrepancies
// are independent, and finds the factors by which they cancel the other ones.
func (g *Generator) choosePivots(ctx context.Context, pivotStart int) error {
	m := g.m
	for i := range g.order {
		g.order[i] = len(g.order) - 1 - i // among equals the old pivots stay
	}
	slices.SortStableFunc(g.order, func(i, j int) int { return cmp.Compare(g.degrees[i], g.degrees[j]) })
	for k, i := range g.order {
		copy(g.sorted.Row(k), g.discrepancy.Row(i))
	}
	g.span.Reset()
	independent, err := g.span.Add(ctx, g.sorted)
	if err != nil {
		return err
	}
	// The old pivots have rank n, so as many rows leave them as join them.
	leaving := 0
	for k, i := range g.order {
		if i >= m || !independent[k] {
			continue
		}
		for g.order[leaving] < m || independent[leaving] {
			leaving++
		}
		g.swap(i, g.order[leaving], pivotStart)
		g.order[k], g.order[leaving] = g.order[leaving], i
	}
	for k, i := range g.order {
		if !independent[k] {
			g.setFactors(g.factors.Row(i), g.sorted.Row(k), independent)
		}
	}
	return nil
}

// setFactors reads the coordinates of a dependent discrepancy, negated and in
// the order in which the pivots are stored.
func (g *Generator) setFactors(factors, reduced []uint32, independent []bool) {
	rank := 0
	for k, i := range g.order {
		if independent[k] {
			factors[i-g.m] = reduced[g.span.pivots[rank]]
			rank++
		}
	}
}

func (g *Generator) swap(relation, pivot, pivotStart int) {
	width := (max(g.degrees[relation], g.degrees[pivot]) + 1) * g.m
	swapRows(g.relations.Row(relation)[:width], g.pivots.Row(pivot - g.m)[pivotStart:])
	swapRows(g.discrepancy.Row(relation), g.discrepancy.Row(pivot))
	g.degrees[relation], g.degrees[pivot] = g.degrees[pivot], g.degrees[relation]
}

func swapRows(a, b []uint32) {
	var buffer [256]uint32
	for len(a) > 0 {
		n := copy(buffer[:], a)
		copy(a[:n], b)
		copy(b, buffer[:n])
		a, b = a[n:], b[n:]
	}
}

// Rank returns the sum of the degrees of the relations, and the margin by which
// every pivot's degree exceeds theirs. With a positive margin the sum is the
// rank of a block Hankel matrix of the terms read; if it then equals the
// dimension of the space behind the sequence, the relations hold for ever.
func (g *Generator) Rank() (rank, margin int) {
	for _, d := range g.degrees[:g.m] {
		rank += d
	}
	return rank, slices.Min(g.degrees[g.m:]) - slices.Max(g.degrees[:g.m])
}

// Relations returns the m relations and their degrees. They share g's memory.
func (g *Generator) Relations() (Dense, []int) {
	return g.relations.Columns(0, g.width()), g.degrees[:g.m]
}
