package leader_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

var tiny = product(small(2, 1), small(1, 3))

// bulky is large enough that its input, images and answer go through the store.
func bulky() system {
	s := tall(60, 200)
	s.text += "#" + strings.Repeat(" ", 2*wire.ChunkSize)
	return s
}

func TestStorageIsFreed(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	r.hire(runner.Config{Name: "a", Slots: 2})
	r.hire(runner.Config{Name: "b"})
	s := bulky()
	r.expect(r.submit("job", s, "auto", wire.Terms{}), s)
	if r.messages(wire.BucketStream) == 0 {
		t.Fatal("the job is too small to use the store")
	}
	if err := r.client.Delete(r.ctx, "job"); err != nil {
		t.Fatal(err)
	}
	r.until("JetStream is empty", func() bool { return r.messages(wire.BucketStream)+r.messages(wire.TaskStream) == 0 })
	if _, err := r.client.Job(r.ctx, "job"); !errors.Is(err, protocol.NotFound) {
		t.Errorf("the status of a deleted job: %v", err)
	}
}

func TestJobsExpire(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{Retention: time.Millisecond})
	r.submit("waiting", tiny, "auto", wire.Terms{})
	if err := r.client.Cancel(r.ctx, r.submit("ended", tiny, "auto", wire.Terms{})); err != nil {
		t.Fatal(err)
	}
	r.until("only the waiting job is left", func() bool { jobs := r.status().Jobs; return len(jobs) == 1 && jobs[0].ID == "waiting" })
}

func TestCancelAndTimeoutFreeTheSlot(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	g := newGate("held", wire.Survey)
	r.hire(runner.Config{Name: "w", Inspect: g.inspect})
	r.submit("held", tiny, "auto", wire.Terms{})
	r.reach(g)
	if err := r.client.Delete(r.ctx, "held"); !errors.Is(err, protocol.Invalid) {
		t.Errorf("deleting a running job: %v", err)
	}
	if err := r.client.Cancel(r.ctx, "held"); err != nil {
		t.Fatal(err)
	}
	r.expectError("held", protocol.Aborted, "cancelled")
	r.submit("held", tiny, "auto", wire.Terms{Resume: true, Timeout: 200 * time.Millisecond})
	r.expectError("held", protocol.Timeout, "time limit of 200ms")
	r.expect(r.submit("next", tiny, "auto", wire.Terms{}), tiny)
}

func TestPanicAndMemoryFailOnlyTheirJob(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	r.hire(runner.Config{Name: "w", Slots: 2, Inspect: func(ctx context.Context, task wire.Task, _ modular.Image) {
		switch task.Job {
		case "panics":
			panic("a fault in the algebra")
		case "greedy":
			hoard := make([]byte, 64<<20)
			<-ctx.Done()
			runtime.KeepAlive(hoard)
		}
	}})
	r.expectError(r.submit("panics", tiny, "auto", wire.Terms{}), protocol.Internal, "a fault in the algebra")
	r.expectError(r.submit("greedy", tiny, "auto", wire.Terms{MaxMemory: 32 << 20}), protocol.OutOfMemory, "limit of 32 MiB")
	r.expect(r.submit("modest", tiny, "auto", wire.Terms{}), tiny)
}

func TestSmallJobPassesALongTask(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	g := newGate("long", wire.Survey)
	r.hire(runner.Config{Name: "w", Express: true, Inspect: g.inspect})
	r.submit("long", tiny, "auto", wire.Terms{})
	r.reach(g)
	r.expect(r.submit("small", tiny, "auto", wire.Terms{}), tiny)
	if job := must(r.client.Job(r.ctx, "long")); job.State != protocol.Running || job.Stage == "" || job.Workers != 1 {
		t.Errorf("the long job is %+v", job)
	}
	close(g.open)
	r.expect("long", tiny)
}

func TestManyJobsAtOnce(t *testing.T) {
	jobs := 1000
	if testing.Short() {
		jobs = 100
	}
	r := newRig(t, 1, schedule.Policy{})
	for i := range 4 {
		r.hire(runner.Config{Name: fmt.Sprint("w", i), Express: true})
	}
	of := func(i int) system { return product(small(1, int64(i+2)), small(2, 1)) }
	var clients sync.WaitGroup
	for i := range jobs {
		clients.Go(func() { r.submit(fmt.Sprint("job-", i), of(i), "auto", wire.Terms{}) })
	}
	clients.Wait()
	for i := range jobs {
		r.expect(fmt.Sprint("job-", i), of(i))
	}
	if listed := len(r.status().Jobs); listed != jobs {
		t.Errorf("the status lists %d of %d jobs", listed, jobs)
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	r.hire(runner.Config{Name: "w"})
	r.submit("job", tiny, "auto", wire.Terms{})
	conn, _ := r.connect()
	report := wire.WorkerSubject("w", wire.VerbReport)
	for _, c := range []struct{ subject, data, words string }{
		{protocol.ClientPrefix + wire.VerbSubmit, "\x00\x03\x80", "version 3"},
		{protocol.ClientPrefix + wire.VerbSubmit, "\x00\x01\x80", "no chunk"},
		{protocol.ClientPrefix + protocol.VerbCancel, "\x00\x01\x80", "not a name"},
		{protocol.ClientPrefix + wire.VerbReport, "\x00\x01\x80", "no request"},
		{wire.WorkerSubject("w", protocol.VerbCancel), "\x00\x01\x80", "no request"},
		{report, "\x00\x01\x81\xa7Batches\xdd\xff\xff\xff\xff", "malformed"},
	} {
		var reply protocol.Reply[struct{}]
		err := protocol.Decode(must(conn.RequestWithContext(r.ctx, c.subject, []byte(c.data))).Data, &reply)
		if err != nil || reply.Error == nil || !strings.Contains(reply.Error.Message, c.words) {
			t.Errorf("%q on %s: got %v, %v; want a refusal with %q", c.data, c.subject, reply.Error, err, c.words)
		}
	}
	if _, err := r.client.Submit(r.ctx, "job", tall(1, 9).request("auto"), wire.Terms{}); !errors.Is(err, protocol.Invalid) {
		t.Errorf("another input under the same ID: %v", err)
	}
	r.expect("job", tiny)
}
