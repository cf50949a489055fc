package local

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A leader is the runner.Link of the one worker. Whoever brings news takes the
// lock and draws all its consequences.
type leader struct {
	objects *store.Memory
	store   *store.Store
	// waiting is signalled when the queue grows, and news when the ledger changes.
	waiting, news chan struct{}
	// ahead is how many outputs of a stream may lie unread before its tasks wait.
	ahead int

	mu        sync.Mutex
	ledger    *ledger.Ledger
	scheduler *schedule.Scheduler
	obey      func(wire.Orders)
	// posted holds the tasks that are in the queue or with the worker.
	posted   map[wire.TaskID]bool
	queue    []wire.Envelope
	releases uint64 // the ledger's count at the last sweep
	// wanted is the piece of a stream that the reader has last waited for, and freed
	// counts the spans before it.
	wanted, freed int
	alarm         *time.Timer
	stopped       bool
}

func newLeader(threads int) *leader {
	l := &leader{
		objects: new(store.Memory), news: make(chan struct{}, 1), ahead: 2*threads + 4, waiting: make(chan struct{}, 1), ledger: ledger.New(),
		scheduler: schedule.New(schedule.Policy{OnDemand: true, Trial: trial}), posted: map[wire.TaskID]bool{},
	}
	l.store = l.objects.Store(store.DefaultCache)
	l.scheduler.Demand(name)
	return l
}

func (l *leader) submit(ctx context.Context, whole wire.Submission) error {
	for offset := 0; offset < whole.Size; offset += wire.ChunkSize {
		if err := l.apply(ledger.Command{Submit: whole.At(offset)}); err != nil {
			return err
		}
	}
	if object := l.ledger.Job(name).Input().Request.Object; object != "" {
		_, err := l.store.PutAs(ctx, object, l.ledger.Job(name).Text())
		return err
	}
	return nil
}

// apply returns the error of the first command.
func (l *leader) apply(commands ...ledger.Command) error {
	if err := l.ledger.Apply(ledger.Entry{Time: time.Now().UnixNano(), After: l.ledger.Entries, Commands: commands})[0].Error; err != nil {
		return err
	}
	return nil
}

// change makes a change, and lets the scheduler decide until it is content.
func (l *leader) change(edit func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.stopped {
		return
	}
	for edit(); l.ledger.Job(name).Active(); {
		d := l.scheduler.Step(time.Now(), l.ledger)
		for _, fold := range d.Folds {
			go func() {
				fold.Run()
				l.change(func() { l.scheduler.Folded(fold) })
			}()
		}
		if len(d.Commands) == 0 {
			l.wakeAt(d.Wake)
			break
		}
		_ = l.apply(d.Commands...) // the scheduler's own are never refused
	}
	l.dispatch()
	if releases := l.ledger.Releases(); releases != l.releases {
		l.releases = releases
		l.objects.Sweep(l.ledger.Inventory().Keeps)
	}
	l.stopped = !l.ledger.Job(name).Active()
	signal(l.news)
}

func signal(channel chan<- struct{}) {
	select {
	case channel <- struct{}{}:
	default:
	}
}

func (l *leader) wakeAt(when time.Time) {
	if l.alarm != nil {
		l.alarm.Stop()
	}
	if !when.IsZero() {
		l.alarm = time.AfterFunc(time.Until(when), func() { l.change(func() {}) })
	}
}

// dispatch makes the queue follow the ledger.
func (l *leader) dispatch() {
	var closed []wire.TaskID
	for id := range l.posted {
		if l.ledger.Task(id) == nil {
			closed = append(closed, id)
			delete(l.posted, id)
		}
	}
	if len(closed) > 0 {
		l.queue = slices.DeleteFunc(l.queue, func(e wire.Envelope) bool { return !l.posted[e.Task] })
		l.obey(wire.Orders{Drop: closed})
	}
	for _, job := range l.ledger.Started() {
		for _, task := range job.Tasks {
			if l.posted[task.ID] || l.tooFarAhead(job, task) {
				continue
			}
			if envelope, assignment := l.scheduler.Assign(l.ledger, task); assignment != nil {
				envelope.Assignment.Inline = protocol.Encode(assignment)
				l.posted[task.ID], l.queue = true, append(l.queue, envelope)
				signal(l.waiting)
			}
		}
	}
}

func (l *leader) Listen(obey func(wire.Orders)) error {
	l.obey = obey
	return nil
}

func (l *leader) Next(ctx context.Context, _ wire.Lane) (*runner.Delivery, error) {
	l.mu.Lock()
	if len(l.queue) > 0 {
		defer l.mu.Unlock()
		d := &runner.Delivery{Envelope: l.queue[0], Extend: func() {}, Done: func() {}}
		l.queue = slices.Delete(l.queue, 0, 1)
		return d, nil
	}
	l.mu.Unlock()
	select {
	case <-l.waiting:
	case <-ctx.Done():
	}
	return nil, ctx.Err()
}

func (l *leader) Beat(_ context.Context, beat wire.Heartbeat) (orders wire.Orders, _ error) {
	beat.Name = name
	l.change(func() { orders = l.scheduler.Heartbeat(time.Now(), l.ledger, beat) })
	return orders, nil
}

func (l *leader) Report(_ context.Context, report wire.Report) (err error) {
	report.Worker = name
	l.change(func() {
		delete(l.posted, report.Task)
		err = l.apply(ledger.Command{Report: &report})
	})
	return err
}

func (l *leader) Leave() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.stopped = true
	l.wakeAt(time.Time{})
}
