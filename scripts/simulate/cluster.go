//go:build unix

package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"slices"
	"sort"
	"sync"
	"syscall"
	"time"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/answer"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	jobID = "job"
	// warmWorkers is how many of the latest workers keep their caches, so that the
	// simulation fits one machine. The others fetch and parse anew, and pay for it.
	warmWorkers = 16
)

// A model holds the costs that are not measured.
type model struct {
	link, store             float64
	latency, lookup, commit time.Duration
}

// A span is a stretch of work by the leader, the client or a worker.
type span struct {
	what string
	// worker counts from 1, and is zero for the others.
	worker    int
	from, to  time.Duration
	transfers time.Duration
	withdrawn bool
	// cause is the span whose end let this one begin.
	cause *span
}

type event struct {
	at time.Duration
	do func()
}

type posting struct {
	assignment []byte
	cause      *span
	// running is set once a worker has it.
	running *span
	// abandon ends its computation, and enough holds the sections whose lifts are to end.
	abandon func()
	enough  []int
}

// A cluster is the whole simulation. Its times count from the submission.
type cluster struct {
	model
	ledger    *ledger.Ledger
	scheduler *schedule.Scheduler
	objects   store.Memory
	stores    []*store.Store // by worker; the first is the client's
	// idle lists the workers in the order in which they asked for a task, and warm the latest that had one.
	idle, warm []int
	posted     map[wire.TaskID]*posting
	queue      []wire.TaskID

	now    time.Duration
	events []event // by time
	// The leader and the store each do one thing at a time, and are free from these times on.
	leaderFree, storeFree time.Duration
	// turns holds the times at which the leader is to be woken.
	turns    map[time.Duration]bool
	releases uint64 // the ledger's count at the last sweep
	// reports wait for the leader, and share its next entry. latest is the span of the last.
	reports []ledger.Command
	latest  *span
	// fetched and stored are the sizes of the transfers since the last measurement.
	fetched, stored []int64
	meter           sync.Mutex

	spans  []*span
	digest [sha256.Size]byte
	err    error
}

func newCluster(m model, workers int) *cluster {
	c := &cluster{
		model: m, ledger: ledger.New(), posted: map[wire.TaskID]*posting{}, turns: map[time.Duration]bool{},
		scheduler: schedule.New(schedule.Policy{Durable: true, Trial: schedule.ClusterTrial}),
	}
	for i := range workers + 1 {
		c.idle = append(c.idle, i)
		c.stores = append(c.stores, c.objects.Remote(store.DefaultCache, func(bytes int64, stored bool) {
			c.meter.Lock()
			defer c.meter.Unlock()
			if stored {
				c.stored = append(c.stored, bytes)
			} else {
				c.fetched = append(c.fetched, bytes)
			}
		}))
	}
	c.idle = c.idle[1:]
	return c
}

// processorClock runs only while this process does.
func processorClock() time.Time {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a bad argument
	return time.Unix(1, usage.Utime.Nano()+usage.Stime.Nano())
}

// measure returns the processor time of some work, its garbage included.
func measure(work func()) time.Duration {
	before := processorClock()
	work()
	return processorClock().Sub(before)
}

func (c *cluster) at(when time.Duration, do func()) {
	i := sort.Search(len(c.events), func(i int) bool { return c.events[i].at > when })
	c.events = slices.Insert(c.events, i, event{when, do})
}

func (c *cluster) clock() time.Time { return time.Unix(1, 0).Add(c.now) }

func (c *cluster) begin(what string, worker int, cause *span) *span {
	c.spans = append(c.spans, &span{what: what, worker: worker, from: c.now, to: c.now, cause: cause})
	return c.spans[len(c.spans)-1]
}

// transfer moves objects for a span, so many at once, unless it is withdrawn
// meanwhile. Each takes a request for its description and one for its chunks.
func (c *cluster) transfer(s *span, sizes []int64, atOnce int, then func()) {
	if s.withdrawn {
		return
	}
	if len(sizes) == 0 {
		then()
		return
	}
	count, bytes := min(atOnce, len(sizes)), 0.0
	for _, size := range sizes[:count] {
		bytes += float64(size)
	}
	c.storeFree = max(c.storeFree, c.now) + time.Duration(count)*c.lookup + time.Duration(bytes/c.store*1e9)
	end := max(c.storeFree, c.now+time.Duration(bytes/c.link*1e9)) + 4*c.latency
	s.transfers += end - c.now
	c.at(end, func() { c.transfer(s, sizes[count:], atOnce, then) })
}

// perform does some work now, and charges a span its downloads, its time and its uploads.
func (c *cluster) perform(s *span, work, then func()) {
	c.fetched, c.stored = nil, nil
	took := measure(work)
	stored := c.stored
	atOnce := 1
	if s.what == string(wire.Reconstruct) || s.what == string(wire.Confirm) {
		atOnce = runner.FetchesAtOnce
	}
	c.transfer(s, c.fetched, atOnce, func() {
		c.at(c.now+took, func() {
			c.transfer(s, stored, 1, func() { s.to = c.now; then() })
		})
	})
}

func (c *cluster) reader(worker int) answer.Reader {
	return answer.Reader{Store: c.stores[worker], Open: algebra.Open, Await: func(_ context.Context, id string) (wire.Outcome, error) {
		job := c.ledger.Job(id)
		return wire.Outcome{Status: protocol.JobStatus{Error: job.Error}, Manifest: job.Manifest()}, nil
	}}
}

// run takes a job from its submission until the client has written the answer.
func (c *cluster) run(ctx context.Context, request job.Request) error {
	whole, _, err := c.reader(0).Prepare(ctx, request, wire.Terms{})
	whole.Job = jobID
	for offset := 0; offset < whole.Size; offset += wire.ChunkSize {
		c.reports = append(c.reports, ledger.Command{Submit: whole.At(offset)})
	}
	if c.err = err; err != nil {
		return err
	}
	c.apply(c.reports)
	c.reports = nil
	if job := c.ledger.Job(jobID); job.Input().Request.Object != "" {
		_, c.err = c.stores[0].PutAs(ctx, job.Input().Request.Object, job.Text())
	}
	c.pulse(ctx)
	for c.ledger.Job(jobID).Active() && c.err == nil {
		c.next()
	}
	c.events, c.now = nil, max(c.now, c.leaderFree)
	c.perform(c.begin("client", 0, c.latest), func() { c.err = cmp.Or(c.err, c.write(ctx)) }, func() {})
	for len(c.events) > 0 {
		c.next()
	}
	return c.err
}

func (c *cluster) next() {
	e := c.events[0]
	c.events, c.now = c.events[1:], e.at
	e.do()
}

func (c *cluster) write(ctx context.Context) error {
	ctx, reader := result.WithStreaming(ctx, true), c.reader(0)
	outcome, _ := reader.Await(ctx, jobID)
	found, err := reader.Result(ctx, outcome)
	if err != nil {
		return err
	}
	sum := sha256.New()
	err = found.WriteJSON(ctx, sum)
	sum.Sum(c.digest[:0])
	return err
}
