package locus

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/kronecker"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

// The engines, spelled as in the flag.
const (
	Auto      = "auto"
	Kronecker = "kronecker"
	F4        = "f4"
)

// A Route is the way to solve one system at later primes.
type Route struct {
	// Recipe is nil for the Kronecker engine, which learns nothing.
	Recipe *groebner.Recipe
	// work is the cost of that. Only the survey knows it.
	work float64
}

const (
	// termProductWork is the cost of a product of two terms in an expansion.
	termProductWork = 500
	// exponentWork is that of each exponent of each term, in presenting a system to F4.
	exponentWork = 30
	// Up to leastBudget, a millisecond or two, the choice does not matter.
	leastBudget = 1 << 24
	// firstBudget, a minute or two, is the most that F4 gets before Kronecker has a turn.
	firstBudget = 1 << 39
	// budgetGrowth keeps the turns that are given up a small part of the last.
	budgetGrowth = 4
	// lastBudget is years of work, and well within an int64.
	lastBudget = 1 << 60
)

// explore solves a system with the engine that is asked for, or else with
// the one that turns out cheaper. One variable needs only a gcd, which is what
// Kronecker comes down to.
func (s *Pass) explore(ctx context.Context, sys *system.System) (resolution.Isolated, Route, error) {
	t := trial{s, s.Rng.Uint64()}
	switch {
	case s.Engine == Kronecker || len(sys.Variables) == 1:
		points, r, err := t.byKronecker(ctx, sys)
		if !errors.Is(err, kronecker.ErrSmallField) {
			return points, r, err
		}
	case s.Engine == Auto:
		return t.byEither(ctx, sys)
	}
	return t.byF4(ctx, sys)
}

// A trial gives each run of an engine the same random stream, so that what one
// finds does not depend on which others were tried before it.
type trial struct {
	*Pass
	stream uint64
}

func (t trial) fresh() *rand.Rand { return rand.New(rand.NewPCG(t.stream, 0)) }

// byEither lets the engines take turns under a growing budget. Kronecker's cost
// has a good upper estimate and F4's has none, so F4 goes first, with half of
// that estimate. Budgets count operations, so the choice is reproducible.
func (t trial) byEither(ctx context.Context, sys *system.System) (resolution.Isolated, Route, error) {
	expansion := termProductWork * (sys.Equations.ExpansionSize().Work + sys.Inequations.ExpansionSize().Work)
	var f4Refusal error
	for budget := min(max(kronecker.Cost(sys)/2, leastBudget), firstBudget); ; budget = min(budget*budgetGrowth, lastBudget) {
		if f4Refusal == nil && expansion <= budget {
			points, r, err := t.byF4(f4.WithBudget(ctx, int64(budget)), sys)
			if errors.As(err, new(*system.TooLargeError)) || errors.Is(err, quotient.ErrTooLarge) {
				f4Refusal = err
			} else if !errors.Is(err, f4.ErrBudget) {
				return points, r, err
			}
		}
		points, r, err := t.byKronecker(kronecker.WithBudget(ctx, budgetGrowth*budget), sys)
		switch {
		case errors.Is(err, kronecker.ErrSmallField) && f4Refusal != nil:
			return points, r, fmt.Errorf("the system is beyond both engines: its degrees are too high for Kronecker, and %w", f4Refusal)
		case errors.Is(err, kronecker.ErrSmallField):
			return t.byF4(ctx, sys)
		case !errors.Is(err, kronecker.ErrBudget) || budget == lastBudget:
			return points, r, err
		}
	}
}

func (t trial) byF4(ctx context.Context, sys *system.System) (resolution.Isolated, Route, error) {
	points, recipe, err := groebner.Solve(ctx, sys, t.Field, t.fresh())
	if noForm, ok := errors.AsType[*groebner.NoFormError](err); ok {
		err = t.NoForm(noForm.Points, noForm.Dimension)
	}
	if err != nil {
		return points, Route{}, err
	}
	exponents := sys.Equations.ExpansionSize().Terms * float64(len(sys.Variables))
	return points, Route{recipe, float64(recipe.Work()) + exponentWork*exponents}, nil
}

func (t trial) byKronecker(ctx context.Context, sys *system.System) (resolution.Isolated, Route, error) {
	points, err := kronecker.Solve(ctx, sys, t.Field, t.fresh())
	// The estimate assumes Bezout's bound. The degrees on the way lie between
	// that and the count at the end, and the cost is quadratic in them.
	bound, _ := sys.Bezout().Float64()
	return points, Route{work: kronecker.Cost(sys) * min(float64(1+points.Points())/max(bound, 1), 1)}, err
}

// follow solves a system at a later prime.
func (s *Pass) follow(ctx context.Context, sys *system.System, r Route) (resolution.Isolated, error) {
	if r.Recipe != nil {
		return r.Recipe.Replay(ctx, sys, s.Field)
	}
	points, err := kronecker.Solve(ctx, sys, s.Field, s.Rng)
	if errors.Is(err, kronecker.ErrSmallField) {
		err = modular.Unlucky(err.Error())
	}
	return points, err
}

// Work is the cost of a cut at a later prime.
func (c Cut) Work() (total float64) {
	for _, r := range c.Routes {
		total += r.work
	}
	return total
}

// Prefer asks later primes for the points straight in their form. That is for
// a locus with just the points of one system.
func (s *Pass) Prefer(c Cut, form []int64) {
	if s.Locus.Plain() && c.Routes[0].Recipe != nil {
		c.Routes[0].Recipe = c.Routes[0].Recipe.WithForm(form)
	}
}
