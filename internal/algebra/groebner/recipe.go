package groebner

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/algebra/f4"
	"github.com/geores/geores/internal/algebra/field"
	"github.com/geores/geores/internal/algebra/modular"
	"github.com/geores/geores/internal/algebra/resolution"
	"github.com/geores/geores/internal/algebra/system"
	"github.com/geores/geores/internal/algebra/upoly"
)

// A Recipe is what one solve teaches about the same system at other primes. It
// is never changed once built, and is safe for concurrent use.
type Recipe struct {
	trace     *f4.Trace
	variables int
	kept      []int // the variables that linear equations leave
	dimension int
	shape     []partShape
	route     route
	form      []int64 // empty if there is no isolated point
	work      int64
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
	changed.form = slices.Clone(form)
	return &changed
}

// Work returns about the number of multiply-adds of a replay, in the unit of f4.
func (r *Recipe) Work() int64 { return r.work }

// Replay is Solve for the recipe's system, in the recipe's form: at first the
// one that Solve returned. It fails with modular.ErrUnlucky unless the shape is
// the same too. It trusts the trace, so it is no independent check.
func (r *Recipe) Replay(ctx context.Context, sys *system.System, f *field.Field) (resolution.Isolated, error) {
	parts, err := r.replay(ctx, sys, f)
	if errors.Is(err, resolution.ErrNoForm) || errors.Is(err, resolution.ErrNotSeparating) {
		err = unlucky("the form does not separate the points")
	}
	if err == nil && !slices.Equal(shapeOf(parts), r.shape) {
		err = unlucky("the isolated points differ in number or multiplicity")
	}
	if err != nil {
		return resolution.Isolated{}, err
	}
	return resolution.Isolated{Dimension: r.dimension, Parts: parts}, nil
}

func unlucky(cause string) error { return fmt.Errorf("%w: %s", modular.ErrUnlucky, cause) }

func (r *Recipe) replay(ctx context.Context, sys *system.System, f *field.Field) ([]resolution.Part, error) {
	if len(sys.Variables) != r.variables || len(r.shape) > 0 && len(r.form) != r.variables {
		return nil, errors.New("the recipe belongs to another system")
	}
	p, err := present(ctx, sys, f)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(p.kept, r.kept) {
		return nil, unlucky("the linear equations leave other variables")
	}
	ideal, err := r.trace.Replay(ctx, f, p.equations)
	if err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(uint64(f.P), 0)) // the result does not depend on it
	scheme, err := p.isolate(ctx, ideal, r.dimension, rng)
	if err != nil || scheme == nil {
		return nil, err
	}
	if len(r.shape) == 0 {
		return nil, unlucky("a point is isolated")
	}
	form := resolution.Residues(f, r.form)
	parts, _, err := p.points(ctx, scheme, r.route, form, rng)
	if err != nil || slices.Equal(parts[0].Form, form) {
		return parts, err
	}
	return withForm(ctx, parts, form)
}

// withForm changes the form of the parts, and checks that it keeps them apart.
func withForm(ctx context.Context, parts []resolution.Part, form []uint32) ([]resolution.Part, error) {
	for i := range parts {
		changed, err := parts[i].WithForm(ctx, form)
		if err != nil {
			return nil, err
		}
		for _, other := range parts[:i] {
			if upoly.GCD(changed.Field, changed.Q, other.Q).Degree() > 0 {
				return nil, resolution.ErrNotSeparating
			}
		}
		parts[i].Resolution = changed
	}
	return parts, nil
}
