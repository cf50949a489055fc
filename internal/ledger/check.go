package ledger

import (
	"errors"
	"math"
	"slices"

	"github.com/geores/geores/internal/wire"
)

// These bound what a report may claim, so that no sum or loop runs wild.
const (
	maxElapsed = 1 << 56 // nanoseconds: two years
	maxPieces  = 1 << 24
)

var (
	errCount  = errors.New("a time or a count is out of range")
	errFields = errors.New("it does not hold what its task calls for")
	errAdvice = errors.New("its advice does not fit its shape")
	errBatch  = errors.New("a batch is of a section, a prime or an exponent that was not asked for")
	errCover  = errors.New("its ranges do not cover what they should")
)

// check verifies all of a report that the ledger and the scheduler rely on.
// Whether its numbers are right is for the witness and the audits.
func check(job *Job, task *wire.Task, r *wire.Report) error {
	if r.Elapsed < 0 || r.Elapsed > maxElapsed || r.Unlucky < 0 || r.Unlucky > max(len(task.Primes), 1) {
		return errCount
	}
	if r.Error != nil {
		return nil //nolint:nilerr // a report of a failure is well formed, and holds nothing else
	}
	if r.Advances() != (task.Kind == wire.Advance) && task.Kind != wire.Survey {
		return errFields
	}
	if r.Advances() {
		return checkSteps(r)
	}
	switch task.Kind {
	case wire.Survey:
		return checkSurvey(task, r)
	case wire.Gather:
		return checkBatches(task, job.Findings.Plan.Finding.Lengths, r.Batches)
	case wire.Reconstruct:
		same := func(part wire.Part, wanted wire.Range) bool { return part.Range == wanted }
		if !r.Refuted && r.Unlucky == 0 && !slices.EqualFunc(r.Parts, task.Ranges, same) {
			return errCover
		}
	}
	return nil
}

func checkSurvey(task *wire.Task, r *wire.Report) error {
	if r.Finding == nil {
		return nil
	}
	lengths, advice := r.Finding.Lengths, r.Finding.Advice
	outOfRange := func(n int) bool { return n < 0 || n > math.MaxInt32 }
	if slices.ContainsFunc(lengths, outOfRange) ||
		!advice.Final && (len(lengths) == 0 || len(advice.Lifts) != len(lengths)) {
		return errAdvice
	}
	if len(r.Batches) != len(lengths) {
		return errFields
	}
	asked := wire.Task{Primes: task.Primes, Exponent: 1}
	for section, batch := range r.Batches {
		if batch.Section != section || len(batch.Samples) != 1 {
			return errFields
		}
		if advice.Final { // the prime is the characteristic
			asked.Primes = []uint32{batch.Samples[0].Prime}
		}
		asked.Sections = append(asked.Sections, section)
	}
	return checkBatches(&asked, lengths, r.Batches)
}

func checkBatches(task *wire.Task, lengths []int, batches []wire.Batch) error {
	for i, batch := range batches {
		if !slices.Contains(task.Sections, batch.Section) || i > 0 && batch.Section <= batches[i-1].Section ||
			len(batch.Samples) == 0 {
			return errBatch
		}
		primes := task.Primes // in order, so none comes twice
		for _, sample := range batch.Samples {
			at := slices.Index(primes, sample.Prime)
			if at < 0 || sample.Exponent < 1 || sample.Exponent > task.Exponent {
				return errBatch
			}
			primes = primes[at+1:]
		}
		if !covers(batch, lengths[batch.Section]) {
			return errCover
		}
	}
	return nil
}

func covers(batch wire.Batch, length int) bool {
	covered, digits := 0, batch.Digits()
	for _, stripe := range batch.Stripes {
		r := stripe.Range
		if r.Section != batch.Section || r.From != covered || r.To < r.From || r.To > length ||
			stripe.Blob.Size != 4*int64(digits)*int64(r.To-r.From) {
			return false
		}
		covered = r.To
	}
	return covered == length
}

// checkSteps demands that all steps be finished, but for the last if the report
// says nothing of what follows.
func checkSteps(r *wire.Report) error {
	for i, step := range r.Steps {
		done := 0
		for _, span := range step.Outputs {
			if span.From != done || span.To <= done {
				return errCover
			}
			done = span.To
		}
		var sound bool
		switch open := i == len(r.Steps)-1 && !r.Last && !r.ImagesNext; {
		case step.Images != nil:
			sound = step.Pieces == 0 && step.Jobs == 0 && done == 0
		case step.Jobs != 0:
			sound = open && step.Pieces == 0 && done == step.Jobs && done <= wire.MaxSubJobs
		default:
			sound = step.Pieces >= 1 && step.Pieces <= maxPieces && (done == step.Pieces || done < step.Pieces && open)
		}
		if !sound {
			return errCover
		}
	}
	return nil
}
