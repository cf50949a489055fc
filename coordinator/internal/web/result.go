package web

import (
	"context"
	"html/template"
	"math/big"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/sync/semaphore"

	"github.com/geores/geores"
	"github.com/geores/geores/algebra/solver"
	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/present/digits"
	"github.com/geores/geores/internal/present/plot"
	"github.com/geores/geores/internal/present/report"
	"github.com/geores/geores/protocol"
)

const (
	// maxOutline bounds the bytes of input and boxes that are read for a page.
	// The exact description, which may take gigabytes, is never read.
	maxOutline  = 16 << 20
	shownDigits = 10
)

// A shelf holds the outline of the last result that was shown. Readers take
// turns, so that pages cost a coordinator at most one core and one outline.
type shelf struct {
	client *client.Client
	turn   *semaphore.Weighted

	serial  uint64 // an ID may be used again after its job is deleted
	outline *solver.Result
}

func newShelf(c *client.Client) *shelf { return &shelf{client: c, turn: semaphore.NewWeighted(1)} }

// A resultView is a result, as far as a page shows it.
type resultView struct {
	Summary   []string
	Variables []string
	// Rows is a page of roots. Multiple says whether any root is.
	Rows     []rootRow
	Multiple bool
	Pager    pager
	// X and Y name the plot's variables. Y is empty for the complex plane of X.
	X, Y string
	Plot template.HTML
}

type rootRow struct {
	Number, Multiplicity int
	Real                 bool
	Values               []string
}

func (s *shelf) view(ctx context.Context, job protocol.JobStatus, query url.Values) (*resultView, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if err := s.turn.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer s.turn.Release(1)
	if s.outline == nil || s.serial != job.Serial {
		outline, err := s.client.Outline(ctx, job.ID, maxOutline)
		if err != nil {
			return nil, err
		}
		s.serial, s.outline = job.Serial, outline
	}
	switch r := s.outline; {
	case r.Kind == solver.Groebner:
		return &resultView{Summary: []string{"A reduced Gröbner basis."}}, nil
	case r.Kind == solver.Triangular:
		return &resultView{Summary: []string{"A decomposition into triangular sets."}}, nil
	case r.Kind == solver.Implies && r.Holds:
		return &resultView{Summary: []string{"True: the expression vanishes on every solution."}}, nil
	case r.Kind == solver.Implies:
		return &resultView{Summary: []string{"False: at some solution the expression does not vanish."}}, nil
	default:
		return answerView(sketch(r), query)
	}
}

// sketch returns as much of an answer as summaries, tables and plots read.
func sketch(r *solver.Result) *geores.Answer {
	a := &geores.Answer{
		Variables: r.Variables, Characteristic: r.Characteristic, Dimension: r.Dimension, Listed: geores.NoRoots,
		Evidence: geores.Evidence{Genuine: geores.Grade(r.Evidence.Genuine), Complete: geores.Grade(r.Evidence.Complete)},
	}
	if r.Characteristic == 0 && r.Listed != solver.RootsNone {
		a.Listed = geores.Roots(r.Listed)
	}
	for _, c := range r.Components {
		a.Components = append(a.Components, geores.Component{Dimension: c.Dimension, Multiplicity: c.Multiplicity, Q: c.Q})
	}
	zero := new(big.Rat)
	for _, root := range r.Roots {
		box := make([]geores.Enclosure, len(root.Box))
		for i, x := range root.Box {
			if root.Real {
				x.Im = solver.Interval{zero, zero}
			}
			box[i].Re, box[i].Im = geores.Interval{Low: x.Re[0], High: x.Re[1]}, geores.Interval{Low: x.Im[0], High: x.Im[1]}
		}
		a.Roots = append(a.Roots, geores.Root{Component: root.Component, Real: root.Real, Box: box})
	}
	return a
}

func answerView(a *geores.Answer, query url.Values) (*resultView, error) {
	var summary, picture strings.Builder
	report.Summary(&summary, a)
	v := &resultView{Summary: slices.Collect(strings.Lines(summary.String())), Variables: a.Variables, Pager: newPager(query, len(a.Roots))}
	if len(a.Roots) == 0 {
		return v, nil
	}
	v.Multiple = slices.ContainsFunc(a.Components, func(c geores.Component) bool { return c.Multiplicity > 1 })
	for i, root := range a.Roots[v.Pager.From:v.Pager.To] {
		row := rootRow{Number: v.Pager.First() + i, Multiplicity: a.Components[root.Component].Multiplicity, Real: root.Real}
		for _, x := range root.Box {
			row.Values = append(row.Values, digits.ForPeople(x, shownDigits))
		}
		v.Rows = append(v.Rows, row)
	}
	names := slices.DeleteFunc([]string{query.Get("x"), query.Get("y")}, func(name string) bool { return name == "" })
	if len(names) == 0 && !a.Roots[0].Real {
		names = a.Variables[:1] // a plot of the real solutions would be empty
	}
	axes, err := plot.Axes(a.Variables, names)
	if err != nil {
		return nil, err
	}
	if v.X = a.Variables[axes[0]]; len(axes) > 1 {
		v.Y = a.Variables[axes[1]]
	}
	err = plot.New(a, axes).WriteSVG(&picture)
	v.Plot = template.HTML(picture.String()) // plot escapes all its text
	return v, err
}
