package leader

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	// A batch of requests, which share one entry of the log, ends at either of these.
	maxBatch      = 256
	maxBatchBytes = wire.ChunkSize
	// choresEvery is how often jobs expire and the store is swept in any case.
	choresEvery = time.Minute
)

// A leader serves for one term. One goroutine owns all its state and goes round:
// take requests, commit them, answer, schedule, commit that, post the new tasks.
// Whatever waits for JetStream or computes runs aside, and comes back as an event.
type leader struct {
	*Coordinator
	scheduler *schedule.Scheduler
	queue     *queue
	entries   uint64 // applied to the ledger
	requests  chan *nats.Msg
	events    chan func(*ledger.Ledger)
	// proposals are commands of the leader's own, for the next entry.
	proposals []ledger.Command
	waiters   []waiter
	postings  map[wire.TaskID]*posting
	counting  bool // a census is under way
	sweeper   sweeper
	pages     pages
	chores    time.Time // when they were last done
	liars     int       // how many have been logged
}

// serve leads until ctx ends or something fails.
func serve(ctx context.Context, c *Coordinator) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if err := Await(ctx, c.raft.Barrier(0)); err != nil {
		return err
	}
	queue, err := newQueue(c.config)
	if err != nil {
		return err
	}
	l := &leader{
		Coordinator: c, scheduler: schedule.New(c.config.Policy), queue: queue, chores: time.Now(),
		requests: make(chan *nats.Msg, maxBatch), events: make(chan func(*ledger.Ledger), maxBatch),
		postings: map[wire.TaskID]*posting{},
	}
	for _, subject := range []string{protocol.ClientPrefix + "*", wire.WorkerSubject("*", "*")} {
		subscription, err := c.config.Conn.Subscribe(subject, func(request *nats.Msg) {
			if wire.Answerable(request) && !l.pages.serve(request) {
				send(ctx, l.requests, request)
			}
		})
		if err != nil {
			return err
		}
		defer func() { _ = subscription.Unsubscribe() }()
	}
	c.log.Info("leading")
	l.order(wire.Orders{RollCall: true})
	c.fsm.read(func(state *ledger.Ledger) { l.inherit(ctx, state) })
	defer l.dismissWaiters()
	return l.run(ctx)
}

func (l *leader) run(ctx context.Context) error {
	pulse := time.NewTicker(wire.Pulse)
	defer pulse.Stop()
	alarm := time.NewTimer(wire.Pulse)
	defer alarm.Stop()
	for {
		var err error
		select {
		case <-ctx.Done():
			return ctx.Err()
		case request := <-l.requests:
			err = l.answer(ctx, l.batch(request))
		case event := <-l.events:
			l.fsm.read(event)
			for range len(l.events) {
				l.fsm.read(<-l.events)
			}
		case <-pulse.C:
			l.fsm.read(func(state *ledger.Ledger) { l.tick(ctx, state) })
		case <-alarm.C:
		}
		if err != nil {
			return err
		}
		wake, err := l.schedule(ctx)
		if err != nil {
			return err
		}
		if !wake.IsZero() {
			alarm.Reset(time.Until(wake))
		}
	}
}

// batch adds to a request those that are waiting.
func (l *leader) batch(first *nats.Msg) []*nats.Msg {
	batch := []*nats.Msg{first}
	for size := len(first.Data); len(l.requests) > 0 && len(batch) < maxBatch && size < maxBatchBytes; {
		batch = append(batch, <-l.requests)
		size += len(batch[len(batch)-1].Data)
	}
	return batch
}

// schedule lets the scheduler decide until it is content, acts on the new
// state, and returns when the scheduler wants its next turn.
func (l *leader) schedule(ctx context.Context) (time.Time, error) {
	for {
		var decision schedule.Decision
		l.fsm.read(func(state *ledger.Ledger) {
			l.wakeWaiters(state)
			decision = l.scheduler.Step(time.Now(), state)
			l.dispatch(ctx, state, decision.Repeat)
			l.sweep(ctx, state)
			for _, liar := range state.Liars[l.liars:] {
				l.log.Warn("worker set aside", zap.String("worker", liar.Worker), zap.String("reason", liar.Reason))
			}
			l.liars = len(state.Liars)
		})
		if len(decision.Enough) > 0 {
			l.order(wire.Orders{Enough: decision.Enough})
		}
		for _, fold := range decision.Folds {
			l.aside(ctx, func() func(*ledger.Ledger) {
				fold.Run()
				return func(*ledger.Ledger) { l.scheduler.Folded(fold) }
			})
		}
		commands := append(decision.Commands, l.proposals...)
		if l.proposals = nil; len(commands) == 0 {
			return decision.Wake, nil
		}
		if _, err := l.commit(ctx, commands); err != nil {
			return time.Time{}, err
		}
	}
}

// commit puts commands in the log and returns their results.
func (l *leader) commit(ctx context.Context, commands []ledger.Command) ([]ledger.Result, error) {
	entry := ledger.Entry{Time: time.Now().UnixNano(), After: l.entries, Commands: commands}
	future := l.raft.Apply(protocol.Encode(wire.Version2(entry)), 0)
	if err := Await(ctx, future); err != nil {
		return nil, err
	}
	if err, broken := future.Response().(error); broken {
		return nil, err
	}
	results, _ := future.Response().([]ledger.Result)
	if results == nil {
		return nil, errors.New("another leader has changed the ledger")
	}
	l.entries++
	return results, nil
}

func (l *leader) tick(ctx context.Context, state *ledger.Ledger) {
	l.census(ctx)
	retention := l.config.Policy.Retention
	every := choresEvery
	if retention > 0 {
		every = min(every, retention)
	}
	if now := time.Now(); now.Sub(l.chores) >= every {
		l.chores, l.sweeper.due = now, true
		if state.Expirable(now.UnixNano(), retention) {
			l.proposals = append(l.proposals, ledger.Command{Expire: &retention})
		}
	}
}

// aside runs work on another goroutine, then on the leader's what that returns.
func (l *leader) aside(ctx context.Context, work func() func(*ledger.Ledger)) {
	go func() { send(ctx, l.events, work()) }()
}

// order tells all workers. Those who miss it learn from their next heartbeat.
func (l *leader) order(orders wire.Orders) {
	_ = l.config.Conn.Publish(wire.OrdersSubject, protocol.Encode(orders))
}

func send[T any](ctx context.Context, channel chan<- T, value T) {
	select {
	case channel <- value:
	case <-ctx.Done():
	}
}
