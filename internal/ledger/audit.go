package ledger

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// firstSpotCheck is the number of batches from one worker at which gathering
// counts as long. A witness outlasts a few wrong images, but not as many as
// there are right ones, and nothing says beforehand how many bits are needed.
// So one batch is audited then, and at each doubling: a few percent of the work.
const firstSpotCheck = 32

func (j *Job) accept(task wire.TaskID, worker string, shape wire.Digest, batch wire.Batch) {
	f := &j.Findings
	f.Images = append(f.Images, &Image{Task: task, Worker: worker, Shape: shape, Batch: batch})
	var own []*Image
	for _, image := range f.Images {
		if image.Worker == worker && image.Batch.Section == batch.Section {
			own = append(own, image)
		}
	}
	if n := len(own); n >= firstSpotCheck && bits.OnesCount(uint(n)) == 1 {
		own[n/2].Suspect = !own[n/2].Verified
	}
}

// suspect calls for audits of the batches that hold images at the given primes.
func (j *Job) suspect(s *Suspicion) {
	for _, image := range j.Findings.Images {
		if s.Concerns(image) {
			image.Suspect = true
		}
	}
}

// A Suspicion names the primes at which images of a section contradict the rest.
type Suspicion struct {
	Job     string
	Section int
	Primes  []uint32
}

// Concerns reports whether the suspicion calls for a new audit of an image.
func (s *Suspicion) Concerns(image *Image) bool {
	if image.Suspect || image.Verified || image.Batch.Section != s.Section {
		return false
	}
	for _, sample := range image.Batch.Samples {
		if slices.Contains(s.Primes, sample.Prime) {
			return true
		}
	}
	return false
}

// audited weighs a second or third version of a batch. Nobody is blamed until
// two versions agree.
func (l *Ledger) audited(job *Job, task *wire.Task, r *wire.Report) {
	image := job.Findings.Image(task.Of, task.Sections[0])
	if image == nil {
		return
	}
	this := func(m *Image) bool { return m == image }
	if len(r.Batches) == 0 { // a prime that the plan cannot repeat
		l.drop(job, this)
		return
	}
	reason := fmt.Sprintf("it returned a wrong image for job %s", job.ID)
	switch digest := r.Batches[0].Digest(); {
	case digest == image.Batch.Digest():
		dissent := image.Dissent
		image.Suspect, image.Verified, image.Dissent = false, true, nil
		if dissent != nil {
			l.convict(dissent.Worker, reason)
		}
	case image.Dissent == nil:
		image.Dissent = &Dissent{Worker: r.Worker, Digest: digest}
	case digest == image.Dissent.Digest:
		l.convict(image.Worker, reason)
	default:
		l.drop(job, this)
		if job.Misses++; job.Misses >= maxSurveys {
			l.end(job, protocol.Errorf(protocol.Internal, "giving up: images keep changing when they are computed again"))
		}
	}
}

// convict names a worker, and drops what it has delivered unchecked.
func (l *Ledger) convict(worker, reason string) {
	if l.Lied(worker) == "" {
		l.Liars = append(l.Liars, Liar{Worker: worker, Reason: reason})
	}
	for _, job := range l.Started() {
		if !job.Findings.Plan.final() {
			l.drop(job, func(image *Image) bool { return image.Worker == worker && !image.Verified })
		}
	}
}
