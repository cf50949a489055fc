package solver

import (
	"math/big"

	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/job/modular"
)

// Outline returns the part of a result that follows from its shape and its
// finished rounds: counts, roots and evidence. It holds no coefficient, so each
// Q has only its length, and there is no W, basis or other family.
func (p *Problem) Outline(shape modular.Shape, finished Outputs) (*Result, error) {
	l, err := parseLayout(shape)
	if err != nil {
		return nil, err
	}
	if !l.fits(len(p.variables)) {
		return nil, errForeignPlan
	}
	r := p.newResult(l)
	for _, c := range l.components {
		r.Components = append(r.Components, Component{
			Dimension: c.dimension, Multiplicity: c.multiplicity, Form: p.inField(c.form), Q: make([]*big.Int, c.degree+1),
		})
	}
	if p.wantsRoots(r) {
		r.points = roots.NewSet(r.Components[0].Form, nil)
	}
	return r, p.Attach(r, finished)
}
