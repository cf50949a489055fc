// Package direct takes a job through all its steps on the spot, within one task.
// That suits a job so small that handing out its steps would cost more than they do.
// It draws on the cores that its context allows.
package direct

import (
	"cmp"
	"context"
	"errors"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/result"
)

// Run returns the result of a problem. open reads the requests of its sub-jobs.
func Run(ctx context.Context, open job.Opener, p *job.Problem) (result.Result, error) {
	finish, err := p.Steps(ctx, NewDriver(open, p.Seed))
	if err != nil {
		return nil, err
	}
	return finish(ctx)
}

// NewDriver returns the driver of a problem that has this seed.
func NewDriver(open job.Opener, seed uint64) job.Driver { return driver{open, seed} }

type driver struct {
	open job.Opener
	seed uint64
}

// shareOut calls do for each index, and gives each call its part of the cores.
func shareOut(ctx context.Context, count int, do func(ctx context.Context, index int) error) error {
	errs := make([]error, count)
	inner := parallel.WithWidth(ctx, parallel.Width(ctx)/count)
	err := parallel.For(ctx, count, func(_, i int) { errs[i] = do(inner, i) })
	return cmp.Or(err, cmp.Or(errs...))
}

func (driver) Pieces(ctx context.Context, pieces job.Pieces) (job.Outputs, error) {
	stage.Report(ctx, "%s", pieces.Name)
	outputs := make([][]byte, pieces.Count)
	err := shareOut(ctx, pieces.Count, func(ctx context.Context, i int) (err error) {
		outputs[i], err = pieces.Do(ctx, i)
		return err
	})
	return job.Held(outputs), err
}

func (d driver) Jobs(ctx context.Context, jobs job.Jobs) ([]job.Outcome, error) {
	stage.Report(ctx, "%s", jobs.Name)
	outcomes := make([]job.Outcome, len(jobs.Requests))
	return outcomes, shareOut(ctx, len(outcomes), func(ctx context.Context, i int) error {
		var r result.Result
		p, err := d.open(jobs.Requests[i])
		if err == nil {
			r, err = Run(result.WithStreaming(ctx, false), d.open, p)
		}
		if err != nil {
			err = &job.FailedError{Message: err.Error(), BadInput: errors.As(err, new(*job.InputError))}
		}
		outcomes[i] = func(context.Context) (result.Result, error) { return r, err }
		return ctx.Err()
	})
}
