package solve

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kronecker"
	"github.com/geores/geores/algebra/internal/local"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/result"
)

// entryBytes is the least that an entry of a local matrix takes in the answer.
const entryBytes = 80

// localLists returns a list for each kind of local algebra at the multiple points.
func localLists(ctx context.Context, s *images.Source) ([]canonical.Polys, error) {
	multiple := slices.DeleteFunc(slices.Clone(s.Points.Parts), func(part resolution.Part) bool { return part.Multiplicity == 1 })
	if len(multiple) == 0 {
		return nil, nil
	}
	stage.Report(ctx, "local algebras")
	for _, part := range multiple {
		m := float64(part.Multiplicity)
		if err := memory.Reserve(ctx, entryBytes*float64(len(part.W))*m*m); err != nil {
			return nil, err
		}
	}
	if !s.Points.Scattered {
		return listsOf(ctx, s, multiple)
	}
	// Several components have one multiplicity, so each label ends in minus the
	// number of its own among them.
	var all []canonical.Polys
	counts := map[int]int{}
	for _, part := range multiple {
		if counts[part.Multiplicity]++; part.Form == nil {
			continue
		}
		lists, err := listsOf(ctx, s, []resolution.Part{part})
		if err != nil {
			return nil, err
		}
		for _, list := range lists {
			list.Label = append(slices.Clip(list.Label), -counts[part.Multiplicity])
			all = append(all, list)
		}
	}
	return all, nil
}

// listsOf is localLists for parts that have one form.
func listsOf(ctx context.Context, s *images.Source, multiple []resolution.Part) ([]canonical.Polys, error) {
	pieces, err := localPieces(ctx, s, multiple)
	if err != nil {
		return nil, err
	}
	algebras, err := local.Canonical(ctx, s.Field, pieces, multiple[0].Form)
	if errors.Is(err, resolution.ErrNotSeparating) {
		err = modular.Unlucky(err.Error())
	}
	if err != nil {
		return nil, err
	}
	lists, found := make([]canonical.Polys, len(algebras)), map[int]upoly.Poly{}
	for i, a := range algebras {
		lists[i] = localList(a)
		if q, ok := found[len(a.Basis)]; ok {
			a.Q = upoly.Mul(s.Field, q, a.Q)
		}
		found[len(a.Basis)] = a.Q
	}
	if len(found) != len(multiple) || slices.ContainsFunc(multiple, func(part resolution.Part) bool { return !slices.Equal(found[part.Multiplicity], part.Q) }) {
		return nil, modular.Unlucky("the local algebras do not have the points' multiplicities")
	}
	return lists, nil
}

// localPieces uses the germs of Kronecker's last curve if that engine is asked
// for, and otherwise grows the dual space at the known points.
func localPieces(ctx context.Context, s *images.Source, parts []resolution.Part) ([]local.Piece, error) {
	if s.Engine == locus.Kronecker && !s.Points.Scattered {
		if _, pieces, err := kronecker.Local(ctx, s.Locus[0].System, s.Field, s.Rng); !errors.Is(err, kronecker.ErrSmallField) {
			return pieces, err
		}
	}
	equations, err := s.Locus[0].Equations.Reduce(s.Field)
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

// localList is labelled by the Hilbert function. With T as one more variable,
// it lists Q, the sum of the basis, the product of each variable with each
// monomial of the basis, and the generators of the ideal.
func localList(a local.Algebra) canonical.Polys {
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
	y := canonical.New(n+1, polys)
	y.Label = a.Hilbert
	return y
}

// addLocalPiece reads a localList, and gives it to the component of its multiplicity.
func addLocalPiece(r *result.Answer, l images.List) error {
	n, polys := len(r.Variables), slices.Clone(l.Polynomials)
	if len(polys) < 2 || len(polys[0].Numerators) == 0 || len(polys) < 2+n*len(polys[1].Numerators) {
		return job.ErrForeign
	}
	basis, places := staircase(polys[1])
	size := len(basis)
	owner := slices.IndexFunc(r.Components, func(c result.Component) bool { return c.Multiplicity == size })
	if last := len(l.Label) - 1; last >= 0 && l.Label[last] < 0 {
		owner, l.Label = owner-l.Label[last]-1, l.Label[:last]
	}
	if owner < 0 || owner >= len(r.Components) || r.Components[owner].Multiplicity != size {
		return job.ErrForeign
	}
	piece := result.LocalPiece{Hilbert: l.Label, Basis: basis, Ideal: canonical.Primitive(polys[2+n*size:])}
	piece.Q = slices.Repeat([]*big.Int{zero}, int(monomial(polys[0], 0)[n])+1)
	for t, c := range polys[0].Numerators {
		piece.Q[monomial(polys[0], t)[n]] = c
	}
	for v := range n {
		piece.Matrices = append(piece.Matrices, localMatrix(polys[2+v*size:][:size], places))
	}
	r.Components[owner].Local = append(r.Components[owner].Local, piece)
	return nil
}

// localMatrix splits each column into its coefficients, polynomials in T, on the basis.
func localMatrix(columns []result.Polynomial, places map[string]int) [][]result.Polynomial {
	rows := make([][]result.Polynomial, len(columns))
	for r := range rows {
		rows[r] = slices.Repeat([]result.Polynomial{{Variables: columns[0].Variables, Denominator: one}}, len(columns))
	}
	for c, column := range columns {
		n := len(column.Variables) - 1
		for t, numerator := range column.Numerators {
			m, power := slices.Clone(monomial(column, t)), make(mpoly.Monomial, n+1)
			power[n], m[n] = m[n], 0
			entry := &rows[places[m.Key()]][c]
			entry.Exponents, entry.Numerators = append(entry.Exponents, power...), append(entry.Numerators, numerator)
		}
		for r := range rows {
			entry := &rows[r][c]
			group := modular.Fractions{Numerators: entry.Numerators, Denominator: column.Denominator}
			_ = zpoly.LowestTerms(context.Background(), &group, one) // which only a context can stop
			entry.Denominator = group.Denominator
		}
	}
	return rows
}
