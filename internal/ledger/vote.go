package ledger

import (
	"cmp"
	"slices"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	// winningLead is by how many surveys a shape must be ahead of every other.
	winningLead = 2
	// maxSurveys bounds a vote, and the attempts that find nothing.
	maxSurveys = 24
)

func (l *Ledger) surveyed(job *Job, task *wire.Task, r *wire.Report) {
	f := &job.Findings
	if r.Finding == nil {
		job.Misses++
	} else {
		f.Surveys = append(f.Surveys, Survey{Task: task.ID, Prime: task.Primes[0], Elapsed: r.Elapsed, Finding: *r.Finding})
		slices.SortFunc(f.Surveys, func(a, b Survey) int { return cmp.Compare(a.Task, b.Task) })
		for _, batch := range r.Batches {
			job.accept(task.ID, r.Worker, r.Finding.Shape.Digest, batch)
		}
	}
	l.vote(job)
	switch {
	case job.Phase != Surveying:
	case job.Misses >= maxSurveys:
		l.end(job, protocol.Errorf(protocol.Internal, "giving up: %d primes were unlucky for the survey", job.Misses))
	case len(f.Surveys) >= maxSurveys:
		l.end(job, protocol.Errorf(protocol.Internal, "giving up: %d surveys do not agree on the shape of the answer", maxSurveys))
	}
}

// vote counts the surveys in the order of their issue, up to the first that is
// still out, so that the winner does not depend on who was quicker.
func (l *Ledger) vote(job *Job) {
	f := &job.Findings
	surveys := f.Surveys
	if open := job.Open(wire.Survey); len(open) > 0 {
		if i := slices.IndexFunc(surveys, func(s Survey) bool { return s.Task > open[0].ID }); i >= 0 {
			surveys = surveys[:i]
		}
	}
	if len(surveys) == 0 {
		return
	}
	leader, won := elect(surveys)
	if f.Plan == nil || f.Plan.Task != leader.Task {
		l.closeAll(job, func(task *wire.Task) bool { return task.Kind != wire.Survey })
		f.Plan, f.Lifted, f.Promised, f.Against = &leader, false, false, 0
		job.Epoch++
	}
	if !won {
		return
	}
	job.Phase, f.Surveys = Gathering, nil
	l.closeAll(job, func(task *wire.Task) bool { return task.Kind == wire.Survey })
	l.drop(job, func(image *Image) bool { return !f.Counts(image) })
	if leader.final() {
		for _, image := range f.Images {
			if image.Task == leader.Task {
				f.Parts = append(f.Parts, image.Batch.Stripes...)
			}
		}
		l.confirm(job)
	}
}

// elect returns the first survey of the shape that leads, and whether it has
// won: by being conclusive, or by a lead that it had at some point.
func elect(surveys []Survey) (leader Survey, won bool) {
	votes := make([]int, len(surveys)) // at the first survey of each shape
	best := 0
	for _, survey := range surveys {
		if survey.Finding.Advice.Conclusive {
			return survey, true
		}
		first := slices.IndexFunc(surveys, func(s Survey) bool { return s.Finding.Shape.Digest == survey.Finding.Shape.Digest })
		if votes[first]++; votes[first] > votes[best] {
			best = first
		}
		second := 0
		for i, count := range votes {
			if i != best {
				second = max(second, count)
			}
		}
		if votes[best]-second >= winningLead {
			return surveys[best], true
		}
	}
	return surveys[best], false
}
