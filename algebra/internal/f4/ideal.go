package f4

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/geores/geores/internal/arith/mpoly"
)

// A Row is a polynomial of a Table.
type Row struct {
	// Terms are increasing indices of the table's monomials. Rows share them.
	Terms []uint32
	// Coefficients has one entry for each term. Some may be zero.
	Coefficients []uint32
}

// A Table is polynomials over one list of monomials. It is read-only.
type Table struct {
	Monomials []mpoly.Monomial // decreasing; some may have no nonzero coefficient
	Rows      []Row
}

// Poly returns row i as a normal polynomial.
func (t Table) Poly(i int) mpoly.Poly { return t.appendRow(mpoly.Poly{}, i) }

func (t Table) appendRow(poly mpoly.Poly, i int) mpoly.Poly {
	for j, c := range t.Rows[i].Coefficients {
		if c != 0 {
			poly.Append(c, t.Monomials[t.Rows[i].Terms[j]])
		}
	}
	return poly
}

// An Ideal is given by its reduced Groebner basis, whose element i is
// Leads[i] + Tails.Rows[i]. The leads increase. The zero ideal has no element,
// and the unit ideal the one element 1. An Ideal is read-only; the replays of a
// trace share all but their coefficients.
type Ideal struct {
	Ring  mpoly.Ring
	Leads []mpoly.Monomial
	Tails Table
	// Work is what the basis cost, in vectorised multiply-adds or their worth
	// in other operations. It depends neither on the machine nor on the width.
	Work int64

	basis        *skeleton
	germ         *atomic.Pointer[germ] // once it is known
	coefficients [][]uint32
}

// Polys returns the basis. For large ones that takes far more room than Tails.
func (g *Ideal) Polys() []mpoly.Poly {
	polys := make([]mpoly.Poly, len(g.Leads))
	for i, lead := range g.Leads {
		polys[i].Append(1, lead)
		polys[i] = g.Tails.appendRow(polys[i], i)
	}
	return polys
}

// NormalForms returns the remainders of the polynomials, over standard
// monomials. One call for many polynomials is much cheaper than many calls.
func (g *Ideal) NormalForms(ctx context.Context, polys []mpoly.Poly) (Table, error) {
	return widening(func(width uint) (Table, error) {
		if width < g.basis.width {
			return Table{}, errOverflow
		}
		e := newEngine(g.Ring, width, unlimited(), nil)
		defer e.release()
		e.adopt(g.basis)
		e.coefficients = slices.Clone(g.coefficients)
		inputs := make([]pair, len(polys))
		for i, poly := range polys {
			support, coefficients, err := e.read(poly)
			if err != nil {
				return Table{}, err
			}
			inputs[i], e.coefficients = e.addInput(support), append(e.coefficients, coefficients)
		}
		m, err := e.builder.build(ctx, inputs, nil, e.work)
		if err != nil {
			return Table{}, err
		}
		rows, err := e.remainders(ctx, m, len(inputs))
		forms := Table{Monomials: e.unpack(m.monomials), Rows: make([]Row, len(rows))}
		for i, r := range rows {
			forms.Rows[i] = Row{r.columns, r.entries}
		}
		return forms, err
	})
}

// adopt copies another skeleton, whose fields are no wider, into an empty one.
func (s *skeleton) adopt(other *skeleton) {
	repack := func(list []uint64) (wider []uint64) {
		if s.width == other.width {
			return slices.Clip(list)
		}
		for _, m := range other.unpack(list) {
			wider, _ = s.pack(wider, m) // it fitted in less
		}
		return wider
	}
	for _, f := range other.families {
		s.families = append(s.families, family{repack(f.leads), repack(f.support)})
	}
	s.elements, s.leads, s.active = slices.Clip(other.elements), repack(other.leads), other.active
	for _, e := range s.active {
		s.sketches = append(s.sketches, s.sketch(s.lead(e)))
	}
}

// An outline is an Ideal without its coefficients.
type outline struct {
	basis     *skeleton // the active elements alone, by decreasing lead
	sources   []int32   // for each of its families, the number in the run
	leads     []mpoly.Monomial
	monomials []mpoly.Monomial
	terms     [][]uint32 // of each family
	germ      atomic.Pointer[germ]
}

func newOutline(s *skeleton) *outline {
	o := &outline{basis: &skeleton{packing: s.packing}}
	numbers, monomials := map[int32]int32{}, newTable(s.words)
	for _, tail := range s.tails() {
		e := s.elements[tail.first]
		if _, ok := numbers[e.family]; !ok {
			numbers[e.family] = int32(len(o.sources))
			f, terms := s.families[e.family], make([]uint32, s.size(e.family))
			for i := range terms {
				terms[i] = monomials.add(s.at(f.support, i))
			}
			o.sources, o.basis.families, o.terms = append(o.sources, e.family), append(o.basis.families, f), append(o.terms, terms)
		}
		e.family = numbers[e.family]
		o.basis.elements, o.basis.leads = append(o.basis.elements, e), append(o.basis.leads, s.lead(tail.first)...)
		o.basis.activate(int32(len(o.basis.elements) - 1))
	}
	sorted, rank := s.sorted(monomials.list)
	for _, terms := range o.terms {
		for i, number := range terms {
			terms[i] = rank[number]
		}
	}
	o.leads, o.monomials = s.unpack(o.basis.leads), s.unpack(sorted)
	slices.Reverse(o.leads)
	return o
}

// fill returns the ideal, given the coefficients of the run's families.
func (o *outline) fill(ring mpoly.Ring, coefficients [][]uint32) *Ideal {
	g := &Ideal{Ring: ring, Leads: o.leads, Tails: Table{o.monomials, make([]Row, len(o.leads))}, basis: o.basis, germ: &o.germ}
	for _, source := range o.sources {
		g.coefficients = append(g.coefficients, coefficients[source])
	}
	for i := range o.leads {
		e := o.basis.elements[len(o.leads)-1-i]
		terms := o.terms[e.family]
		g.Tails.Rows[i] = Row{terms[e.start:], g.coefficients[e.family][e.offset:][e.start:len(terms)]}
	}
	return g
}
