package schedule

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A world runs a scheduler and a ledger on a clock of its own. The answer of
// each job is one integer, and each prime takes its workers primeTime.
type world struct {
	*testing.T
	now       time.Time
	ledger    *ledger.Ledger
	scheduler *Scheduler
	workers   int
	answers   map[string]*big.Int
	running   map[wire.TaskID]outcome
	issued    []wire.Task
}

type outcome struct {
	end    time.Time
	report wire.Report
}

const primeTime = 100 * time.Millisecond

func newWorld(t *testing.T, workers int, policy Policy) *world {
	return &world{
		T: t, now: time.Unix(1, 0), ledger: ledger.New(), scheduler: New(policy), workers: workers,
		answers: map[string]*big.Int{}, running: map[wire.TaskID]outcome{},
	}
}

func (w *world) apply(commands ...ledger.Command) {
	for _, result := range w.ledger.Apply(ledger.Entry{Time: w.now.UnixNano(), After: w.ledger.Entries, Commands: commands}) {
		if result.Error != nil {
			w.Fatal(result.Error)
		}
	}
}

// submit adds a job that needs about so many primes.
func (w *world) submit(id string, primes int, terms wire.Terms) {
	w.answers[id] = new(big.Int).Exp(big.NewInt(3), big.NewInt(int64(primes*9)), nil)
	w.apply(ledger.Command{Submit: &wire.Submission{Job: id, Terms: terms, Size: 1, Digest: sha256.Sum256([]byte{0}), Chunk: []byte{0}}})
}

// decide steps the scheduler until it asks for nothing more.
func (w *world) decide() {
	for i := range w.workers {
		w.scheduler.Heartbeat(w.now, w.ledger, wire.Heartbeat{Name: fmt.Sprint(i), Slots: 1})
	}
	for content := false; !content; {
		d := w.scheduler.Step(w.now, w.ledger)
		for _, fold := range d.Folds {
			fold.Run()
			w.scheduler.Folded(fold)
		}
		w.apply(d.Commands...)
		content = len(d.Folds)+len(d.Commands) == 0
	}
}

// step lets the scheduler decide, then moves on to the end of the next task.
func (w *world) step() {
	w.decide()
	var tasks []*wire.Task
	for _, job := range w.ledger.Started() {
		tasks = append(tasks, job.Tasks...)
	}
	slices.SortFunc(tasks, func(a, b *wire.Task) int { return int(a.ID) - int(b.ID) })
	var first *outcome
	for _, task := range tasks[:min(len(tasks), w.workers)] {
		if _, begun := w.running[task.ID]; !begun {
			w.running[task.ID], w.issued = w.perform(task), append(w.issued, *task)
		}
		if o := w.running[task.ID]; first == nil || o.end.Before(first.end) {
			first = &o
		}
	}
	if first != nil {
		w.now = first.end
		w.apply(ledger.Command{Report: &first.report})
	}
}

func (w *world) perform(task *wire.Task) outcome {
	r := wire.Report{Task: task.ID, Job: task.Job, Worker: fmt.Sprint(task.ID), Elapsed: time.Millisecond}
	switch task.Kind {
	case wire.Survey:
		r.Finding = &wire.Finding{Lengths: []int{1}, Advice: modular.Advice{Lifts: []bool{false}, SolveWork: primeTime.Seconds() * modular.WorkPerSecond}}
		fallthrough
	case wire.Gather:
		var batch wire.Batch
		for _, p := range task.Primes {
			digit := uint32(new(big.Int).Mod(w.answers[task.Job], big.NewInt(int64(p))).Int64())
			batch.Samples = append(batch.Samples, crt.SampleOf(modular.Image{Prime: p, Exponent: 1, Digits: []uint32{digit}}))
		}
		batch.Stripes = []wire.Part{{Range: wire.Range{To: 1}, Blob: wire.Blob{Size: 4 * int64(len(task.Primes))}}}
		r.Batches, r.Elapsed = []wire.Batch{batch}, time.Duration(len(task.Primes))*primeTime
	case wire.Reconstruct:
		r.Parts = []wire.Part{{Range: task.Ranges[0]}}
	}
	return outcome{w.now.Add(r.Elapsed), r}
}

// finish runs until a job ends, and returns how long that took.
func (w *world) finish(id string) time.Duration {
	began := w.now
	for steps := 0; w.ledger.Job(id).Active(); steps++ {
		if w.step(); steps > 1e4 {
			w.Fatalf("job %s never ends", id)
		}
	}
	return w.now.Sub(began)
}

func TestOneSlotDoesNothingInVain(t *testing.T) {
	w := newWorld(t, 1, Policy{})
	w.submit("a", 300, wire.Terms{})
	w.finish("a")
	var kinds []wire.Kind
	primes := map[uint32]bool{}
	for _, task := range w.issued {
		kinds = append(kinds, task.Kind)
		for _, p := range task.Primes {
			if primes[p] && task.Kind != wire.Confirm {
				t.Errorf("%d is used twice", p)
			}
			primes[p] = true
		}
	}
	want := []wire.Kind{wire.Survey, wire.Gather, wire.Reconstruct, wire.Confirm}
	if len(kinds) > 20 || kinds[1] != wire.Survey || !slices.Equal(slices.Compact(kinds), want) {
		t.Errorf("%d tasks: %v", len(w.issued), kinds)
	}
	if withdrawn := int(w.ledger.Serial) - 1 - len(w.issued); withdrawn != 0 {
		t.Errorf("%d tasks were issued but never run", withdrawn)
	}
}

func TestSlotsEndTogether(t *testing.T) {
	const primes = 1000
	for _, workers := range []int{2, 8} {
		w := newWorld(t, workers, Policy{})
		w.submit("a", primes, wire.Terms{})
		if speedup := float64(primes*primeTime) / float64(w.finish("a")); speedup < 0.9*float64(workers) {
			t.Errorf("%d workers are %.2f times as fast as one", workers, speedup)
		}
	}
}

func TestWaitingAuditLeavesNoSlotIdle(t *testing.T) {
	const workers = 2
	w := newWorld(t, workers, Policy{})
	w.submit("a", 1000, wire.Terms{})
	for range 10 {
		w.step()
	}
	job := w.ledger.Job("a")
	w.apply(ledger.Command{Suspect: &ledger.Suspicion{Job: "a", Primes: []uint32{job.Findings.Images[2].Batch.Samples[0].Prime}}})
	w.decide()
	if audits, gathers := len(job.Open(wire.Audit)), len(job.Open(wire.Gather)); audits != 1 || gathers != workers {
		t.Errorf("%d audits and %d gathering tasks are open for %d workers", audits, gathers, workers)
	}
}

func TestSharesFollowPriorities(t *testing.T) {
	for _, workers := range []int{1, 10} {
		w := newWorld(t, workers, Policy{Durable: true})
		w.submit("low", 5000, wire.Terms{})
		w.submit("high", 5000, wire.Terms{Priority: 2})
		for w.ledger.Job("high").Work < 80*time.Second {
			w.step()
		}
		if ratio := float64(w.ledger.Job("high").Work) / float64(w.ledger.Job("low").Work); ratio < 3 || ratio > 5 {
			t.Errorf("on %d workers, two steps of priority give %.1f times the work", workers, ratio)
		}
	}
}

func TestNewJobNeitherWaitsNorHogs(t *testing.T) {
	w := newWorld(t, 1, Policy{Durable: true})
	w.submit("old", 5000, wire.Terms{})
	for w.ledger.Job("old").Work < 30*time.Second {
		w.step()
	}
	w.submit("small", 3, wire.Terms{})
	if took := w.finish("small"); took > 12*primeTime {
		t.Errorf("a job of a few primes takes %v", took)
	}
	before := w.ledger.Job("old").Work
	w.submit("large", 5000, wire.Terms{})
	for w.ledger.Job("large").Work < 20*time.Second {
		w.step()
	}
	if got := w.ledger.Job("old").Work - before; got < 10*time.Second {
		t.Errorf("the old job gets %v while a new one gets 20s", got)
	}
}

func TestDurableTasksAreATenthOfTheJob(t *testing.T) {
	w := newWorld(t, 1, Policy{Durable: true})
	w.submit("a", 500, wire.Terms{})
	if took, longest := w.finish("a"), w.ledger.Job("a").Longest; longest > took/10 {
		t.Errorf("one task takes %v of %v", longest, took)
	}
}

func TestSchedulerCanBeReplacedAtAnyTime(t *testing.T) {
	w := newWorld(t, 3, Policy{})
	w.submit("a", 40, wire.Terms{})
	for steps := 0; w.ledger.Job("a").Active() && steps < 100; steps++ {
		w.scheduler = New(Policy{})
		w.step()
	}
	if job := w.ledger.Job("a"); job.State != protocol.Done || job.Accepted > 50 {
		t.Errorf("the job is %s after %d images", job.State, job.Accepted)
	}
}

func TestTimeoutCountsFromTheSubmission(t *testing.T) {
	w := newWorld(t, 0, Policy{})
	w.submit("a", 1, wire.Terms{Timeout: time.Minute})
	if d := w.scheduler.Step(w.now.Add(time.Second), w.ledger); len(d.Commands) > 0 || !d.Wake.Equal(w.now.Add(time.Minute)) {
		t.Fatalf("after a second: %+v", d)
	}
	w.now = w.now.Add(time.Minute)
	w.step()
	if job := w.ledger.Job("a"); job.State != protocol.Failed || job.Error.Code != protocol.Timeout {
		t.Errorf("the job is %s: %v", job.State, job.Error)
	}
}

func TestOnDemandLeavesOtherJobsAlone(t *testing.T) {
	w := newWorld(t, 2, Policy{OnDemand: true})
	w.submit("left-over", 1, wire.Terms{})
	w.submit("wanted", 1, wire.Terms{})
	w.scheduler.Demand("wanted")
	if w.finish("wanted"); w.ledger.Job("left-over").State != protocol.Queued {
		t.Error("a job runs that nobody asked for")
	}
}

func TestPriorityHoldsAmongTinyJobs(t *testing.T) {
	for _, workers := range []int{1, 64} {
		w := newWorld(t, workers, Policy{Durable: true})
		w.submit("alone", 600, wire.Terms{})
		alone := w.finish("alone")
		for i := range max(300, 40*workers) {
			w.submit(fmt.Sprint("tiny-", i), 1, wire.Terms{Priority: -10})
		}
		w.submit("urgent", 600, wire.Terms{Priority: 10})
		if took := w.finish("urgent"); took > alone*3/2 {
			t.Errorf("on %d workers it takes %v, and %v by itself", workers, took, alone)
		}
	}
}

func TestTinyJobsDoNotStarveALargeOne(t *testing.T) {
	w := newWorld(t, 1, Policy{Durable: true})
	w.submit("large", 100, wire.Terms{})
	for i := 0; w.ledger.Job("large").Active(); i++ {
		w.submit(fmt.Sprint("tiny-", i), 1, wire.Terms{})
		if w.step(); i > 2000 {
			t.Fatalf("the large job has had %v", w.ledger.Job("large").Work)
		}
	}
}

func TestBacklogIsNotWalked(t *testing.T) {
	w := newWorld(t, 2, Policy{})
	for i := range 1000 {
		w.submit(fmt.Sprint(i), 1, wire.Terms{})
	}
	w.submit("last", 1, wire.Terms{Timeout: time.Second})
	if w.decide(); len(w.scheduler.jobs) > 10 {
		t.Errorf("the scheduler tracks %d jobs for two slots", len(w.scheduler.jobs))
	}
	w.now = w.now.Add(time.Second)
	if w.decide(); w.ledger.Job("last").State != protocol.Failed {
		t.Error("a job far back in the queue outlives its time limit")
	}
}

func TestLiftsEndTogether(t *testing.T) {
	w := newWorld(t, 2, Policy{})
	w.submit("a", 60, wire.Terms{})
	for len(w.ledger.Job("a").Open(wire.Gather)) < 2 {
		w.step()
		w.decide()
	}
	lifts := w.ledger.Job("a").Open(wire.Gather)
	// preview shows so many digits of both lifts, and returns those that are told to end.
	preview := func(exponent int) (told []wire.Lift) {
		for i, task := range lifts {
			image := modular.Image{Prime: task.Primes[0], Exponent: exponent}
			rest, digit := new(big.Int).Set(w.answers["a"]), new(big.Int)
			for range exponent {
				rest.DivMod(rest, big.NewInt(int64(image.Prime)), digit)
				image.Digits = append(image.Digits, uint32(digit.Int64()))
			}
			activity := wire.Activity{Task: task.ID, Preview: &wire.Batch{Samples: []crt.Sample{crt.SampleOf(image)}}}
			w.scheduler.Heartbeat(w.now, w.ledger, wire.Heartbeat{Name: fmt.Sprint(i), Slots: 1, Running: []wire.Activity{activity}})
		}
		for range 2 {
			d := w.scheduler.Step(w.now, w.ledger)
			for _, fold := range d.Folds {
				fold.Run()
				w.scheduler.Folded(fold)
			}
			told = append(told, d.Enough...)
		}
		return told
	}
	// One integer of 856 bits takes about 60 digits, so neither lift has enough by itself.
	if early, timely, again := preview(10), preview(35), preview(36); len(early) > 0 || len(timely) != 2 || len(again) > 0 {
		t.Errorf("told at 10 digits each: %v, at 35: %v, at 36: %v", early, timely, again)
	}
}
