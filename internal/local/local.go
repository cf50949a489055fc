// Package local runs one job in this process, with no server and no folder. The
// ledger, the scheduler and the worker are those of a cluster; calls and a
// channel stand in for Raft and NATS.
package local

import (
	"context"
	"time"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/answer"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	name = "local"
	// trial is the schedule.Policy.Trial: here the stages of a step cost little.
	trial = 5 * time.Millisecond
)

// A Job is under way until it has ended or is closed.
type Job struct {
	// Warnings are the reader's remarks on the input.
	Warnings []string

	reader answer.Reader
	leader *leader
	worker *runner.Worker
}

// Start reads a request, which fails with a *job.InputError if it is bad, and
// begins it on so many threads.
func Start(ctx context.Context, request job.Request, terms wire.Terms, threads int) (*Job, error) {
	l := newLeader(threads)
	j := &Job{leader: l, reader: answer.Reader{Store: l.store, Open: algebra.Open, Await: l.Await}}
	whole, warnings, err := j.reader.Prepare(ctx, request, terms)
	if whole.Job, j.Warnings = name, warnings; err == nil {
		err = l.submit(ctx, whole)
	}
	if err == nil {
		j.worker, err = runner.Start(runner.Config{Name: name, Link: l, Store: l.store, Slots: threads})
	}
	if err != nil {
		l.Leave()
		return nil, err
	}
	return j, nil
}

// Status describes the job.
func (j *Job) Status() protocol.JobStatus {
	j.leader.mu.Lock()
	defer j.leader.mu.Unlock()
	return j.leader.scheduler.Status(time.Now(), j.leader.ledger.Job(name))
}

// Result waits for the job's result, or for the *protocol.Error that says why it has none.
// It may be called once.
func (j *Job) Result(ctx context.Context) (result.Result, error) {
	return j.reader.Follow(ctx, name, j.leader.follow)
}

// Close stops the job, and does not wait for running tasks to notice.
func (j *Job) Close() { j.worker.Close() }
