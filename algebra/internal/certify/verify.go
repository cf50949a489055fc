package certify

import (
	"context"
	"errors"
	"slices"

	"github.com/geores/geores/algebra/internal/boxes"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/algebra/internal/proof"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/result"
)

// Verify checks an answer to one system, and trusts nothing in it.
// It returns what it has proved, or else why the answer does not pass. Simple
// points are proved to be so; higher multiplicities and dimensions only along
// with completeness. It ignores the local algebras, the RUR and the matrices.
func Verify(ctx context.Context, s *locus.Setting, answer *result.Answer) (result.Evidence, error) {
	p := setting{s}
	if err := p.checkNormalForm(answer); err != nil {
		return result.Evidence{}, err
	}
	// A bare component makes no claim that can be checked, and leaves completeness open.
	listed := slices.DeleteFunc(slices.Clone(answer.Components), result.Component.Bare)
	c := p.newCertifier(listed)
	if err := c.verifyComponents(ctx); err != nil {
		return result.Evidence{}, err
	}
	finding, err := c.completeness(ctx)
	if err != nil {
		return result.Evidence{}, err
	}
	if len(listed) < len(answer.Components) {
		finding = min(finding, provedGenuine)
	}
	if p.Locus.Sampled() {
		finding = unproved
	}
	evidence := evidenceOf(finding)
	switch {
	case answer.Evidence.Genuine == result.Proved && evidence.Genuine != result.Proved:
		return result.Evidence{}, errors.New("evidence.genuine says proved, but only a random test shows that terms of the system cancel")
	case answer.Evidence.Complete == result.Proved && evidence.Complete != result.Proved:
		return result.Evidence{}, errors.New("evidence.complete says proved, but no theorem that geores knows gives that")
	case answer.Listed == result.NoRoots || p.Characteristic != 0:
		return evidence, nil
	}
	isolated := 0
	for isolated < len(c.components) && answer.Components[isolated].Dimension == 0 {
		isolated++
	}
	return evidence, proof.CheckBoxes(ctx, c.components[:isolated], boxes.Of(answer.Roots), answer.Precision)
}

func (c *certifier) verifyComponents(ctx context.Context) error {
	// The equations come before the multiplicities, which mean nothing without them.
	err := c.proveOpen(ctx, func(claim proof.Component, a *resolution.Algebra) error {
		if c.Characteristic != 0 {
			if err := claim.CheckImageRows(a); err != nil {
				return err
			}
		}
		solved, err := locus.CommonZeros(ctx, a, c.Locus[0].Equations)
		switch {
		case err != nil:
			return err
		case solved.Degree() < a.Degree():
			return proof.ErrNotZero
		}
		if err := claim.CheckSliceRank(ctx, a.Field); err != nil {
			return err
		}
		return claim.CheckMultiplicity(ctx, c.Locus[0].System, a)
	})
	for i := 0; err == nil && i < len(c.shares); i++ {
		err = c.proveShare(ctx, c.shares[i])
	}
	return err
}
