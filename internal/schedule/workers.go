package schedule

import (
	"maps"
	"slices"
	"time"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
)

const (
	// maxSlots bounds what a worker may claim.
	maxSlots = 1 << 12
	// A task straggles when it has run stragglerFactor times as long as its
	// job's other tasks lead one to expect, and at least stragglerFloor.
	stragglerFactor = 3
	stragglerFloor  = 3 * time.Second
)

type worker struct {
	wire.Heartbeat
	seen time.Time
}

// A crew sums up the workers that take tasks.
type crew struct {
	names []string
	// slots and express are totals, and widest is the most slots of any one.
	slots, express, widest int
}

// Heartbeat notes a worker's sign of life, and returns its orders.
func (s *Scheduler) Heartbeat(now time.Time, l *ledger.Ledger, beat wire.Heartbeat) wire.Orders {
	var orders wire.Orders
	if beat.Gone {
		delete(s.workers, beat.Name)
		return orders
	}
	beat.Slots = min(max(beat.Slots, 0), maxSlots)
	s.workers[beat.Name] = &worker{beat, now}
	for _, activity := range beat.Running {
		// A higher ID may be the work of a newer leader.
		if uint64(activity.Task) <= l.Serial && l.Task(activity.Task) == nil {
			orders.Drop = append(orders.Drop, activity.Task)
		}
	}
	orders.SetAside = s.SetAside(l, beat.Name)
	return orders
}

// SetAside says why a worker gets no tasks, or "". One that was caught lying
// goes on while there is no other: its answers are still checked.
func (s *Scheduler) SetAside(l *ledger.Ledger, name string) string {
	reason := l.Lied(name)
	if reason == "" {
		return ""
	}
	for _, other := range s.workers {
		if !other.Draining && l.Lied(other.Name) == "" {
			return reason
		}
	}
	return ""
}

// muster forgets the silent workers and counts the others.
func (s *Scheduler) muster(now time.Time, l *ledger.Ledger) (c crew) {
	maps.DeleteFunc(s.workers, func(_ string, w *worker) bool { return now.Sub(w.seen) > wire.Silence })
	for name, w := range s.workers {
		if w.Draining || s.SetAside(l, name) != "" {
			continue
		}
		c.names = append(c.names, name)
		c.slots += w.Slots
		c.widest = max(c.widest, w.Slots)
		if w.Express {
			c.express++
		}
	}
	return c
}

// Held returns the tasks that live workers say they hold.
func (s *Scheduler) Held() map[wire.TaskID]bool {
	held := map[wire.TaskID]bool{}
	for _, w := range s.workers {
		for _, activity := range w.Running {
			held[activity.Task] = true
		}
	}
	return held
}

// stragglers picks tasks to repeat on the slots that have nothing else to do.
func (s *Scheduler) stragglers(now time.Time, l *ledger.Ledger, crew crew) []wire.TaskID {
	if len(crew.names) < 2 {
		return nil
	}
	copies, longest, idle := map[wire.TaskID]int{}, map[wire.TaskID]time.Duration{}, crew.slots
	for _, w := range s.workers {
		for _, activity := range w.Running {
			copies[activity.Task]++
			longest[activity.Task] = activity.Elapsed + now.Sub(w.seen)
			idle--
		}
	}
	var repeat []wire.TaskID
	for _, id := range slices.Sorted(maps.Keys(copies)) {
		task := l.Task(id)
		if task == nil || copies[id] > 1 || len(repeat) >= idle {
			continue
		}
		j := s.jobs[l.Job(task.Job).Serial]
		if j == nil || j.Longest == 0 {
			continue
		}
		patience := max(stragglerFactor*max(j.Longest, task.Budget, task.LiftBudget), stragglerFloor)
		if longest[id] > patience && now.Sub(j.repeated[id]) > patience {
			if j.repeated == nil {
				j.repeated = map[wire.TaskID]time.Time{}
			}
			j.repeated[id], repeat = now, append(repeat, id)
		}
	}
	return repeat
}

// Avoid returns the workers that should leave a task to others, if there are others.
func (s *Scheduler) Avoid(l *ledger.Ledger, task *wire.Task) []string {
	var wishes []string // the weightiest first
	for name, w := range s.workers {
		if slices.ContainsFunc(w.Running, func(a wire.Activity) bool { return a.Task == task.ID }) {
			wishes = append(wishes, name)
		}
	}
	if task.Kind == wire.Audit {
		image := l.Job(task.Job).Findings.Image(task.Of, task.Sections[0])
		if wishes = append(wishes, image.Worker); image.Dissent != nil {
			wishes = append(wishes, image.Dissent.Worker)
		}
	}
	someoneElse := func() bool {
		for name, w := range s.workers {
			if !w.Draining && s.SetAside(l, name) == "" && !slices.Contains(wishes, name) {
				return true
			}
		}
		return false
	}
	for len(wishes) > 0 && !someoneElse() {
		wishes = wishes[:len(wishes)-1]
	}
	return wishes
}
