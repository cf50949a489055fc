// Package ledger is the state machine behind Raft: the jobs, the tasks under
// way, and what finished tasks have found. It is a pure function of its
// entries, which bring the time with them.
package ledger

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// An Entry is one entry of the Raft log.
type Entry struct {
	// Time is the leader's, in nanoseconds since 1970.
	Time int64
	// After is the count of Entries that the leader had seen. The commands rest
	// on that state, so they are void in any other.
	After    uint64
	Commands []Command
}

// A Command has exactly one field set. Repeating one does no harm.
type Command struct {
	// From clients.
	Submit *wire.Submission
	Cancel string
	Delete string
	Lost   *Loss
	// From workers.
	Report *wire.Report
	// From the scheduler.
	Issue    *wire.Task
	Withdraw wire.TaskID
	Suspect  *Suspicion
	Fail     *Failure
	// Expire deletes the jobs that ended longer ago than this, if it is
	// positive, and the uploads that were abandoned.
	Expire *time.Duration
}

// A Loss names an object of a job that is gone or damaged.
type Loss struct{ Job, Object string }

// A Failure ends a job.
type Failure struct {
	Job   string
	Error protocol.Error
}

// A Result is the outcome of a command.
type Result struct {
	Error *protocol.Error
	// Offset is that of the chunk that a submission needs next.
	Offset int
}

// A Ledger is the whole state. Others read it, and only Apply changes it.
type Ledger struct {
	// Serial is the last number given to a job or a task.
	Serial uint64
	// Entries counts those that were applied.
	Entries uint64
	// Liars lists the workers that an audit has caught, with the reason.
	Liars []Liar

	now     int64
	jobs    map[string]*Job
	uploads map[string]*upload
	// The rest follows from the above.
	active     map[place][]*Job // each by Serial
	unfinished int              // of the jobs that were submitted
	tasks      map[wire.TaskID]*wire.Task
	inputBytes int
	releases   uint64
}

// A Liar is a worker that has returned a wrong image.
type Liar struct{ Worker, Reason string }

// New returns an empty ledger.
func New() *Ledger {
	return &Ledger{jobs: map[string]*Job{}, uploads: map[string]*upload{}, active: map[place][]*Job{}, tasks: map[wire.TaskID]*wire.Task{}}
}

// Apply carries out an entry and returns the result of each command, or nil if
// the entry is void.
func (l *Ledger) Apply(entry Entry) []Result {
	if entry.After != l.Entries {
		return nil
	}
	l.Entries++
	l.now = max(l.now, entry.Time)
	results := make([]Result, len(entry.Commands))
	for i, c := range entry.Commands {
		switch result := &results[i]; {
		case c.Submit != nil:
			result.Offset, result.Error = l.submit(c.Submit)
		case c.Cancel != "":
			result.Error = l.cancel(c.Cancel)
		case c.Delete != "":
			result.Error = l.delete(c.Delete)
		case c.Lost != nil:
			result.Error = l.change(c.Lost.Job, func(job *Job) { l.lose(job, c.Lost.Object) })
		case c.Report != nil:
			result.Error = l.report(c.Report)
		case c.Issue != nil:
			l.issue(*c.Issue)
		case c.Withdraw != 0:
			l.close(c.Withdraw)
		case c.Suspect != nil:
			result.Error = l.change(c.Suspect.Job, func(job *Job) { job.suspect(c.Suspect) })
		case c.Fail != nil:
			result.Error = l.change(c.Fail.Job, func(job *Job) { l.end(job, &c.Fail.Error) })
		case c.Expire != nil:
			l.expire(*c.Expire)
		default:
			result.Error = protocol.Errorf(protocol.Invalid, "empty command")
		}
	}
	return results
}

// Job returns the job with an ID, or nil.
func (l *Ledger) Job(id string) *Job { return l.jobs[id] }

// Jobs returns all jobs, oldest first.
func (l *Ledger) Jobs() []*Job {
	jobs := make([]*Job, 0, len(l.jobs))
	for _, job := range l.jobs {
		jobs = append(jobs, job)
	}
	slices.SortFunc(jobs, bySerial)
	return jobs
}

// Started returns the jobs that need work and have had some, oldest first.
func (l *Ledger) Started() []*Job { return l.active[place{}] }

// Backlogs yields the other jobs that need work, oldest first: those of each
// priority, and the sub-jobs of each parent.
func (l *Ledger) Backlogs() iter.Seq[[]*Job] {
	return func(yield func([]*Job) bool) {
		for place, jobs := range l.active {
			if place.queued && !yield(jobs) {
				return
			}
		}
	}
}

// Task returns the task with an ID if it is under way, or nil.
func (l *Ledger) Task(id wire.TaskID) *wire.Task { return l.tasks[id] }

// Releases grows whenever objects may have ceased to be needed.
func (l *Ledger) Releases() uint64 { return l.releases }

// Lied returns the reason why a worker is a Liar, or "".
func (l *Ledger) Lied(worker string) string {
	if i := slices.IndexFunc(l.Liars, func(liar Liar) bool { return liar.Worker == worker }); i >= 0 {
		return l.Liars[i].Reason
	}
	return ""
}

// NoSuchJob is the error for an ID that the ledger does not have.
func NoSuchJob(id string) *protocol.Error {
	return protocol.Errorf(protocol.NotFound, "there is no job %s", id)
}

func bySerial(a, b *Job) int { return cmp.Compare(a.Serial, b.Serial) }

// change edits the job with an ID, if there is one.
func (l *Ledger) change(id string, edit func(*Job)) *protocol.Error {
	job := l.jobs[id]
	if job == nil {
		return NoSuchJob(id)
	}
	edit(job)
	l.settle(job)
	return nil
}

// settle draws the consequences of a change to a job.
func (l *Ledger) settle(job *Job) {
	if job.Error == nil && job.Phase == Finished && job.State != protocol.Done {
		job.State, job.Ended = protocol.Done, l.now
	}
	if l.file(job) && !job.Active() {
		l.tellAncestors(job)
	}
}

// A place names a list of active jobs. The zero value is that of the started ones.
type place struct {
	queued   bool
	priority int
	parent   string
}

// file moves a job to the list where it belongs, if any, and reports whether it
// has become active or ceased to be.
func (l *Ledger) file(job *Job) (changed bool) {
	var wanted place
	if job.State == protocol.Queued {
		wanted = place{true, job.Terms.Priority, job.Parent}
	}
	active := job.Active()
	if changed = active != job.filed; !changed && wanted == job.place {
		return false
	}
	if job.filed {
		i, _ := slices.BinarySearchFunc(l.active[job.place], job, bySerial)
		if l.active[job.place] = slices.Delete(l.active[job.place], i, i+1); len(l.active[job.place]) == 0 {
			delete(l.active, job.place)
		}
	}
	if job.filed, job.place = active, wanted; active {
		i, _ := slices.BinarySearchFunc(l.active[wanted], job, bySerial)
		l.active[wanted] = slices.Insert(l.active[wanted], i, job)
	}
	switch {
	case changed && active:
		l.count(job, 1)
	case changed:
		l.count(job, -1)
		l.closeAll(job, anyTask)
		l.release(job)
	}
	return changed
}

// release notes that some of a job's objects are no longer needed.
func (l *Ledger) release(job *Job) {
	if job.Stored {
		l.releases++
	}
}

func (l *Ledger) issue(task wire.Task) {
	job := l.jobs[task.Job]
	if job == nil || !job.Active() || job.Blocked() {
		return
	}
	l.Serial++
	task.ID = wire.TaskID(l.Serial)
	job.open(&task)
	l.tasks[task.ID] = &task
	l.settle(job)
}

func (l *Ledger) close(id wire.TaskID) {
	if task := l.tasks[id]; task != nil {
		l.closeAll(l.jobs[task.Job], func(t *wire.Task) bool { return t == task })
	}
}

func (l *Ledger) closeAll(job *Job, match func(*wire.Task) bool) {
	job.Tasks = slices.DeleteFunc(job.Tasks, func(task *wire.Task) bool {
		if match(task) {
			delete(l.tasks, task.ID)
		}
		return match(task)
	})
}

func anyTask(*wire.Task) bool { return true }
