package schedule

import (
	"slices"
	"time"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
)

// A small output goes in its report, and so into the Raft log, which saves
// several round trips to the Object Store: up to inlinePerTask bytes of them,
// until a job has inlinePerJob, or inlinePerRoot with all its sub-jobs.
const (
	inlinePerTask = 96 << 10
	inlinePerJob  = 256 << 10
	inlinePerRoot = 64 << 20
)

// Assign returns all that a worker needs for a task, sharing nothing that can
// change. The envelope is yet to be filled. The assignment is nil if the task
// has to wait, as for a new leader's folds.
func (s *Scheduler) Assign(l *ledger.Ledger, task *wire.Task) (wire.Envelope, *wire.Assignment) {
	j := s.jobs[l.Job(task.Job).Serial]
	if j == nil {
		return wire.Envelope{}, nil
	}
	envelope := wire.Envelope{Task: task.ID, Job: j.ID, Needs: j.Needs, Avoid: s.avoid(l, j.Job, task), Alone: j.Alone || ledger.Suspect(task)}
	return envelope, s.assignment(j, task)
}

func (s *Scheduler) assignment(j *job, task *wire.Task) *wire.Assignment {
	f := &j.Findings
	a := &wire.Assignment{Task: *task, Editions: true, Seed: j.Seed, MaxMemory: j.Terms.MaxMemory, Input: j.Input()}
	a.Age, a.Workers = j.work()/time.Duration(max(s.pool.slots, 1)), s.pool.size
	if j.Inlined < inlinePerJob && j.Root().Inlined < inlinePerRoot {
		// Halved for each older task, so that all together have twice the first's.
		a.Inline = inlinePerTask >> slices.Index(j.Tasks, task)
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
			return nil
		}
		a.Bounds = append(a.Bounds, wire.SectionData{Section: r.Section, Data: j.folds[r.Section].verdict.bound})
		a.Batches = append(a.Batches, batchesFor(f, r)...)
	}
	steps := j.Steps
	switch task.Kind {
	case wire.Reconstruct:
		steps = nil
	case wire.Confirm:
		steps = append(slices.Clip(steps), f.Output())
	case wire.Pieces:
		steps, a.Shared = steps[:len(steps)-1], *j.LastStep()
		a.Shared.Outputs = nil
	}
	if len(steps) > 0 {
		a.Answer = wire.NewManifest(a.Input, steps)
	}
	return a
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
