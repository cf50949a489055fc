package solver

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/kronecker"
	"github.com/geores/geores/algebra/internal/local"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
)

// localFamilies returns a family for each kind of local algebra at the multiple points.
func (s *pass) localFamilies(ctx context.Context, points resolution.Isolated) ([]family, error) {
	multiple := slices.DeleteFunc(slices.Clone(points.Parts), func(part resolution.Part) bool { return part.Multiplicity == 1 })
	if len(multiple) == 0 {
		return nil, nil
	}
	stage.Report(ctx, "local algebras")
	pieces, err := s.localPieces(ctx, multiple)
	if err != nil {
		return nil, err
	}
	algebras, err := local.Canonical(ctx, s.f, pieces, multiple[0].Form)
	if errors.Is(err, resolution.ErrNotSeparating) {
		err = unlucky(err.Error())
	}
	if err != nil {
		return nil, err
	}
	families, found := make([]family, len(algebras)), map[int]upoly.Poly{}
	for i, a := range algebras {
		families[i] = localFamily(a)
		if q, ok := found[len(a.Basis)]; ok {
			a.Q = upoly.Mul(s.f, q, a.Q)
		}
		found[len(a.Basis)] = a.Q
	}
	if len(found) != len(multiple) || slices.ContainsFunc(multiple, func(part resolution.Part) bool { return !slices.Equal(found[part.Multiplicity], part.Q) }) {
		return nil, unlucky("the local algebras do not have the points' multiplicities")
	}
	return families, nil
}

// localPieces uses the germs of Kronecker's last curve if that engine is asked
// for, and otherwise grows the dual space at the known points.
func (s *pass) localPieces(ctx context.Context, parts []resolution.Part) ([]local.Piece, error) {
	if s.options.Engine == EngineKronecker {
		if _, pieces, err := kronecker.Local(ctx, s.system, s.f, s.rng); !errors.Is(err, kronecker.ErrSmallField) {
			return pieces, err
		}
	}
	equations, err := s.system.Equations.Reduce(s.f)
	if err != nil {
		return nil, err
	}
	var pieces []local.Piece
	for _, part := range parts {
		a, _ := resolution.NewAlgebra(part.Resolution)
		more, err := local.Grow(ctx, equations, a.Ring, a.Coordinates(), part.Multiplicity)
		if err != nil {
			return nil, err
		}
		pieces = append(pieces, more...)
	}
	return pieces, nil
}

// localFamily is labelled by the Hilbert function. With T as one more variable,
// it lists Q, the sum of the basis, the product of each variable with each
// monomial of the basis, and the generators of the ideal.
func localFamily(a local.Algebra) family {
	n, size := len(a.Point), len(a.Basis)
	appendTerms := func(g *mpoly.Poly, exponents []int, coefficient upoly.Poly) {
		m := make(mpoly.Monomial, n+1)
		for v, e := range exponents {
			m[v] = uint32(e)
		}
		for e, c := range slices.Backward(coefficient) {
			if m[n] = uint32(e); c != 0 {
				g.Append(c, m)
			}
		}
	}
	polys := make([]mpoly.Poly, 2+n*size+len(a.Ideal))
	columns, generators := polys[2:], polys[2+n*size:]
	appendTerms(&polys[0], nil, a.Q)
	for i, relation := range a.Ideal {
		appendTerms(&generators[i], relation.Lead, upoly.Poly{1})
	}
	for r, monomial := range slices.Backward(a.Basis) {
		appendTerms(&polys[1], monomial, upoly.Poly{1})
		for v, m := range a.Matrices {
			for c, entry := range m[r] {
				appendTerms(&columns[v*size+c], monomial, entry)
			}
		}
		for i, relation := range a.Ideal {
			if r < len(relation.Tail) {
				appendTerms(&generators[i], monomial, relation.Tail[r])
			}
		}
	}
	y := familyOfPolys(n+1, polys)
	y.label = a.Hilbert
	return y
}

// addLocalPiece reads a localFamily, and gives it to the component of its multiplicity.
func (p *Problem) addLocalPiece(r *Result, l familyLayout, groups []modular.Fractions) error {
	name := "T"
	for slices.Contains(p.variables, name) {
		name += "_"
	}
	n, polys := len(p.variables), l.polynomials(append(slices.Clip(p.variables), name), groups)
	if len(polys) < 2 || len(polys[0].Numerators) == 0 || len(polys) < 2+n*len(polys[1].Numerators) {
		return errForeignPlan
	}
	basis, places := staircase(polys[1])
	size := len(basis)
	owner := slices.IndexFunc(r.Components, func(c Component) bool { return c.Multiplicity == size })
	if owner < 0 {
		return errForeignPlan
	}
	piece := LocalPiece{Hilbert: l.label, Basis: basis, Ideal: primitive(polys[2+n*size:])}
	piece.Q = slices.Repeat([]*big.Int{zero}, int(polys[0].monomial(0)[n])+1)
	for t, c := range polys[0].Numerators {
		piece.Q[polys[0].monomial(t)[n]] = c
	}
	for v := range n {
		piece.Matrices = append(piece.Matrices, localMatrix(polys[2+v*size:][:size], places))
	}
	r.Components[owner].Local = append(r.Components[owner].Local, piece)
	return nil
}

// localMatrix splits each column into its coefficients, polynomials in T, on the basis.
func localMatrix(columns []Polynomial, places map[string]int) [][]Polynomial {
	rows := make([][]Polynomial, len(columns))
	for r := range rows {
		rows[r] = slices.Repeat([]Polynomial{{Variables: columns[0].Variables, Denominator: one}}, len(columns))
	}
	for c, column := range columns {
		n := len(column.Variables) - 1
		for t, numerator := range column.Numerators {
			m, power := slices.Clone(column.monomial(t)), make(mpoly.Monomial, n+1)
			power[n], m[n] = m[n], 0
			entry := &rows[places[m.Key()]][c]
			entry.Exponents, entry.Numerators = append(entry.Exponents, power...), append(entry.Numerators, numerator)
		}
		for r := range rows {
			entry := &rows[r][c]
			common := content(column.Denominator, entry.Numerators)
			entry.Denominator = exactQuotient(column.Denominator, common)
			for t, numerator := range entry.Numerators {
				entry.Numerators[t] = exactQuotient(numerator, common)
			}
		}
	}
	return rows
}
