package groebner

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/algebra/internal/budget"
	"github.com/geores/geores/algebra/internal/f4"
	"github.com/geores/geores/algebra/internal/ideals"
	"github.com/geores/geores/algebra/internal/quotient"
	"github.com/geores/geores/algebra/internal/resolution"
	"github.com/geores/geores/internal/arith/upoly"
	"github.com/geores/geores/internal/job/stage"
)

// A route is a way from a basis to the points.
type route int

const (
	byLastVariable route = iota // it generates the algebra
	byForm                      // some linear form does
	byRadical                   // some linear form separates the points
	bySplitting                 // always
	// byAny stands for a route that is not known yet.
	byAny route = -1
)

// The cost of splitting cannot be foreseen. So it has a turn before each dense
// route, with a budget in proportion to the D^3 that such a route takes.
const (
	// glance is little, as it is lost on each system that a dense route suits.
	glance = 1.0 / 32
	// effort is about what the route by the radical would take.
	effort = 4
)

// gatherTries is the number of random forms tried on the parts of a splitting.
// Each fails with a chance of at most D^2/2p, and that shows.
const gatherTries = 8

// A search looks for the points of an ideal of dimension zero.
type search struct {
	*presentation
	ideal *f4.Ideal
	size  float64 // of the quotient
	rng   *rand.Rand
	// wanted is the form to try first, or nil.
	wanted []uint32

	scheme *quotient.Scheme // once a dense route has needed it
	// splitWork is the work of a splitting that has served.
	splitWork float64
}

// An attempt returns no parts if its route does not serve.
type attempt struct {
	route route
	try   func(context.Context) (resolution.Isolated, error)
}

// points tries the routes from the given one on, and returns the one that served.
func (s *search) points(ctx context.Context, from route) (resolution.Isolated, route, error) {
	stage.Report(ctx, "change of order, degree %.0f", s.size)
	random := s.ring.Field.RandomVector(s.rng, len(s.coordinates))
	attempts := []attempt{
		s.cyclic(byLastVariable, s.lastVariable()), s.splitting(glance),
		s.cyclic(byForm, s.wanted), s.cyclic(byForm, random), s.splitting(effort),
		s.radical(random), s.splitting(math.Inf(1)),
	}
	switch {
	case from == bySplitting:
		attempts = attempts[len(attempts)-1:]
	case from != byAny:
		attempts = attempts[slices.IndexFunc(attempts, func(a attempt) bool { return a.route == from }):]
	case slices.ContainsFunc(ideals.Eliminants(s.ideal), func(u upoly.Poly) bool { return u.Degree() > 1 }):
		attempts[0], attempts[1] = attempts[1], attempts[0] // a basis in general position has no such member
	}
	var refusal error
	for _, a := range attempts {
		points, err := a.try(ctx)
		switch {
		case errors.Is(err, quotient.ErrTooLarge):
			refusal = err
		case err != nil || points.Parts != nil:
			return points, a.route, err
		}
	}
	return resolution.Isolated{}, 0, refusal
}

// work returns the cost of the route that has served, and of the dense ones before it.
func (s *search) work() int64 {
	if s.splitWork > 0 || s.scheme == nil {
		return int64(s.splitWork)
	}
	return int64(s.scheme.Work())
}

func (s *search) embed(ctx context.Context) error {
	if s.scheme != nil {
		return nil
	}
	algebra, err := quotient.New(ctx, s.ideal)
	if err == nil {
		s.scheme, err = algebra.Embed(ctx, s.coordinates)
	}
	return err
}

func (s *search) cyclic(r route, form []uint32) attempt {
	return attempt{r, func(ctx context.Context) (points resolution.Isolated, err error) {
		if form == nil {
			return points, nil
		}
		if err = s.embed(ctx); err == nil {
			points.Parts, err = s.scheme.Cyclic(ctx, form, s.rng)
		}
		return points, err
	}}
}

func (s *search) radical(form []uint32) attempt {
	if s.wanted != nil {
		form = s.wanted
	}
	return attempt{byRadical, func(ctx context.Context) (points resolution.Isolated, err error) {
		stage.Report(ctx, "multiplicities, degree %.0f", s.size)
		if err = s.embed(ctx); err == nil {
			points.Parts, err = s.scheme.Resolve(ctx, form)
		}
		return points, err
	}}
}

func (s *search) splitting(share float64) attempt {
	return attempt{bySplitting, func(ctx context.Context) (resolution.Isolated, error) {
		work := share * s.size * s.size * s.size
		ours, limited := work < budget.Left(ctx), budget.With(ctx, work)
		parts, err := quotient.Split(limited, s.ideal, s.coordinates, s.rng)
		if ours && errors.Is(err, budget.ErrSpent) {
			return resolution.Isolated{}, nil
		} else if err != nil { // if the caller's budget is spent, it is short of the next route too
			return resolution.Isolated{}, err
		}
		s.splitWork = budget.Used(limited)
		return s.gather(ctx, parts)
	}}
}

// gather gives the parts one form, or else scatters them.
func (s *search) gather(ctx context.Context, parts []resolution.Part) (resolution.Isolated, error) {
	largest := slices.MaxFunc(parts, func(a, b resolution.Part) int { return cmp.Compare(a.Degree(), b.Degree()) })
	forms := [][]uint32{s.wanted, largest.Form}
	for range gatherTries {
		forms = append(forms, s.ring.Field.RandomVector(s.rng, len(s.coordinates)))
	}
	for _, form := range forms {
		if form == nil {
			continue
		}
		if gathered, err := resolution.Gather(ctx, parts, form); !errors.Is(err, resolution.ErrNotSeparating) {
			return resolution.Isolated{Parts: gathered}, err
		}
	}
	return resolution.Isolated{Parts: parts, Scattered: true}, nil
}
