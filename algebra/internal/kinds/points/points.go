// Package points is the kind that lists the solutions in the field of the coefficients.
package points

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/geores/geores/algebra/internal/answer"
	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/images"
	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

// Kind gives a *result.PointList.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "points", Inputs: []string{"FILE"},
		Short: "List the rational solutions, or those in the prime field",
		Long: `List the solutions whose coordinates all lie in the field of the coefficients.

Over the rationals the system must have finitely many complex solutions. Over GF(p)
it may have a set of any dimension k and degree D, if D*p^k is at most 4,000,000;
for p < 11, if it has at most that many points.`,
		Example: "  geores points examples/tangent.txt",
		Options: []job.Flag{kind.Certify},
	},
	TakesConditions: true,
	Open:            open,
}

func open(in *kind.Input) (job.Steps, error) {
	s := in.Systems[0]
	if len(s.Variables) != len(s.Unknowns) { // a rational solution need not have a rational root or sine
		return nil, s.RefuseConditions("points")
	}
	// The rational roots are among the real ones, and their boxes are exact.
	in.Options = kind.Precision.With(kind.Roots.With(in.Options, string(result.RealRoots)), 1)
	p, err := in.Images(locus.Locus{{System: s}}, images.AsSet)
	if err != nil {
		return nil, err
	}
	if s.Characteristic == 0 {
		p.Finite = "the rational solutions can be listed"
	}
	solve := answer.Steps(in, p, nil)
	return func(ctx context.Context, d job.Driver) (job.Finish, error) {
		if s.Characteristic != 0 && s.Characteristic <= tinyPrime {
			return enumerate(ctx, d, s, in.Seed(), 1)
		}
		finish, err := solve(ctx, d)
		if err != nil {
			return nil, err
		}
		if s.Characteristic != 0 {
			found, err := finish(ctx)
			if err != nil {
				return nil, err
			}
			if a := found.(*result.Answer); a.Dimension > 0 {
				return enumerateInfinite(ctx, d, s, in.Seed(), a)
			}
		}
		return func(ctx context.Context) (result.Result, error) {
			found, err := finish(ctx)
			if err != nil {
				return nil, err
			}
			return ofFinite(found.(*result.Answer)), nil
		}, nil
	}, nil
}

func ofFinite(a *result.Answer) *result.PointList {
	l := &result.PointList{Variables: a.Variables, Characteristic: a.Characteristic, Evidence: a.Evidence}
	if a.Characteristic != 0 {
		l.Points = asRationals(result.InPrimeField(a))
	}
	for _, root := range a.Roots {
		var point []*big.Rat
		for _, x := range root.Box {
			if x.Re.IsExact() {
				point = append(point, x.Re.Low)
			}
		}
		if len(point) == len(root.Box) {
			l.Points = append(l.Points, point)
		}
	}
	slices.SortFunc(l.Points, func(a, b []*big.Rat) int { return slices.CompareFunc(a, b, (*big.Rat).Cmp) })
	return l
}

func asRationals(points [][]uint32) [][]*big.Rat {
	converted, known := make([][]*big.Rat, len(points)), map[uint32]*big.Rat{}
	for i, point := range points {
		for _, x := range point {
			if known[x] == nil {
				known[x] = big.NewRat(int64(x), 1)
			}
			converted[i] = append(converted[i], known[x])
		}
	}
	return converted
}

// enumerateInfinite refuses a set that may have too many points: a part of
// dimension k and degree D has at most D*p^k.
func enumerateInfinite(ctx context.Context, d job.Driver, s *system.System, seed uint64, a *result.Answer) (job.Finish, error) {
	const pointsPerPiece = 1 << 14
	bound := 0.0
	for k := range a.Dimension + 1 {
		bound += float64(a.Degree(k)) * math.Pow(float64(s.Characteristic), float64(k))
	}
	if bound > mostPoints {
		return nil, fmt.Errorf("the solutions form a set of dimension %d, which may have %.2g points in GF(%d), and the limit is %s; add equations",
			a.Dimension, bound, s.Characteristic, mostPointsText)
	}
	return enumerate(ctx, d, s, seed, min(1+int(bound)/pointsPerPiece, int(s.Characteristic)))
}

// enumerate shares the values of the last variable among some pieces.
func enumerate(ctx context.Context, d job.Driver, s *system.System, seed uint64, pieces int) (job.Finish, error) {
	code := func(points *[][]uint32) func(*codec.Codec) {
		return func(c *codec.Codec) {
			codec.List(c, points, func(c *codec.Codec, point *[]uint32) { codec.List(c, point, codec.Number) })
		}
	}
	outputs, err := d.Pieces(ctx, job.Pieces{
		Name: "listing the points", Count: pieces,
		Do: func(ctx context.Context, index int) ([]byte, error) {
			points, err := search(ctx, s, seed, func(last uint32) bool { return int(last)%pieces == index })
			return codec.Encode(code(&points)), err
		},
	})
	return func(ctx context.Context) (result.Result, error) {
		var all [][]uint32
		err := outputs.Each(ctx, func(output []byte) error {
			var some [][]uint32
			err := codec.Decode(output, code(&some))
			all = append(all, some...)
			return err
		})
		slices.SortFunc(all, slices.Compare)
		evidence := result.Evidence{Genuine: result.Proved, Complete: result.Probable}
		return &result.PointList{Variables: s.Variables, Characteristic: s.Characteristic, Points: asRationals(all), Evidence: evidence}, err
	}, err
}
