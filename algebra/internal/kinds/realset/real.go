package realset

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"

	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// Kind gives a *result.Sample.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "real", Inputs: []string{"FILE"}, Roots: true,
		Short: "Tell whether equations and inequalities have a real solution",
		Long: `Tell whether equations and inequalities have a real solution, and find at least one
in each connected component of the set, which may be infinite, singular or unbounded.`,
		Example: `  geores real examples/network.txt --any
  echo 'x^3 - x >= y^2, x < 2' | geores real - --plot region.svg`,
		Options: []job.Flag{anyPoint, kind.Precision, alwaysCertified},
	},
	TakesConditions: true,
	Open:            open,
}

var (
	anyPoint        = job.Option[bool]{Name: "any", Usage: "stop at the first point"}
	alwaysCertified = job.Option[bool]{Name: kind.Certify.Name, Usage: "changes nothing: every point is proved to be a solution"}
)

// mostBoundaries bounds the work that is begun: each takes a sub-job or two.
const mostBoundaries = 100_000

func open(in *kind.Input) (job.Steps, error) {
	s := in.Systems[0]
	switch {
	case s.Characteristic != 0:
		return nil, fmt.Errorf("real solutions need characteristic 0, not %d", s.Characteristic)
	case s.HasImaginary():
		return nil, errors.New("real takes no imaginary unit: write the real and the imaginary part of each equation")
	}
	whole := newSet(s)
	if count := whole.boundaries(); count.Cmp(big.NewInt(mostBoundaries)) > 0 && !anyPoint.Of(in.Options) {
		return nil, fmt.Errorf("the inequalities with >= or <= make %d boundaries, and the limit is %d; try --any, or > and <", count, mostBoundaries)
	}
	return func(ctx context.Context, d job.Driver) (job.Finish, error) {
		s := &search{set: whole, in: in, answers: map[string]result.Result{}}
		if err := s.run(ctx, d); err != nil {
			return nil, err
		}
		points := s.points()
		if anyPoint.Of(in.Options) {
			points = points[:min(len(points), 1)]
		}
		points, err := s.distinct(ctx, d, points)
		return func(ctx context.Context) (result.Result, error) { return s.sample(ctx, points) }, err
	}, nil
}

func newSet(s *system.System) *set {
	conditions, digest := s.Conditions, s.Digest()
	if conditions == nil {
		conditions = s.Equations.Select()
	}
	whole := &set{unknowns: len(s.Variables), zero: s.Equations, weight: 1, seed: binary.LittleEndian.Uint64(digest[:])}
	var weak, strict []int
	for i, isStrict := range s.Strict {
		if isStrict {
			strict, whole.weight = append(strict, i), whole.weight+s.ConditionDegrees[i]
		} else {
			weak = append(weak, i)
		}
	}
	for _, degree := range s.InequationDegrees {
		whole.weight += degree
	}
	whole.nonNegative, whole.strict = conditions.Select(weak...), conditions.Select(strict...)
	whole.nonzero = whole.strict.Join(s.Inequations)
	return whole
}

// boundaries returns their number, if the relations are in general position.
func (s *set) boundaries() *big.Int {
	count := new(big.Int)
	for active := range s.unknowns - len(s.zero.Outputs) + 1 {
		count.Add(count, new(big.Int).Binomial(int64(len(s.nonNegative.Outputs)), int64(active)))
	}
	return count
}

func (s *search) sample(ctx context.Context, points []point) (_ *result.Sample, err error) {
	r := &result.Sample{
		Variables: s.in.Systems[0].Variables, Any: anyPoint.Of(s.in.Options), Precision: kind.Precision.Of(s.in.Options),
		Evidence: result.Evidence{Genuine: result.Proved, Complete: result.Probable},
	}
	r.Components, r.Roots = s.resolutions(points)
	r.Conditions = result.Conditions{RealOnly: true, Kept: make([]int, len(r.Components))}
	for _, u := range s.in.Systems[0].Unknowns {
		r.Conditions.Unknowns = append(r.Conditions.Unknowns, result.Unknown(u))
	}
	for i, p := range points {
		r.Conditions.Kept[r.Roots[i].Component]++
		if s.finds[p.find].answer.Evidence.Genuine != result.Proved {
			r.Evidence.Genuine = result.Probable
		}
	}
	if s.unknowns == 2 && len(r.Conditions.Unknowns) == 2 && len(points) > 0 {
		r.Picture, err = s.picture(ctx)
	}
	return r, err
}
