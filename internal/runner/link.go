package runner

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A Link joins a worker to its leader and its queue. Its calls try again until
// they succeed, are refused, or their context ends.
type Link interface {
	// Listen has obey called with the orders that go to all workers, until Leave.
	Listen(obey func(wire.Orders)) error
	// Next waits for a task, and returns nil if none has come for a while.
	Next(context.Context, wire.Lane) (*Delivery, error)
	Beat(context.Context, wire.Heartbeat) (wire.Orders, error)
	Report(context.Context, wire.Report) error
	// Await is that of answer.Reader.
	Await(ctx context.Context, id string) (wire.Outcome, error)
	// Leave says that the worker has stopped, and does not wait.
	Leave()
}

// A Delivery is a task that has been taken from the queue.
type Delivery struct {
	wire.Envelope
	Posted time.Time
	// Again says that the queue has given up on whoever had it before.
	Again bool
	// Extend keeps the queue from giving up, and Done takes the task off it. If
	// either is lost, at worst the task runs twice.
	Extend, Done func()
}

// pullPatience is how long one request for a task stands. A server that dies
// takes it along, so this also bounds the delay after a failover.
const pullPatience = 3 * time.Second

// A natsLink is the Link to a cluster.
type natsLink struct {
	*Config
	js     jetstream.JetStream
	orders *nats.Subscription
	// consumers holds a jetstream.Consumer for each lane that was asked.
	consumers sync.Map
}

func (l *natsLink) Listen(obey func(wire.Orders)) (err error) {
	if l.js, err = jetstream.New(l.Conn, jetstream.WithDefaultTimeout(pullPatience)); err != nil {
		return err
	}
	l.orders, err = l.Conn.Subscribe(wire.OrdersSubject, func(message *nats.Msg) {
		if message.Subject != wire.OrdersSubject {
			return // a stored message, which any role can have JetStream deliver here
		}
		var orders wire.Orders
		if err := protocol.Decode(message.Data, &orders); err != nil {
			l.Log.Warn("orders refused", zap.Error(err))
			return
		}
		obey(orders)
	})
	return err
}

func (l *natsLink) Next(ctx context.Context, lane wire.Lane) (_ *Delivery, err error) {
	ctx, cancel := context.WithTimeout(ctx, pullPatience)
	defer cancel()
	consumer, ok := l.consumers.Load(lane)
	if !ok {
		if consumer, err = l.js.Consumer(ctx, wire.TaskStream, string(lane)); err != nil {
			return nil, err
		}
		l.consumers.Store(lane, consumer)
	}
	message, err := consumer.(jetstream.Consumer).Next(jetstream.FetchContext(ctx))
	if errors.Is(err, nats.ErrTimeout) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	d := &Delivery{Extend: func() { _ = message.InProgress() }, Done: func() { _ = message.Ack() }}
	meta, err := message.Metadata()
	if err = errors.Join(err, protocol.Decode(message.Data(), &d.Envelope)); err != nil {
		l.Log.Warn("task refused", zap.Error(err))
		d.Done()
		return nil, nil
	}
	d.Posted, d.Again = meta.Timestamp, meta.NumDelivered > 1
	return d, nil
}

func (l *natsLink) Beat(ctx context.Context, beat wire.Heartbeat) (wire.Orders, error) {
	return protocol.Call[wire.Orders](ctx, l.Conn, wire.WorkerSubject(l.Name, wire.VerbHeartbeat), beat)
}

// Report sends a long report by way of the store.
func (l *natsLink) Report(ctx context.Context, report wire.Report) error {
	subject := wire.WorkerSubject(l.Name, wire.VerbReport)
	_, err := protocol.Call[struct{}](ctx, l.Conn, subject, report)
	if errors.Is(err, protocol.TooLarge) {
		var blob wire.Blob
		if blob, err = l.Store.Put(ctx, report.Task, protocol.Encode(report)); err == nil {
			_, err = protocol.Call[struct{}](ctx, l.Conn, subject, wire.Version2(wire.Report{Spilled: &blob}))
		}
	}
	return err
}

func (l *natsLink) Await(ctx context.Context, id string) (wire.Outcome, error) {
	return wire.Await(ctx, l.Conn, wire.WorkerSubject(l.Name, wire.VerbWait), wire.Wait{Job: id})
}

func (l *natsLink) Leave() {
	_ = l.orders.Unsubscribe()
	_ = l.Conn.Publish(wire.WorkerSubject(l.Name, wire.VerbHeartbeat), protocol.Encode(wire.Heartbeat{Gone: true}))
}
