package irreducible

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/decompose"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// An Image is the components modulo one prime. The factors over Z tell every prime
// which points are meant, so nothing is factored again.
type Image struct {
	*images.Source
	set *Set
	// parts is keyed by cell and part, and primes by member.
	parts  map[[2]int]resolution.Resolution
	primes map[int]*f4.Ideal
}

func newImage(s *Set, source *images.Source) *Image {
	return &Image{source, s, map[[2]int]resolution.Resolution{}, map[int]*f4.Ideal{}}
}

// Points returns those of a component, on its slice if it has one.
func (g *Image) Points(ctx context.Context, i int) (resolution.Resolution, error) {
	m := g.set.members[i]
	key := [2]int{m.cell, m.part}
	if _, known := g.parts[key]; !known {
		part, err := g.set.partOf(ctx, m)
		switch {
		case err != nil:
		case part.Bare():
			err = g.findBare(ctx, m.cell)
		default:
			g.parts[key], err = reduced(g.Field, part)
		}
		if err != nil {
			return resolution.Resolution{}, err
		}
	}
	if m.factor == nil {
		return g.parts[key], nil
	}
	return g.parts[key].Restrict(upoly.Monic(g.Field, zpoly.Mod(g.Field, m.factor))), nil
}

// findBare solves a cell again, for the orbits that its answer has no form for.
func (g *Image) findBare(ctx context.Context, index int) error {
	c := g.set.cells[index]
	sys, err := g.set.systemOf(c)
	if err != nil {
		return err
	}
	points, _, err := groebner.Solve(ctx, sys, g.Field, g.Rng)
	if err != nil {
		return err
	}
	layers, err := points.Layers(ctx)
	if err != nil {
		return err
	}
	parts, err := c.parts(ctx)
	for i, part := range parts {
		if part.Dimension > 0 || !part.Bare() {
			continue
		}
		j := slices.IndexFunc(layers.Parts, func(orbit resolution.Part) bool {
			return orbit.Form == nil && orbit.Multiplicity == part.Multiplicity && orbit.Degree() == part.Degree()
		})
		if j < 0 {
			return job.ErrForeign
		}
		g.parts[[2]int{index, i}] = layers.Parts[j].Resolution
		layers.Parts = slices.Delete(layers.Parts, j, j+1)
	}
	return err
}

// Equations returns the reduced grevlex basis of a component.
func (g *Image) Equations(ctx context.Context, i int) ([]mpoly.Poly, error) {
	if g.set.Dimension(i) == 0 {
		points, err := g.Points(ctx, i)
		if err != nil {
			return nil, err
		}
		return quotient.BasisOfPoints(ctx, mpoly.Grevlex, points)
	}
	prime, err := g.Prime(ctx, i)
	if err != nil {
		return nil, err
	}
	return prime.Polys(), nil
}

// Prime returns the ideal of a component of positive dimension. It finds those of a
// whole cell at once, as each helps with the next.
func (g *Image) Prime(ctx context.Context, i int) (*f4.Ideal, error) {
	if g.primes[i] != nil {
		return g.primes[i], nil
	}
	members := g.set.members
	sys, err := g.set.systemOf(g.set.cells[members[i].cell])
	if err != nil {
		return nil, err
	}
	if len(members[i].prime) > 0 {
		return groebner.Ideal(ctx, sys, g.Field, g.Rng)
	}
	var higher []*f4.Ideal
	for dimension := len(sys.Variables); dimension > 0; dimension-- {
		var indices []int
		var factors []zpoly.Poly
		for j, m := range members {
			if m.cell == members[i].cell && m.dimension == dimension {
				indices, factors = append(indices, j), append(factors, m.factor)
			}
		}
		if indices == nil {
			continue
		}
		primes, err := g.primesOf(ctx, sys, members[indices[0]], factors, higher)
		if err != nil {
			return nil, err
		}
		for j, prime := range primes {
			g.primes[indices[j]], higher = prime, append(higher, prime)
		}
	}
	return g.primes[i], nil
}

func (g *Image) primesOf(ctx context.Context, sys *system.System, first member, factors []zpoly.Poly, higher []*f4.Ideal) ([]*f4.Ideal, error) {
	part, err := g.set.partOf(ctx, first)
	if err != nil {
		return nil, err
	}
	stratum, err := stratumOf(sys, part, g.Field, g.Rng)
	if err != nil {
		return nil, err
	}
	return stratum.Primes(ctx, monic(g.Field, factors), higher)
}

// reduced returns the image of a part.
func reduced(f *field.Field, part *result.Component) (resolution.Resolution, error) {
	q := zpoly.Mod(f, part.Q)
	r := resolution.Resolution{Field: f, Form: residues(f, part.Form), Q: upoly.Monic(f, q)}
	if len(q) < len(part.Q) || !upoly.IsSquarefree(f, q) || slices.Contains(residues(f, part.Denominators), 0) {
		return r, modular.Unlucky("the points of a component meet, or are infinite, modulo the prime")
	}
	for i, w := range part.W {
		r.W = append(r.W, upoly.Scale(f, zpoly.Mod(f, w), f.Inv(f.Mul(q.Lead(), f.FromBig(part.Denominators[i])))))
	}
	return r, nil
}

func stratumOf(sys *system.System, part *result.Component, f *field.Field, rng *rand.Rand) (*decompose.Stratum, error) {
	points, err := reduced(f, part)
	if err != nil {
		return nil, err
	}
	rows := make([][]uint32, len(part.Slice))
	for i, row := range part.Slice {
		rows[i] = residues(f, row)
	}
	return decompose.NewStratum(sys, rows, points, rng), nil
}

func residues(f *field.Field, row []*big.Int) []uint32 { return zpoly.Mod(f, row).Padded(len(row)) }

func monic(f *field.Field, factors []zpoly.Poly) []upoly.Poly {
	images := make([]upoly.Poly, len(factors))
	for i, factor := range factors {
		images[i] = upoly.Monic(f, zpoly.Mod(f, factor))
	}
	return images
}
