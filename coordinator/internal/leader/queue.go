package leader

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/singleflight"

	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// Storage says how JetStream keeps things.
type Storage struct {
	// OnDisk keeps objects in files. Tasks are always in memory.
	OnDisk bool
	// Replicas is the number of copies; by default, one.
	Replicas int
	// Express adds the express lane, for workers that serve it.
	Express bool
}

const (
	// jetStreamPatience bounds one call: to try again is quicker than to wait
	// for a server that has died.
	jetStreamPatience = 3 * time.Second
	// maxEnvelope is within the default payload of NATS.
	maxEnvelope = 768 << 10
	// maxPulls bounds the workers that wait for a task.
	maxPulls = 1 << 16
)

// A queue is the leader's end of JetStream. Its methods may run at any time.
type queue struct {
	js      jetstream.JetStream
	store   *store.Store
	storage Storage
	uploads singleflight.Group
	// ready says that the streams have been set up. Only the leader's goroutine uses it.
	ready bool
}

func newQueue(config Config) (*queue, error) {
	js, err := jetstream.New(config.Conn, jetstream.WithDefaultTimeout(jetStreamPatience))
	return &queue{js: js, store: config.Store, storage: config.Storage}, err
}

func (q *queue) lanes() []wire.Lane {
	if q.storage.Express {
		return []wire.Lane{wire.Regular, wire.Express}
	}
	return []wire.Lane{wire.Regular}
}

// provision sets up the streams and consumers, and returns the stream of tasks.
func (q *queue) provision(ctx context.Context) (jetstream.Stream, error) {
	// The bucket is as CreateObjectStore would make it, but without direct
	// gets: a replica that lags would pass a new object off as lost.
	bucket := jetstream.StreamConfig{
		Name: wire.BucketStream, Subjects: []string{wire.ChunkPrefix + ">", wire.ObjectPrefix + ">"},
		Storage: jetstream.MemoryStorage, Discard: jetstream.DiscardNew, AllowRollup: true,
	}
	if q.storage.OnDisk {
		bucket.Storage = jetstream.FileStorage
	}
	if _, err := q.ensure(ctx, bucket); err != nil {
		return nil, err
	}
	tasks, err := q.ensure(ctx, jetstream.StreamConfig{
		Name: wire.TaskStream, Subjects: []string{wire.TaskPrefix + ">"},
		Storage: jetstream.MemoryStorage, Retention: jetstream.WorkQueuePolicy,
	})
	for _, lane := range q.lanes() {
		if err == nil {
			_, err = tasks.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
				Durable: string(lane), FilterSubject: wire.TaskPrefix + string(lane) + ".*",
				AckPolicy: jetstream.AckExplicitPolicy, AckWait: wire.Silence,
				MaxAckPending: -1, MaxWaiting: maxPulls, MemoryStorage: true,
			})
		}
	}
	return tasks, err
}

func (q *queue) ensure(ctx context.Context, config jetstream.StreamConfig) (jetstream.Stream, error) {
	config.Replicas = max(q.storage.Replicas, 1)
	stream, err := q.js.CreateStream(ctx, config)
	if errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
		return q.js.UpdateStream(ctx, config)
	}
	return stream, err
}

// census counts the messages in the queue by subject. It provisions JetStream
// unless that was ready and still is.
func (q *queue) census(ctx context.Context, ready bool) (present map[string]uint64, provisioned bool, err error) {
	var tasks jetstream.Stream
	if ready {
		if _, err = q.js.Stream(ctx, wire.BucketStream); err == nil {
			tasks, err = q.js.Stream(ctx, wire.TaskStream)
		}
	}
	provisioned = !ready || errors.Is(err, jetstream.ErrStreamNotFound) ||
		err == nil && tasks.CachedInfo().State.Consumers < len(q.lanes())
	if provisioned {
		tasks, err = q.provision(ctx)
	}
	if err != nil || tasks.CachedInfo().State.Msgs == 0 {
		return nil, provisioned, err
	}
	for _, lane := range q.lanes() {
		if err := clearForgotten(ctx, tasks, lane); err != nil {
			return nil, provisioned, err
		}
	}
	info, err := tasks.Info(ctx, jetstream.WithSubjectFilter(wire.TaskPrefix+">"))
	if err != nil {
		return nil, provisioned, err
	}
	return info.State.Subjects, provisioned, nil
}

// clearForgotten deletes the messages that a lane takes for acknowledged. It
// would never deliver them again, and the census must not count on them.
func clearForgotten(ctx context.Context, tasks jetstream.Stream, lane wire.Lane) error {
	consumer, err := tasks.Consumer(ctx, string(lane))
	if err != nil {
		return err
	}
	info := consumer.CachedInfo()
	if info.AckFloor.Stream < tasks.CachedInfo().State.FirstSeq {
		return nil
	}
	deleteUpTo(ctx, tasks, info.Config.FilterSubject, info.AckFloor.Stream)
	return nil
}

// deleteUpTo deletes the messages on a subject, up to a sequence number. The
// next census finds any that it misses. A purge would not do: it can make the
// consumer forget the other messages that it has out.
func deleteUpTo(ctx context.Context, tasks jetstream.Stream, subject string, last uint64) {
	for {
		message, err := tasks.GetMsg(ctx, 1, jetstream.WithGetMsgSubject(subject))
		if err != nil || message.Sequence > last || tasks.DeleteMsg(ctx, message.Sequence) != nil {
			return
		}
	}
}

// post puts a task in the queue, after what it refers to is in the store.
func (q *queue) post(ctx context.Context, envelope wire.Envelope, assignment *wire.Assignment, input []byte) error {
	err := q.upload(ctx, assignment.Request, input, false)
	if err != nil {
		return err
	}
	data := protocol.Encode(assignment)
	if envelope.Assignment.Inline = data; len(data) > maxEnvelope {
		if envelope.Assignment, err = q.store.Put(ctx, envelope.Task, data); err != nil {
			return err
		}
	}
	_, err = q.js.Publish(ctx, wire.TaskSubject(assignment.Task.Lane, envelope.Task), protocol.Encode(envelope))
	return err
}

// upload stores a large input if it is not there, or anew if it is damaged. That
// of a sub-job is nil: a worker has stored it.
func (q *queue) upload(ctx context.Context, request wire.Blob, input []byte, damaged bool) error {
	if request.Object == "" || input == nil {
		return nil
	}
	_, err, _ := q.uploads.Do(request.Object, func() (any, error) {
		if !damaged && q.store.Has(ctx, request.Object) {
			return nil, nil
		}
		return q.store.PutAs(ctx, request.Object, input)
	})
	return err
}

// remove takes tasks off the queue.
func (q *queue) remove(ctx context.Context, subjects []string) {
	if len(subjects) == 0 {
		return
	}
	if tasks, err := q.js.Stream(ctx, wire.TaskStream); err == nil {
		for _, subject := range subjects {
			deleteUpTo(ctx, tasks, subject, math.MaxUint64)
		}
	}
}
