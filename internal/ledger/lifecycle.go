package ledger

import (
	"crypto/sha256"
	"slices"
	"time"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// uploadPatience is how long a submission may pause between two chunks.
const uploadPatience = 10 * time.Minute

// An upload is a submission whose last chunk has not come yet.
type upload struct {
	Job     string
	Size    int
	Digest  wire.Digest
	Touched int64
	data    []byte
}

func (l *Ledger) submit(s *wire.Submission) (offset int, err *protocol.Error) {
	if err := s.Check(); err != nil {
		return 0, protocol.AsError(err)
	}
	job, pending := l.jobs[s.Job], l.uploads[s.Job]
	switch {
	case job != nil && (job.Digest != s.Digest || job.parent != nil), pending != nil && (pending.Digest != s.Digest || pending.Size != s.Size):
		return 0, protocol.Errorf(protocol.Invalid, "job %s already exists, with another input", s.Job)
	case job != nil:
		return s.Size, l.change(s.Job, func(job *Job) { l.resume(job, s.Terms) })
	case pending == nil:
		if err := l.checkRoom(s.Size); err != nil {
			return 0, err
		}
		pending = &upload{Job: s.Job, Size: s.Size, Digest: s.Digest}
		l.uploads[s.Job] = pending
		l.inputBytes += s.Size
	}
	if pending.Touched = l.now; s.Offset == len(pending.data) {
		if cap(pending.data) < s.Offset+len(s.Chunk) { // by much, to leave little garbage, but not by a mere claim
			pending.data = slices.Grow(pending.data, min(s.Size-s.Offset, 15*s.Offset))
		}
		pending.data = append(pending.data, s.Chunk...)
	}
	if len(pending.data) < s.Size {
		return len(pending.data), nil
	}
	delete(l.uploads, s.Job)
	if sha256.Sum256(pending.data) != s.Digest {
		l.inputBytes -= s.Size
		return 0, protocol.Errorf(protocol.Invalid, "the input of job %s does not match its digest", s.Job)
	}
	l.Serial++
	l.add(&Job{
		ID: s.Job, Serial: l.Serial, Terms: s.Terms, Seed: s.Seed, Needs: s.Needs, Digest: s.Digest, input: pending.data,
		State: protocol.Queued, Submitted: l.now, Stored: s.Size > inlineInput, Phase: Surveying,
	})
	return s.Size, nil
}

func (l *Ledger) checkRoom(size int) *protocol.Error {
	if l.unfinished+len(l.uploads) >= wire.MaxJobs {
		return protocol.Errorf(protocol.QueueFull, "the queue is full: its limit is %d unfinished jobs", wire.MaxJobs)
	}
	if int64(l.inputBytes+size) > wire.MaxInputBytes {
		return protocol.Errorf(protocol.QueueFull,
			"the queue is full: its limit is %d MiB of input; delete some finished jobs", wire.MaxInputBytes>>20)
	}
	return nil
}

// resume takes a job up again if the terms say so. A mere repeat of its
// submission leaves it as it is.
func (l *Ledger) resume(root *Job, terms wire.Terms) {
	if !terms.Resume || root.State == protocol.Done && root.Error == nil {
		return
	}
	root.Terms, root.Submitted = terms, l.now
	root.walk(func(job *Job) {
		if job != root {
			job.Terms = root.termsOfSubJob(job.Terms.Label)
			if job.Phase == Finished || job.Error != nil && wire.IsOutcome(job.Error) {
				return
			}
		}
		job.State, job.Error, job.Ended = protocol.Queued, nil, 0
		job.FailedPlans, job.Plain, job.Misses, job.Outgrown = 0, false, 0, nil
		if len(job.Primes)+len(job.Steps) > 0 {
			job.State = protocol.Running
		}
		l.file(job)
	})
}

func (l *Ledger) cancel(id string) *protocol.Error {
	switch job := l.jobs[id]; {
	case job == nil:
		return NoSuchJob(id)
	case job.parent != nil:
		return job.inseparable()
	case job.State != protocol.Done:
		l.end(job, protocol.Errorf(protocol.Aborted, "job %s was cancelled", id))
	}
	return nil
}

func (j *Job) inseparable() *protocol.Error {
	return protocol.Errorf(protocol.Invalid, "job %s is a part of job %s, and goes only with it", j.ID, j.Root().ID)
}

// end stops a job and its sub-jobs for a cause. One that is done stays so, even if a lost part
// of it cannot be computed again.
func (l *Ledger) end(job *Job, cause *protocol.Error) {
	if !job.Active() {
		return
	}
	job.Error, job.Ended = cause, l.now
	switch {
	case job.State == protocol.Done:
	case cause.Code == protocol.Aborted:
		job.State = protocol.Cancelled
	default:
		job.State = protocol.Failed
	}
	// What stopped for no fault of its own may be resumed, so it keeps its work.
	blameless := cause.Code == protocol.Aborted || cause.Code == protocol.Timeout ||
		cause.Code == protocol.OutOfMemory || cause.Code == protocol.Unavailable
	if !job.Terms.Resume || !blameless {
		l.restart(job)
	}
	for _, child := range job.children {
		l.end(child, cause)
	}
	l.settle(job)
}

func (l *Ledger) delete(id string) *protocol.Error {
	job := l.jobs[id]
	if job == nil {
		return nil
	}
	if job.parent != nil {
		return job.inseparable()
	}
	if !job.State.Ended() {
		return protocol.Errorf(protocol.Invalid, "job %s is still %s: cancel it first", id, job.State)
	}
	l.forget(job)
	return nil
}

func (l *Ledger) forget(job *Job) {
	l.end(job, NoSuchJob(job.ID)) // it may be computing a lost part
	l.discard(job)
	delete(l.jobs, job.ID)
	l.inputBytes -= len(job.input)
	l.release(job)
}

// Expirable reports whether Expire would have anything to do at the given time.
func (l *Ledger) Expirable(now int64, retention time.Duration) bool {
	for _, job := range l.jobs {
		if job.expired(now, retention) {
			return true
		}
	}
	for _, pending := range l.uploads {
		if pending.abandoned(now) {
			return true
		}
	}
	return false
}

func (l *Ledger) expire(retention time.Duration) {
	for _, job := range l.jobs {
		if job.expired(l.now, retention) {
			l.forget(job)
		}
	}
	for id, pending := range l.uploads {
		if pending.abandoned(l.now) {
			delete(l.uploads, id)
			l.inputBytes -= pending.Size
		}
	}
}

func (j *Job) expired(now int64, retention time.Duration) bool {
	return retention > 0 && j.parent == nil && !j.Active() && time.Duration(now-j.Ended) > retention
}

func (u *upload) abandoned(now int64) bool { return time.Duration(now-u.Touched) > uploadPatience }
