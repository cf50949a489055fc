// Package certify proves that the points of an answer lie in its locus, and checks
// an answer from any source.
package certify

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/algebra/internal/proof"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// A finding is the output, one byte long, of a piece of a proof. A result has
// the least of them.
const (
	unproved byte = iota
	provedGenuine
	provedComplete
)

// maxProducts bounds the equations that describe a union of cells.
const maxProducts = 1 << 14

type setting struct{ *locus.Setting }

// A certifier proves that some components lie in a locus.
type certifier struct {
	setting
	components []proof.Component
	// closure has the equations of the union of the cells, or is nil if they are too many.
	closure *system.System
	shares  []share
}

// A share is some of those equations, at one component.
type share struct {
	component int
	equations []int
}

func (p setting) newCertifier(components []result.Component) *certifier {
	c := &certifier{setting: p, closure: closure(p.Locus)}
	for i, m := range components {
		claim := proof.Component(m)
		if c.components = append(c.components, claim); c.closure != nil && p.Characteristic == 0 {
			for _, equations := range claim.Shares(c.closure.Equations) {
				c.shares = append(c.shares, share{i, equations})
			}
		}
	}
	return c
}

// closure returns a system each of whose solutions satisfies the equations of some cell.
func closure(l locus.Locus) *system.System {
	if len(l) == 0 {
		return nil
	}
	s := l[0].System
	for _, c := range l[1:] {
		if len(s.Degrees)*len(c.Degrees) > maxProducts {
			return nil
		}
		s = s.Products(c.System)
	}
	return s
}

// Prove has a driver prove components over Q, as one step. Its first piece proves
// all that one prime can, and each of the others a share of the equations.
func Prove(ctx context.Context, d job.Driver, s *locus.Setting, components []result.Component) (result.Evidence, error) {
	c := setting{s}.newCertifier(components)
	outputs, err := d.Pieces(ctx, job.Pieces{
		Name: "proving the answer", Count: 1 + len(c.shares),
		Do: func(ctx context.Context, index int) ([]byte, error) {
			finding, err := c.piece(ctx, index)
			if err != nil && ctx.Err() == nil {
				// Not wrapped: whatever the cause, another try would end the same way.
				err = fmt.Errorf("the answer fails its proof, so it is withheld; please report this: %s", err.Error())
			}
			return []byte{finding}, err
		},
	})
	if err != nil {
		return result.Evidence{}, err
	}
	least := provedComplete
	err = outputs.Each(ctx, func(output []byte) error {
		if len(output) != 1 || output[0] > provedComplete {
			return codec.ErrDamaged
		}
		least = min(least, output[0])
		return nil
	})
	return evidenceOf(least), err
}

func evidenceOf(finding byte) result.Evidence {
	e := result.Likely()
	if finding >= provedGenuine {
		e.Genuine = result.Proved
	}
	if finding == provedComplete {
		e.Complete = result.Proved
	}
	return e
}

func (c *certifier) piece(ctx context.Context, index int) (byte, error) {
	if c.Locus.Sampled() || c.closure == nil && len(c.components) > 0 {
		return unproved, nil
	}
	if index > 0 {
		err := c.proveShare(ctx, c.shares[index-1])
		if errors.Is(err, proof.ErrTooLarge) {
			return unproved, nil
		}
		return provedComplete, err
	}
	if err := c.proveOpen(ctx, nil); err != nil {
		if errors.Is(err, errExcluded) && len(c.Locus) > 1 {
			return unproved, nil // one cell may leave out a point that another has
		}
		return unproved, err
	}
	return c.completeness(ctx)
}

func (c *certifier) proveShare(ctx context.Context, s share) error {
	return inComponent(s.component, c.components[s.component].Vanishes(ctx, c.closure.Equations.Select(s.equations...)))
}

func (c *certifier) random() *rand.Rand { return rand.New(rand.NewPCG(c.Seed, 0)) }

// proveOpen proves all but the equations over Q: the forms and slices, that the
// points are distinct, the inequations, and whatever else is asked of each image.
func (c *certifier) proveOpen(ctx context.Context, also func(proof.Component, *resolution.Algebra) error) error {
	for i, claim := range c.components {
		if c.Characteristic == 0 {
			if err := claim.CheckRows(); err != nil {
				return inComponent(i, err)
			}
		}
	}
	return proof.AtSomePrime(ctx, c.Characteristic, c.components, c.random(), func(_ *field.Field, images []*resolution.Algebra) error {
		for i, a := range images {
			err := admits(ctx, c.Locus, a)
			if err == nil && also != nil {
				err = also(c.components[i], a)
			}
			if err != nil {
				return inComponent(i, err)
			}
		}
		return proof.Disjoint(c.Characteristic, c.components, images)
	})
}

var errExcluded = errors.New("an inequation vanishes at a point")

// admits checks that no cell leaves out an image that satisfies its equations.
// A point that satisfies them over Q has such an image, and so lies in the cell.
func admits(ctx context.Context, l locus.Locus, a *resolution.Algebra) error {
	for _, c := range l {
		excluded, err := c.Excluded(ctx, a)
		if err != nil {
			return err
		}
		if excluded.Degree() == 0 {
			continue
		}
		solved, err := locus.CommonZeros(ctx, a, c.Equations)
		if err != nil {
			return err
		}
		if a.Zeros(excluded, solved).Degree() > 0 {
			return errExcluded
		}
	}
	return nil
}

// completeness is the finding if all the points are genuine.
func (c *certifier) completeness(ctx context.Context) (byte, error) {
	if !c.Locus.Plain() {
		return provedGenuine, nil
	}
	complete, err := proof.Complete(ctx, c.Locus[0].System, c.components, c.random())
	if complete {
		return provedComplete, err
	}
	return provedGenuine, err
}

func inComponent(i int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("components[%d]: %w", i, err)
}
