package solver

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job/modular"
)

// AssembleImages is Assemble for the images of a survey whose advice is Final.
func (p *Problem) AssembleImages(ctx context.Context, shape modular.Shape, images []modular.Image) (*Result, error) {
	if len(images) != len(shape.Sections) {
		return nil, errForeignPlan
	}
	sections := make([][]modular.Fractions, len(images))
	for s, image := range images {
		digits := image.Digits
		if len(digits) != shape.Sections[s].Len() {
			return nil, errForeignPlan
		}
		for _, length := range shape.Sections[s].Groups {
			sections[s] = append(sections[s], modular.Fractions{Numerators: bigInts(digits[:length]), Denominator: one})
			digits = digits[length:]
		}
	}
	return p.Assemble(ctx, shape, sections)
}

// Assemble puts confirmed sections, one Fractions for each group, in normal
// form. It takes the slices over: it may change them, and the result shares them.
func (p *Problem) Assemble(ctx context.Context, shape modular.Shape, sections [][]modular.Fractions) (*Result, error) {
	l, err := parseLayout(shape)
	if err != nil {
		return nil, err
	}
	if !l.fits(len(p.variables)) || !slices.EqualFunc(sections, shape.Sections, hasGroups) {
		return nil, errForeignPlan
	}
	r := p.newResult(l)
	for i, c := range l.components {
		component, err := p.component(ctx, c, l.slice[:c.dimension], sections[i])
		if err != nil {
			return nil, err
		}
		r.Components = append(r.Components, component)
	}
	for i, family := range l.families {
		groups := sections[len(l.components)+i]
		if err := allLowestTerms(ctx, groups, one); err != nil {
			return nil, err
		}
		if err := p.addFamily(ctx, r, family, groups, i == len(l.families)-1); err != nil {
			return nil, err
		}
	}
	if p.options.RUR {
		if r.RUR, err = p.rur(ctx, r.Components); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (p *Problem) newResult(l *layout) *Result {
	return &Result{
		Kind: p.kind, Variables: p.variables, Characteristic: p.characteristic, Dimension: l.dimension,
		Evidence: p.evidence(l), Holds: p.kind == Implies && l.dimension < 0,
	}
}

func hasGroups(groups []modular.Fractions, section modular.Section) bool {
	return slices.EqualFunc(groups, section.Groups, func(group modular.Fractions, length int) bool {
		return len(group.Numerators) == length && group.Denominator.Sign() > 0
	})
}

// evidence is that of a result without a proof. Over a finite field the survey
// has substituted the very points that are listed.
func (p *Problem) evidence(l *layout) Evidence {
	e := Evidence{Genuine: Probable, Complete: Probable}
	if p.characteristic != 0 && len(l.components) > 0 && !p.locus.sampled() {
		if e.Genuine = Proved; p.reachesBezout(l) {
			e.Complete = Proved
		}
	}
	return e
}

// component clears the denominator of the monic Q. That multiplies Q' by its
// leading coefficient, so each W is multiplied too; as a rule that only cancels
// the denominator of W, and the numerators stay as they are.
func (p *Problem) component(ctx context.Context, c componentLayout, rows [][]int64, groups []modular.Fractions) (Component, error) {
	m := Component{Dimension: c.dimension, Multiplicity: c.multiplicity, Form: p.inField(c.form)}
	for _, row := range rows {
		m.Slice = append(m.Slice, p.inField(bigInts(row)))
	}
	if err := lowestTerms(ctx, &groups[0], one); err != nil {
		return m, err
	}
	lead, ws := groups[0].Denominator, groups[1:]
	m.Q = append(slices.Clip(groups[0].Numerators), lead)
	if err := allLowestTerms(ctx, ws, lead); err != nil {
		return m, err
	}
	if i := c.implied(); i >= 0 {
		w := make([]*big.Int, c.degree)
		err := parallel.For(ctx, len(w), func(_, j int) { w[j] = new(big.Int).Mul(m.Q[j], big.NewInt(int64(j-c.degree))) })
		if err != nil {
			return m, err
		}
		ws = slices.Insert(slices.Clone(ws), i, modular.Fractions{Numerators: p.inField(w), Denominator: one})
	}
	for _, w := range ws {
		m.W, m.Denominators = append(m.W, trimmed(w.Numerators)), append(m.Denominators, w.Denominator)
	}
	return m, nil
}

// inField returns the least residues of integers, or over Q the integers themselves.
func (p *Problem) inField(row []*big.Int) []*big.Int {
	if p.characteristic == 0 {
		return row
	}
	modulus, reduced := big.NewInt(int64(p.characteristic)), make([]*big.Int, len(row))
	for i, c := range row {
		reduced[i] = new(big.Int).Mod(c, modulus)
	}
	return reduced
}

// addFamily puts a family, whose groups are in lowest terms, in its place in the result.
func (p *Problem) addFamily(ctx context.Context, r *Result, l familyLayout, groups []modular.Fractions, last bool) (err error) {
	switch {
	case p.kind == Groebner && l.variables == len(p.ideal.kept):
		r.Variables, r.Basis = p.ideal.kept, primitive(l.polynomials(p.ideal.kept, groups))
	case p.kind == Triangular && l.variables == len(p.variables):
		r.Sets = append(r.Sets, primitive(l.polynomials(p.variables, groups)))
	case p.options.Matrices && last && l.variables == len(p.variables):
		r.Matrices, err = assembleMatrices(ctx, l.polynomials(p.variables, groups))
	case p.options.Local && l.variables == len(p.variables)+1:
		err = p.addLocalPiece(r, l, groups)
	default:
		err = errForeignPlan
	}
	return err
}
