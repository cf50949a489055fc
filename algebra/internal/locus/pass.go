// Package locus finds, modulo one prime, the points of a union of solution sets:
// the isolated ones, and those of a slice through the part of each dimension.
package locus

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job/modular"
)

// A Setting is a locus, and how it is to be solved.
type Setting struct {
	Locus          Locus
	Variables      []string
	Characteristic uint32
	// Engine is Auto, Kronecker or F4.
	Engine string
	Seed   uint64
	// Finite, unless empty, refuses an infinite set. It says what only a finite
	// one has, as in "triangular sets exist".
	Finite string
}

// A Pass is one computation modulo one prime.
type Pass struct {
	*Setting
	Field *field.Field
	Rng   *rand.Rand
}

// NewPass starts work modulo a prime, which over a finite field is ignored.
func (s *Setting) NewPass(prime uint32) (*Pass, error) {
	switch {
	case s.Characteristic != 0:
		prime = s.Characteristic
	case prime >= 1<<31 || !field.IsPrime(prime):
		return nil, fmt.Errorf("%d is not a prime below 2^31", prime)
	case s.Locus.Divides(prime):
		return nil, modular.Unlucky("the prime divides a coefficient or a denominator")
	}
	return &Pass{s, field.New(prime), rand.New(rand.NewPCG(s.Seed, uint64(prime)))}, nil
}

// CheckPoints proves that a resolution describes distinct points of the locus on the rows.
func (s *Pass) CheckPoints(ctx context.Context, r resolution.Resolution, rows [][]int64) error {
	switch {
	case r.Form != nil && !r.HasForm():
		return modular.Refuted("the form does not take the value T")
	case r.OnHyperplanes(s.residueRows(rows)).Degree() < r.Degree():
		return modular.Refuted("a point is not on the slice")
	}
	return s.Locus.Check(ctx, r)
}
