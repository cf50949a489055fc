package groebner

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/system"
)

// A Recipe is what one solve teaches about the same system at other primes. It
// is safe for concurrent use.
type Recipe struct {
	trace     *f4.Trace
	variables int
	kept      []int // the variables that linear equations leave
	dimension int
	shape     []partShape
	route     route
	form      []int64 // empty if there is no isolated point
	work      int64

	// These two are not encoded: each process finds its own shortcut.
	shortcut       *shortcut
	formIsVariable bool
}

type partShape struct{ multiplicity, points int }

func shapeOf(parts []resolution.Part) []partShape {
	shape := make([]partShape, len(parts))
	for i, part := range parts {
		shape[i] = partShape{part.Multiplicity, part.Degree()}
	}
	return shape
}

// WithForm returns the recipe whose replays give the points in another form,
// which has one coefficient for each variable and separates them.
func (r *Recipe) WithForm(form []int64) *Recipe {
	changed := *r
	changed.form, changed.shortcut = slices.Clone(form), new(shortcut)
	return &changed
}

// Work returns about the number of multiply-adds of a replay, in the unit of f4.
func (r *Recipe) Work() int64 { return r.work }

// Replay is Solve for the recipe's system, in the recipe's form: at first the
// one that Solve returned. It fails with modular.ErrUnlucky unless the shape is
// the same too. It trusts the trace, so it is no independent check.
func (r *Recipe) Replay(ctx context.Context, sys *system.System, f *field.Field) (resolution.Isolated, error) {
	if len(sys.Variables) != r.variables || len(r.shape) > 0 && len(r.form) != r.variables {
		return resolution.Isolated{}, errors.New("the recipe belongs to another system")
	}
	rng := rand.New(rand.NewPCG(uint64(f.P), 0)) // the result does not depend on it
	if other := r.shortcut.recipe.Load(); other != nil {
		if parts, _, err := other.replay(ctx, sys, f, rng); err == nil {
			return resolution.Isolated{Dimension: r.dimension, Parts: parts}, nil
		}
	}
	parts, work, err := r.replay(ctx, sys, f, rng)
	if err != nil {
		return resolution.Isolated{}, err
	}
	r.noteReplay(ctx, sys, f, work, rng)
	return resolution.Isolated{Dimension: r.dimension, Parts: parts}, nil
}

func unlucky(cause string) error { return fmt.Errorf("%w: %s", modular.ErrUnlucky, cause) }

func (r *Recipe) present(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) (*presentation, error) {
	if r.formIsVariable {
		return present(ctx, sys, f, resolution.Residues(f, r.form), rng)
	}
	return present(ctx, sys, f, nil, rng)
}

// replay returns the parts, and the work that they took.
func (r *Recipe) replay(ctx context.Context, sys *system.System, f *field.Field, rng *rand.Rand) ([]resolution.Part, int64, error) {
	p, err := r.present(ctx, sys, f, rng)
	if err != nil {
		return nil, 0, err
	}
	if !slices.Equal(p.kept, r.kept) {
		return nil, 0, unlucky("the linear equations leave other variables")
	}
	ideal, err := r.trace.Replay(ctx, f, p.equations)
	if err != nil {
		return nil, 0, err
	}
	s, err := p.isolate(ctx, ideal, r.dimension, rng)
	if err != nil || s == nil && len(r.shape) == 0 {
		return nil, ideal.Work, err
	}
	if s == nil || len(r.shape) == 0 {
		return nil, 0, unlucky("points are isolated modulo only one of the primes")
	}
	s.wanted = resolution.Residues(f, r.form)
	points, _, err := s.points(ctx, r.route)
	parts := points.Parts
	if err == nil && (points.Scattered || !slices.Equal(parts[0].Form, s.wanted)) {
		parts, err = resolution.Gather(ctx, parts, s.wanted)
	}
	switch {
	case errors.Is(err, resolution.ErrNotSeparating):
		err = unlucky("the form does not separate the points")
	case err == nil && !slices.Equal(shapeOf(parts), r.shape):
		err = unlucky("the isolated points differ in number or multiplicity")
	}
	return parts, ideal.Work + s.work(), err
}
