package schedule

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A pace remembers where a count stood when it was first seen.
type pace struct {
	what  string
	since time.Time
	count int
}

// rate returns the growth of a count per second, since it was first seen.
func (p *pace) rate(now time.Time, what string, count int) float64 {
	if p.what != what || count < p.count {
		*p = pace{what, now, count}
	}
	if !now.After(p.since) {
		return 0
	}
	return float64(count-p.count) / now.Sub(p.since).Seconds()
}

// Workers describes the live workers, by name.
func (s *Scheduler) Workers(l *ledger.Ledger) []protocol.WorkerStatus {
	var all []protocol.WorkerStatus
	for _, name := range slices.Sorted(maps.Keys(s.workers)) {
		w := s.workers[name]
		status := protocol.WorkerStatus{
			Name: name, Version: w.Version, Slots: w.Slots, Busy: len(w.Running),
			Memory: w.Memory, MaxMemory: w.MaxMemory, Draining: w.Draining, SetAside: s.SetAside(l, name),
		}
		for _, activity := range w.Running {
			if !slices.Contains(status.Stages, activity.Stage) {
				status.Stages = append(status.Stages, activity.Stage)
			}
		}
		all = append(all, status)
	}
	return all
}

// Status describes a job.
func (s *Scheduler) Status(now time.Time, record *ledger.Job) protocol.JobStatus {
	status := protocol.JobStatus{
		ID: record.ID, Serial: record.Serial, Label: record.Terms.Label, Priority: record.Terms.Priority,
		State: record.State, Error: record.Error, Images: record.Accepted, Losses: record.Losses,
		Tasks: len(record.Tasks), Work: record.Work,
		Submitted: record.Submitted, Elapsed: max(time.Duration(cmp.Or(record.Ended, now.UnixNano())-record.Submitted), 0),
	}
	j := s.jobs[record.Serial]
	if j == nil || !record.Active() {
		return status
	}
	status.Stage = s.stage(j)
	status.Workers = len(s.activities(j))
	what, done, left := j.progress()
	rate := j.pace.rate(now, what, done)
	if what == gathering {
		status.Bits, status.Rate = done, rate
	}
	if rate > 0 {
		status.Left = time.Duration(float64(left) / rate * float64(time.Second))
	}
	return status
}

const gathering = "gathering images"

// progress names a job's phase, and says in some unit how much of it is done
// and, where that is known, how much is left.
func (j *job) progress() (what string, done, left int) {
	f := &j.Findings
	switch last := lastRound(j.Job); {
	case f.Plan == nil:
		return "survey", 0, 0
	case last != nil:
		for _, output := range last.Outputs {
			done += output.To - output.From
		}
		return last.Name, done, last.Pieces - done
	case f.Confirmed:
		return "assembling", 0, 0
	}
	for section, fold := range j.folds {
		if j.folding() && !j.enough(section) && (what == "" || fold.verdict.bits < done) {
			what, done, left = gathering, fold.verdict.bits, fold.verdict.missing
		}
	}
	if what != "" {
		return what, done, left
	}
	if !f.Agreed {
		return "second survey", 0, 0
	}
	for _, length := range f.Plan.Finding.Lengths {
		left += length
	}
	for _, part := range f.Parts {
		done += part.Range.To - part.Range.From
	}
	if done == left {
		return "confirming", 0, 0
	}
	return "reconstructing", done, left - done
}

// stage names the job's phase, and what its oldest task last said.
func (s *Scheduler) stage(j *job) string {
	if len(j.Tasks) == 0 && j.State == protocol.Queued {
		return "waiting for a worker"
	}
	what, _, _ := j.progress()
	var oldest wire.Activity
	for _, activity := range s.activities(j) {
		if oldest.Task == 0 || activity.Task < oldest.Task {
			oldest = activity
		}
	}
	for _, task := range j.Tasks {
		if task.ID == oldest.Task && oldest.Stage != string(task.Kind) {
			return fmt.Sprintf("%s: %s", what, oldest.Stage)
		}
	}
	return what
}

// activities returns, for each worker that runs tasks of a job, the oldest.
func (s *Scheduler) activities(j *job) (found []wire.Activity) {
	if len(j.Tasks) == 0 {
		return nil
	}
	mine := func(a wire.Activity) bool {
		_, ok := slices.BinarySearchFunc(j.Tasks, a.Task, func(t *wire.Task, id wire.TaskID) int { return cmp.Compare(t.ID, id) })
		return ok
	}
	for _, w := range s.workers {
		if i := slices.IndexFunc(w.Running, mine); i >= 0 {
			found = append(found, w.Running[i])
		}
	}
	return found
}
