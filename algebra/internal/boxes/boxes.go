// Package boxes has the isolated points of an answer over Q put in boxes.
package boxes

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/algebra/internal/roots"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
)

// MaxPrecision keeps a mistyped flag from asking for boxes of gigabytes.
const MaxPrecision = 1 << 24

// A Search is for the boxes of some components of dimension 0, at least one, that
// share a form.
type Search struct {
	// Outline needs only each form and the length of each Q.
	Outline []result.Component
	// Set fetches the points themselves. Only the pieces call it.
	Set       func(context.Context) (*roots.Set, error)
	All       bool
	Precision int
	// Keep, unless nil, chooses among the roots, each with its conjugate. It may narrow the box.
	Keep func(context.Context, roots.Site, *roots.Root) (bool, error)
}

// Run has a driver isolate the roots, and then refine them. It returns the
// function that fetches the boxes, in the order of an answer.
func (s Search) Run(ctx context.Context, d job.Driver) (func(context.Context) ([]result.Root, error), error) {
	isolated, err := d.Pieces(ctx, job.Pieces{Name: "isolating the roots", Count: s.parts(), Do: s.isolate})
	if err != nil {
		return nil, err
	}
	sites, err := collect(ctx, isolated, codeSite)
	if err == nil {
		sites, err = roots.Join(sites, s.degree(), s.All)
	}
	if err != nil {
		return nil, err
	}
	each := s.sitesPerPiece()
	enclosed, err := d.Pieces(ctx, job.Pieces{
		Name: "refining the roots", Count: max(1, (len(sites)+each-1)/each),
		Do: func(ctx context.Context, index int) ([]byte, error) {
			return s.enclose(ctx, sites[index*each:min(len(sites), (index+1)*each)])
		},
	})
	return func(ctx context.Context) ([]result.Root, error) {
		found, err := collect(ctx, enclosed, codeRoot)
		if err != nil {
			return nil, err
		}
		return forAnswer(roots.NewSet(s.Outline[0].Form, nil).Arrange(found)), nil
	}, err
}

// collect joins the lists that the pieces gave.
func collect[T any](ctx context.Context, outputs job.Outputs, code func(*codec.Codec, *T)) (all []T, err error) {
	err = outputs.Each(ctx, func(output []byte) error {
		var some []T
		err := codec.Decode(output, func(c *codec.Codec) { codec.List(c, &some, code) })
		all = append(all, some...)
		return err
	})
	return all, err
}

func (s Search) isolate(ctx context.Context, part int) ([]byte, error) {
	set, err := s.Set(ctx)
	if err != nil {
		return nil, err
	}
	sites, err := set.IsolatePart(ctx, s.All, part, s.parts())
	return codec.Encode(func(c *codec.Codec) { codec.List(c, &sites, codeSite) }), err
}

func (s Search) enclose(ctx context.Context, sites []roots.Site) ([]byte, error) {
	set, err := s.Set(ctx)
	if err != nil {
		return nil, err
	}
	found, errs := make([]roots.Root, len(sites)), make([]error, len(sites))
	err = parallel.For(ctx, len(sites), func(_, i int) {
		if found[i], errs[i] = set.Enclose(ctx, sites[i], s.Precision); errs[i] == nil && s.Keep != nil {
			var kept bool
			if kept, errs[i] = s.Keep(ctx, sites[i], &found[i]); !kept {
				found[i].Box = nil
			}
		}
	})
	if err = cmp.Or(err, cmp.Or(errs...)); err != nil {
		return nil, err
	}
	found = slices.DeleteFunc(found, func(root roots.Root) bool { return root.Box == nil })
	return codec.Encode(func(c *codec.Codec) { codec.List(c, &found, codeRoot) }), nil
}

func (s Search) degree() (points int) {
	for _, c := range s.Outline {
		points += len(c.Q) - 1
	}
	return points
}

// parts makes a piece of the isolation some 50 ms. The real roots
// of 1,400 points take about that, and their cost grows as the cube.
func (s Search) parts() int {
	const pointsPerPiece, most = 1400, 64
	ratio := float64(s.degree()) / pointsPerPiece
	parts := int(min(math.Ceil(ratio*ratio*ratio), most))
	if s.All && ratio > 0.33 {
		parts++
	}
	return parts
}

// sitesPerPiece makes a piece some 20 ms. A box takes an
// evaluation for each coordinate and about 16 for its root, each with numbers of
// about a bit for every four points, plus the precision.
func (s Search) sitesPerPiece() int {
	const wordProductsPerPiece, termOverhead = 1.5e8, 50
	degree := float64(s.degree())
	words := (degree/4 + float64(s.Precision)) / 64
	return 1 + int(wordProductsPerPiece/(float64(len(s.Outline[0].Form)+16)*degree*(termOverhead+words*words)))
}

func forAnswer(found []roots.Root) []result.Root {
	var listed []result.Root
	for _, root := range found {
		box := make([]result.Enclosure, len(root.Box))
		for i, x := range root.Box {
			box[i].Re, box[i].Im = result.Interval{Low: x.Re[0], High: x.Re[1]}, result.Interval{Low: x.Im[0], High: x.Im[1]}
			if root.Real {
				box[i].Im = result.Zero()
			}
		}
		listed = append(listed, result.Root{Component: root.Component, Real: root.Real, Box: box})
	}
	return listed
}

// Of returns the boxes of an answer as package roots has them.
func Of(listed []result.Root) []roots.Root {
	found := make([]roots.Root, len(listed))
	for r, root := range listed {
		box := make([]roots.Coordinate, len(root.Box))
		for i, x := range root.Box {
			if box[i].Re = (roots.Interval{x.Re.Low, x.Re.High}); !root.Real {
				box[i].Im = roots.Interval{x.Im.Low, x.Im.High}
			}
		}
		found[r] = roots.Root{Component: root.Component, Real: root.Real, Box: box}
	}
	return found
}

func codeSite(c *codec.Codec, site *roots.Site) {
	if codec.Optional(c, &site.Rational, codec.Rational); site.Rational == nil {
		codec.Integer(c, &site.Re)
		codec.Integer(c, &site.Im)
		codec.Integer(c, &site.Radius)
		codec.Number(c, &site.Exp)
	}
}

func codeRoot(c *codec.Codec, root *roots.Root) {
	codec.Number(c, &root.Component)
	codec.Flag(c, &root.Real)
	codec.List(c, &root.Box, func(c *codec.Codec, x *roots.Coordinate) {
		for end := range 2 {
			codec.Optional(c, &x.Re[end], codec.Rational)
			codec.Optional(c, &x.Im[end], codec.Rational)
		}
	})
}
