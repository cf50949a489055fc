package web

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/geores/geores/coordinator/internal/node"
	"github.com/geores/geores/protocol"
)

const (
	// freshFor is how long one status serves all readers, so that their number
	// is no burden on the leader.
	freshFor = 500 * time.Millisecond
	// leaderPatience is shorter than the default time-out of a scrape.
	leaderPatience = 4 * time.Second
)

// A watch asks the leader for the cluster's status.
type watch struct {
	node *node.Node

	mu    sync.Mutex
	asked time.Time
	last  protocol.Status
	err   error
}

// status returns slices that must not be changed, without sub-jobs. If no leader answers, it
// still has the members, as this node sees them.
func (w *watch) status() (protocol.Status, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if time.Since(w.asked) > freshFor {
		ctx, cancel := context.WithTimeout(context.Background(), leaderPatience)
		defer cancel()
		if w.last, w.err = w.node.Client().Status(ctx); w.err != nil {
			w.last = protocol.Status{Members: w.node.Members()}
		}
		w.last.Jobs = slices.DeleteFunc(w.last.Jobs, func(job protocol.JobStatus) bool { return job.Parent != "" })
		w.asked = time.Now()
	}
	return w.last, w.err
}

// A census adds up a status.
type census struct {
	Jobs        map[protocol.State]int
	Up          int
	Slots, Busy int
}

func newCensus(s protocol.Status) census {
	c := census{Jobs: map[protocol.State]int{
		protocol.Queued: 0, protocol.Running: 0, protocol.Done: 0, protocol.Failed: 0, protocol.Cancelled: 0,
	}}
	for _, job := range s.Jobs {
		c.Jobs[job.State]++
	}
	for _, member := range s.Members {
		if member.Up {
			c.Up++
		}
	}
	for _, worker := range s.Workers {
		// A short task may run beside the slots.
		c.Slots, c.Busy = c.Slots+worker.Slots, c.Busy+min(worker.Busy, worker.Slots)
	}
	return c
}
