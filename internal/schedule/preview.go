package schedule

import (
	"maps"
	"slices"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
)

// A forecast follows a section as it would be if its running lifts ended now.
// Once that is enough they are told to, all together, so that none overshoots and
// no further round of them is needed. It is only advice: the images that come in
// are folded as ever.
type forecast struct {
	// fold is nil until there is a preview, and again after the lifts were told.
	fold *Fold
	// latest holds the samples of each task that are yet to be folded.
	latest map[wire.TaskID][]crt.Sample
	// told is the last task that was told to end. Its previews, and earlier ones', no longer count.
	told wire.TaskID
}

// preview notes what a task has so far.
func (s *Scheduler) preview(l *ledger.Ledger, id wire.TaskID, batch *wire.Batch) {
	task := l.Task(id)
	if task == nil || task.Kind != wire.Gather || !slices.Contains(task.Sections, batch.Section) {
		return
	}
	j := s.jobs[l.Job(task.Job).Serial]
	if j == nil || !j.folding() || batch.Section >= len(j.forecasts) {
		return
	}
	if f := &j.forecasts[batch.Section]; id > f.told {
		if f.latest == nil {
			f.latest = map[wire.TaskID][]crt.Sample{}
		}
		f.latest[id] = batch.Samples
	}
}

// foresee folds the new previews, and ends the lifts that have enough.
func (j *job) foresee(d *Decision) {
	for section := range j.forecasts {
		switch f := &j.forecasts[section]; {
		case f.fold != nil && f.fold.busy:
		case f.fold != nil && f.fold.verdict.bound != nil && !j.belowFloor(section):
			*f = forecast{told: f.told}
			for _, task := range j.Open(wire.Gather) {
				d.Enough, f.told = append(d.Enough, wire.Lift{Task: task.ID, Section: section}), task.ID
			}
		case len(f.latest) > 0:
			if f.fold == nil {
				f.fold = j.newFold(section)
			}
			for _, id := range slices.Sorted(maps.Keys(f.latest)) {
				f.fold.fresh = append(f.fold.fresh, f.latest[id]...)
			}
			clear(f.latest)
			j.update(f.fold, d)
		}
	}
}
