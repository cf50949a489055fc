package locus

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/groebner"
	"github.com/geores/geores/algebra/internal/kronecker"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/job/memory"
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

// Costs are in the unit of package budget.
const (
	// termProductWork is that of a product of two terms in an expansion: a look-up
	// in a map, of about 50 ns.
	termProductWork = 500
	// exponentWork is that of each exponent of each term, which is copied a few
	// times on its way to F4.
	exponentWork = 30
	// Up to leastBudget, a millisecond or two, the choice does not matter.
	leastBudget = 1 << 24
	// firstBudget, a minute or two, is the most that F4 gets before Kronecker has a turn.
	firstBudget = 1 << 39
	// budgetGrowth keeps the turns that are given up a small part of the last.
	budgetGrowth = 4
	// From highDegree on, an inequation is kept from F4. Its inverse would be an
	// equation of that degree, where evaluating it at the points costs little.
	highDegree = 64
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
// that estimate. Budgets count operations, so the choice is reproducible,
// and a bad guess costs a constant factor.
func (t trial) byEither(ctx context.Context, sys *system.System) (points resolution.Isolated, r Route, err error) {
	var f4Refusal, kroneckerRefusal error
	expansion := ExpansionWork(sys)
	for work := min(max(kronecker.Cost(sys)/2, leastBudget), firstBudget); ; work *= budgetGrowth {
		if f4Refusal == nil && expansion <= work {
			if points, r, err = t.byF4(budget.With(ctx, work), sys); tooLarge(err) && !errors.Is(err, quotient.ErrTooMany) {
				f4Refusal = err
			} else if !errors.Is(err, budget.ErrSpent) {
				return points, r, err
			}
		}
		if kroneckerRefusal == nil {
			if points, r, err = t.byKronecker(budget.With(ctx, budgetGrowth*work), sys); tooLarge(err) {
				kroneckerRefusal = err
			} else if !errors.Is(err, budget.ErrSpent) {
				return points, r, err
			}
		}
		switch {
		case kroneckerRefusal != nil && f4Refusal != nil:
			return points, r, fmt.Errorf("the system is beyond both engines: its degrees are too high for Kronecker, and %w", f4Refusal)
		case errors.Is(err, budget.ErrSpent) && work > budget.Left(ctx):
			return points, r, err // the caller's budget
		case kroneckerRefusal != nil || f4Refusal != nil:
			work = math.Inf(1) // the other has nobody to take turns with
		}
	}
}

// ExpansionWork bounds the cost of writing a system out for F4.
func ExpansionWork(sys *system.System) float64 {
	return termProductWork * (sys.Equations.ExpansionSize().Work + forF4(sys).Inequations.ExpansionSize().Work)
}

// tooLarge reports whether an engine has refused a system that the other may suit.
func tooLarge(err error) bool {
	return errors.Is(err, kronecker.ErrSmallField) || errors.Is(err, quotient.ErrTooLarge) ||
		errors.As(err, new(*system.TooLargeError)) || errors.As(err, new(*memory.ShortError))
}

// forF4 returns a system without its inequations of high degree, or itself.
// Its solutions must then be filtered, and its dimension is only a bound.
func forF4(sys *system.System) *system.System {
	var kept, degrees []int
	for j, d := range sys.InequationDegrees {
		if d < highDegree {
			kept, degrees = append(kept, j), append(degrees, d)
		}
	}
	if len(kept) == len(sys.InequationDegrees) {
		return sys
	}
	t := *sys
	t.Inequations, t.InequationDegrees = sys.Inequations.Select(kept...), degrees
	return &t
}

func (t trial) byF4(ctx context.Context, sys *system.System) (resolution.Isolated, Route, error) {
	points, recipe, err := groebner.Solve(ctx, forF4(sys), t.Field, t.fresh())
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
		return r.Recipe.Replay(ctx, forF4(sys), s.Field)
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
	if len(s.Locus) == 1 && !s.Locus[0].filters() && c.Routes[0].Recipe != nil {
		c.Routes[0].Recipe = c.Routes[0].Recipe.WithForm(form)
	}
}
