package schedule

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
	"time"

	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	// smallJob is the work up to which a job may use the express lane.
	smallJob = wire.ExpressLimit
	// expressAfter is how long a small job waits for a slot before it does.
	expressAfter = 100 * time.Millisecond
)

// A claim is the right to slots of a job that was submitted, which its sub-jobs
// share. Claims are served as in self-clocked fair queueing (Golestani): each
// pays in advance for its next quantum of work, at a price that halves with each
// step of priority, and the one that would have paid least goes first.
type claim struct {
	root *ledger.Job
	// origin is the virtual time at which it would have had no work done, and
	// turn that at which its next quantum ends.
	origin, turn float64
	step         uint64 // the last that saw it

	// The rest is for one step. running counts its tasks, those just decided
	// included, and share is its part of the slots.
	running int
	share   float64
	// jobs may want slots, and draft is that of the first.
	jobs  []*job
	draft *draft
}

func (c *claim) weight() float64 { return math.Ldexp(1, c.root.Terms.Priority) }

// claimOf returns the claim of a root, which is then in line.
func (r *round) claimOf(root *ledger.Job) *claim {
	c, known := r.claims[root.Serial]
	if !known {
		c = new(claim)
		r.claims[root.Serial] = c
	}
	if c.step == r.steps {
		return c
	}
	*c = claim{root: root, origin: c.origin, step: r.steps, jobs: c.jobs[:0]}
	// Whole quanta let tiny jobs end one after another, instead of all together.
	quantum := leastBudget.Seconds() / c.weight()
	paid := float64(root.Work/leastBudget) * quantum
	if !known {
		c.origin = r.front - paid
	}
	// A claim that had no use for its turns does not save them up.
	c.origin = max(c.origin, r.front-paid-quantum)
	c.turn = c.origin + paid + quantum
	r.line = append(r.line, c)
	return c
}

// next returns a task of the claim's first job that wants one, or nil. folding
// says that a job was passed over which only waits for a fold.
func (r *round) next(c *claim) (task *wire.Task, folding bool) {
	for ; len(c.jobs) > 0; c.jobs, c.draft = c.jobs[1:], nil {
		if c.draft == nil {
			c.draft = newDraft(c.jobs[0], r)
		}
		if task = c.draft.next(); task != nil {
			return task, folding
		}
		folding = folding || c.draft.awaitsFold()
	}
	return nil, folding
}

// share hands out the free slots.
func (r *round) share(free, spare int) {
	total := 0.0
	for _, c := range r.line {
		total += c.weight()
	}
	for _, c := range r.line {
		c.share = float64(r.pool.slots) * c.weight() / total
	}
	var issued []*wire.Task
	for heap.Init(&r.line); len(r.line) > 0 && len(issued) < free; {
		c := r.line[0]
		task, folding := r.next(c)
		if task == nil {
			// A job keeps its turn while it waits for a fold, which is soon over.
			if heap.Pop(&r.line); folding {
				free--
			}
			continue
		}
		if len(issued) == 0 {
			r.front = max(r.front, c.turn)
		}
		issued = append(issued, task)
		c.running++
		heap.Fix(&r.line, 0)
	}
	for _, task := range issued {
		// Slots that nobody wants go to the tasks as threads.
		task.Lane, task.Width = wire.Regular, max(task.Width, min((free-spare)/len(issued), r.pools.all.widest), 1)
		r.Commands = append(r.Commands, ledger.Command{Issue: task})
	}
}

// expedite lets small jobs run beside the long tasks that hold all the slots.
func (r *round) expedite(lanes int) {
	if lanes <= 0 || !r.congested() {
		return
	}
	for heap.Init(&r.line); len(r.line) > 0 && lanes > 0; {
		c := heap.Pop(&r.line).(*claim)
		if c.running > 0 || c.root.Work >= smallJob {
			continue
		}
		if due := time.Unix(0, c.root.Submitted).Add(expressAfter); c.root.State == protocol.Queued && r.now.Before(due) {
			r.wakeBy(due)
			continue
		}
		c.jobs = slices.DeleteFunc(c.jobs, func(j *job) bool { return j.Alone })
		if task, _ := r.next(c); task != nil {
			task.Lane, task.Width = wire.Express, 1
			r.Commands = append(r.Commands, ledger.Command{Issue: task})
			lanes--
		}
	}
}

// congested reports whether a job that is not small, or may not be, holds a slot.
func (r *round) congested() bool {
	for _, w := range r.workers {
		if slices.ContainsFunc(w.Running, func(a wire.Activity) bool { return a.Elapsed >= expressAfter }) {
			return true
		}
	}
	return slices.ContainsFunc(r.line, func(c *claim) bool { return c.running > 0 && c.root.Work >= smallJob })
}

// A fairLine is a heap of claims: those below their share of the slots first,
// and then by turn.
type fairLine []*claim

func (f fairLine) Less(a, b int) bool {
	c, d := f[a], f[b]
	if below := float64(c.running) < c.share; below != (float64(d.running) < d.share) {
		return below
	}
	return cmp.Or(cmp.Compare(c.turn, d.turn), cmp.Compare(c.root.Serial, d.root.Serial)) < 0
}

func (f fairLine) Len() int      { return len(f) }
func (f fairLine) Swap(a, b int) { f[a], f[b] = f[b], f[a] }
func (f *fairLine) Push(c any)   { *f = append(*f, c.(*claim)) }

func (f *fairLine) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
