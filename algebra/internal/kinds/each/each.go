// Package each is the kind that solves one system for every row of a table.
//
// A piece is a block of rows. It takes each through the steps of a lone solve, on
// the system that was parsed once. The F4 trace and the form of a generic row
// stand in for a row's own survey only where they prove it complete, so a
// special row gets its own right answer.
package each

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/kinds/solve"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/direct"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
	"github.com/geores/geores/internal/system/sheet"
)

// Kind gives a *result.Sweep.
var Kind = kind.Kind{
	Spec: job.Spec{
		Name: "solve",
		Long: `With --each, the header of a table names symbols of the system, and there is one
solve for each row of values. The results come in order, as they are found.`,
		Example: "  geores solve examples/ranges.txt --each examples/ranges.csv --csv",
		Options: append(slices.Clip(solve.Kind.Options), table),
	},
	Variant: "solve --each",
	When:    func(in *kind.Input) bool { return table.In(in.Options) },
	Leaves: func(r job.Request) ([]string, error) {
		if !table.In(r.Options) {
			return nil, nil
		}
		s, err := openSheet(r)
		if err != nil {
			return nil, err
		}
		return s.Symbols, nil
	},
	TakesConditions: solve.Kind.TakesConditions, TakesParameters: true,
	Open: open,
}

var table = job.Option[string]{Name: "each", Usage: "solve for each row of the table in `VALUES.csv`", File: true}

// A sweep is a system whose parameters are the symbols of a sheet.
type sweep struct {
	// lone is the request of each row.
	lone   job.Request
	system *system.System
	sheet  *sheet.Sheet

	mu sync.Mutex
	// guide is the plan for random values, if it has been sought and found.
	guide  job.Plan
	sought bool
}

func open(in *kind.Input) (job.Steps, error) {
	s := &sweep{lone: in.Request, system: in.Systems[0]}
	s.lone.Options = maps.Clone(in.Options)
	delete(s.lone.Options, table.Name)
	if err := s.read(in); err != nil {
		return nil, err
	}
	blank := result.Sweep{Count: s.sheet.Len(), Listed: result.Roots(kind.Roots.Of(in.Options))}
	if s.system.Characteristic != 0 {
		blank.Listed = result.NoRoots
	}
	size := s.blockSize()
	blocks := job.Pieces{
		Name: "solving the rows", Count: (blank.Count + size - 1) / size, Streamed: true,
		Do: func(ctx context.Context, block int) ([]byte, error) {
			return s.solveRows(ctx, block*size, min(blank.Count, (block+1)*size))
		},
	}
	return func(ctx context.Context, d job.Driver) (job.Finish, error) {
		outputs, err := d.Pieces(ctx, blocks)
		return func(ctx context.Context) (result.Result, error) {
			found, part := blank, -1
			err := outputs.Each(ctx, func(lines []byte) error {
				part++
				return result.AddRows(ctx, &found, part, lines)
			})
			return &found, err
		}, err
	}, nil
}

// openSheet takes a heading for a symbol if it occurs in the text, and no option
// has given it another part.
func openSheet(r job.Request) (*sheet.Sheet, error) {
	occurs := system.NamesIn(r.Inputs[0].Text)
	taken := system.NamesIn([]byte(strings.Join(slices.Concat(kind.Variables.Of(r.Options), kind.Values.Of(r.Options)), ",") + "," + kind.Imaginary.Of(r.Options)))
	return sheet.Open(table.Of(r.Options), func(heading string) string {
		if taken(heading) != "" {
			return ""
		}
		return occurs(heading)
	})
}

// read finds the rows of the table, and checks it against the system.
func (s *sweep) read(in *kind.Input) (err error) {
	if s.sheet, err = openSheet(in.Request); err == nil {
		err = s.sheet.Index()
	}
	if err != nil {
		return err
	}
	if s.sheet.Len() == 0 {
		return errors.New("the table has no row below its header")
	}
	for _, name := range s.system.Parameters {
		if !slices.Contains(s.sheet.Symbols, name) {
			return fmt.Errorf("the table has no column for the parameter %s", name)
		}
	}
	var unknowns []string
	for _, unknown := range s.system.Unknowns {
		unknowns = append(unknowns, unknown.Name)
	}
	if len(s.sheet.Others) > 0 {
		s.system.Warnings = append(s.system.Warnings, fmt.Sprintf("the table's column(s) %s are passed over; the unknowns are %s",
			strings.Join(s.sheet.Others, ", "), strings.Join(unknowns, ", ")))
	}
	return nil
}

// blockSize makes a piece about a tenth of a second. A row with few solutions takes
// most of a millisecond, and beyond that its time grows like their square or faster.
func (s *sweep) blockSize() int {
	const rowsOfOnePoint, overhead = 256, 64
	points, _ := s.system.Bezout().Float64()
	return 1 + int(rowsOfOnePoint*overhead/(overhead+points*points/4))
}

func (s *sweep) solveRows(ctx context.Context, from, to int) ([]byte, error) {
	rows, guide := make([]result.Row, to-from), s.findGuide(ctx)
	for i := range rows {
		r := &rows[i]
		r.Number = from + i + 1
		values, err := s.sheet.Row(from + i)
		if r.Err = err; err != nil {
			continue
		}
		if r.Answer, err = s.solve(ctx, values, guide); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			r.Answer, r.Err = nil, fmt.Errorf("row %d: %w", r.Number, err)
		}
	}
	return result.EncodeRows(ctx, rows)
}

// problem returns the lone solve for some values.
func (s *sweep) problem(values map[string]*big.Rat, guide job.Plan) (*job.Problem, error) {
	special, err := s.system.With(values)
	if err != nil {
		return nil, err
	}
	in := &kind.Input{Request: s.lone, Systems: []*system.System{special}, Guide: guide}
	steps, err := solve.Kind.Open(in)
	return &job.Problem{Seed: in.Seed(), Steps: steps}, err
}

func (s *sweep) solve(ctx context.Context, values map[string]*big.Rat, guide job.Plan) (*result.Answer, error) {
	p, err := s.problem(values, guide)
	if err != nil {
		return nil, err
	}
	return job.ResultOf[*result.Answer](ctx, func(ctx context.Context) (result.Result, error) { return direct.Run(ctx, nil, p) })
}

// leastGuidedRows is the length of a table from which one more survey is a small cost.
const leastGuidedRows = 16

// findGuide surveys the system at random values, once. Without a guide the rows
// are only slower.
func (s *sweep) findGuide(ctx context.Context) job.Plan {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.sought || s.sheet.Len() < leastGuidedRows || s.system.Characteristic != 0 {
		return s.guide
	}
	defer func() { s.sought = ctx.Err() == nil }()
	rng, values := rand.New(rand.NewPCG(0, 0)), map[string]*big.Rat{}
	for _, name := range s.sheet.Symbols {
		values[name] = big.NewRat(1+rng.Int64N(1<<30), 1)
	}
	if p, err := s.problem(values, nil); err == nil {
		if step, err := job.Next(ctx, p, nil); err == nil && step.Images != nil {
			s.guide, _, _ = step.Images.Survey(ctx, crt.NewPrimes(p.Seed, modular.SurveyStep).At(0))
		}
	}
	return s.guide
}
