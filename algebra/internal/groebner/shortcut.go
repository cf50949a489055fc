package groebner

import (
	"context"
	"math/rand/v2"
	"sync/atomic"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/system"
)

const (
	// shortcutAfter is the number of replays that pay for the search of a
	// shortcut. A job that lifts has fewer, and never searches.
	shortcutAfter = 4
	// shortcutBudget bounds the search, in replays.
	shortcutBudget = 8
)

// A shortcut is a second recipe, in which the form is a new last variable. Its
// matrix then has few dense rows and seldom needs normal forms; but the new
// equation may make the basis dearer, and only a trial tells which way wins.
// Both give the same points.
type shortcut struct {
	replays atomic.Int64
	recipe  atomic.Pointer[Recipe]
}

// noteReplay counts a successful replay, and searches when the time has come.
func (r *Recipe) noteReplay(ctx context.Context, sys *system.System, f *field.Field, work int64, rng *rand.Rand) {
	if r.route != byForm || r.shortcut.replays.Add(1) != shortcutAfter {
		return
	}
	other := r.WithForm(r.form)
	other.formIsVariable = true
	p, err := other.present(ctx, sys, f, rng)
	if err != nil {
		return
	}
	other.kept = p.kept
	if _, other.trace, err = f4.Learn(budget.With(ctx, shortcutBudget*float64(work)), p.ring, p.equations, rng); err != nil {
		return
	}
	if _, otherWork, err := other.replay(ctx, sys, f, rng); err == nil && otherWork < work {
		r.shortcut.recipe.Store(other)
	}
}
