// Package schedule decides which tasks to issue. It has no network, disk or
// clock: the ledger, the heartbeats and the time come in as arguments. All that
// it remembers, a new leader's scheduler soon learns again.
package schedule

import (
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
	// Trial is how long a task tries to get through a step by itself, before the
	// step is shared out. It should be what the round trips of a shared step cost.
	Trial time.Duration
	// Primes are used by each job, in order, before any that are drawn at random.
	Primes []uint32
}

// ClusterTrial is the Policy.Trial that suits tasks that pass through Raft and JetStream.
const ClusterTrial = 50 * time.Millisecond

const (
	// slotsPerSpare is for how many slots the queue holds one task more, which
	// hides the time from a report to the next task.
	slotsPerSpare = 8
	// rollCall is how long a new scheduler may take to hear of every worker.
	rollCall = 2 * wire.Pulse
)

// A Scheduler is not safe for concurrent use.
type Scheduler struct {
	policy  Policy
	workers map[string]*worker
	// jobs and claims, both by Serial, hold the jobs that have begun and those that may be next.
	jobs   map[uint64]*job
	claims map[uint64]*claim
	// demanded holds the IDs that were submitted, under OnDemand.
	demanded map[string]bool
	// front is the virtual time: the latest turn that has been served.
	front float64
	pool  pool // at the last step
	steps uint64
	// born is the time of the first step, and patrol when to look at the whole backlog again.
	born, patrol time.Time
}

// A job is what the scheduler remembers of a ledger.Job.
type job struct {
	*ledger.Job
	// finished is the number of its steps, when primes and surveyed were reset.
	finished int
	primes   primes
	// surveyed is when its first survey was issued.
	surveyed time.Time
	// folds and forecasts are by section.
	folds     []*Fold
	forecasts []forecast
	repeated  map[wire.TaskID]time.Time
	pace      pace
	step      uint64 // the last that saw it
}

// New returns a scheduler that knows no workers yet.
func New(policy Policy) *Scheduler {
	return &Scheduler{
		policy: policy, workers: map[string]*worker{}, jobs: map[uint64]*job{}, claims: map[uint64]*claim{}, demanded: map[string]bool{},
	}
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
	// Enough is for wire.Orders.
	Enough []wire.Lift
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

// fail ends a job.
func (d *Decision) fail(job *ledger.Job, cause *protocol.Error) {
	d.Commands = append(d.Commands, ledger.Command{Fail: &ledger.Failure{Job: job.ID, Error: *cause}})
}

// A round is one call of Step.
type round struct {
	*Scheduler
	Decision
	now    time.Time
	ledger *ledger.Ledger
	pools  *pools
	// line holds the claims that may want slots.
	line fairLine
}

// Step decides. It should follow every change of the ledger or of the workers,
// every fold, and otherwise come about once in a wire.Pulse. Its cost does not
// grow with the jobs that wait.
func (s *Scheduler) Step(now time.Time, l *ledger.Ledger) Decision {
	if s.steps++; s.born.IsZero() {
		s.born = now
	}
	r := &round{Scheduler: s, now: now, ledger: l, pools: s.countWorkers(now, l)}
	all := r.pools.all
	s.pool = all
	free, express, audits := all.slots, all.express, 0
	for _, record := range l.Started() {
		if !r.admit(record) {
			continue
		}
		for _, task := range record.Tasks {
			if task.Lane == wire.Express {
				express--
			} else {
				free--
			}
		}
		if all.size > 1 {
			audits += len(record.Open(wire.Audit))
		}
	}
	// A worker declines the audit of its own images, and needs something else to
	// do until another worker comes for it.
	spare := all.slots/slotsPerSpare + min(audits, all.size)
	free += spare
	r.admitBacklog(max(free, express, 1))
	maps.DeleteFunc(s.jobs, func(_ uint64, j *job) bool { return j.step != s.steps })
	maps.DeleteFunc(s.claims, func(_ uint64, c *claim) bool { return c.step != s.steps })
	if free > 0 {
		r.share(free, spare)
	} else {
		r.expedite(express)
	}
	if len(r.Commands) == 0 && free > spare {
		r.Repeat = s.stragglers(now, l, all)
	}
	return r.Decision
}

func (s *Scheduler) wanted(record *ledger.Job) bool {
	return !s.policy.OnDemand || s.demanded[record.Root().ID]
}

// admitBacklog admits the first few jobs of each backlog that some worker can
// run. It looks at the time limits of the rest once in a pulse.
func (r *round) admitBacklog(few int) {
	patrol := !r.now.Before(r.patrol)
	if patrol {
		r.patrol = r.now.Add(wire.Pulse)
	}
	for backlog := range r.ledger.Backlogs() {
		left := few
		for _, record := range backlog {
			switch {
			case left > 0:
				if r.admit(record) && (r.pools.all.size == 0 || r.pools.of(record).size > 0) {
					left--
				}
				continue
			case patrol && r.wanted(record):
				r.expire(&job{Job: record})
			}
			if !patrol {
				break
			}
		}
	}
}

// admit makes the decisions about a job that need no slot and, unless they
// change it, puts it in line. It reports whether the job is this scheduler's.
func (r *round) admit(record *ledger.Job) bool {
	if !r.wanted(record) {
		return false
	}
	j := r.jobs[record.Serial]
	if j == nil || j.finished != len(record.Steps) {
		j = &job{finished: len(record.Steps)}
		r.jobs[record.Serial] = j
	}
	j.Job, j.step = record, r.steps
	c := r.claimOf(record.Root())
	c.running += len(record.Tasks)
	before := len(r.Commands)
	if !r.expire(j) && !r.outgrown(j) {
		j.refold(&r.Decision)
		j.prune(&r.Decision)
	}
	if len(r.Commands) == before && !record.Blocked() {
		c.jobs = append(c.jobs, j)
	}
	return true
}

// expire fails a job that has passed its time limit.
func (r *round) expire(j *job) bool {
	limit := j.Terms.Timeout
	if limit <= 0 || j.State == protocol.Done {
		return false
	}
	end := time.Unix(0, j.Submitted).Add(limit)
	if r.now.Before(end) {
		r.wakeBy(end)
		return false
	}
	r.fail(j.Job, protocol.Errorf(protocol.Timeout, "the time limit of %v has passed (stage: %s)", limit, r.stage(j)))
	return true
}

// outgrown fails a job for which every worker is too small.
func (r *round) outgrown(j *job) bool {
	if j.Outgrown == nil || r.pools.all.size == 0 || r.pools.of(j.Job).size > 0 {
		return false
	}
	if heard := r.born.Add(rollCall); !r.policy.OnDemand && r.now.Before(heard) {
		r.wakeBy(heard)
		return false
	}
	r.fail(j.Job, &j.Outgrown.Error)
	return true
}
