package runner

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"github.com/geores/geores/internal/answer"
	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/job/stage"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// The reasons for which a run is stopped, besides its memory.
var (
	errDropped = errors.New("the task is no longer wanted")
	errOverran = protocol.Errorf(protocol.Timeout, "the task is too long for the express lane")
)

// A run is a task in hand.
type run struct {
	*Delivery
	began time.Time

	ctx  context.Context
	stop context.CancelCauseFunc

	lastStage atomic.Pointer[string]
	// preview is for the next heartbeat, and enough holds the sections whose lifts are to end.
	preview atomic.Pointer[wire.Batch]
	enough  sync.Map
	// maxMemory is its job's limit, and computing says that it holds memory.
	maxMemory atomic.Int64
	computing atomic.Bool
	// reporting says that a new copy of the task is no duplicate: the report may call for it.
	reporting atomic.Bool
}

func newRun(ctx context.Context, d *Delivery) *run {
	r := &run{Delivery: d, began: time.Now()}
	r.ctx, r.stop = context.WithCancelCause(ctx)
	r.setStage("waiting")
	return r
}

func (r *run) setStage(stage string) { r.lastStage.Store(&stage) }

func (r *run) stage() string { return *r.lastStage.Load() }

// see sees a run through. A stopped one is reported at once, but it holds its
// slots and its memory until the algebra has noticed.
func (w *Worker) see(r *run, free func()) {
	began := time.Now()
	done, ended := make(chan wire.Report, 1), make(chan struct{})
	go func() {
		defer close(ended)
		defer free()
		r.computing.Store(true)
		defer r.computing.Store(false)
		report, err := w.compute(r)
		if err != nil {
			report = failure(err)
		}
		done <- report
	}()
	var report wire.Report
	select {
	case report = <-done:
	case <-r.ctx.Done():
	}
	cause := context.Cause(r.ctx)
	if cause != nil {
		report = failure(cause)
	}
	if w.life.Err() == nil && !errors.Is(cause, errDropped) {
		report.Task, report.Job, report.Elapsed, report.Edition = r.Task, r.Job, time.Since(began), wire.Edition
		r.reporting.Store(true)
		if err := w.config.Link.Report(w.life, report); err != nil && w.life.Err() == nil {
			w.log.Warn("report refused", zap.String("job", report.Job), zap.Error(err))
			w.beatSoon()
		}
	}
	r.stop(errDropped)
	r.Done()
	<-ended
	w.mu.Lock()
	defer w.mu.Unlock()
	w.runs = slices.DeleteFunc(w.runs, func(other *run) bool { return other == r })
}

func failure(err error) wire.Report {
	report := wire.Report{Error: answer.Failure(err)}
	if missing, ok := errors.AsType[*store.MissingError](err); ok {
		report.Object = missing.Object
	}
	if short, ok := errors.AsType[*shortage](err); ok {
		report.Crowded, report.Ceiling = short.crowded, short.ceiling
	}
	return report
}

// compute does the task. A panic fails the job, and spares the worker.
func (w *Worker) compute(r *run) (report wire.Report, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			w.log.Error("task panicked", zap.String("job", r.Job), zap.Any("cause", cause), zap.Stack("stack"))
			err = fmt.Errorf("internal error, please report it: %v (stage: %s)", cause, r.stage())
		}
	}()
	if r.Again {
		return wire.Report{Death: rand.Uint64() | 1}, nil
	}
	assignment, err := store.Decode[wire.Assignment](r.ctx, w.config.Store, r.Assignment)
	if err != nil {
		return report, err
	}
	if assignment.Task.Lane == wire.Express {
		if r.Alone {
			return report, errOverran
		}
		defer time.AfterFunc(wire.ExpressLimit, func() { r.stop(errOverran) }).Stop()
	}
	r.maxMemory.Store(assignment.MaxMemory)
	r.setStage(string(assignment.Task.Kind))
	width := min(assignment.Task.Width, w.config.Slots)
	if r.Alone {
		width = w.config.Slots
	}
	ctx := stage.WithListener(parallel.WithWidth(memory.WithGuard(r.ctx, w.guard(r)), width), r.setStage)
	began := time.Now()
	reader := answer.Reader{Store: w.config.Store, Open: w.config.Open, Await: w.config.Link.Await}
	t := task{
		Assignment: assignment, config: &w.config, reader: reader, watches: &w.watches, shortOfMemory: w.shortOfMemory, now: time.Now,
		progress: w.progress(r), began: began,
	}
	report, err = t.do(ctx)
	digits := 0
	for _, batch := range report.Batches {
		digits += batch.Digits()
	}
	w.log.Debug("task ended", zap.String("job", r.Job), zap.String("kind", string(assignment.Task.Kind)),
		zap.Int("threads", width), zap.Int("digits", digits), zap.Duration("took", time.Since(began)), zap.Error(err))
	return report, err
}
