package web

import (
	"context"
	"html/template"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/sync/semaphore"

	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/present/digits"
	"github.com/geores/geores/internal/present/plot"
	"github.com/geores/geores/internal/present/posed"
	"github.com/geores/geores/internal/present/report"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/protocol"
)

const (
	// maxOutline bounds the bytes that are read for a page. An exact description
	// beyond it, which may take gigabytes, is left out.
	maxOutline  = 16 << 20
	shownDigits = 10
)

// A resultCache holds the outline of the last result that was shown. Readers take
// turns, so that pages cost a coordinator at most one core and one outline.
type resultCache struct {
	client *client.Client
	turn   *semaphore.Weighted

	serial  uint64 // an ID may be used again after its job is deleted
	outline result.Result
}

func newResultCache(c *client.Client) *resultCache {
	return &resultCache{client: c, turn: semaphore.NewWeighted(1)}
}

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

func (s *resultCache) view(ctx context.Context, job protocol.JobStatus, query url.Values) (*resultView, error) {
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
	var summary strings.Builder
	if err := report.Summary(ctx, &summary, s.outline); err != nil {
		return nil, err
	}
	v := &resultView{Summary: slices.Collect(strings.Lines(summary.String()))}
	if a, ok := s.outline.(*result.Answer); ok {
		return v.withRoots(a, query)
	}
	return v, nil
}

func (v *resultView) withRoots(a *result.Answer, query url.Values) (*resultView, error) {
	v.Variables, v.Pager = posed.Names(a), newPager(query, len(a.Roots))
	if len(a.Roots) == 0 {
		return v, nil
	}
	v.Multiple = slices.ContainsFunc(a.Components, func(c result.Component) bool { return c.Multiplicity > 1 })
	for i, root := range a.Roots[v.Pager.From:v.Pager.To] {
		row := rootRow{Number: v.Pager.First() + i, Multiplicity: a.Components[root.Component].Multiplicity, Real: root.Real}
		for _, x := range posed.Box(a, root) {
			row.Values = append(row.Values, digits.ForPeople(x, shownDigits))
		}
		v.Rows = append(v.Rows, row)
	}
	names := slices.DeleteFunc([]string{query.Get("x"), query.Get("y")}, func(name string) bool { return name == "" })
	if len(names) == 0 && !a.Roots[0].Real {
		names = v.Variables[:1] // a plot of the real solutions would be empty
	}
	axes, err := plot.Axes(v.Variables, names)
	if err != nil {
		return nil, err
	}
	if v.X = v.Variables[axes[0]]; len(axes) > 1 {
		v.Y = v.Variables[axes[1]]
	}
	var picture strings.Builder
	err = plot.New(a, axes).WriteSVG(&picture)
	v.Plot = template.HTML(picture.String()) // plot escapes all its text
	return v, err
}
