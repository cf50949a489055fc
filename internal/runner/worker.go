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
	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/zap"
	"golang.org/x/sync/semaphore"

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
	Conn    *nats.Conn
	Store   *store.Store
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
	// Inspect, unless nil, is called with every image before it is stored. It is
	// where a test makes a worker slow, wrong or dead.
	Inspect func(context.Context, wire.Task, modular.Image)
	// Log may be nil.
	Log *zap.Logger
}

const (
	// pullPatience is how long one request for a task stands. A server that dies
	// takes it along, so this also bounds the delay after a failover.
	pullPatience = 3 * time.Second
	// A task is delivered again when its worker dies. From suspectDelivery on it
	// runs alone and on trial, so that it takes no other along.
	suspectDelivery = 3
)

// A Worker is running until it is closed.
type Worker struct {
	config Config
	log    *zap.Logger
	js     jetstream.JetStream
	orders *nats.Subscription

	// life ends with Close, and hiring with Drain.
	life, hiring    context.Context
	end, stopHiring context.CancelFunc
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

// Start starts a worker. It needs no coordinator to be up yet.
func Start(config Config) (*Worker, error) {
	if err := protocol.CheckName(config.Name); err != nil {
		return nil, err
	}
	config.Slots = max(config.Slots, 1)
	w := &Worker{config: config, log: cmp.Or(config.Log, zap.NewNop()), nudge: make(chan struct{}, 1)}
	w.watches.shared = map[watchKey]*sharedWatch{}
	var err error
	if w.js, err = jetstream.New(config.Conn, jetstream.WithDefaultTimeout(pullPatience)); err != nil {
		return nil, err
	}
	if w.orders, err = config.Conn.Subscribe(wire.OrdersSubject, w.hear); err != nil {
		return nil, err
	}
	w.life, w.end = context.WithCancel(context.Background())
	w.hiring, w.stopHiring = context.WithCancel(w.life)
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
	w.stopHiring()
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
	_ = w.orders.Unsubscribe()
	for _, r := range w.running() {
		_ = r.message.Ack()
	}
	_ = w.config.Conn.Publish(wire.WorkerSubject(w.config.Name, wire.VerbHeartbeat), protocol.Encode(wire.Heartbeat{Gone: true}))
}

// pull asks for one task whenever one of a lane's slots is free.
func (w *Worker) pull(lane wire.Lane, size int) {
	var (
		slots    = semaphore.NewWeighted(int64(size))
		consumer jetstream.Consumer
		backoff  retry.Backoff
	)
	for slots.Acquire(w.hiring, 1) == nil {
		message, err := w.next(lane, &consumer)
		var r *run
		if err == nil {
			r, err = w.admit(message)
		}
		switch {
		case r == nil:
			slots.Release(1)
			if err != nil && !errors.Is(err, nats.ErrTimeout) {
				w.log.Debug("no task", zap.Error(err))
				_ = backoff.Wait(w.hiring)
			}
			continue
		case r.alone && slots.Acquire(r.ctx, int64(size-1)) == nil:
			w.busy.Go(func() { w.see(r, func() { slots.Release(int64(size)) }) })
		default:
			w.busy.Go(func() { w.see(r, func() { slots.Release(1) }) })
		}
		backoff = retry.Backoff{}
	}
}

func (w *Worker) next(lane wire.Lane, consumer *jetstream.Consumer) (_ jetstream.Msg, err error) {
	w.mu.Lock()
	reason := w.setAside
	w.mu.Unlock()
	if reason != "" {
		return nil, errors.New(reason)
	}
	ctx, cancel := context.WithTimeout(w.hiring, pullPatience)
	defer cancel()
	if *consumer == nil {
		if *consumer, err = w.js.Consumer(ctx, wire.TaskStream, string(lane)); err != nil {
			return nil, err
		}
	}
	return (*consumer).Next(jetstream.FetchContext(ctx))
}

// errDeclined makes a worker pause, so that another is first to ask for the task.
var errDeclined = errors.New("the task is left to other workers")

// admit registers a task, or returns nil if it is not for this worker. One that
// is acknowledged without a report, the leader posts again if it is still wanted.
func (w *Worker) admit(message jetstream.Msg) (*run, error) {
	var envelope wire.Envelope
	err := protocol.Decode(message.Data(), &envelope)
	meta, metaErr := message.Metadata()
	if err = errors.Join(err, metaErr); err != nil {
		w.log.Warn("task refused", zap.Error(err))
		_ = message.Ack()
		return nil, nil
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if i := slices.IndexFunc(w.runs, func(r *run) bool { return r.Task == envelope.Task && r.ctx.Err() == nil }); i >= 0 {
		if !w.runs[i].posted.Equal(meta.Timestamp) { // a second copy, not a second delivery
			_ = message.Ack()
		}
		return nil, nil
	}
	if w.setAside != "" || slices.Contains(envelope.Avoid, w.config.Name) {
		_ = message.Ack()
		w.declined = append(w.declined, envelope.Task)
		w.beatSoon()
		return nil, errDeclined
	}
	r := newRun(w.life, envelope, message, meta)
	w.runs = append(w.runs, r)
	return r, nil
}

func (w *Worker) running() []*run {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.runs)
}
