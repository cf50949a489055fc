package schedule

import (
	"slices"
	"time"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
)

// A small output goes in its report, and so into the Raft log, which saves
// several round trips to the Object Store: up to inlinePerTask bytes of them,
// until a job has inlinePerJob.
const (
	inlinePerTask = 96 << 10
	inlinePerJob  = 256 << 10
)

// Assign returns all that a worker needs for a task, sharing nothing that can
// change. It returns false if the task has to wait, as for a new leader's folds.
func (s *Scheduler) Assign(l *ledger.Ledger, task *wire.Task) (wire.Assignment, bool) {
	record := l.Job(task.Job)
	j := s.jobs[record.Serial]
	if j == nil {
		return wire.Assignment{}, false
	}
	f := &record.Findings
	a := wire.Assignment{Task: *task, MaxMemory: j.Terms.MaxMemory, Request: j.Request()}
	a.Age = j.Work / time.Duration(max(s.slots, 1))
	if f.Inlined < inlinePerJob {
		a.Inline = inlinePerTask
	}
	if f.Plan != nil && task.Kind != wire.Survey {
		a.Plan = f.Plan.Finding.Plan
	}
	for _, section := range task.Sections {
		if task.Of != 0 {
			a.Batches = append(a.Batches, f.Image(task.Of, section).Batch)
		}
		if task.Kind == wire.Gather && j.folding() && j.folds[section].verdict.bound == nil {
			a.Watch = append(a.Watch, wire.SectionData{Section: section, Data: j.folds[section].verdict.state})
		}
	}
	for _, r := range task.Ranges {
		if !j.folding() || !j.enough(r.Section) {
			return a, false
		}
		a.Bounds = append(a.Bounds, wire.SectionData{Section: r.Section, Data: j.folds[r.Section].verdict.bound})
		a.Batches = append(a.Batches, batchesFor(f, r)...)
	}
	if task.Kind == wire.Confirm || f.Confirmed {
		a.Answer = j.Answer()
		a.Answer.Parts, a.Answer.Rounds = slices.Clone(f.Parts), slices.Clone(f.Rounds)
		if task.Kind == wire.Pieces {
			a.Answer.Rounds = a.Answer.Rounds[:len(f.Rounds)-1]
		}
	}
	return a, true
}

// batchesFor returns a section's batches, with only the stripes that meet a
// range, and of the samples only their moduli.
func batchesFor(f *ledger.Findings, r wire.Range) (batches []wire.Batch) {
	for _, image := range f.Images {
		if image.Batch.Section != r.Section || !f.Counts(image) {
			continue
		}
		batch := wire.Batch{Section: r.Section, Samples: slices.Clone(image.Batch.Samples)}
		for i := range batch.Samples {
			batch.Samples[i].Digits = nil
		}
		for _, stripe := range image.Batch.Stripes {
			if stripe.Range.From < r.To && r.From < stripe.Range.To {
				batch.Stripes = append(batch.Stripes, stripe)
			}
		}
		batches = append(batches, batch)
	}
	return batches
}
