package schedule

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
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
		ID: record.ID, Serial: record.Serial, Parent: record.Parent, Label: record.Terms.Label, Priority: record.Terms.Priority,
		State: record.State, Error: record.Error, Images: record.Accepted, Losses: record.Losses,
		Work:      record.Work,
		Submitted: record.Submitted, Elapsed: max(time.Duration(cmp.Or(record.Ended, now.UnixNano())-record.Submitted), 0),
	}
	if !record.Active() {
		return status
	}
	j := s.jobs[record.Serial]
	if j == nil {
		j = &job{Job: record}
	}
	status.Stage = s.stage(j)
	tasks := record.AllTasks()
	status.Tasks, status.Workers = len(tasks), len(s.activities(tasks))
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
	switch {
	case j.Phase == ledger.Advancing:
		return "assembling", 0, 0
	case j.Phase == ledger.Sharing:
		done = j.LastStep().Covered()
		return j.LastStep().Name, done, j.LastStep().Pieces - done
	case j.Phase == ledger.Waiting:
		for _, child := range j.Children() {
			if child.Active() {
				left++
			}
		}
		return j.LastStep().Name, j.LastStep().Jobs - left, left
	case f.Plan == nil:
		return "survey", 0, 0
	}
	for section, fold := range j.folds {
		if j.folding() && !j.enough(section) && (what == "" || fold.verdict.bits < done) {
			what, done, left = gathering, fold.verdict.bits, fold.verdict.missing
		}
	}
	if what != "" {
		return what, done, left
	}
	if j.Phase == ledger.Surveying {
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
	what, done, left := j.progress()
	if j.Phase == ledger.Waiting {
		return fmt.Sprintf("%s: %d of %d sub-jobs", what, done, done+left)
	}
	if j.Phase == ledger.Sharing && done+left > 1 {
		what = fmt.Sprintf("%s, %d of %d", what, done, done+left)
	}
	if unknown := s.unknown(j.Needs); len(unknown) > 0 {
		return "waiting for a worker that knows " + strings.Join(unknown, ", ")
	}
	if len(j.Tasks) == 0 && j.State == protocol.Queued {
		return "waiting for a worker"
	}
	var oldest wire.Activity
	for _, activity := range s.activities(j.Tasks) {
		if oldest.Task == 0 || activity.Task < oldest.Task {
			oldest = activity
		}
	}
	for _, task := range j.Tasks {
		if task.ID == oldest.Task && oldest.Stage != string(task.Kind) && !j.Streams() {
			return fmt.Sprintf("%s: %s", what, oldest.Stage)
		}
	}
	return what
}

// unknown returns the words that the most fitting worker lacks, if there is any worker.
func (s *Scheduler) unknown(needs []string) (fewest []string) {
	for _, w := range s.workers {
		unknown := wire.Unknown(needs, w.Knows)
		if len(unknown) == 0 {
			return nil
		}
		if fewest == nil || len(unknown) < len(fewest) {
			fewest = unknown
		}
	}
	return fewest
}

// activities returns, for each worker that runs some of the tasks, the oldest. They are by ID.
func (s *Scheduler) activities(tasks []*wire.Task) (found []wire.Activity) {
	if len(tasks) == 0 {
		return nil
	}
	mine := func(a wire.Activity) bool {
		_, ok := slices.BinarySearchFunc(tasks, a.Task, func(t *wire.Task, id wire.TaskID) int { return cmp.Compare(t.ID, id) })
		return ok
	}
	for _, w := range s.workers {
		if i := slices.IndexFunc(w.Running, mine); i >= 0 {
			found = append(found, w.Running[i])
		}
	}
	return found
}
