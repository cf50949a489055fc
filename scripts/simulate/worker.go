//go:build unix

package main

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// deliver hands tasks to the workers that have waited longest.
func (c *cluster) deliver(ctx context.Context) {
	for ; len(c.queue) > 0 && len(c.idle) > 0; c.queue = c.queue[1:] {
		id := c.queue[0]
		if p := c.posted[id]; p != nil && c.ledger.Task(id) != nil {
			worker := c.idle[0]
			c.idle = c.idle[1:]
			c.work(ctx, worker, id, p)
		}
	}
}

// A coroutine is a task that runs only when it is asked to, up to its next digit,
// so that lifts see each other's progress in the order of the virtual clock.
type coroutine struct {
	resume chan struct{}
	// paused gives a preview or nil, and is closed once report is set.
	paused chan *wire.Batch
	report wire.Report
	// idle is the processor time that has passed while it was paused.
	idle time.Duration
}

func (c *cluster) start(ctx context.Context, worker int, p *posting) *coroutine {
	co := &coroutine{resume: make(chan struct{}), paused: make(chan *wire.Batch)}
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		defer close(co.paused)
		<-co.resume
		var assignment wire.Assignment
		c.err = cmp.Or(c.err, protocol.DecodeStored(p.assignment, &assignment))
		clock := func() time.Time { return processorClock().Add(-co.idle) }
		co.report = runner.Perform(ctx, c.reader(worker), assignment, clock, func(section int, preview *wire.Batch) bool {
			since := processorClock()
			co.paused <- preview
			<-co.resume
			co.idle += processorClock().Sub(since)
			return slices.Contains(p.enough, section) || ctx.Err() != nil
		})
	}()
	p.abandon = func() {
		cancel()
		close(co.resume)
		for range co.paused { //nolint:revive // it is waited for
		}
	}
	return co
}

func (c *cluster) work(ctx context.Context, worker int, id wire.TaskID, p *posting) {
	if c.warm = append(slices.DeleteFunc(c.warm, func(w int) bool { return w == worker }), worker); len(c.warm) > warmWorkers {
		c.stores[c.warm[0]].Flush()
		c.warm = c.warm[1:]
	}
	if len(c.idle) == len(c.stores)-2 { // no other task runs, so none is to pay for this garbage
		runtime.GC()
	}
	task := *c.ledger.Task(id)
	s := c.begin(string(task.Kind), worker, p.cause)
	if p.running = s; task.Kind == wire.Pieces {
		s.what = c.ledger.Job(task.Job).LastStep().Name
	}
	var (
		co      = c.start(ctx, worker, p)
		preview *wire.Batch
		paused  bool
		proceed func()
	)
	proceed = func() {
		c.perform(s, func() { co.resume <- struct{}{}; preview, paused = <-co.paused }, func() {
			if !paused {
				p.abandon()
				p.running = nil
				c.report(ctx, s, task, co.report)
				return
			}
			if preview != nil {
				c.beat(worker, wire.Activity{Task: id, Preview: preview})
				c.wake(ctx, c.now+c.latency)
			}
			proceed()
		})
	}
	proceed()
}

func (c *cluster) report(ctx context.Context, s *span, task wire.Task, report wire.Report) {
	report.Task, report.Job, report.Worker = task.ID, task.Job, strconv.Itoa(s.worker)
	report.Elapsed, report.Edition = s.to-s.from, wire.Edition
	c.idle = append(c.idle, s.worker)
	c.at(c.now+c.latency, func() {
		c.reports, c.latest = append(c.reports, ledger.Command{Report: &report}), s
		c.wake(ctx, c.now)
		c.deliver(ctx)
	})
}
