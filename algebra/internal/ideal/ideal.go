// Package ideal computes the reduced basis of a system modulo a prime, in any order.
package ideal

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/canonical"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/mpoly"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/system"
	"github.com/geores/geores/internal/system/syntax"
)

// An Ideal is that of a system's equations, saturated by its inequations and
// contracted to some of its variables.
type Ideal struct {
	// system starts with the variables to eliminate: one for the inverse of each
	// inequation, then the user's. The kept ones follow, in their own order.
	system *system.System
	// Kept names the variables of the basis.
	Kept  []string
	order mpoly.Order
}

// The orders, spelled as in the flag. Block is the one that eliminates, with the
// whole basis kept.
const (
	Grevlex = "grevlex"
	Lex     = "lex"
	Block   = "block"
)

// New returns the ideal of s, without the variables to eliminate, for an order.
func New(s *system.System, order string, eliminate []string) (*Ideal, error) {
	dropped := make([]bool, len(s.Variables))
	for _, name := range eliminate {
		i := slices.IndexFunc(s.Variables, func(v string) bool { return syntax.NameKey(v) == syntax.NameKey(name) })
		if i < 0 {
			return nil, job.BadInput("cannot eliminate %q, which is not a variable of the system", name)
		}
		dropped[i] = true
	}
	names, places := make([]string, len(s.InequationDegrees)), make([]int, len(s.Variables))
	d := &Ideal{system: s, order: mpoly.Grevlex}
	for _, drop := range []bool{true, false} {
		for i, name := range s.Variables {
			if dropped[i] != drop {
				continue
			}
			if places[i], names = len(names), append(names, name); !drop {
				d.Kept = append(d.Kept, name)
			}
		}
	}
	if len(d.Kept) == 0 {
		return nil, job.BadInput("at least one variable must be left after the elimination")
	}
	if k := len(names) - len(d.Kept); k > 0 {
		d.system, d.order = s.Embed(names, places), mpoly.Eliminate(k)
	}
	if order == Lex && len(names) > 1 {
		d.order = mpoly.Lex
	}
	if order == Block {
		if len(s.InequationDegrees) > 0 {
			return nil, job.BadInput("the block order takes a system without inequations")
		}
		d.Kept = names
	}
	return d, nil
}

// generators returns the equations, and z*g - 1 for each inequation g.
func (d *Ideal) generators(ctx context.Context, ring mpoly.Ring, rng *rand.Rand) ([]mpoly.Poly, error) {
	polys, inequations, err := groebner.Generators(ctx, d.system, ring, rng)
	for j, g := range inequations {
		polys = append(polys, ring.Sub(ring.Mul(ring.Variable(j), g), ring.Constant(1)))
	}
	return polys, err
}

// A Run computes bases modulo one prime. It either learns a trace of each run of
// F4, or replays them in turn.
type Run struct {
	Field    *field.Field
	Rng      *rand.Rand
	Learning bool
	Traces   []*f4.Trace
	// Work is that of replaying what has been learnt.
	Work float64
}

func (r *Run) basis(ctx context.Context, ring mpoly.Ring, polys []mpoly.Poly) (*f4.Ideal, error) {
	if r.Learning {
		basis, trace, err := f4.Learn(ctx, ring, polys, r.Rng)
		if err == nil {
			r.Traces, r.Work = append(r.Traces, trace), r.Work+float64(basis.Work)
		}
		return basis, err
	}
	if len(r.Traces) == 0 {
		return nil, job.ErrForeign
	}
	trace := r.Traces[0]
	r.Traces = r.Traces[1:]
	return trace.Replay(ctx, r.Field, polys)
}

// Reduced returns the reduced basis and, while learning, the dimension of the ideal.
func (r *Run) Reduced(ctx context.Context, d *Ideal) (list canonical.Polys, dimension int, err error) {
	basis, polys, err := r.contract(ctx, d)
	if err != nil {
		return list, 0, err
	}
	if list = canonical.OfBasis(basis); d.order != mpoly.Grevlex {
		if list = canonical.New(len(d.Kept), polys); r.Learning {
			// The leading monomials alone have the same dimension, in any order.
			basis, err = f4.Basis(ctx, r.ring(len(d.Kept)), leadingTerms(polys), r.Rng)
		}
	}
	if err == nil && r.Learning {
		dimension, _, err = basis.Dimension(ctx)
	}
	return list, dimension, err
}

// Grevlex returns the basis for that order, in the variables that are kept.
func (r *Run) Grevlex(ctx context.Context, d *Ideal) (*f4.Ideal, error) {
	basis, polys, err := r.contract(ctx, d)
	if err != nil || d.order == mpoly.Grevlex {
		return basis, err
	}
	return f4.Basis(ctx, r.ring(len(d.Kept)), polys, r.Rng)
}

func (r *Run) ring(variables int) mpoly.Ring {
	return mpoly.Ring{Field: r.Field, Variables: variables, Order: mpoly.Grevlex}
}

// contract returns the grevlex basis in all the variables and, if the ideal has
// another order, its basis for that in those that are kept.
func (r *Run) contract(ctx context.Context, d *Ideal) (*f4.Ideal, []mpoly.Poly, error) {
	ring := r.ring(len(d.system.Variables))
	polys, err := d.generators(ctx, ring, r.Rng)
	if err != nil {
		return nil, nil, err
	}
	basis, err := r.basis(ctx, ring, polys)
	if err != nil || d.order == mpoly.Grevlex {
		return basis, nil, err
	}
	polys, err = r.reorder(ctx, basis, d.order)
	return basis, contracted(polys, ring.Variables-len(d.Kept)), err
}

// reorder turns a grevlex basis into one for another order: with the help of
// linear algebra if the quotient is finite and of a size for that, and else by F4.
func (r *Run) reorder(ctx context.Context, basis *f4.Ideal, order mpoly.Order) ([]mpoly.Poly, error) {
	stage.Report(ctx, "change of order")
	metered := budget.With(ctx, math.Inf(1))
	polys, err := quotient.ChangeOrder(metered, basis, order, r.Rng)
	if err == nil {
		r.Work += budget.Used(metered)
		return polys, nil
	}
	if !errors.Is(err, quotient.ErrInfinite) && !errors.Is(err, quotient.ErrTooLarge) {
		return nil, err
	}
	ring := basis.Ring
	ring.Order = order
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
