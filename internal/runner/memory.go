package runner

import (
	"runtime"
	"slices"
	"time"

	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/machine"
	"github.com/geores/geores/protocol"
)

const (
	// memoryPulse is short enough that a task cannot fill the rest of a machine in it.
	memoryPulse = 50 * time.Millisecond
	// liftShare of the limit ends the lifts, and leaves room to store their digits.
	liftShare = 0.75
)

// A shortage is a task's lack of memory.
type shortage struct {
	error
	// crowded says that other tasks share the worker. ceiling, unless zero, is the
	// worker's limit, if that is the one that was passed.
	crowded bool
	ceiling int64
}

func (s *shortage) Unwrap() error { return s.error }

const jobsLimit = "its memory limit"

// watchMemory stops a task before the kernel stops the process. Go cannot say
// whose memory is whose, so among several tasks the youngest goes, and is tried
// again alone. Only a task that is too much by itself goes to a larger worker,
// or fails its job.
func (w *Worker) watchMemory() {
	ticker := time.NewTicker(memoryPulse)
	defer ticker.Stop()
	for {
		select {
		case <-w.life.Done():
			return
		case <-ticker.C:
		}
		w.memory.Store(machine.HeapInUse())
		runs := w.computing()
		limit, whose := w.memoryLimit(runs)
		stopping := slices.ContainsFunc(runs, func(r *run) bool { return r.ctx.Err() != nil })
		if len(runs) > 0 && !stopping && w.exceeds(limit) {
			youngest := runs[len(runs)-1]
			youngest.stop(outOfMemory(youngest, runs, limit, whose))
		}
	}
}

func outOfMemory(r *run, runs []*run, limit int64, whose string) error {
	err := protocol.Errorf(protocol.OutOfMemory, "the job needs more than %s of %d MiB (stage: %s)", whose, (limit+1<<19)>>20, r.stage())
	short := &shortage{error: err, crowded: len(runs) > 1}
	if whose != jobsLimit {
		short.ceiling = limit
	}
	return short
}

// guard refuses a run the allocations that would pass the limit at one stroke,
// before the watch could see them.
func (w *Worker) guard(r *run) memory.Guard {
	return func(bytes int64) error {
		runs := w.computing()
		limit, whose := w.memoryLimit(runs)
		if limit > 0 && (bytes >= limit || w.exceeds(limit-bytes)) || !machine.CanMap(bytes) {
			return outOfMemory(r, runs, limit, whose)
		}
		return nil
	}
}

// shortOfMemory tells lifts, which may end after any digit, to do so.
func (w *Worker) shortOfMemory() bool {
	limit, _ := w.memoryLimit(w.computing())
	return w.exceeds(int64(liftShare * float64(limit)))
}

// exceeds reports whether the heap is past a limit, if there is one, even
// without its garbage and its cache.
func (w *Worker) exceeds(limit int64) bool {
	if limit <= 0 || machine.HeapInUse() <= limit {
		return false
	}
	if runtime.GC(); machine.HeapInUse() > limit {
		w.config.Store.Flush()
		runtime.GC()
	}
	return machine.HeapInUse() > limit
}

func (w *Worker) computing() []*run {
	return slices.DeleteFunc(w.running(), func(r *run) bool { return !r.computing.Load() })
}

// memoryLimit returns the worker's limit, or the sum of those of the jobs that
// it runs if all have one and that is less.
func (w *Worker) memoryLimit(runs []*run) (limit int64, whose string) {
	if limit, whose = w.config.MaxMemory, "its worker's memory limit"; limit == 0 {
		limit, whose = machine.Memory(), "the machine's usable memory"
	}
	jobs, sum := map[string]bool{}, 0.0
	for _, r := range runs {
		if r.maxMemory.Load() == 0 {
			return limit, whose
		}
		if !jobs[r.Job] {
			jobs[r.Job], sum = true, sum+float64(r.maxMemory.Load())
		}
	}
	if sum < float64(limit) || limit <= 0 {
		return int64(sum), jobsLimit
	}
	return limit, whose
}
