// Package schedule decides which tasks to issue. It has no network, disk or
// clock: the ledger, the heartbeats and the time come in as arguments. All that
// it remembers, a new leader's scheduler soon learns again.
package schedule

import (
	"container/heap"
	"maps"
	"time"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// Policy holds the settings of a scheduler.
type Policy struct {
	// Retention, unless zero, is how long a job is kept after its end.
	Retention time.Duration
	// Durable says that progress outlives a crash, so that it is worth cutting
	// lifts short to record it.
	Durable bool
	// OnDemand runs only the jobs that were submitted to this very scheduler.
	OnDemand bool
	// Primes are used by each job, in order, before any that are drawn at random.
	Primes []uint32
}

const (
	// slotsPerSpare is for how many slots the queue holds one task more, which
	// hides the time from a report to the next task.
	slotsPerSpare = 8
	// smallJob is the work up to which a job may use the express lane.
	smallJob = wire.ExpressLimit
	// expressAfter is how long a small job waits for a slot before it does.
	expressAfter = 100 * time.Millisecond
)

// A Scheduler is not safe for concurrent use.
type Scheduler struct {
	policy  Policy
	workers map[string]*worker
	jobs    map[uint64]*job // by Serial
	// demanded holds the IDs that were submitted, under OnDemand.
	demanded map[string]bool
	// front is the least virtual time of any job that was given a slot.
	front   float64
	slots   int // at the last step
	steps   uint64
	scratch []*job
}

// A job is what the scheduler remembers of a ledger.Job.
type job struct {
	*ledger.Job
	primes primes
	folds  []*Fold // by section
	// origin is the virtual time at which it would have had no work done, and
	// turn is where it stands now.
	origin, turn float64
	// idleSince is when it was last seen with a task under way.
	idleSince time.Time
	repeated  map[wire.TaskID]time.Time
	pace      pace
	// running counts its tasks, those decided in the current step included.
	running int
	step    uint64 // the last that saw it
}

// New returns a scheduler that knows no workers yet.
func New(policy Policy) *Scheduler {
	return &Scheduler{policy: policy, workers: map[string]*worker{}, jobs: map[uint64]*job{}, demanded: map[string]bool{}}
}

// Demand notes that a job was submitted.
func (s *Scheduler) Demand(id string) {
	if s.policy.OnDemand {
		s.demanded[id] = true
	}
}

// A Decision is what should happen next.
type Decision struct {
	// Commands must be applied to the ledger before the next step.
	Commands []ledger.Command
	// Folds must each be Run, on any goroutine, and then handed to Folded.
	Folds []*Fold
	// Repeat lists stragglers, to be put in the queue a second time.
	Repeat []wire.TaskID
	// Wake, unless zero, is when to step again even if nothing has happened.
	Wake time.Time
}

func (d *Decision) wakeBy(t time.Time) {
	if d.Wake.IsZero() || t.Before(d.Wake) {
		d.Wake = t
	}
}

// Step decides. It should follow every change of the ledger or of the workers,
// every fold, and otherwise come about once in a wire.Pulse.
func (s *Scheduler) Step(now time.Time, l *ledger.Ledger) Decision {
	var d Decision
	s.steps++
	crew := s.muster(now, l)
	s.slots = crew.slots
	jobs := s.track(now, l)
	spare := spareTasks(crew, jobs)
	free, express := crew.slots+spare, crew.express
	line := fairLine(jobs[:0])
	for _, j := range jobs {
		for _, task := range j.Tasks {
			if task.Lane == wire.Express {
				express--
			} else {
				free--
			}
		}
		if !s.tidy(now, j, &d) {
			line = append(line, j)
		}
	}
	if free > 0 {
		s.share(line, crew, free, spare, &d)
	} else {
		s.hurry(now, line, crew, express, &d)
	}
	if len(d.Commands) == 0 && free > spare {
		d.Repeat = s.stragglers(now, l, crew)
	}
	return d
}

// spareTasks is how many tasks may be open beyond the slots. A worker declines
// the audit of its own images, and needs something else to do until another
// worker comes for it.
func spareTasks(crew crew, jobs []*job) int {
	audits := 0
	if len(crew.names) > 1 {
		for _, j := range jobs {
			audits += len(j.Open(wire.Audit))
		}
	}
	return crew.slots/slotsPerSpare + min(audits, len(crew.names))
}

// track returns the jobs to be scheduled, and forgets all others.
func (s *Scheduler) track(now time.Time, l *ledger.Ledger) []*job {
	jobs := s.scratch[:0]
	for _, active := range l.Active() {
		if s.policy.OnDemand && !s.demanded[active.ID] {
			continue
		}
		j := s.jobs[active.Serial]
		if j == nil {
			j = &job{Job: active, idleSince: now}
			j.origin = s.front - j.virtualTime()
			s.jobs[active.Serial] = j
		}
		j.Job, j.running, j.step = active, len(active.Tasks), s.steps
		if j.turn = j.origin + j.virtualTime(); j.running > 0 {
			j.idleSince = now
		}
		jobs = append(jobs, j)
	}
	if s.scratch = jobs; len(s.jobs) > len(jobs) {
		maps.DeleteFunc(s.jobs, func(_ uint64, j *job) bool { return j.step != s.steps })
	}
	return jobs
}

// tidy makes the decisions about a job that need no slot, and reports whether
// they change it.
func (s *Scheduler) tidy(now time.Time, j *job, d *Decision) bool {
	before := len(d.Commands)
	if limit := j.Terms.Timeout; limit > 0 && j.State != protocol.Done {
		left := limit - now.Sub(time.Unix(0, j.Submitted))
		if left <= 0 {
			cause := protocol.Errorf(protocol.Timeout, "the time limit of %v has passed (stage: %s)", limit, s.stage(j))
			d.Commands = append(d.Commands, ledger.Command{Fail: &ledger.Failure{Job: j.ID, Error: *cause}})
			return true
		}
		d.wakeBy(now.Add(left))
	}
	j.refold(d)
	j.prune(d)
	return len(d.Commands) > before
}

// share hands out the free slots, each to the job that has least for its priority.
func (s *Scheduler) share(line fairLine, crew crew, free, spare int, d *Decision) {
	var issued []*wire.Task
	drafts := map[*job]*draft{}
	for heap.Init(&line); len(line) > 0 && len(issued) < free; {
		j := line[0]
		if drafts[j] == nil {
			drafts[j] = newDraft(j, &s.policy, crew)
		}
		task := drafts[j].next()
		if task == nil {
			// A job keeps its turn while it waits for a fold, which is soon over.
			if heap.Pop(&line); j.awaitsFold() {
				free--
			}
			continue
		}
		if len(issued) == 0 {
			s.front = max(s.front, j.turn)
		}
		issued = append(issued, task)
		j.running++
		heap.Fix(&line, 0)
	}
	for _, task := range issued {
		// Slots that nobody wants go to the tasks as threads.
		task.Lane, task.Width = wire.Regular, max(task.Width, min((free-spare)/len(issued), crew.widest), 1)
		d.Commands = append(d.Commands, ledger.Command{Issue: task})
	}
}

// hurry lets small jobs run beside the long tasks that hold all the slots.
func (s *Scheduler) hurry(now time.Time, line fairLine, crew crew, lanes int, d *Decision) {
	if lanes <= 0 || !s.blocked(line) {
		return
	}
	for heap.Init(&line); len(line) > 0 && lanes > 0; {
		j := heap.Pop(&line).(*job)
		if j.running > 0 || j.Work >= smallJob || j.Alone {
			continue
		}
		if due := j.idleSince.Add(expressAfter); j.State == protocol.Queued && now.Before(due) {
			d.wakeBy(due)
			continue
		}
		if task := newDraft(j, &s.policy, crew).next(); task != nil {
			task.Lane, task.Width = wire.Express, 1
			d.Commands = append(d.Commands, ledger.Command{Issue: task})
			lanes--
		}
	}
}

// blocked reports whether a job that is not small, or may not be, holds a slot.
func (s *Scheduler) blocked(line fairLine) bool {
	for _, j := range line {
		if j.running > 0 && j.Work >= smallJob {
			return true
		}
	}
	for _, w := range s.workers {
		for _, activity := range w.Running {
			if activity.Elapsed >= expressAfter {
				return true
			}
		}
	}
	return false
}

func (j *job) weight() float64 {
	return float64(int(1)<<(wire.MaxPriority+j.Terms.Priority)) / (1 << wire.MaxPriority)
}

// virtualTime goes in steps, so that tiny jobs run to their end one after
// another, instead of all ending together.
func (j *job) virtualTime() float64 { return j.Work.Truncate(leastBudget).Seconds() / j.weight() }

// A fairLine is a heap of jobs. Slots are shared in proportion to weights, and
// among equals the turn goes to the job that has had least time since they met.
type fairLine []*job

func (f fairLine) Less(a, b int) bool {
	j, k := f[a], f[b]
	if x, y := float64(j.running)*k.weight(), float64(k.running)*j.weight(); x != y {
		return x < y
	}
	if j.turn != k.turn {
		return j.turn < k.turn
	}
	if j.Terms.Priority != k.Terms.Priority {
		return j.Terms.Priority > k.Terms.Priority
	}
	return j.Serial < k.Serial
}

func (f fairLine) Len() int      { return len(f) }
func (f fairLine) Swap(a, b int) { f[a], f[b] = f[b], f[a] }
func (f *fairLine) Push(j any)   { *f = append(*f, j.(*job)) }

func (f *fairLine) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
