package schedule

import (
	"math/bits"
	"slices"
	"time"

	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
)

const (
	// A task reconstructs at least leastRange bytes of images, which take some
	// tens of milliseconds, and where it can at most mostRange.
	leastRange = 512 << 10
	mostRange  = 8 << 20
	// A stripe is fetched whole, so ranges are not cut finer than readsPerStripe to one.
	readsPerStripe = 2
	// sharesPerSlot tasks for each slot let the slots end at about the same time.
	sharesPerSlot = 4
	// streamBudget keeps the outputs of a stream prompt and small, unless that
	// would leave the leader less than reportTime for each.
	streamBudget = 250 * time.Millisecond
	reportTime   = 5 * time.Millisecond
	// maxRanges bounds the parts of a section, and so the size of a manifest.
	maxRanges = 1 << 10
)

// A draft yields the tasks that a job could use now, the most urgent first.
type draft struct {
	*job
	round *round
	pool  pool
	// tasks are those under way and those yielded.
	tasks   []*wire.Task
	surveys int
	check   uint32
	// gaps are the pieces that no task has, unless nil, and done counts the finished ones.
	gaps []span
	done int
}

func newDraft(j *job, r *round) *draft {
	return &draft{job: j, round: r, pool: r.pools.of(j.Job), tasks: slices.Clip(j.Tasks), surveys: j.Findings.Surveyed, check: j.Findings.Check}
}

// proposals lists, for each phase, what may yield a task.
var proposals = map[ledger.Phase][]func(*draft) *wire.Task{
	ledger.Surveying: {(*draft).survey, (*draft).audit, (*draft).gather},
	ledger.Gathering: {(*draft).audit, (*draft).reconstruct, (*draft).gather, (*draft).confirm},
	ledger.Advancing: {(*draft).advance},
	ledger.Sharing:   {(*draft).pieces},
}

// next returns a task, or nil.
func (d *draft) next() *wire.Task {
	if d.pool.slots == 0 || d.pool.size < d.round.pools.all.size && len(d.tasks) >= d.pool.slots {
		return nil // the other slots are of no use to it
	}
	for _, propose := range proposals[d.Phase] {
		if task := propose(d); task != nil {
			task.Job = d.ID
			d.tasks = append(d.tasks, task)
			return task
		}
	}
	return nil
}

func (d *draft) count(kind wire.Kind) int {
	n := 0
	for _, task := range d.tasks {
		if task.Kind == kind {
			n++
		}
	}
	return n
}

// survey runs one survey at a time, but lets a second worker start the second,
// which most jobs need, beside a first that has outlasted its trial.
func (d *draft) survey() *wire.Task {
	policy := &d.round.policy
	if d.count(wire.Survey) > 0 {
		if d.surveys != 1 || d.pool.size < 2 {
			return nil
		}
		if due := d.surveyed.Add(2 * policy.Trial); d.round.now.Before(due) {
			d.round.wakeBy(due)
			return nil
		}
	}
	task, from := &wire.Task{Kind: wire.Survey}, source{purpose: forSurveys}
	if d.surveys++; d.surveys == 1 {
		task.Budget, from, d.surveyed = policy.Trial, source{forImages, modular.SurveyStep}, d.round.now
	}
	task.Primes = []uint32{d.draw(policy.Primes, from)}
	return task
}

func (d *draft) audit() *wire.Task {
	for _, image := range d.Findings.Images {
		if !image.Suspect || !d.Findings.Counts(image) {
			continue
		}
		task := &wire.Task{Kind: wire.Audit, Of: image.Task, Sections: []int{image.Batch.Section}}
		same := func(t *wire.Task) bool {
			return t.Kind == wire.Audit && t.Of == task.Of && t.Sections[0] == task.Sections[0]
		}
		if !slices.ContainsFunc(d.tasks, same) {
			return task
		}
	}
	return nil
}

// reconstruct yields ranges of the sections that have enough bits, as many to a
// task as make it worth while.
func (d *draft) reconstruct() *wire.Task {
	if !d.folding() || d.count(wire.Audit) > 0 {
		return nil
	}
	task, size := &wire.Task{Kind: wire.Reconstruct}, 0
	for section, length := range d.Findings.Plan.Finding.Lengths {
		if !d.enough(section) || size >= leastRange {
			continue
		}
		column := 4 * d.folds[section].digits
		free := gaps(d.covered(section), length)
		if len(free) == 0 {
			continue
		}
		gap := free[0]
		// The cut is by a power of two, as are the batches' stripes.
		total := length * column
		n := max(total/mostRange, 1)
		if d.pool.slots > 1 {
			n = max(n, min(total/leastRange, sharesPerSlot*d.pool.slots, readsPerStripe*d.stripes(section)))
		}
		n = 1 << bits.Len(uint(min(n, length, maxRanges)-1))
		r := wire.Range{Section: section, From: gap.from, To: gap.from}
		for i := 0; r.To <= r.From; i++ {
			r.To = min(wire.Cut(section, length, i, n).To, gap.to)
		}
		task.Ranges, size = append(task.Ranges, r), size+(r.To-r.From)*column
	}
	if len(task.Ranges) == 0 {
		return nil
	}
	if d.check == 0 {
		d.check = d.draw(nil, source{purpose: forChecks})
	}
	task.Primes = []uint32{d.check}
	return task
}

// stripes returns into how many the images of a section are cut, on average by size.
func (d *draft) stripes(section int) int {
	sum := 0
	for _, image := range d.Findings.Images {
		if image.Batch.Section == section {
			sum += len(image.Batch.Stripes) * image.Batch.Digits()
		}
	}
	return max(sum/max(d.folds[section].digits, 1), 1)
}

// covered returns the ranges of a section that are reconstructed or under way.
func (d *draft) covered(section int) (spans []span) {
	note := func(r wire.Range) {
		if r.Section == section {
			spans = append(spans, span{r.From, r.To})
		}
	}
	for _, part := range d.Findings.Parts {
		note(part.Range)
	}
	for _, task := range d.tasks {
		for _, r := range task.Ranges {
			note(r)
		}
	}
	return spans
}

// reconstructed reports whether the parts cover a section.
func (j *job) reconstructed(section int) bool {
	covered := 0
	for _, part := range j.Findings.Parts {
		if part.Range.Section == section {
			covered += part.Range.To - part.Range.From
		}
	}
	return covered == j.Findings.Plan.Finding.Lengths[section]
}

func (d *draft) confirm() *wire.Task {
	f := &d.Findings
	if d.count(wire.Confirm)+d.count(wire.Audit) > 0 {
		return nil
	}
	for section := range f.Plan.Finding.Lengths {
		if !d.reconstructed(section) {
			return nil
		}
	}
	if d.check == 0 { // there was no coefficient to reconstruct
		d.check = d.draw(nil, source{purpose: forChecks})
	}
	return &wire.Task{Kind: wire.Confirm, Primes: []uint32{d.check}}
}

func (d *draft) advance() *wire.Task {
	if len(d.tasks) > 0 {
		return nil
	}
	return &wire.Task{Kind: wire.Advance, Budget: d.round.policy.Trial}
}

// pieces yields as many as fill a budget, to judge by those that are done, but
// so few of what is left that the slots end together.
func (d *draft) pieces() *wire.Task {
	step := d.LastStep()
	if d.gaps == nil {
		spans := make([]span, 0, len(step.Outputs)+len(d.tasks))
		for _, output := range step.Outputs {
			if last := len(spans) - 1; last >= 0 && spans[last].to == output.From {
				spans[last].to = output.To
			} else {
				spans = append(spans, span{output.From, output.To})
			}
		}
		for _, task := range d.tasks {
			spans = append(spans, span{task.From, task.To})
		}
		d.gaps, d.done = gaps(spans, step.Pieces), step.Covered()
	}
	if len(d.gaps) == 0 {
		return nil
	}
	gap := &d.gaps[0]
	budget := d.budget()
	if step.Streamed {
		budget = min(budget, max(streamBudget, time.Duration(d.pool.slots)*reportTime))
	}
	affordable := float64(d.done) * min(float64(budget)/float64(max(d.work(), 1)), 1)
	count := max(min(int(affordable), (step.Pieces-gap.from)/(sharesPerSlot*d.pool.slots)), 1)
	task := &wire.Task{Kind: wire.Pieces, From: gap.from, To: min(gap.from+count, gap.to)}
	if gap.from = task.To; gap.from == gap.to {
		d.gaps = d.gaps[1:]
	}
	return task
}

// work returns the time of the tasks of the job's current step.
func (j *job) work() time.Duration { return j.Work - j.Before }

type span struct{ from, to int }

// gaps returns the stretches of [0, end) that disjoint spans leave free.
func gaps(spans []span, end int) []span {
	slices.SortFunc(spans, func(a, b span) int { return a.from - b.from })
	free, at := []span{}, 0
	for _, s := range append(spans, span{end, end}) {
		if s.from > at {
			free = append(free, span{at, s.from})
		}
		at = max(at, s.to)
	}
	return free
}
