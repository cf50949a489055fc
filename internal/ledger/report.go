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
	// maxStrikes allows three plans, each with its fall-back.
	maxStrikes = 6
	// maxTrials is how many workers a task may kill while it runs alone.
	maxTrials = 3
)

// report takes the outcome of a task. One that comes late or twice is ignored.
func (l *Ledger) report(r *wire.Report) *protocol.Error {
	task := l.tasks[r.Task]
	if task == nil || task.Job != r.Job {
		return nil
	}
	if r.Trial != 0 {
		return l.try(l.jobs[task.Job], task, r.Trial)
	}
	if err := check(l.jobs[task.Job], task, r); err != nil {
		// The task stays open for another worker. One that was caught before is
		// heard only when there is no other, and then to go on is hopeless.
		if l.Lied(r.Worker) != "" {
			l.end(l.jobs[task.Job], protocol.Errorf(protocol.Internal, "the only worker sends malformed reports: %v", err))
		}
		l.convict(r.Worker, "its report on job "+task.Job+" is malformed: "+err.Error())
		return protocol.Errorf(protocol.Invalid, "malformed report: %v", err)
	}
	return l.change(task.Job, func(job *Job) {
		job.Work, job.Longest = job.Work+r.Elapsed, max(job.Longest, r.Elapsed)
		if r.Error != nil {
			l.setback(job, task, r)
			return
		}
		l.close(task.ID)
		job.account(r)
		switch task.Kind {
		case wire.Survey:
			l.surveyed(job, task, r)
		case wire.Gather:
			l.gathered(job, task, r)
		case wire.Audit:
			l.audited(job, task, r)
		case wire.Reconstruct, wire.Confirm:
			l.reconstructed(job, task, r)
		case wire.Advance:
			job.Findings.Rounds = append(job.Findings.Rounds, r.Rounds...)
			job.Findings.Complete = r.Last
		case wire.Pieces:
			round := &job.Findings.Rounds[len(job.Findings.Rounds)-1]
			round.Outputs = append(round.Outputs, wire.Span{From: task.From, To: task.To, Blob: r.Output})
			slices.SortFunc(round.Outputs, func(a, b wire.Span) int { return cmp.Compare(a.From, b.From) })
		}
	})
}

// try records the start of a trial, and so the bad end of all earlier ones.
func (l *Ledger) try(job *Job, task *wire.Task, trial uint64) *protocol.Error {
	if slices.Contains(task.Trials, trial) {
		return nil
	}
	if len(task.Trials) >= maxTrials {
		cause := protocol.Errorf(protocol.Internal, "its %s task keeps killing workers: %d died or fell silent with "+
			"no other task in hand; it may need more memory than they have", task.Kind, maxTrials)
		l.end(job, cause)
		return cause
	}
	job.Alone = job.Alone || len(task.Trials) > 0
	task.Trials = append(task.Trials, trial)
	return nil
}

// account notes where the outputs of a report are kept.
func (j *Job) account(r *wire.Report) {
	see := func(blob wire.Blob) {
		j.Findings.Inlined += len(blob.Inline)
		j.Stored = j.Stored || blob.Object != ""
	}
	if r.Finding != nil {
		visitFinding(r.Finding, see)
	}
	for _, batch := range r.Batches {
		visitParts(batch.Stripes, see)
	}
	visitParts(r.Parts, see)
	visitRounds(r.Rounds, see)
	see(r.Output)
}

// setback handles a task that gave nothing. Unless it is closed, it runs again.
func (l *Ledger) setback(job *Job, task *wire.Task, r *wire.Report) {
	switch code := r.Error.Code; {
	case code == protocol.Lost:
		l.lose(job, r.Object)
	case code == protocol.Timeout:
		task.Lane = wire.Regular
	case code == protocol.OutOfMemory && r.Crowded:
		job.Alone, task.Lane = true, wire.Regular
	default:
		l.end(job, r.Error)
	}
}

// lose forgets a lost batch. The loss of anything else starts the job again.
func (l *Ledger) lose(job *Job, object string) {
	if object == "" || !slices.Contains(job.Objects(), object) {
		return
	}
	job.Losses++
	holds := func(image *Image) bool {
		return slices.ContainsFunc(image.Batch.Stripes, func(stripe wire.Part) bool { return stripe.Blob.Object == object })
	}
	if slices.ContainsFunc(job.Findings.Images, holds) && !job.Findings.Plan.final() {
		l.drop(job, holds)
		return
	}
	l.restart(job)
}

func (s *Survey) final() bool { return s == nil || s.Finding.Advice.Final }

func (l *Ledger) restart(job *Job) {
	l.closeAll(job, anyTask)
	job.Findings = Findings{}
	job.Epoch++
	l.release(job)
}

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
		l.strike(job, job.Strikes+1, "nearly every prime is unlucky for this system")
	}
}

// strike raises the count of failed plans: see Job.Plain.
func (l *Ledger) strike(job *Job, strikes int, reason string) {
	job.Strikes, job.Findings.Against = strikes, 0
	switch {
	case job.Strikes >= maxStrikes:
		l.end(job, protocol.Errorf(protocol.Internal, "giving up after %d surveys: %s", maxStrikes/2, reason))
	case job.Plain():
		l.closeAll(job, func(task *wire.Task) bool { return task.Kind == wire.Gather })
	default:
		l.restart(job)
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
			l.strike(job, job.Strikes+1, "no prime can confirm the answer")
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
		l.strike(job, job.Strikes/2*2+2, "the answer keeps failing its check at a fresh prime")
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

// confirm keeps of a job's findings only its answer.
func (l *Ledger) confirm(job *Job) {
	f := &job.Findings
	l.closeAll(job, anyTask)
	plan := *f.Plan
	plan.Finding.Plan = wire.Blob{}
	for i := range f.Parts {
		f.Parts[i].Residues = wire.Blob{}
	}
	*f = Findings{Plan: &plan, Agreed: true, Parts: f.Parts, Confirmed: true, Complete: !plan.Finding.Rounds, Inlined: f.Inlined}
	job.Primes = nil
	job.Epoch++
	l.release(job)
}
