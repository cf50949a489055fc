package realset

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

const (
	// The coordinates of centre k have 9 * 2^k values, and the bad ones lie on a hypersurface.
	centres = 24
	// batch bounds the sub-jobs of one step, and eagerBatch those of a search that ends at the first point.
	batch, eagerBatch = 256, 8
)

var errSpecialCentre = errors.New("every centre that was tried has infinitely many critical points")

// A search asks questions, whose answers give points or lead to more questions.
type search struct {
	*set
	in *kind.Input
	// answers holds, by the text of its question, all that has been learnt.
	answers map[string]result.Result

	// The rest is for one centre.
	centre  int
	pending []question
	visited map[string]bool // the components, by their equations
	finds   []find
	// curves holds the square-free equations of the pieces that have one.
	curves []*system.Program
}

type question struct {
	kind  string
	locus locus
	then  func(context.Context, result.Result) error
}

// A find is a finite locus, whose roots lie in the set.
type find struct {
	locus  locus
	answer *result.Answer
}

// run fills in the finds.
func (s *search) run(ctx context.Context, d job.Driver) (err error) {
	for s.centre = range centres {
		s.pending, s.visited, s.finds, s.curves = nil, map[string]bool{}, nil, nil
		if err = s.boundary(ctx, nil); err == nil {
			err = s.answerAll(ctx, d)
		}
		if !errors.Is(err, errSpecialCentre) {
			break
		}
	}
	return err
}

// answerAll goes on until no question is open, or one point is found and will do.
func (s *search) answerAll(ctx context.Context, d job.Driver) error {
	eager, size := anyPoint.Of(s.in.Options), batch
	if eager {
		size = eagerBatch
	}
	for len(s.pending) > 0 {
		size := min(size, len(s.pending))
		now := s.pending[:size]
		s.pending = s.pending[size:]
		answers, err := s.ask(ctx, d, now)
		for i := 0; i < size && err == nil; i++ {
			if err = now[i].then(ctx, answers[i]); eager && len(s.finds) > 0 {
				s.pending = nil
				return err
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// ask runs a sub-job for each question that is new.
func (s *search) ask(ctx context.Context, d job.Driver, questions []question) ([]result.Result, error) {
	var keys, fresh []string
	var requests []job.Request
	for _, q := range questions {
		t := newSheet(s.unknowns)
		q.locus(t)
		request := s.request(q.kind, t.text())
		key := q.kind + string(request.Inputs[0].Text)
		if keys = append(keys, key); s.answers[key] == nil && !slices.Contains(fresh, key) {
			fresh, requests = append(fresh, key), append(requests, request)
		}
	}
	if len(requests) > 0 {
		outcomes, err := d.Jobs(ctx, job.Jobs{Name: "critical points", Requests: requests})
		if err != nil {
			return nil, err
		}
		for i, outcome := range outcomes {
			if s.answers[fresh[i]], err = job.ResultOf[result.Result](ctx, outcome); err != nil {
				return nil, err
			}
		}
	}
	answers := make([]result.Result, len(keys))
	for i, key := range keys {
		answers[i] = s.answers[key]
	}
	return answers, nil
}

func (s *search) request(name string, text []byte) job.Request {
	options := job.Options{}
	if name == "solve" {
		options = kind.Precision.With(options, kind.Precision.Of(s.in.Options))
		options = kind.Certify.With(options, true)
	}
	return s.in.SubOn(name, text, options)
}

// queue adds a question, whose answer has a known type.
func queue[T result.Result](s *search, kind string, l locus, then func(context.Context, T) error) {
	s.pending = append(s.pending, question{kind, l, func(ctx context.Context, r result.Result) error {
		if typed, ok := r.(T); ok {
			return then(ctx, typed)
		}
		return job.ErrForeign
	}})
}

// collect takes the points of a locus on a boundary if they are finitely many, and tells then whether they were.
func (s *search) collect(l locus, active []int, then func(ctx context.Context, finite bool) error) {
	l = s.within(l, active)
	queue(s, "solve", l, func(ctx context.Context, a *result.Answer) error {
		if a.Dimension == 0 && len(a.Roots) > 0 {
			s.finds = append(s.finds, find{l, a})
		}
		return then(ctx, a.Dimension <= 0)
	})
}

// boundary covers the set at which the active outputs of nonNegative are zero.
// Unless that is finite, it goes on to those at which a later one is zero too.
func (s *search) boundary(ctx context.Context, active []int) error {
	p, err := s.intersection(ctx, s.zero.Join(s.nonNegative.Select(active...)))
	if err != nil {
		return err
	}
	whole := s.zeros(p.equations)
	switch codimension := len(p.combinations); {
	case codimension == 0:
		s.maximize(p, active)
		return s.deeper(ctx, active)
	case codimension < s.unknowns:
		s.collect(s.dependent(p), active, func(ctx context.Context, finite bool) error {
			if finite {
				s.maximize(p, active)
			} else {
				s.decompose(whole, active, s.unknowns)
			}
			return s.deeper(ctx, active)
		})
	default:
		s.collect(whole, active, func(ctx context.Context, finite bool) error {
			if finite {
				return nil
			}
			s.decompose(whole, active, s.unknowns)
			return s.deeper(ctx, active)
		})
	}
	return nil
}

func (s *search) deeper(ctx context.Context, active []int) error {
	first := 0
	if len(active) > 0 {
		first = active[len(active)-1] + 1
	}
	for j := first; j < len(s.nonNegative.Outputs); j++ {
		if err := s.boundary(ctx, append(slices.Clip(active), j)); err != nil {
			return err
		}
	}
	return nil
}

// maximize collects the critical points of a piece. Each region between the zeros
// of nonzero has some, wanted or not; so if any point will do, the far fewer
// critical points of the distance alone are tried first.
func (s *search) maximize(p piece, active []int) {
	if len(p.combinations) == 1 {
		s.curves = append(s.curves, p.equations.Select(slices.Index(p.combinations[0], "1")))
	}
	inFull := func() {
		s.collect(s.critical(p, s.nonzero, s.centre), active, func(_ context.Context, finite bool) error {
			if !finite {
				return errSpecialCentre
			}
			return nil
		})
	}
	if !anyPoint.Of(s.in.Options) || len(s.nonzero.Outputs) == 0 {
		inFull()
		return
	}
	s.collect(s.critical(p, s.nonzero.Select(), s.centre), active, func(context.Context, bool) error {
		inFull()
		return nil
	})
}

// decompose covers each irreducible component of a locus without multipliers, whose dimension is below a bound.
func (s *search) decompose(l locus, active []int, bound int) {
	queue(s, "components", l, func(_ context.Context, found *result.Variety) error {
		for _, c := range found.Components {
			if c.Dimension >= bound {
				return fmt.Errorf("a singular locus has dimension %d, no less than its set: the random minors were unlucky", c.Dimension)
			}
			if err := s.irreducible(c, active); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *search) irreducible(c result.Irreducible, active []int) error {
	if len(c.Equations) == 0 {
		return job.ErrWithheld // or else the whole space, which is never decomposed
	}
	var polynomials []string
	for _, f := range c.Equations {
		polynomials = append(polynomials, f.String())
	}
	key := strings.Join(polynomials, ",")
	if s.visited[key] {
		return nil
	}
	s.visited[key] = true
	generators, err := s.read(polynomials)
	if err != nil {
		return err
	}
	if c.Dimension == 0 {
		s.collect(s.zeros(generators), active, func(context.Context, bool) error { return nil })
		return nil
	}
	p := s.component(generators, s.unknowns-c.Dimension)
	if s.maximize(p, active); c.Degree() == 1 {
		return nil
	}
	singular := s.singular(p)
	s.collect(singular, active, func(_ context.Context, finite bool) error {
		if !finite {
			s.decompose(singular, active, c.Dimension)
		}
		return nil
	})
	return nil
}
