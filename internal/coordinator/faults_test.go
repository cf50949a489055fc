package coordinator_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/geores/geores/algebra/solver"
	"github.com/geores/geores/internal/coordinator/schedule"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/protocol"
	"github.com/geores/geores/internal/worker"
)

func TestNewLeaderCarriesOn(t *testing.T) {
	r := newRig(t, 3, schedule.Policy{})
	g, s := newGate("job", protocol.Gather), tall(3, 2000)
	r.hire(worker.Config{Name: "w", Inspect: g.inspect})
	r.submit("job", s, solver.LiftOff, protocol.Terms{})
	r.reach(g)
	before := r.status()
	if err := r.coordinators[before.Leader].Close(); err != nil {
		t.Fatal(err)
	}
	r.submit("job", s, solver.LiftOff, protocol.Terms{})
	after := r.status()
	if after.Leader == before.Leader || len(after.Jobs) != 1 || after.Jobs[0].Images != before.Jobs[0].Images {
		t.Errorf("from %+v to %+v", before, after)
	}
	close(g.open)
	r.expect("job", s)
}

func (r *rig) wipeJetStream() {
	if err := errors.Join(r.js.DeleteStream(r.ctx, protocol.BucketStream), r.js.DeleteStream(r.ctx, protocol.TaskStream)); err != nil {
		r.Fatal(err)
	}
}

func TestJetStreamIsLost(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	g, s := newGate("job", protocol.Gather), bulky()
	first, _ := r.hire(worker.Config{Name: "first", Inspect: g.inspect})
	r.submit("job", s, solver.Auto, protocol.Terms{})
	r.reach(g)
	r.wipeJetStream()
	first.Close()
	r.hire(worker.Config{Name: "second"})
	r.expect("job", s)

	// Even a finished answer comes back, for a client that has nothing cached.
	r.wipeJetStream()
	r.client = r.newClient()
	r.expect("job", s)
}

// idleBeat sends the heartbeat of a worker that never pulls a task.
func (r *rig) idleBeat(declined ...protocol.TaskID) {
	conn, _ := r.connect()
	subject := protocol.WorkerSubject("idle", protocol.VerbHeartbeat)
	must(protocol.Call[protocol.Orders](r.ctx, conn, subject, protocol.Heartbeat{Slots: 1, Declined: declined}))
}

// queueSurvey submits the tiny system and waits until its survey lies in the queue.
func (r *rig) queueSurvey(job string) {
	r.Helper()
	r.submit(job, tiny, solver.Auto, protocol.Terms{})
	r.idleBeat()
	r.until("the survey is in the queue", func() bool { return r.messages(protocol.TaskStream) == 1 })
}

func TestTaskThatTheQueueForgetsIsPostedAgain(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	r.queueSurvey("job")
	must(r.js.ResetConsumerToSequence(r.ctx, protocol.TaskStream, string(protocol.Regular), 2))
	r.hire(worker.Config{Name: "w"})
	r.expect("job", tiny)
}

func TestDeclinedTaskIsPostedWithoutACensus(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	r.queueSurvey("job")
	// The first copy stays in the queue, so a census finds nothing amiss.
	first := must(must(r.js.Stream(r.ctx, protocol.TaskStream)).GetLastMsgForSubject(r.ctx, protocol.TaskPrefix+">"))
	r.idleBeat(protocol.TaskOf(first.Subject))
	r.until("the survey is posted again", func() bool { return r.messages(protocol.TaskStream) == 2 })
	r.hire(worker.Config{Name: "w"})
	r.expect("job", tiny)
}

func TestDrainFinishesTheTaskInHand(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	g := newGate("job", protocol.Survey)
	w, _ := r.hire(worker.Config{Name: "w", Version: "v9", Inspect: g.inspect})
	r.submit("job", tiny, solver.Auto, protocol.Terms{})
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
	g := newGate("job", protocol.Survey)
	r.hire(worker.Config{Name: "stuck", Inspect: g.inspect})
	r.submit("job", tiny, solver.Auto, protocol.Terms{})
	r.reach(g)
	r.hire(worker.Config{Name: "quick"})
	r.expect("job", tiny)
	r.until("the first copy is dropped", func() bool { return r.workerStatus("stuck").Busy == 0 })
}

func TestTaskThatKillsWorkers(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	deaths := make(chan struct{}, 1)
	hire := func(i int) {
		var die func()
		ready := make(chan struct{})
		w, conn := r.hire(worker.Config{Name: fmt.Sprint("w", i), Slots: 2, Inspect: func(_ context.Context, task protocol.Task, _ modular.Image) {
			if <-ready; task.Job == "killer" {
				die()
			}
		}})
		die = sync.OnceFunc(func() { conn.Close(); w.Close(); deaths <- struct{}{} })
		close(ready)
	}
	r.submit("killer", tiny, solver.Auto, protocol.Terms{})
	r.submit("innocent", tall(3, 2000), solver.LiftOff, protocol.Terms{})
	// The queue would wait protocol.Silence for each dead worker.
	r.until("the lane is there", func() bool {
		_, err := r.js.Consumer(r.ctx, protocol.TaskStream, string(protocol.Regular))
		return err == nil
	})
	lane := must(r.js.Consumer(r.ctx, protocol.TaskStream, string(protocol.Regular))).CachedInfo().Config
	lane.AckWait = protocol.Pulse / 2
	must(r.js.UpdateConsumer(r.ctx, protocol.TaskStream, lane))
	ended := make(chan protocol.JobStatus)
	go func() { status, _ := r.client.Wait(r.ctx, "killer"); ended <- status }()
	for i, alive := 0, true; alive; i++ {
		hire(i)
		select {
		case <-deaths:
		case <-ended:
			alive = false
		}
	}
	r.hire(worker.Config{Name: "survivor"})
	r.expectError("killer", protocol.Internal, "keeps killing workers")
	r.expect("innocent", tall(3, 2000))
}
