package leader_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

func TestNewLeaderCarriesOn(t *testing.T) {
	r := newRig(t, 3, schedule.Policy{})
	g, s := newGate("job", wire.Gather), tall(3, 2000)
	r.hire(runner.Config{Name: "w", Inspect: g.inspect})
	r.submit("job", s, "off", wire.Terms{})
	r.reach(g)
	before := r.status()
	if err := r.coordinators[before.Leader].Close(); err != nil {
		t.Fatal(err)
	}
	r.submit("job", s, "off", wire.Terms{})
	after := r.status()
	if after.Leader == before.Leader || len(after.Jobs) != 1 || after.Jobs[0].Images != before.Jobs[0].Images {
		t.Errorf("from %+v to %+v", before, after)
	}
	close(g.open)
	r.expect("job", s)
}

func (r *rig) wipeJetStream() {
	if err := errors.Join(r.js.DeleteStream(r.ctx, wire.BucketStream), r.js.DeleteStream(r.ctx, wire.TaskStream)); err != nil {
		r.Fatal(err)
	}
}

func TestJetStreamIsLost(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	g, s := newGate("job", wire.Gather), bulky()
	first, _ := r.hire(runner.Config{Name: "first", Inspect: g.inspect})
	r.submit("job", s, "auto", wire.Terms{})
	r.reach(g)
	r.wipeJetStream()
	first.Close()
	r.hire(runner.Config{Name: "second"})
	r.expect("job", s)

	// Even a finished answer comes back, for a client that has nothing cached.
	r.wipeJetStream()
	r.client = r.newClient()
	r.expect("job", s)
}

// idleBeat sends the heartbeat of a worker that never pulls a task.
func (r *rig) idleBeat(declined ...wire.TaskID) {
	conn, _ := r.connect()
	subject := wire.WorkerSubject("idle", wire.VerbHeartbeat)
	must(protocol.Call[wire.Orders](r.ctx, conn, subject, wire.Heartbeat{Slots: 1, Declined: declined}))
}

// queueSurvey submits the tiny system and waits until its survey lies in the queue.
func (r *rig) queueSurvey(job string) {
	r.Helper()
	r.submit(job, tiny, "auto", wire.Terms{})
	r.idleBeat()
	r.until("the survey is in the queue", func() bool { return r.messages(wire.TaskStream) == 1 })
}

func TestTaskThatTheQueueForgetsIsPostedAgain(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	r.queueSurvey("job")
	must(r.js.ResetConsumerToSequence(r.ctx, wire.TaskStream, string(wire.Regular), 2))
	r.hire(runner.Config{Name: "w"})
	r.expect("job", tiny)
}

func TestDeclinedTaskIsPostedWithoutACensus(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	r.queueSurvey("job")
	// The first copy stays in the queue, so a census finds nothing amiss.
	first := must(must(r.js.Stream(r.ctx, wire.TaskStream)).GetLastMsgForSubject(r.ctx, wire.TaskPrefix+">"))
	r.idleBeat(wire.TaskOf(first.Subject))
	r.until("the survey is posted again", func() bool { return r.messages(wire.TaskStream) == 2 })
	r.hire(runner.Config{Name: "w"})
	r.expect("job", tiny)
}

func TestDrainFinishesTheTaskInHand(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	g := newGate("job", wire.Survey)
	w, _ := r.hire(runner.Config{Name: "w", Version: "v9", Inspect: g.inspect})
	r.submit("job", tiny, "auto", wire.Terms{})
	r.reach(g)
	drained := make(chan error)
	go func() { drained <- w.Drain(r.ctx) }()
	r.until("the worker drains", func() bool { s := r.workerStatus("w"); return s.Draining && s.Busy == 1 && s.Version == "v9" })
	close(g.open)
	if err := <-drained; err != nil {
		t.Fatal(err)
	}
	if job := must(r.client.Job(r.ctx, "job")); job.Images != 1 || job.State != protocol.Running {
		t.Errorf("after the drain the job is %+v, want just the survey's image", job)
	}
	w.Close()
	r.until("the worker is gone", func() bool { return len(r.status().Workers) == 0 })
}

func TestStragglerIsRepeated(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	g := newGate("job", wire.Survey)
	r.hire(runner.Config{Name: "stuck", Inspect: g.inspect})
	r.submit("job", tiny, "auto", wire.Terms{})
	r.reach(g)
	r.hire(runner.Config{Name: "quick"})
	r.expect("job", tiny)
	r.until("the first copy is dropped", func() bool { return r.workerStatus("stuck").Busy == 0 })
}

func TestTaskThatKillsWorkers(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	deaths := make(chan struct{}, 1)
	hire := func(i int) {
		var die func()
		ready := make(chan struct{})
		w, conn := r.hire(runner.Config{Name: fmt.Sprint("w", i), Slots: 2, Inspect: func(_ context.Context, task wire.Task, _ modular.Image) {
			if <-ready; task.Job == "killer" {
				die()
			}
		}})
		die = sync.OnceFunc(func() { conn.Close(); w.Close(); deaths <- struct{}{} })
		close(ready)
	}
	r.submit("killer", tiny, "auto", wire.Terms{})
	r.submit("innocent", tall(3, 2000), "off", wire.Terms{})
	// The queue would wait wire.Silence for each dead worker.
	r.until("the lane is there", func() bool {
		_, err := r.js.Consumer(r.ctx, wire.TaskStream, string(wire.Regular))
		return err == nil
	})
	lane := must(r.js.Consumer(r.ctx, wire.TaskStream, string(wire.Regular))).CachedInfo().Config
	lane.AckWait = wire.Pulse / 2
	must(r.js.UpdateConsumer(r.ctx, wire.TaskStream, lane))
	ended := make(chan protocol.JobStatus)
	go func() { status, _ := r.client.Wait(r.ctx, "killer"); ended <- status }()
	for i, alive := 0, true; alive; i++ {
		hire(i)
		select {
		case <-deaths:
			if i >= 3 {
				t.Errorf("the job kills worker number %d", i+1)
			}
		case <-ended:
			alive = false
		}
	}
	r.hire(runner.Config{Name: "survivor"})
	r.expectError("killer", protocol.Internal, "keeps killing workers")
	r.expect("innocent", tall(3, 2000))
}
