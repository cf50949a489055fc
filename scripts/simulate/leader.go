//go:build unix

package main

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// pulse has every worker send a heartbeat, now and each second. Stragglers are
// not run a second time.
func (c *cluster) pulse(ctx context.Context) {
	for worker := 1; worker < len(c.stores); worker++ {
		c.beat(worker)
	}
	c.wake(ctx, c.now)
	c.at(c.now+wire.Pulse, func() { c.pulse(ctx) })
}

func (c *cluster) beat(worker int, running ...wire.Activity) {
	c.scheduler.Heartbeat(c.clock(), c.ledger, wire.Heartbeat{Name: strconv.Itoa(worker), Slots: 1, Knows: knows, Running: running})
}

var knows = append(job.Words(algebra.Kinds()), wire.Edition)

func (c *cluster) apply(commands []ledger.Command) {
	entry := ledger.Entry{Time: c.clock().UnixNano(), After: c.ledger.Entries, Commands: commands}
	c.err = cmp.Or(c.err, protocol.DecodeStored(protocol.Encode(entry), new(ledger.Entry))) // for the cost
	for _, result := range c.ledger.Apply(entry) {
		if result.Error != nil {
			c.err = result.Error
		}
	}
}

// wake gives the leader a turn, once it is free. Those who wait for the same turn share it.
func (c *cluster) wake(ctx context.Context, when time.Duration) {
	if when = max(when, c.leaderFree); !c.turns[when] {
		c.turns[when] = true
		c.at(when, func() {
			if delete(c.turns, when); c.now < c.leaderFree {
				c.wake(ctx, c.now)
			} else {
				c.lead(ctx)
			}
		})
	}
}

// lead commits the reports that wait, and lets the scheduler decide until it is content.
func (c *cluster) lead(ctx context.Context) {
	var (
		s                = c.begin("leader", 0, c.latest)
		d                schedule.Decision
		folds            []*schedule.Fold
		enough           []wire.Lift
		fresh, withdrawn []wire.TaskID
	)
	took := measure(func() {
		for d.Commands, c.reports = c.reports, nil; ; {
			if len(d.Commands) > 0 {
				c.apply(d.Commands)
				s.to += c.commit
			}
			d = c.scheduler.Step(c.clock(), c.ledger)
			enough = append(enough, d.Enough...)
			if folds = append(folds, d.Folds...); len(d.Commands) == 0 {
				break
			}
		}
		fresh, withdrawn = c.post(s)
	})
	s.to += took
	if c.leaderFree = s.to; !c.ledger.Job(jobID).Active() {
		c.latest = s
	}
	if !d.Wake.IsZero() {
		c.wake(ctx, c.now+d.Wake.Sub(c.clock()))
	}
	if releases := c.ledger.Releases(); releases != c.releases {
		c.releases = releases
		c.objects.Sweep(c.ledger.Inventory().Keeps)
	}
	c.at(s.to, func() { c.fold(ctx, folds, s) })
	c.at(s.to+2*c.latency, func() {
		for _, id := range withdrawn {
			c.withdraw(id)
		}
		for _, lift := range enough {
			if p := c.posted[lift.Task]; p != nil {
				p.enough = append(p.enough, lift.Section)
			}
		}
		c.queue = append(c.queue, fresh...)
		c.deliver(ctx)
	})
}

// fold runs folds side by side, as a coordinator has cores to spare.
func (c *cluster) fold(ctx context.Context, folds []*schedule.Fold, s *span) {
	for _, fold := range folds {
		folding := c.begin("fold", 0, s)
		c.perform(folding, fold.Run, func() {
			c.scheduler.Folded(fold)
			if folding.cause.cause == c.latest { // else a report has come meanwhile
				c.latest = folding
			}
			c.wake(ctx, c.now)
		})
	}
}

// post returns the tasks that have opened and closed since it last looked.
func (c *cluster) post(cause *span) (fresh, closed []wire.TaskID) {
	for _, id := range slices.Sorted(maps.Keys(c.posted)) {
		if c.ledger.Task(id) == nil {
			closed = append(closed, id)
		}
	}
	for _, job := range c.ledger.Started() {
		for _, task := range job.Tasks {
			if c.posted[task.ID] != nil {
				continue
			}
			if _, assignment := c.scheduler.Assign(c.ledger, task); assignment != nil {
				c.posted[task.ID], fresh = &posting{assignment: protocol.Encode(assignment), cause: cause}, append(fresh, task.ID)
			}
		}
	}
	return fresh, closed
}

func (c *cluster) withdraw(id wire.TaskID) {
	if p := c.posted[id]; p != nil && p.running != nil {
		p.running.to, p.running.withdrawn = c.now, true
		c.idle = append(c.idle, p.running.worker)
		p.abandon()
	}
	delete(c.posted, id)
}
