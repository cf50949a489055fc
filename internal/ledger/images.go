package ledger

import (
	"cmp"
	"slices"
	"time"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	// maxAgainst unlucky primes more than lucky ones are no chance.
	maxAgainst = 6
	// maxRefutations is how often a plan's answer may fail its check.
	maxRefutations = 3
	// maxPlans is how many a step may try.
	maxPlans = 3
)

func (s *Survey) final() bool { return s == nil || s.Finding.Advice.Final }

// drop removes images, and the tasks that would read them.
func (l *Ledger) drop(job *Job, match func(*Image) bool) {
	f := &job.Findings
	if !slices.ContainsFunc(f.Images, match) {
		return
	}
	f.Images = slices.DeleteFunc(f.Images, match)
	f.Promised = false
	job.Epoch++
	l.closeAll(job, func(task *wire.Task) bool {
		gone := func(section int) bool { return f.Image(task.Of, section) == nil }
		return task.Kind == wire.Reconstruct || task.Of != 0 && slices.ContainsFunc(task.Sections, gone)
	})
	l.release(job)
}

func (l *Ledger) gathered(job *Job, task *wire.Task, r *wire.Report) {
	f := &job.Findings
	lucky := 0
	for _, batch := range r.Batches {
		lucky = max(lucky, len(batch.Samples))
		job.accept(task.ID, r.Worker, f.Plan.Finding.Shape.Digest, batch)
	}
	if lucky > 0 && task.Of == 0 {
		f.PrimeTime = r.Elapsed / time.Duration(lucky+r.Unlucky)
	}
	f.Promised = f.Promised || r.Enough
	if f.Against = max(f.Against+r.Unlucky-lucky, 0); f.Against >= maxAgainst {
		l.distrust(job, "nearly every prime is unlucky for this system")
	}
}

// distrust gives a plan its second chance, or gives it up if that is over.
func (l *Ledger) distrust(job *Job, reason string) {
	if job.Plain {
		l.abandon(job, reason)
		return
	}
	job.Plain, job.Findings.Against = true, 0
	l.closeAll(job, func(task *wire.Task) bool { return task.Kind == wire.Gather })
}

// abandon gives a plan up.
func (l *Ledger) abandon(job *Job, reason string) {
	job.Plain = false
	if job.FailedPlans++; job.FailedPlans >= maxPlans {
		l.end(job, protocol.Errorf(protocol.Internal, "giving up after %d surveys: %s", maxPlans, reason))
	} else {
		l.forgetFindings(job)
	}
}

// reconstructed takes the outcome of a Reconstruct or of a Confirm.
func (l *Ledger) reconstructed(job *Job, task *wire.Task, r *wire.Report) {
	f := &job.Findings
	switch {
	case r.Refuted || r.Unlucky > 0:
		l.closeAll(job, func(task *wire.Task) bool { return task.Kind == wire.Reconstruct })
		f.Parts, f.Check = nil, 0
		l.release(job)
		if r.Refuted {
			l.refute(job)
		} else if f.Against++; f.Against >= maxAgainst {
			l.distrust(job, "no prime can confirm the answer")
		}
	case task.Kind == wire.Confirm:
		l.confirm(job)
	default:
		f.Parts = append(f.Parts, r.Parts...)
		slices.SortFunc(f.Parts, func(a, b wire.Part) int {
			return cmp.Or(cmp.Compare(a.Range.Section, b.Range.Section), cmp.Compare(a.Range.From, b.Range.From))
		})
	}
}

// refute answers a wrong result in both ways: it audits, and asks for more bits.
func (l *Ledger) refute(job *Job) {
	f := &job.Findings
	if f.Refutations++; f.Refutations >= maxRefutations {
		l.abandon(job, "the answer keeps failing its check at a fresh prime")
		return
	}
	f.Promised, f.Floors = false, make([]int, len(f.Plan.Finding.Lengths))
	for _, image := range f.Images {
		if f.Counts(image) {
			image.Suspect = !image.Verified
			f.Floors[image.Batch.Section] += image.Batch.Digits()
		}
	}
	for section, digits := range f.Floors {
		f.Floors[section] = digits + digits/4 + 4
	}
}

// confirm keeps of a step's findings only its output.
func (l *Ledger) confirm(job *Job) {
	step, next := job.Findings.Output(), Finished
	if job.Findings.Plan.Finding.Continues {
		next = Advancing
	}
	for i := range step.Images.Parts {
		step.Images.Parts[i].Residues = wire.Blob{}
	}
	job.Steps = append(job.Steps, step)
	l.forgetFindings(job)
	job.begin(next)
}

// forgetFindings takes a step of images back to its start.
func (l *Ledger) forgetFindings(job *Job) {
	l.closeAll(job, anyTask)
	job.Phase, job.Findings = Surveying, Findings{}
	job.Epoch++
	l.release(job)
}
