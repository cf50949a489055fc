package solver

import (
	"context"
	"errors"

	"github.com/geores/geores/algebra/internal/proof"
	"github.com/geores/geores/algebra/internal/resolution"
)

// Verify checks an answer to a problem of kind Solve, and trusts nothing in it.
// It returns what it has proved, or else why the answer does not pass. Simple
// points are proved to be so; higher multiplicities and dimensions only along
// with completeness. It ignores the local algebras, the RUR and the matrices.
func (p *Problem) Verify(ctx context.Context, answer *Result) (Evidence, error) {
	if err := p.checkNormalForm(answer); err != nil {
		return Evidence{}, err
	}
	c := p.newCertifier(answer)
	if err := c.verifyComponents(ctx); err != nil {
		return Evidence{}, err
	}
	finding, err := c.completeness(ctx)
	if err != nil {
		return Evidence{}, err
	}
	if p.locus.sampled() {
		finding = unproved
	}
	evidence := evidenceOf(finding)
	switch {
	case answer.Evidence.Genuine == Proved && evidence.Genuine != Proved:
		return Evidence{}, errors.New("evidence.genuine says proved, but only a random test shows that terms of the system cancel")
	case answer.Evidence.Complete == Proved && evidence.Complete != Proved:
		return Evidence{}, errors.New("evidence.complete says proved, but no theorem that geores knows gives that")
	case answer.Listed == RootsNone || p.characteristic != 0:
		return evidence, nil
	}
	isolated := 0
	for isolated < len(c.components) && answer.Components[isolated].Dimension == 0 {
		isolated++
	}
	return evidence, proof.CheckBoxes(ctx, c.components[:isolated], answer.Roots, answer.Precision)
}

func (c *certifier) verifyComponents(ctx context.Context) error {
	// The equations come before the multiplicities, which mean nothing without them.
	err := c.proveOpen(ctx, func(claim proof.Component, a *resolution.Algebra) error {
		if c.characteristic != 0 {
			if err := claim.CheckImageRows(a); err != nil {
				return err
			}
		}
		solved, err := commonZeros(ctx, a, c.system.Equations)
		switch {
		case err != nil:
			return err
		case solved.Degree() < a.Degree():
			return proof.ErrNotZero
		}
		if err := claim.CheckSliceRank(ctx, a.Field); err != nil {
			return err
		}
		return claim.CheckMultiplicity(ctx, c.system, a)
	})
	for i := 0; err == nil && i < len(c.shares); i++ {
		err = c.proveShare(ctx, c.shares[i])
	}
	return err
}
