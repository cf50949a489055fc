// Package runner is the inside of a worker. It takes tasks from the queue, one for each free slot, runs them,
// and reports to the leader. It keeps no state that matters.
package runner

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"
	"golang.org/x/sync/semaphore"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// Config describes a worker. The caller owns the connection, and should make it
// reconnect for ever: the worker outlasts any outage.
type Config struct {
	// Name must pass protocol.CheckName, and differ from that of every other worker.
	Name    string
	Version string
	// Conn leads to a cluster, unless Link leads elsewhere.
	Conn  *nats.Conn
	Link  Link
	Store *store.Store
	// Open reads the requests of the Kinds; by default, both are the algebra's.
	Open  job.Opener
	Kinds []job.Spec
	// Slots is the number of cores to use; by default, one.
	Slots int
	// Express serves that lane beside the slots.
	Express bool
	// MaxMemory bounds the memory of the process, in bytes; by default, most of
	// what the machine or the container has.
	MaxMemory int64
	// StoragePatience is how long a task waits for room in the store before it
	// fails its job.
	StoragePatience time.Duration
	// Inspect, unless nil, is called with every image that may be stored. It is
	// where a test makes a worker slow, wrong or dead.
	Inspect func(context.Context, wire.Task, modular.Image)
	// Log may be nil.
	Log *zap.Logger
}

// A Worker is running until it is closed.
type Worker struct {
	config Config
	log    *zap.Logger
	knows  []string

	// life ends with Close, and taking with Drain.
	life, taking    context.Context
	end, stopTaking context.CancelFunc
	// busy counts the goroutines that pull and hold tasks.
	busy sync.WaitGroup
	// nudge asks for a heartbeat at once.
	nudge chan struct{}
	// memory is what the process was last seen to use, in bytes.
	memory  atomic.Int64
	watches watches

	mu   sync.Mutex
	runs []*run // oldest first
	// declined is for the next heartbeat.
	declined []wire.TaskID
	// setAside is the leader's reason, if any, why no tasks are to be taken.
	setAside string
}

func words(kinds []job.Spec) []string { return append(job.Words(kinds), wire.Edition) }

var ownWords = sync.OnceValue(func() []string { return words(algebra.Kinds()) })

// Start starts a worker. It needs no coordinator to be up yet.
func Start(config Config) (*Worker, error) {
	if err := protocol.CheckName(config.Name); err != nil {
		return nil, err
	}
	config.Slots, config.Log = max(config.Slots, 1), cmp.Or(config.Log, zap.NewNop())
	w := &Worker{config: config, log: config.Log, nudge: make(chan struct{}, 1)}
	if config.Open == nil {
		w.config.Open, w.knows = algebra.Open, ownWords()
	} else {
		w.knows = words(config.Kinds)
	}
	if config.Link == nil {
		w.config.Link = &natsLink{Config: &w.config}
	}
	w.watches.shared = map[watchKey]*sharedWatch{}
	if err := w.config.Link.Listen(w.obey); err != nil {
		return nil, err
	}
	w.life, w.end = context.WithCancel(context.Background())
	w.taking, w.stopTaking = context.WithCancel(w.life)
	go w.pulse()
	go w.watchMemory()
	w.busy.Go(func() { w.pull(wire.Regular, config.Slots) })
	if config.Express {
		w.busy.Go(func() { w.pull(wire.Express, 1) })
	}
	return w, nil
}

// Drain takes no more tasks, and waits until those in hand are reported or ctx ends.
func (w *Worker) Drain(ctx context.Context) error {
	w.stopTaking()
	w.beatSoon()
	idle := make(chan struct{})
	go func() { w.busy.Wait(); close(idle) }()
	select {
	case <-idle:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Close stops at once, and gives the tasks in hand back to the leader.
func (w *Worker) Close() {
	w.end()
	// All of this is courtesy: silence has the same effect, later.
	for _, r := range w.running() {
		r.Done()
	}
	w.config.Link.Leave()
}

// pull asks for one task whenever one of a lane's slots is free.
func (w *Worker) pull(lane wire.Lane, size int) {
	var (
		slots   = semaphore.NewWeighted(int64(size))
		backoff retry.Backoff
	)
	for slots.Acquire(w.taking, 1) == nil {
		r, err := w.next(lane)
		switch {
		case r == nil:
			slots.Release(1)
			if err != nil {
				w.log.Debug("no task", zap.Error(err))
				_ = backoff.Wait(w.taking)
			}
			continue
		case r.Alone && !r.Again && slots.Acquire(r.ctx, int64(size-1)) == nil:
			w.busy.Go(func() { w.see(r, func() { slots.Release(int64(size)) }) })
		default:
			w.busy.Go(func() { w.see(r, func() { slots.Release(1) }) })
		}
		backoff = retry.Backoff{}
	}
}

func (w *Worker) next(lane wire.Lane) (*run, error) {
	w.mu.Lock()
	reason := w.setAside
	w.mu.Unlock()
	if reason != "" {
		return nil, errors.New(reason)
	}
	delivery, err := w.config.Link.Next(w.taking, lane)
	if delivery == nil {
		return nil, err
	}
	return w.admit(delivery)
}

// errDeclined makes a worker pause, so that another is first to ask for the task.
var errDeclined = errors.New("the task is left to other workers")

// admit registers a task, or returns nil if it is not for this worker. One that
// is done without a report, the leader posts again if it is still wanted.
func (w *Worker) admit(d *Delivery) (*run, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if i := slices.IndexFunc(w.runs, func(r *run) bool { return r.Task == d.Task && r.ctx.Err() == nil && (d.Again || !r.reporting.Load()) }); i >= 0 {
		if !w.runs[i].Posted.Equal(d.Posted) { // a second copy, not a second delivery
			d.Done()
		}
		return nil, nil
	}
	if w.setAside != "" || slices.Contains(d.Avoid, w.config.Name) || len(wire.Unknown(d.Needs, w.knows)) > 0 {
		d.Done()
		w.declined = append(w.declined, d.Task)
		w.beatSoon()
		return nil, errDeclined
	}
	r := newRun(w.life, d)
	w.runs = append(w.runs, r)
	return r, nil
}

func (w *Worker) running() []*run {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.runs)
}
