package geores

import (
	"context"
	"io"
	"math/big"
	"slices"
)

const (
	// formatVersion rises only if a field changes its meaning or goes away.
	formatVersion = 1
	// impliedPrecision is that of an answer with no field "precision".
	impliedPrecision = 64
)

// WriteJSON implements [Result].
func (a *Answer) WriteJSON(ctx context.Context, w io.Writer) error { return writeJSON(ctx, w, a) }

// WriteJSON implements [Result].
func (b *Basis) WriteJSON(ctx context.Context, w io.Writer) error { return writeJSON(ctx, w, b) }

// WriteJSON implements [Result].
func (d *Decomposition) WriteJSON(ctx context.Context, w io.Writer) error {
	return writeJSON(ctx, w, d)
}

// WriteJSON implements [Result].
func (i *Implication) WriteJSON(ctx context.Context, w io.Writer) error { return writeJSON(ctx, w, i) }

func (a *Answer) encode(e *encoder) {
	e.ring(a.Variables, a.Characteristic)
	e.field("dimension").number(a.Dimension)
	lines(e.field("components"), a.Components, e.component)
	if a.Listed == RealRoots || a.Listed == AllRoots {
		if a.Precision != impliedPrecision {
			e.field("precision").number(a.Precision)
		}
		lines(e.field("roots"), a.Roots, e.root)
	}
	if a.RUR != nil {
		e.field("rur").rur(a.RUR)
	}
	if a.Matrices != nil {
		e.field("matrices").matrices(a.Matrices)
	}
	e.field("evidence").object(func() {
		e.field("genuine").text(string(a.Evidence.Genuine))
		e.field("complete").text(string(a.Evidence.Complete))
	})
}

func (b *Basis) encode(e *encoder) {
	e.ring(b.Variables, b.Characteristic)
	lines(e.field("basis"), b.Polynomials, e.polynomial)
}

func (d *Decomposition) encode(e *encoder) {
	e.ring(d.Variables, d.Characteristic)
	lines(e.field("sets"), d.Sets, e.polynomials)
}

func (i *Implication) encode(e *encoder) {
	e.ring(i.Variables, i.Characteristic)
	e.field("implies").boolean(i.Holds)
	if i.Counterexample != nil {
		e.field("counterexample").component(*i.Counterexample)
	}
}

func (e *encoder) ring(variables []string, characteristic uint32) {
	list(e.field("variables"), variables, e.text)
	e.field("characteristic").number(int(characteristic))
}

func (e *encoder) component(c Component) {
	e.object(func() {
		e.field("dimension").number(c.Dimension)
		if c.Dimension == 0 {
			e.field("multiplicity").number(c.Multiplicity)
		} else {
			list(e.field("slice"), c.Slice, e.integers)
		}
		e.field("form").integers(c.Form)
		e.field("q").integers(c.Q)
		list(e.field("w"), c.W, e.integers)
		e.field("denominators").integers(c.Denominators)
		if len(c.Local) > 0 {
			list(e.field("local"), c.Local, e.localPiece)
		}
	})
}

func (e *encoder) localPiece(p LocalPiece) {
	e.object(func() {
		e.field("q").integers(p.Q)
		list(e.field("hilbert"), p.Hilbert, e.number)
		e.field("basis").polynomials(p.Basis)
		list(e.field("matrices"), p.Matrices, func(rows [][]Polynomial) { list(e, rows, e.polynomials) })
		e.field("ideal").polynomials(p.Ideal)
	})
}

func (e *encoder) root(r Root) {
	e.object(func() {
		e.field("component").number(r.Component)
		e.field("real").boolean(r.Real)
		list(e.field("box"), r.Box, func(x Enclosure) {
			e.object(func() {
				e.field("re").interval(x.Re)
				if !r.Real {
					e.field("im").interval(x.Im)
				}
			})
		})
	})
}

func (e *encoder) interval(x Interval) { list(e, []*big.Rat{x.Low, x.High}, e.rational) }

func (e *encoder) rur(r *RUR) {
	e.object(func() {
		e.field("form").integers(r.Form)
		e.field("chi").fractions(r.Chi)
		e.field("one").fractions(r.One)
		list(e.field("coordinates"), r.Coordinates, e.fractions)
	})
}

func (e *encoder) fractions(f Fractions) {
	e.object(func() {
		e.field("numerators").integers(f.Numerators)
		e.field("denominator").integer(f.Denominator)
	})
}

func (e *encoder) matrices(m *Matrices) {
	e.object(func() {
		e.field("basis").polynomials(m.Basis)
		list(e.field("entries"), m.Entries, func(f Fractions) {
			e.object(func() {
				list(e.field("numerators"), slices.Collect(slices.Chunk(f.Numerators, max(len(m.Basis), 1))), e.integers)
				e.field("denominator").integer(f.Denominator)
			})
		})
	})
}
