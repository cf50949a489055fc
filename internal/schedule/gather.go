package schedule

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/wire"
)

// Nothing tells beforehand how many bits a job needs, so tasks grow with the
// work already done. The slots of a lone worker stop together when there is
// enough, and can be bold. So can the lifts of several workers: see forecast. But the plain
// primes that those have under way at the end are wasted, and must be a small share of the whole.
const (
	// leastBudget dwarfs the cost of a task's round trip.
	leastBudget = 50 * time.Millisecond
	// mostBudget bounds the work that is lost with a worker, unless one prime takes longer.
	mostBudget = time.Minute
	// A task's budget is the job's work so far, for each slot, over one of these.
	loneDivisor    = 2
	durableDivisor = 10
	sharedDivisor  = 16
	// surveysPerLift is how long a lift may run on one of several workers, whose
	// loss would cost only its share. A lift takes about one survey to get going.
	surveysPerLift = 16
	// slowStart is the work that a job must have had for each gathering task
	// beyond its first, so that a tiny job does not wake every worker.
	slowStart = 10 * time.Millisecond

	// firstPrimes may go to a task however little has been gathered.
	firstPrimes = 32
	// maxDigits bounds the digits of one task, all sections together, so that
	// its samples fit a message. maxBatchBytes does so for their memory, unless
	// a single prime needs more.
	maxDigits     = 4096
	maxBatchBytes = 32 << 20
	// digitBits is about the size of a prime.
	digitBits = 29
)

// gather yields a task for the sections that lack bits.
func (d *draft) gather() *wire.Task {
	sections := d.lacking()
	if len(sections) == 0 || !d.mayGather() {
		return nil
	}
	f := &d.Findings
	advice := f.Plan.Finding.Advice
	task := &wire.Task{Kind: wire.Gather, Sections: sections, Exponent: 1, Budget: d.budget()}
	lifting := slices.DeleteFunc(slices.Clone(sections), func(s int) bool { return !advice.Lifts[s] })
	if len(lifting) > 0 && !d.Plain && advice.Exponent > 1 {
		task.Exponent = min(advice.Exponent, max(maxDigits/len(lifting), 2))
		if d.pool.size > 1 {
			task.LiftBudget = min(max(surveysPerLift*f.Plan.Elapsed, task.Budget), mostBudget)
		} else if d.round.policy.Durable {
			task.LiftBudget = task.Budget
		}
		if d.startsFromSurvey(lifting) {
			if task.LiftBudget > 0 { // it has a whole survey to pay for
				task.LiftBudget = max(task.LiftBudget, d.Longest)
			}
			task.Sections, task.Of, task.Primes = lifting, f.Plan.Task, []uint32{f.Plan.Prime}
			return task
		}
	}
	from := source{forImages, advice.PrimeStep}
	if d.Plain {
		from.step = 2
	}
	for range d.primeCount(task) {
		task.Primes = append(task.Primes, d.draw(d.round.policy.Primes, from))
	}
	return task
}

func (d *draft) lacking() (sections []int) {
	if !d.folding() {
		return nil
	}
	for section := range d.folds {
		if !d.enough(section) && !d.reconstructed(section) {
			sections = append(sections, section)
		}
	}
	return sections
}

func (d *draft) mayGather() bool {
	running := d.count(wire.Gather)
	// A pending fold may say that there is enough. It is waited for unless other
	// tasks are under way, whose reports could keep it busy for ever.
	if d.awaitsFold() {
		if len(d.Open(wire.Gather)) == 0 || d.Findings.Promised {
			return false
		}
	}
	return running == 0 || !d.Findings.Promised && time.Duration(running)*slowStart <= d.work()
}

// startsFromSurvey reports whether the plan's own images are there to be lifted.
func (d *draft) startsFromSurvey(sections []int) bool {
	f := &d.Findings
	step := max(f.Plan.Finding.Advice.PrimeStep, 1)
	return !f.Lifted && (f.Plan.Prime-1)%step == 0 && f.Plan.Prime < 1<<30 &&
		!slices.ContainsFunc(d.tasks, func(t *wire.Task) bool { return t.Kind == wire.Gather && t.Of != 0 }) &&
		!slices.ContainsFunc(sections, func(s int) bool { return f.Image(f.Plan.Task, s) == nil })
}

func (d *draft) budget() time.Duration {
	divisor := loneDivisor
	switch {
	case d.pool.size > 1:
		divisor = sharedDivisor
	case d.round.policy.Durable:
		divisor = durableDivisor
	}
	return min(max(d.work()/time.Duration(divisor*max(d.pool.slots, 1)), leastBudget), mostBudget)
}

// primeCount returns about as many primes as a task gets through in its budget.
func (d *draft) primeCount(task *wire.Task) int {
	f := &d.Findings
	advice := f.Plan.Finding.Advice
	work := advice.SolveWork
	if k := float64(task.Exponent); k > 1 {
		work += advice.LiftWork + k*advice.DigitWork + k*k*advice.CarryWork
	}
	seconds := cmp.Or(f.PrimeTime.Seconds(), work/modular.WorkPerSecond)
	count := maxDigits
	if wanted := math.Ceil(task.Budget.Seconds() / seconds); wanted < maxDigits {
		count = int(wanted)
	}
	digits, size, gathered, missing := 0, 1, 0, 0
	for _, section := range task.Sections {
		exponent := 1
		if advice.Lifts[section] {
			exponent = task.Exponent
		}
		fold := d.folds[section]
		digits += exponent
		size += 4 * exponent * f.Plan.Finding.Lengths[section]
		gathered = max(gathered, fold.digits/exponent)
		missing = max(missing, cmp.Or(fold.verdict.missing, math.MaxInt32)/digitBits+1)
	}
	return max(min(count, maxDigits/digits, maxBatchBytes/size, max(2*gathered, firstPrimes/task.Exponent), missing), 1)
}
