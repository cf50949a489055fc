package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/geores/geores/internal/answer"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// alwaysInline is the size of an output that is no larger than a reference to it.
const alwaysInline = 128

// A task is an assignment being carried out. Its Inline is what is left of that allowance.
type task struct {
	wire.Assignment
	config        *Config
	reader        answer.Reader
	watches       *watches
	shortOfMemory func() bool
	// now is the clock of its budgets.
	now      func() time.Time
	progress Progress
	began    time.Time
	// steps are the finished ones.
	steps []wire.Step
	plan  job.Plan
}

// A Progress is called after each digit of a lift, now and then with a preview for
// the leader. It reports whether the leader has said that the section has enough.
type Progress func(section int, preview *wire.Batch) (enough bool)

// Perform carries out one assignment, by a given clock, with no queue and no guard on memory.
func Perform(ctx context.Context, reader answer.Reader, assignment wire.Assignment, now func() time.Time, progress Progress) wire.Report {
	t := task{
		Assignment: assignment, config: &Config{Store: reader.Store, Open: reader.Open}, reader: reader,
		watches: &watches{shared: map[watchKey]*sharedWatch{}}, shortOfMemory: func() bool { return false }, now: now, progress: progress, began: now(),
	}
	report, err := t.do(ctx)
	if err != nil {
		return failure(err)
	}
	return report
}

func (t *task) since(moment time.Time) time.Duration { return t.now().Sub(moment) }

func (t *task) do(ctx context.Context) (report wire.Report, err error) {
	if t.Answer != nil {
		t.steps = slices.Clip(t.Answer.Steps())
	}
	var planned func(context.Context) (wire.Report, error)
	switch t.Task.Kind {
	case wire.Survey, wire.Advance:
		return t.advance(ctx)
	case wire.Pieces:
		return t.pieces(ctx)
	case wire.Reconstruct:
		return t.reconstruct(ctx)
	case wire.Gather:
		planned = t.gather
	case wire.Audit:
		planned = t.audit
	case wire.Confirm:
		planned, t.steps = t.confirm, t.steps[:len(t.steps)-1]
	default:
		return report, fmt.Errorf("this worker knows no task of the kind %q", t.Task.Kind)
	}
	if t.plan, err = t.memoPlan(ctx, t.Plan, func() (job.Plan, error) { return t.parsePlan(ctx) }); err != nil {
		return report, err
	}
	return planned(ctx)
}

// memoPlan keeps a plan for this step of this request alone. Two can have plans of
// the same bytes, but a plan in use gathers data from its problem.
func (t *task) memoPlan(ctx context.Context, blob wire.Blob, build func() (job.Plan, error)) (job.Plan, error) {
	return store.Memo(ctx, t.config.Store, answer.Key(t.Input, answer.StepTag(len(t.steps)), blob), build)
}

func (t *task) parsePlan(ctx context.Context) (job.Plan, error) {
	step, err := t.reader.Next(ctx, t.Input, t.steps)
	if err != nil || step.Images == nil {
		return nil, cmp.Or(err, job.ErrForeign)
	}
	data, err := t.config.Store.Take(ctx, t.Plan)
	if err != nil {
		return nil, err
	}
	plan, err := step.Images.ParsePlan(data)
	if err != nil { // as after an upgrade; the job makes a new one
		return nil, protocol.Errorf(protocol.Lost, "its plan cannot be read: %v", err)
	}
	return plan, nil
}

// put makes a blob of an output.
func (t *task) put(ctx context.Context, data []byte) (wire.Blob, error) {
	if len(data) <= max(t.Inline, alwaysInline) {
		t.Inline -= len(data)
		return store.Inline(data), nil
	}
	var backoff retry.Backoff
	for since := time.Now(); ; {
		blob, err := t.config.Store.Put(ctx, t.Task.ID, data)
		if !errors.Is(err, protocol.Unavailable) || time.Since(since) >= t.config.StoragePatience {
			return blob, err
		}
		stage.Report(ctx, "waiting for room in the store")
		if err := backoff.Wait(ctx); err != nil {
			return blob, err
		}
	}
}

// verdict sorts out the errors that are no failure of the job.
func verdict(err error) (wire.Report, error) {
	switch {
	case errors.Is(err, modular.ErrRefuted), errors.Is(err, crt.ErrInconsistent), errors.Is(err, crt.ErrShort):
		return wire.Report{Refuted: true}, nil
	case errors.Is(err, modular.ErrUnlucky):
		return wire.Report{Unlucky: 1}, nil
	}
	return wire.Report{}, err
}

// inspect reports whether the image may have been changed.
func (t *task) inspect(ctx context.Context, image modular.Image) bool {
	if t.config.Inspect != nil {
		t.config.Inspect(ctx, t.Task, image)
	}
	return t.config.Inspect != nil
}
