package schedule

import (
	"slices"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
)

// A Fold brings the witness of one section up to date. That can take long, so
// it runs apart from the scheduler.
type Fold struct {
	section, epoch int
	// seen counts the job's images that have been looked at, and digits the
	// digits of those that count.
	seen, digits int
	busy         bool
	verdict      verdict // as of the last run

	// While it is busy, only Run touches these.
	witness *crt.Witness
	fresh   []crt.Sample
	refused []uint32
	next    verdict
}

// A verdict is what a witness says.
type verdict struct {
	bits int
	// missing, unless zero, estimates the bits still needed.
	missing int
	// state is for the watches of further tasks, until there is a bound.
	state, bound []byte
	corrupt      []uint32
}

// Run folds in the new samples.
func (f *Fold) Run() {
	for _, sample := range f.fresh {
		if f.witness.Add(sample) != nil {
			f.refused = append(f.refused, sample.Prime)
		}
	}
	f.fresh, f.next = nil, verdict{bits: f.witness.Bits(), corrupt: slices.Clone(f.refused)}
	bound, enough := f.witness.Bound()
	if !enough {
		f.next.missing, _ = f.witness.Missing()
		f.next.state = f.witness.State()
		return
	}
	bound.Corrupt = slices.Concat(bound.Corrupt, f.refused)
	f.next.corrupt = bound.Corrupt
	f.next.bound, _ = bound.MarshalBinary() // which cannot fail
}

// Folded takes back a fold that has run.
func (s *Scheduler) Folded(f *Fold) { f.verdict, f.busy = f.next, false }

// refold starts a fold for each section that has new images.
func (j *job) refold(d *Decision) {
	plan := j.Findings.Plan
	if plan == nil || plan.Finding.Advice.Final {
		j.folds, j.forecasts = nil, nil
		return
	}
	if !j.folding() {
		j.folds, j.forecasts = nil, make([]forecast, len(plan.Finding.Lengths))
		for section := range plan.Finding.Lengths {
			j.folds = append(j.folds, j.newFold(section))
		}
	}
	for _, fold := range j.folds {
		if !fold.busy {
			j.update(fold, d)
		}
	}
	j.foresee(d)
}

func (j *job) newFold(section int) *Fold {
	return &Fold{section: section, epoch: j.Epoch, witness: crt.NewWitness(j.Findings.Plan.Finding.Lengths[section])}
}

// update gives an idle fold the images that it has not seen, and starts it if it has any samples.
func (j *job) update(fold *Fold, d *Decision) {
	f := &j.Findings
	for _, image := range f.Images[fold.seen:] {
		if image.Batch.Section == fold.section && f.Counts(image) {
			fold.fresh = append(fold.fresh, image.Batch.Samples...)
			fold.digits += image.Batch.Digits()
		}
	}
	if fold.seen, fold.busy = len(f.Images), len(fold.fresh) > 0; fold.busy {
		d.Folds = append(d.Folds, fold)
	}
}

// folding reports whether the folds are of the images that count now.
func (j *job) folding() bool { return len(j.folds) > 0 && j.folds[0].epoch == j.Epoch }

func (j *job) awaitsFold() bool {
	return slices.ContainsFunc(j.folds, func(f *Fold) bool { return f.busy })
}

// enough reports whether a section needs no more images.
func (j *job) enough(section int) bool {
	return j.folds[section].verdict.bound != nil && !j.belowFloor(section)
}

func (j *job) belowFloor(section int) bool {
	floors := j.Findings.Floors
	return section < len(floors) && j.folds[section].digits < floors[section]
}

// prune withdraws the tasks that the folds have made needless, and casts
// suspicion where they point.
func (j *job) prune(d *Decision) {
	if !j.folding() {
		return
	}
	for _, task := range j.Tasks {
		short := func(section int) bool { return !j.enough(section) }
		unfounded := func(r wire.Range) bool { return !j.folds[r.Section].busy && short(r.Section) }
		if task.Kind == wire.Gather && !slices.ContainsFunc(task.Sections, short) || slices.ContainsFunc(task.Ranges, unfounded) {
			d.Commands = append(d.Commands, ledger.Command{Withdraw: task.ID})
		}
	}
	for section, fold := range j.folds {
		if len(fold.verdict.corrupt) == 0 {
			continue
		}
		suspicion := &ledger.Suspicion{Job: j.ID, Section: section, Primes: fold.verdict.corrupt}
		if slices.ContainsFunc(j.Findings.Images, suspicion.Concerns) {
			d.Commands = append(d.Commands, ledger.Command{Suspect: suspicion})
		}
	}
}
