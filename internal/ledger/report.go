package ledger

import (
	"slices"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// maxDeaths is how many workers a task may take along. It ran alone on the last.
const maxDeaths = 3

// report takes the outcome of a task. One that comes late or twice is ignored.
func (l *Ledger) report(r *wire.Report) *protocol.Error {
	task := l.tasks[r.Task]
	if task == nil || task.Job != r.Job {
		return nil
	}
	job := l.jobs[task.Job]
	if r.Edition == "" && len(job.Needs) > 0 {
		return protocol.Errorf(protocol.Invalid, "job %s needs a newer worker", job.ID)
	}
	if r.Death != 0 {
		return l.recordDeath(job, task, r)
	}
	if err := check(job, task, r); err != nil {
		// The task stays open for another worker. One that was caught before is
		// heard only when there is no other, and then to go on is hopeless.
		if l.Lied(r.Worker) != "" {
			l.end(job, protocol.Errorf(protocol.Internal, "the only worker sends malformed reports: %v", err))
		}
		l.convict(r.Worker, "its report on job "+task.Job+" is malformed: "+err.Error())
		return protocol.Errorf(protocol.Invalid, "malformed report: %v", err)
	}
	if job.account(r); r.Error != nil {
		l.setback(job, task, r)
	} else {
		l.accept(job, task, r)
	}
	l.settle(job)
	return nil
}

// pin keeps a job away from the workers that do not know an edition.
func (j *Job) pin(edition string) {
	if edition != "" && !slices.Contains(j.Needs, edition) {
		j.Needs = append(slices.Clip(j.Needs), edition)
	}
}

func (l *Ledger) accept(job *Job, task *wire.Task, r *wire.Report) {
	job.pin(r.Edition)
	switch l.close(task.ID); {
	case r.Advances():
		l.advanced(job, r)
	case task.Kind == wire.Survey:
		l.surveyed(job, task, r)
	case task.Kind == wire.Gather:
		l.gathered(job, task, r)
	case task.Kind == wire.Audit:
		l.audited(job, task, r)
	case task.Kind == wire.Pieces:
		step := job.LastStep()
		i, _ := step.Find(task.From)
		step.Outputs = slices.Insert(step.Outputs, i, wire.Span{From: task.From, To: task.To, Blob: r.Output})
		if step.Covered() < step.Pieces {
			break
		}
		if job.begin(Advancing); job.Streams() {
			job.Phase = Finished
		}
	default:
		l.reconstructed(job, task, r)
	}
}

// advanced takes the steps that a task has come to.
func (l *Ledger) advanced(job *Job, r *wire.Report) {
	l.forgetFindings(job)
	switch job.Steps = append(job.Steps, r.Steps...); {
	case r.Last:
		job.begin(Finished)
	case r.ImagesNext:
		job.begin(Surveying)
	case job.LastStep().Jobs > 0:
		job.begin(Waiting)
		l.spawn(job, r.Task)
	case job.LastStep().Covered() < job.LastStep().Pieces:
		job.begin(Sharing)
	default:
		job.begin(Advancing)
	}
}

// begin enters a phase with which a step begins or ends.
func (j *Job) begin(phase Phase) {
	j.Phase, j.Before, j.Longest = phase, j.Work, 0
	j.Primes, j.FailedPlans, j.Plain, j.Misses = nil, 0, false, 0
}

// Suspect reports whether a task is to run alone, so that if its worker is lost
// too, no other task is to blame.
func Suspect(task *wire.Task) bool {
	return len(task.Deaths) >= maxDeaths-1 || task.Kind == wire.Survey && len(task.Deaths) > 0
}

// recordDeath notes that a worker was lost with a task in hand.
func (l *Ledger) recordDeath(job *Job, task *wire.Task, r *wire.Report) *protocol.Error {
	if slices.Contains(task.Deaths, r.Death) {
		return nil
	}
	task.Deaths = append(task.Deaths, r.Death)
	limit := maxDeaths
	if r.Edition == "" {
		limit++ // as the ledger of version 1 counts
	} else if task.Kind == wire.Survey {
		// Two surveys do the same work, so one of them is trial enough.
		for _, other := range job.Open(wire.Survey) {
			if other != task && Suspect(other) {
				other.Deaths = append(other.Deaths, task.Deaths...)
				l.close(task.ID)
				task = other
				break
			}
		}
	}
	if len(task.Deaths) < limit {
		return nil
	}
	cause := protocol.Errorf(protocol.Internal, "its %s task keeps killing workers: %d died or fell silent with it, "+
		"the last with no other task in hand; it may need more memory than they have", task.Kind, maxDeaths)
	l.end(job.Root(), cause)
	return cause
}

// setback handles a task that gave nothing. Unless it is closed, it runs again.
func (l *Ledger) setback(job *Job, task *wire.Task, r *wire.Report) {
	switch code := r.Error.Code; {
	case code == protocol.Lost && r.Object == "" && job.Findings.Plan != nil: // a plan of another edition
		job.pin(r.Edition)
		l.abandon(job, r.Error.Message)
	case code == protocol.Lost && r.Object == "" && job.Phase == Sharing && r.Edition != "": // pieces of another edition
		if job.pin(r.Edition); job.LastStep().Edition == r.Edition {
			l.end(job, protocol.Errorf(protocol.Internal, "%s", r.Error.Message))
			return
		}
		job.Steps = job.Steps[:len(job.Steps)-1]
		l.forgetFindings(job)
		job.begin(Advancing)
	case code == protocol.Lost:
		l.lose(job, r.Object)
	case code == protocol.Timeout:
		task.Lane = wire.Regular
	case code == protocol.OutOfMemory && r.Crowded:
		job.Alone, task.Lane = true, wire.Regular
	case code == protocol.OutOfMemory && r.Ceiling > 0:
		job.Alone, task.Lane = false, wire.Regular // it may have been crowded only there
		if job.Outgrown == nil || job.Outgrown.Limit < r.Ceiling {
			job.Outgrown = &Shortage{r.Ceiling, *r.Error}
		}
	default:
		l.end(job, r.Error)
	}
}

// lose has an object made again, by whichever job of a family holds it.
func (l *Ledger) lose(member *Job, object string) {
	var job *Job
	member.Root().walk(func(candidate *Job) {
		if slices.Contains(candidate.Objects(), object) {
			job = candidate
		}
	})
	if job == nil {
		return
	}
	job.Losses++
	holds := func(image *Image) bool {
		return slices.ContainsFunc(image.Batch.Stripes, func(stripe wire.Part) bool { return stripe.Blob.Object == object })
	}
	if slices.ContainsFunc(job.Findings.Images, holds) && !job.Findings.Plan.final() {
		l.drop(job, holds)
	} else {
		l.restart(job)
	}
	l.settle(job)
}

// restart takes a job back to its first step.
func (l *Ledger) restart(job *Job) {
	l.discard(job)
	l.forgetFindings(job)
	job.Steps, job.Inlined = nil, 0
	job.begin(Surveying)
}
