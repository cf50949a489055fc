package schedule

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
)

const (
	// maxSlots bounds what a worker may claim.
	maxSlots = 1 << 12
	// maxAvoided names fit a message. Any other worker finds out for itself.
	maxAvoided = 2000
	// A task straggles when it has run stragglerFactor times as long as its
	// job's other tasks lead one to expect, and at least stragglerFloor.
	stragglerFactor = 3
	stragglerFloor  = 3 * time.Second
)

type worker struct {
	wire.Heartbeat
	seen time.Time
}

// A pool sums up some workers that take tasks.
type pool struct {
	// slots and express are totals, and widest is the most slots of any one.
	size, slots, express, widest int
}

// pools finds the workers that can run a job.
type pools struct {
	workers []*worker
	all     pool
	known   map[string]pool // by what a job asks of them
}

func (p *pools) sum(able func(*worker) bool) (sum pool) {
	for _, w := range p.workers {
		if able(w) {
			sum.size, sum.slots, sum.widest = sum.size+1, sum.slots+w.Slots, max(sum.widest, w.Slots)
			if w.Express {
				sum.express++
			}
		}
	}
	return sum
}

func (p *pools) of(job *ledger.Job) pool {
	if len(job.Needs) == 0 && job.Outgrown == nil {
		return p.all
	}
	key := strings.Join(job.Needs, "\n")
	if job.Outgrown != nil {
		key = fmt.Sprintln(key, job.Outgrown.Limit)
	}
	sum, ok := p.known[key]
	if !ok {
		sum = p.sum(func(w *worker) bool { return w.canRun(job) })
		p.known[key] = sum
	}
	return sum
}

// canRun reports whether a worker knows all that a job needs, and may be large enough.
func (w *worker) canRun(job *ledger.Job) bool {
	return len(wire.Unknown(job.Needs, w.Knows)) == 0 && (job.Outgrown == nil || w.MaxMemory == 0 || w.MaxMemory > job.Outgrown.Limit)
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
		if activity.Preview != nil {
			s.preview(l, activity.Task, activity.Preview)
		}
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

// countWorkers forgets the silent workers, and returns those that take tasks.
func (s *Scheduler) countWorkers(now time.Time, l *ledger.Ledger) *pools {
	maps.DeleteFunc(s.workers, func(_ string, w *worker) bool { return now.Sub(w.seen) > wire.Silence })
	p := &pools{known: map[string]pool{}}
	for name, w := range s.workers {
		if !w.Draining && s.SetAside(l, name) == "" {
			p.workers = append(p.workers, w)
		}
	}
	p.all = p.sum(func(*worker) bool { return true })
	return p
}

// Alive reports whether a worker other than one has lately said that it holds a task.
func (s *Scheduler) Alive(now time.Time, id wire.TaskID, but string) bool {
	for name, w := range s.workers {
		if name != but && now.Sub(w.seen) < wire.Silence/2 && w.holds(id) {
			return true
		}
	}
	return false
}

func (w *worker) holds(id wire.TaskID) bool {
	return slices.ContainsFunc(w.Running, func(a wire.Activity) bool { return a.Task == id })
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
func (s *Scheduler) stragglers(now time.Time, l *ledger.Ledger, pool pool) []wire.TaskID {
	if pool.size < 2 {
		return nil
	}
	copies, longest, idle := map[wire.TaskID]int{}, map[wire.TaskID]time.Duration{}, pool.slots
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

// avoid returns the workers that cannot run a task, and those that should leave
// it to others if there are others.
func (s *Scheduler) avoid(l *ledger.Ledger, job *ledger.Job, task *wire.Task) []string {
	var unable, wishes []string // the weightiest wish first
	for name, w := range s.workers {
		if !w.canRun(job) {
			unable = append(unable, name)
		} else if w.holds(task.ID) {
			wishes = append(wishes, name)
		}
	}
	if task.Kind == wire.Audit {
		image := job.Findings.Image(task.Of, task.Sections[0])
		if wishes = append(wishes, image.Worker); image.Dissent != nil {
			wishes = append(wishes, image.Dissent.Worker)
		}
	}
	someoneElse := func() bool {
		for name, w := range s.workers {
			if !w.Draining && s.SetAside(l, name) == "" && w.canRun(job) && !slices.Contains(wishes, name) {
				return true
			}
		}
		return false
	}
	for len(wishes) > 0 && !someoneElse() {
		wishes = wishes[:len(wishes)-1]
	}
	return append(wishes, unable[:min(len(unable), maxAvoided)]...)
}
