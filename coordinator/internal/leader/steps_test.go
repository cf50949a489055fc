package leader_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// largest is a toy kind: of the systems on the lines of its input, it solves the
// one with the most solutions, and passes over those that cannot be read. A piece
// for each line copies it, and more than two lines are halved into jobs of its own kind.
var largest = job.Spec{Name: "largest", Inputs: []string{"FILE"}, Options: []job.Flag{job.Option[bool]{Name: "strict"}}}

func open(request job.Request) (*job.Problem, error) {
	if request.Kind != largest.Name {
		return algebra.Open(request)
	}
	lines := strings.Split(string(request.Inputs[0].Text), "\n")
	return &job.Problem{Steps: func(ctx context.Context, d job.Driver) (job.Finish, error) {
		copies, err := d.Pieces(ctx, job.Pieces{Name: "copying", Count: len(lines), Do: func(_ context.Context, i int) ([]byte, error) {
			return []byte(lines[i]), nil
		}})
		if err != nil {
			return nil, err
		}
		jobs := job.Jobs{Name: "halves", Requests: []job.Request{toy(lines[:len(lines)/2]...), toy(lines[len(lines)/2:]...)}}
		if len(lines) <= 2 {
			jobs = job.Jobs{Name: "lines"}
			if err := copies.Each(ctx, func(line []byte) error {
				jobs.Requests = append(jobs.Requests, system{text: strings.ReplaceAll(string(line), ";", "\n")}.request("auto"))
				return nil
			}); err != nil {
				return nil, err
			}
		}
		outcomes, err := d.Jobs(ctx, jobs)
		return func(ctx context.Context) (result.Result, error) { return best(ctx, outcomes) }, err
	}}, nil
}

func best(ctx context.Context, outcomes []job.Outcome) (result.Result, error) {
	var best *result.Answer
	for _, outcome := range outcomes {
		a, err := job.ResultOf[*result.Answer](ctx, outcome)
		switch failed, ok := errors.AsType[*job.FailedError](err); {
		case ok && failed.BadInput:
		case err != nil:
			return nil, err
		case best == nil || len(a.Components[0].Q) > len(best.Components[0].Q):
			best = a
		}
	}
	if best == nil {
		return nil, job.BadInput("no line can be read")
	}
	return best, nil
}

func toy(lines ...string) job.Request {
	return job.Request{Kind: largest.Name, Inputs: []job.Input{{Text: []byte(strings.Join(lines, "\n"))}}}
}

func (s system) line() string { return strings.ReplaceAll(s.text, "\n", ";") }

func (r *rig) hireForToys(config runner.Config) {
	config.Open, config.Kinds = open, append(algebra.Kinds(), largest)
	r.hire(config)
}

// holdSubJobs returns a gate at which every image waits.
func holdSubJobs() (*gate, func(context.Context, wire.Task, modular.Image)) {
	g := newGate("", wire.Survey)
	return g, func(ctx context.Context, task wire.Task, image modular.Image) {
		task.Job = ""
		g.inspect(ctx, task, image)
	}
}

func TestSubJobsSurviveAChangeOfLeader(t *testing.T) {
	r := newRig(t, 3, schedule.Policy{Trial: schedule.ClusterTrial})
	g, hold := holdSubJobs()
	r.hireForToys(runner.Config{Name: "w", Slots: 2, Inspect: hold})
	s := tall(5, 300)
	must(r.client.Submit(r.ctx, "toy", toy("x +* y", "((", tiny.line(), s.line(), tall(3, 100).line()), wire.Terms{Priority: 3}))
	r.reach(g)
	before := r.status()
	seen := map[string]bool{"": true}
	for _, job := range before.Jobs {
		if seen[job.ID] = true; !seen[job.Parent] || job.Priority != 3 {
			t.Errorf("%+v is not under its parent, or has another priority", job)
		}
	}
	if root := before.Jobs[0]; len(before.Jobs) < 5 || !strings.Contains(root.Stage, "of 2 sub-jobs") || root.Tasks == 0 {
		t.Errorf("%d jobs are listed, and first %+v", len(before.Jobs), root)
	}
	if err := r.coordinators[before.Leader].Close(); err != nil {
		t.Fatal(err)
	}
	close(g.open)
	r.expect("toy", s)
	if after := r.status(); after.Leader == before.Leader || len(after.Jobs) != 1 {
		t.Errorf("in the end the status is %+v", after)
	}
}

func TestSubJobsAreCancelledWithTheirParent(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	g, hold := holdSubJobs()
	r.hireForToys(runner.Config{Name: "w", Inspect: hold})
	must(r.client.Submit(r.ctx, "toy", toy(tiny.line(), tiny.line()), wire.Terms{}))
	r.reach(g)
	child := r.status().Jobs[1].ID
	if err := r.client.Cancel(r.ctx, child); !errors.Is(err, protocol.Invalid) {
		t.Errorf("cancelling a sub-job by itself: %v", err)
	}
	if err := r.client.Cancel(r.ctx, "toy"); err != nil {
		t.Fatal(err)
	}
	r.expectError(child, protocol.NotFound, "no job")
	r.until("the worker is idle", func() bool { return r.workerStatus("w").Busy == 0 })
}

func TestLostAnswerOfASubJobIsMadeAgain(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{Trial: schedule.ClusterTrial})
	r.hireForToys(runner.Config{Name: "w"})
	s := tall(70, 220)
	must(r.client.Submit(r.ctx, "toy", toy(tiny.line(), s.line()), wire.Terms{}))
	r.expect("toy", s)
	if r.messages(wire.BucketStream) == 0 {
		t.Fatal("the job is too small to use the store")
	}
	r.wipeJetStream()
	r.client = r.newClient()
	r.expect("toy", s)
}

func TestWorkersGetOnlyWhatTheyKnow(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{})
	plain := largest
	plain.Options = nil
	refuse := func(request job.Request) (*job.Problem, error) {
		if request.Options["strict"] != nil {
			t.Error("a worker is given an option that it does not know")
		}
		return open(request)
	}
	r.hire(runner.Config{Name: "older", Slots: 4, Open: refuse, Kinds: append(algebra.Kinds(), plain)})
	request := toy(tiny.line())
	request.Options = job.Options{"strict": true}
	must(r.client.Submit(r.ctx, "new", request, wire.Terms{}))
	r.expect(must(r.client.Submit(r.ctx, "old", toy(tiny.line()), wire.Terms{})).ID, tiny)
	if job := must(r.client.Job(r.ctx, "new")); job.State != protocol.Queued || job.Stage != "waiting for a worker that knows --strict" {
		t.Errorf("the job is %s: %s", job.State, job.Stage)
	}
	r.hireForToys(runner.Config{Name: "newer"})
	r.expect("new", tiny)
}

func TestSmallJobIsOneTask(t *testing.T) {
	r := newRig(t, 1, schedule.Policy{Trial: time.Minute})
	r.hire(runner.Config{Name: "a"})
	r.hire(runner.Config{Name: "b"})
	var last uint64
	for i, text := range []string{"x^2 + y^2 = 5, x*y = 2", "x^2, y^2 = 2", "x, x = 1", "x\n7\nx^2-2"} {
		id := must(r.client.Submit(r.ctx, "", job.Request{Inputs: []job.Input{{Text: []byte(text)}}}, wire.Terms{})).ID
		must(r.client.Result(r.ctx, id))
		// Jobs and tasks are numbered together.
		serial := must(r.client.Job(r.ctx, id)).Serial
		if i > 0 && serial != last+2 {
			t.Errorf("the job before %q has had %d tasks", text, serial-last-1)
		}
		last = serial
	}
}

func TestRowsComeWhileTheJobRuns(t *testing.T) {
	const rows = 3000
	r := newRig(t, 1, schedule.Policy{})
	w, _ := r.hire(runner.Config{Name: "first"})
	table := []byte("a\n")
	for i := range rows {
		table = fmt.Appendln(table, i)
	}
	must(r.client.Submit(r.ctx, "job", job.Request{Inputs: []job.Input{{Text: []byte("x = a")}}, Options: job.Options{"each": string(table)}}, wire.Terms{}))
	seen := 0
	must(r.client.Result(result.WithListener(r.ctx, func(part *result.Sweep) error {
		if seen == 0 { // The rest is done by others, and some of it twice.
			w.Close()
			r.wipeJetStream()
			r.hire(runner.Config{Name: "second", Slots: 3})
		}
		for row := range part.Rows() {
			if seen++; row.Err != nil || row.Answer.Components[0].Q[0].Int64() != int64(1-seen) {
				return fmt.Errorf("row %d is %+v", seen, row)
			}
		}
		return nil
	}), "job"))
	if seen != rows {
		t.Errorf("%d rows", seen)
	}
}
