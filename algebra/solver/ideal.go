package solver

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/system"
	"github.com/geores/geores/internal/system/syntax"
)

// An ideal is that of a system's equations, saturated by its inequations and
// contracted to some of its variables.
type ideal struct {
	// system starts with the variables to eliminate: one for the inverse of each
	// inequation, then the user's. The kept ones follow, in their own order.
	system *system.System
	kept   []string
	order  mpoly.Order
}

func newIdeal(s *system.System, kind Kind, options Options) (*ideal, error) {
	dropped := make([]bool, len(s.Variables))
	for _, name := range options.Eliminate {
		i := slices.IndexFunc(s.Variables, func(v string) bool { return syntax.NameKey(v) == syntax.NameKey(name) })
		if i < 0 {
			return nil, badInput("cannot eliminate %q, which is not a variable of the system", name)
		}
		dropped[i] = true
	}
	names, places := make([]string, len(s.InequationDegrees)), make([]int, len(s.Variables))
	d := &ideal{system: s, order: mpoly.Grevlex}
	for _, drop := range []bool{true, false} {
		for i, name := range s.Variables {
			if dropped[i] != drop {
				continue
			}
			if places[i], names = len(names), append(names, name); !drop {
				d.kept = append(d.kept, name)
			}
		}
	}
	if len(d.kept) == 0 {
		return nil, badInput("at least one variable must be left after the elimination")
	}
	if k := len(names) - len(d.kept); k > 0 {
		d.system, d.order = s.Embed(names, places), mpoly.Eliminate(k)
	}
	if kind == Groebner && options.Order == OrderLex && len(names) > 1 {
		d.order = mpoly.Lex
	}
	if kind == Groebner && options.Order == OrderBlock {
		if len(s.InequationDegrees) > 0 {
			return nil, badInput("the block order takes a system without inequations")
		}
		d.kept = names
	}
	return d, nil
}

// generators returns the equations, and z*g - 1 for each inequation g.
func (d *ideal) generators(ctx context.Context, ring mpoly.Ring) ([]mpoly.Poly, error) {
	polys, err := d.system.Equations.Expand(ctx, ring)
	if err != nil {
		return nil, err
	}
	inequations, err := d.system.Inequations.Expand(ctx, ring)
	for j, g := range inequations {
		polys = append(polys, ring.Sub(ring.Mul(ring.Variable(j), g), ring.Constant(1)))
	}
	return polys, err
}

// A basisRun computes the job's ideal modulo one prime. It either learns a
// trace of each run of F4, or replays them in turn.
type basisRun struct {
	*pass
	learning bool
	traces   []*f4.Trace
	// work is that of replaying what has been learnt.
	work float64
}

func (r *basisRun) basis(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly) (*f4.Ideal, error) {
	if r.learning {
		basis, trace, err := f4.Learn(ctx, ring, polys, r.rng)
		if err == nil {
			r.traces, r.work = append(r.traces, trace), r.work+float64(basis.Work)
		}
		return basis, err
	}
	if len(r.traces) == 0 {
		return nil, errForeignPlan
	}
	trace := r.traces[0]
	r.traces = r.traces[1:]
	return trace.Replay(ctx, r.f, polys)
}

// family returns the reduced basis or the matrices, whichever the job wants,
// and while learning the dimension of the ideal.
func (r *basisRun) family(ctx context.Context) (y family, dimension int, err error) {
	ring := mpoly.Ring{Field: r.f, Variables: len(r.ideal.system.Variables), Order: mpoly.Grevlex}
	polys, err := r.ideal.generators(ctx, ring)
	if err != nil {
		return y, 0, err
	}
	basis, err := r.basis(ctx, ring, polys)
	if err != nil {
		return y, 0, err
	}
	y = familyOfBasis(basis)
	if r.ideal.order != mpoly.Grevlex {
		if polys, err = r.reorder(ctx, basis); err != nil {
			return y, 0, err
		}
		polys = contracted(polys, ring.Variables-len(r.ideal.kept))
		ring.Variables = len(r.ideal.kept)
		y = familyOfPolys(ring.Variables, polys)
		// The leading monomials alone have the same dimension, in any order.
		if r.kind == Groebner {
			polys = leadingTerms(polys)
		}
		if r.learning || r.kind != Groebner {
			if basis, err = f4.Basis(ctx, ring, polys, r.rng); err != nil {
				return y, 0, err
			}
		}
	}
	switch {
	case r.kind != Groebner:
		y, err = matricesFamily(ctx, basis)
	case r.learning:
		dimension, _, err = basis.Dimension(ctx)
	}
	return y, dimension, err
}

// reorder turns a grevlex basis into one for the ideal's order: by linear
// algebra if the quotient is finite and of a size for that, and else by F4.
func (r *basisRun) reorder(ctx context.Context, basis *f4.Ideal) ([]mpoly.Poly, error) {
	stage.Report(ctx, "change of order")
	algebra, err := quotient.New(ctx, basis)
	if err == nil {
		var polys []mpoly.Poly
		if polys, err = algebra.ChangeOrder(ctx, r.ideal.order, r.rng); err == nil {
			r.work += math.Pow(float64(algebra.Dimension()), 3)
			return polys, nil
		}
	}
	if !errors.Is(err, quotient.ErrInfinite) && !errors.Is(err, quotient.ErrTooLarge) {
		return nil, err
	}
	ring := basis.Ring
	ring.Order = r.ideal.order
	if basis, err = r.basis(ctx, ring, basis.Polys()); err != nil {
		return nil, err
	}
	return basis.Polys(), nil
}

// contracted returns the members of an elimination basis that are free of the
// first k variables, in the ring of the others.
func contracted(polys []mpoly.Poly, k int) []mpoly.Poly {
	if k == 0 {
		return polys
	}
	var kept []mpoly.Poly
	for _, g := range polys {
		if slices.Max(g.Monomial(0)[:k]) > 0 {
			continue
		}
		var h mpoly.Poly
		for t, c := range g.Coefficients {
			h.Append(c, g.Monomial(t)[k:])
		}
		kept = append(kept, h)
	}
	return kept
}

func leadingTerms(polys []mpoly.Poly) []mpoly.Poly {
	leads := make([]mpoly.Poly, len(polys))
	for i, g := range polys {
		leads[i].Append(1, g.Monomial(0))
	}
	return leads
}
