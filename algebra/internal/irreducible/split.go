package irreducible

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/decompose"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// A splitter finds the components of one cell.
type splitter struct {
	*Set
	cell   *cell
	sys    *system.System
	rng    *rand.Rand
	primes *crt.Primes
	tried  int
}

func (s *Set) split(ctx context.Context, index int) (members []member, err error) {
	c, seed := s.cells[index], s.in.Seed()+uint64(index)+1
	parts, err := c.parts(ctx)
	if err != nil {
		return nil, err
	}
	// Transforms of this length serve strata of degree up to 30, and there are 13,000 such primes.
	const primeStep = 1 << 12
	p := &splitter{Set: s, cell: c, rng: rand.New(rand.NewPCG(seed, 0)), primes: crt.NewPrimes(seed, primeStep)}
	if p.sys, err = s.systemOf(c); err != nil {
		return nil, err
	}
	total, sliced := 0, true
	for _, part := range parts {
		if part.Dimension > 0 {
			total, sliced = total+part.Degree(), sliced && !part.Bare()
		}
	}
	small := p.sys.Characteristic != 0 && !(sliced && decompose.Large(float64(p.sys.Characteristic), total))
	if small {
		err = p.attempt(ctx, func(f *field.Field) (err error) {
			members, err = p.overExtension(ctx, f, parts, total)
			return err
		})
	}
	for i := 0; i < len(parts) && err == nil; i++ {
		part := &parts[i]
		if part.Dimension == 0 && c.top > 0 || part.Dimension > 0 && small {
			continue
		}
		var factors []zpoly.Poly
		if factors, err = p.factor(ctx, part); err == nil && part.Dimension > 0 {
			if factors, err = p.join(ctx, part, factors); err == nil {
				factors, err = p.maximal(ctx, part, factors)
			}
		}
		for _, factor := range factors {
			m := member{part: i, dimension: part.Dimension, degree: len(factor) - 1, factor: factor, whole: len(factor) == len(part.Q)}
			if m.whole {
				m.degree = part.Degree()
			}
			members = append(members, m)
		}
	}
	return members, err
}

// attempt calls try until it is not unlucky: over Q, each time modulo a new prime.
func (p *splitter) attempt(ctx context.Context, try func(*field.Field) error) (err error) {
	const tries = 12
	for range tries {
		prime := p.sys.Characteristic
		if prime == 0 {
			prime, p.tried = p.primes.At(p.tried), p.tried+1
		}
		if err = try(field.New(prime)); !errors.Is(err, modular.ErrUnlucky) || ctx.Err() != nil {
			return err
		}
	}
	return fmt.Errorf("%d attempts to tell the components apart have failed, the last with: %s", tries, err.Error())
}

// factor returns the irreducible factors of a part's Q. Isolated points that are
// bare are one orbit, whose factor is nil.
func (p *splitter) factor(ctx context.Context, part *result.Component) (factors []zpoly.Poly, err error) {
	stage.Report(ctx, "factoring, degree %d", part.Degree())
	if part.Bare() {
		return []zpoly.Poly{nil}, nil
	}
	if prime := p.sys.Characteristic; prime != 0 {
		f := field.New(prime)
		for _, factor := range upoly.Irreducibles(f, zpoly.Mod(f, part.Q)) {
			factors = append(factors, zpoly.FromWords(factor.Poly))
		}
		return factors, nil
	}
	found, err := zpoly.Irreducibles(ctx, part.Q)
	for _, factor := range found {
		factors = append(factors, factor.Poly)
	}
	return factors, err
}

// A bad prime, or a bad direction, can only keep factors apart, or show a component
// inside a cell. So either is believed only when this many primes agree.
const opinions = 2

// join returns the product of the factors of each component.
func (p *splitter) join(ctx context.Context, part *result.Component, factors []zpoly.Poly) (_ []zpoly.Poly, err error) {
	for i := 0; i < opinions && len(factors) > 1 && err == nil; i++ {
		err = p.attempt(ctx, func(f *field.Field) error {
			stratum, err := stratumOf(p.sys, part, f, p.rng)
			if err != nil {
				return err
			}
			classes, err := stratum.Merge(ctx, monic(f, factors))
			if err != nil {
				return err
			}
			joined := make([]zpoly.Poly, len(classes))
			for c, class := range classes {
				joined[c] = factors[class[0]]
				for _, j := range class[1:] {
					joined[c] = zpoly.InField(zpoly.Mul(joined[c], factors[j]), p.sys.Characteristic)
				}
			}
			factors = joined
			return nil
		})
	}
	return factors, err
}

// maximal leaves out the components that lie in other cells.
func (p *splitter) maximal(ctx context.Context, part *result.Component, factors []zpoly.Poly) (kept []zpoly.Poly, err error) {
	if len(p.cells) == 1 {
		return factors, nil
	}
	for i := 0; i < opinions && len(factors) > 0 && err == nil; i++ {
		err = p.attempt(ctx, func(f *field.Field) error {
			stratum, err := stratumOf(p.sys, part, f, p.rng)
			if err != nil {
				return err
			}
			covered, err := p.covered(ctx, stratum, f, part.Dimension, monic(f, factors))
			if err != nil {
				return err
			}
			kept, factors = append(kept, where(factors, covered, false)...), where(factors, covered, true)
			return nil
		})
	}
	return kept, err
}

func where[T any](items []T, flags []bool, value bool) (chosen []T) {
	for i, item := range items {
		if flags[i] == value {
			chosen = append(chosen, item)
		}
	}
	return chosen
}

// covered tells of each component whether it lies in another cell, of higher dimension.
func (p *splitter) covered(ctx context.Context, stratum *decompose.Stratum, f *field.Field, dimension int, factors []upoly.Poly) (_ []bool, err error) {
	covered := make([]bool, len(factors))
	for _, c := range p.cells {
		if c == p.cell || c.top <= dimension {
			continue
		}
		polys := make([]mpoly.Poly, len(c.basis))
		for i, g := range c.basis {
			polys[i].Exponents = g.Exponents
			for _, a := range g.Numerators {
				polys[i].Coefficients = append(polys[i].Coefficients, f.FromBig(a))
			}
		}
		for i := 0; i < len(factors) && err == nil; i++ {
			if !covered[i] {
				covered[i], err = stratum.Inside(ctx, factors[i], polys)
			}
		}
	}
	return covered, err
}

// overExtension finds the components of positive dimension over a small field. Their
// points lie on slices over an extension, so they are known by their ideals.
func (p *splitter) overExtension(ctx context.Context, f *field.Field, parts []result.Component, total int) (members []member, _ error) {
	var higher []*f4.Ideal
	for _, part := range slices.Backward(parts) {
		if part.Dimension == 0 {
			break
		}
		stratum, factors, err := decompose.Split(ctx, p.sys, f, part.Dimension, part.Degree(), total, p.rng)
		if err != nil {
			return nil, err
		}
		covered, err := p.covered(ctx, stratum, f, part.Dimension, factors)
		if err != nil {
			return nil, err
		}
		factors = where(factors, covered, false)
		primes, err := stratum.Primes(ctx, factors, higher)
		if err != nil {
			return nil, err
		}
		for i, prime := range primes {
			m := member{dimension: part.Dimension, degree: stratum.Degree(factors[i]), whole: true}
			if m.prime, err = Text(ctx, p.sys, spelled(p.sys.Variables, prime.Polys())); err != nil {
				return nil, err
			}
			members, higher = append(members, m), append(higher, prime)
		}
	}
	return members, nil
}

func spelled(variables []string, polys []mpoly.Poly) []result.Polynomial {
	spelled := make([]result.Polynomial, len(polys))
	for i, g := range polys {
		spelled[i] = result.Polynomial{Variables: variables, Exponents: g.Exponents, Numerators: zpoly.FromWords(g.Coefficients), Denominator: big.NewInt(1)}
	}
	return spelled
}
