package ledger

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// family is what follows for a job from the others, and so is not stored.
type family struct {
	parent   *Job
	children []*Job
	// pending counts its active descendants.
	pending int
	// filed says that it is in the list at place.
	filed bool
	place place
}

// Root returns the job that was submitted, and of which this one is a part.
func (j *Job) Root() *Job {
	for j.parent != nil {
		j = j.parent
	}
	return j
}

// Children returns its sub-jobs, of all its steps, oldest first.
func (j *Job) Children() []*Job { return j.children }

// Blocked reports whether it waits for sub-jobs, and so can have no task. They
// may be of an earlier step, if a part of their answer was lost.
func (j *Job) Blocked() bool { return j.pending > 0 }

// listedSubJobs is how many of one job's sub-jobs a status shows, besides those that run.
const listedSubJobs = 100

// Listed reports whether a status of all jobs shows this one. It shows sub-jobs
// only while their root is unfinished.
func (j *Job) Listed() bool {
	if j.parent == nil {
		return true
	}
	last := j.parent.children[min(len(j.parent.children), listedSubJobs)-1]
	return !j.Root().State.Ended() && (j.Serial <= last.Serial || j.State == protocol.Running)
}

// AllTasks returns the tasks of the job and of its descendants, oldest first.
func (j *Job) AllTasks() (tasks []*wire.Task) {
	j.walk(func(member *Job) { tasks = append(tasks, member.Tasks...) })
	slices.SortFunc(tasks, func(a, b *wire.Task) int { return cmp.Compare(a.ID, b.ID) })
	return tasks
}

// walk visits a job and its descendants, parents first.
func (j *Job) walk(visit func(*Job)) {
	visit(j)
	for _, child := range j.children {
		child.walk(visit)
	}
}

// add enters a job, after its parent.
func (l *Ledger) add(job *Job) {
	if l.jobs[job.ID] = job; job.Parent != "" {
		job.parent = l.jobs[job.Parent]
		job.parent.children = append(job.parent.children, job)
	}
	l.file(job)
}

// count notes that a job has become active, or ceased to be.
func (l *Ledger) count(job *Job, change int) {
	if job.parent == nil {
		l.unfinished += change
	}
	for ancestor := job.parent; ancestor != nil; ancestor = ancestor.parent {
		ancestor.pending += change
		l.closeAll(ancestor, anyTask)
	}
}

// spawn makes the sub-jobs of a job's last step, which a task has reported.
func (l *Ledger) spawn(job *Job, task wire.TaskID) {
	depth := 0
	for ancestor := job.parent; ancestor != nil; ancestor = ancestor.parent {
		depth++
	}
	if depth >= wire.MaxDepth {
		l.end(job.Root(), protocol.Errorf(protocol.Internal, "its sub-jobs nest more than %d deep", wire.MaxDepth))
		return
	}
	step := job.LastStep()
	step.Prefix = fmt.Sprintf("%.32s-%d-", job.Root().ID, task)
	needs := slices.Clip(slices.Compact(slices.Sorted(slices.Values(slices.Concat(job.Needs, step.Needs)))))
	for _, span := range step.Outputs {
		for i := span.From; i < span.To; i++ {
			id := step.SubJob(i)
			if l.jobs[id] != nil || l.uploads[id] != nil {
				l.end(job.Root(), protocol.Errorf(protocol.Invalid, "another job has the ID of its sub-job %s", id))
				return
			}
			l.Serial++
			l.add(&Job{
				ID: id, Serial: l.Serial, Terms: job.termsOfSubJob(fmt.Sprintf("%s %d/%d", step.Name, i+1, step.Jobs)),
				Seed: job.Seed + uint64(i) + 1, Needs: needs, Parent: job.ID, Source: wire.Input{Request: span.Blob, Item: i - span.From + 1},
				State: protocol.Queued, Submitted: l.now, Phase: Surveying,
			})
		}
	}
}

// termsOfSubJob leaves the time limit to the root.
func (j *Job) termsOfSubJob(label string) wire.Terms {
	terms := j.Terms
	terms.Label, terms.Timeout = wire.Clip(label, wire.MaxLabel), 0
	return terms
}

// tellAncestors follows the end of a job. A failure that is the same wherever it
// runs is an outcome, for the parent to act on. Any other ends them all.
func (l *Ledger) tellAncestors(job *Job) {
	if job.Error != nil && !wire.IsOutcome(job.Error) {
		l.end(job.Root(), job.Error)
		return
	}
	for ancestor := job.parent; ancestor != nil; ancestor = ancestor.parent {
		if ancestor.Error == nil && ancestor.Phase == Waiting && !ancestor.Blocked() {
			ancestor.begin(Advancing)
		}
	}
}

// discard forgets a job's descendants.
func (l *Ledger) discard(job *Job) {
	for _, child := range slices.Backward(job.children) {
		l.discard(child)
		child.Error = NoSuchJob(child.ID)
		l.file(child)
		l.release(child)
		delete(l.jobs, child.ID)
	}
	job.children = nil
}
