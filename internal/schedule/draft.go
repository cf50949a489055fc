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
	// sharesPerSlot tasks for each slot let the slots end at about the same time.
	sharesPerSlot = 4
	// maxRanges bounds the parts of a section, and so the size of a manifest.
	maxRanges = 1 << 10
	// advanceBudget is how long a task runs pieces before they are shared out.
	advanceBudget = 200 * time.Millisecond
)

// A draft yields the tasks that a job could use now, the most urgent first.
type draft struct {
	*job
	policy *Policy
	crew   crew
	// tasks are those under way and those yielded.
	tasks    []*wire.Task
	surveyed int
	check    uint32
}

func newDraft(j *job, policy *Policy, crew crew) *draft {
	return &draft{job: j, policy: policy, crew: crew, tasks: slices.Clip(j.Tasks), surveyed: j.Findings.Surveyed, check: j.Findings.Check}
}

// next returns a task, or nil.
func (d *draft) next() *wire.Task {
	steps := []func() *wire.Task{d.survey, d.audit, d.reconstruct, d.gather, d.confirm}
	if d.Findings.Confirmed {
		steps = []func() *wire.Task{d.round}
	}
	for _, step := range steps {
		if task := step(); task != nil {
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
// which most jobs need, beside the first.
func (d *draft) survey() *wire.Task {
	beside := d.surveyed == 1 && len(d.crew.names) > 1
	if d.Findings.Agreed || d.count(wire.Survey) > 0 && !beside {
		return nil
	}
	from := source{purpose: forSurveys}
	if d.surveyed == 0 {
		from = source{forImages, modular.SurveyStep}
	}
	d.surveyed++
	return &wire.Task{Kind: wire.Survey, Primes: []uint32{d.draw(d.policy.Primes, from)}}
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
	if !d.Findings.Agreed || !d.folding() || d.count(wire.Audit) > 0 {
		return nil
	}
	task, size := &wire.Task{Kind: wire.Reconstruct}, 0
	for section, length := range d.Findings.Plan.Finding.Lengths {
		if !d.enough(section) || size >= leastRange {
			continue
		}
		column := 4 * d.folds[section].digits
		gap, found := firstGap(d.covered(section), length)
		if !found {
			continue
		}
		// The cut is by a power of two, as are the batches' stripes.
		total := length * column
		n := max(total/mostRange, 1)
		if d.crew.slots > 1 {
			n = max(n, min(total/leastRange, sharesPerSlot*d.crew.slots))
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
	if !f.Agreed || d.count(wire.Confirm)+d.count(wire.Audit) > 0 {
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

// round yields the pieces that the last round lacks or, once it has them all,
// the task that finds the next round.
func (d *draft) round() *wire.Task {
	if last := lastRound(d.Job); last != nil {
		var spans []span
		for _, output := range last.Outputs {
			spans = append(spans, span{output.From, output.To})
		}
		for _, task := range d.tasks {
			spans = append(spans, span{task.From, task.To})
		}
		if gap, found := firstGap(spans, last.Pieces); found {
			share := max(last.Pieces/(sharesPerSlot*d.crew.slots), 1)
			return &wire.Task{Kind: wire.Pieces, From: gap.from, To: min(gap.from+share, gap.to)}
		}
	}
	if len(d.tasks) > 0 {
		return nil
	}
	task := &wire.Task{Kind: wire.Advance}
	if len(d.crew.names) == 1 || d.Work < advanceBudget {
		task.Budget = advanceBudget
	}
	return task
}

func lastRound(j *ledger.Job) *wire.Round {
	if rounds := j.Findings.Rounds; len(rounds) > 0 {
		return &rounds[len(rounds)-1]
	}
	return nil
}

type span struct{ from, to int }

// firstGap returns the first stretch of [0, end) that disjoint spans leave free.
func firstGap(spans []span, end int) (span, bool) {
	slices.SortFunc(spans, func(a, b span) int { return a.from - b.from })
	at := 0
	for _, s := range spans {
		if s.from > at {
			return span{at, s.from}, true
		}
		at = max(at, s.to)
	}
	return span{at, end}, at < end
}
