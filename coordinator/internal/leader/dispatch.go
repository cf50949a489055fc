package leader

import (
	"context"
	"errors"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
)

// A posting is the leader's belief that an open task is in the queue or with a
// worker. A task without one is posted. The census takes away those that prove
// false, which mends a failed post, a task that a worker has dropped, the gap
// between two leaders, and the loss of the whole stream alike.
type posting struct {
	lane wire.Lane
	// since is when the post ended; zero while it is under way.
	since time.Time
	// repeated says that there may be two copies.
	repeated bool
}

// inherit takes over what earlier leaders have left.
func (l *leader) inherit(ctx context.Context, state *ledger.Ledger) {
	l.entries, l.sweeper.due = state.Entries, state.Entries > 0
	for _, job := range state.Started() {
		for _, task := range job.Tasks {
			l.postings[task.ID] = &posting{lane: task.Lane, since: time.Unix(0, 0), repeated: true}
		}
	}
	l.census(ctx)
}

// dispatch makes the queue follow the ledger.
func (l *leader) dispatch(ctx context.Context, state *ledger.Ledger, repeat []wire.TaskID) {
	var (
		closed   []wire.TaskID
		subjects []string
	)
	for id, p := range l.postings {
		if state.Task(id) == nil {
			closed, subjects = append(closed, id), append(subjects, wire.TaskSubject(p.lane, id))
			delete(l.postings, id)
		}
	}
	if len(closed) > 0 {
		l.order(wire.Orders{Drop: closed})
		go l.queue.remove(ctx, subjects)
	}
	if !l.queue.ready {
		return
	}
	for _, job := range state.Started() {
		for _, task := range job.Tasks {
			if l.postings[task.ID] == nil || slices.Contains(repeat, task.ID) {
				l.post(ctx, state, job, task)
			}
		}
	}
}

func (l *leader) post(ctx context.Context, state *ledger.Ledger, job *ledger.Job, task *wire.Task) {
	envelope, assignment := l.scheduler.Assign(state, task)
	if assignment == nil {
		return
	}
	p := &posting{lane: task.Lane, repeated: l.postings[task.ID] != nil}
	l.postings[task.ID] = p
	input := job.Text()
	l.aside(ctx, func() func(*ledger.Ledger) {
		if err := l.queue.post(ctx, envelope, assignment, input); err != nil && ctx.Err() == nil {
			l.log.Warn("cannot post a task", zap.String("job", envelope.Job), zap.Error(err))
		}
		return func(*ledger.Ledger) { p.since = time.Now() }
	})
}

// reported notes that a worker is through with a task, and will take it off the queue.
func (l *leader) reported(state *ledger.Ledger, id wire.TaskID) {
	if p := l.postings[id]; p != nil && (!p.repeated || state.Task(id) != nil) {
		delete(l.postings, id)
	}
}

// census compares the queue with the postings, after setting JetStream up if need be.
func (l *leader) census(ctx context.Context) {
	if l.counting {
		return
	}
	l.counting = true
	began, ready := time.Now(), l.queue.ready
	l.aside(ctx, func() func(*ledger.Ledger) {
		present, provisioned, err := l.queue.census(ctx, ready)
		return func(state *ledger.Ledger) {
			l.counting = false
			if !errors.Is(err, context.DeadlineExceeded) { // a busy machine is no failure
				l.announce(err)
			}
			if err != nil {
				l.log.Warn("JetStream is out of reach", zap.Error(err))
				return
			}
			l.queue.ready = true
			l.sweeper.due = l.sweeper.due || ready && provisioned
			l.reconcile(ctx, state, present, began)
		}
	})
}

// reconcile takes the subjects that were in the queue at some time after began.
func (l *leader) reconcile(ctx context.Context, state *ledger.Ledger, present map[string]uint64, began time.Time) {
	held := l.scheduler.Held()
	for id, p := range l.postings {
		if present[wire.TaskSubject(p.lane, id)] == 0 && !held[id] && !p.since.IsZero() && p.since.Before(began) {
			delete(l.postings, id)
		}
	}
	var stale []string
	for subject := range present {
		if id := wire.TaskOf(subject); uint64(id) <= state.Serial && state.Task(id) == nil {
			stale = append(stale, subject)
		}
	}
	go l.queue.remove(ctx, stale)
}

// lost follows the news that an object is gone: others may be too.
func (l *leader) lost(ctx context.Context, job *ledger.Job, object string) {
	l.sweeper.due = true
	l.census(ctx)
	if job != nil && object == job.Input().Request.Object {
		request, input := job.Input().Request, job.Text()
		go func() { _ = l.queue.upload(ctx, request, input, true) }() // if it fails, the loss is reported again
	}
}
