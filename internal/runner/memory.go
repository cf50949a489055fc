package runner

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats-server/v2/server/sysmem"

	"github.com/geores/geores/protocol"
)

const (
	// memoryPulse is short enough that a task cannot fill the rest of a machine in it.
	memoryPulse = 50 * time.Millisecond
	// usableShare of a machine's memory leaves room for the system and for garbage.
	usableShare = 0.8
	// liftShare of the limit ends the lifts, and leaves room to store their digits.
	liftShare = 0.75
)

var errCrowded = errors.New("other tasks share the worker")

// machineMemory returns the usable bytes of the machine or container, or zero.
var machineMemory = sync.OnceValue(func() int64 {
	size := sysmem.Memory()
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path)
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && (size <= 0 || limit < size) {
			size = limit
		}
	}
	return int64(usableShare * float64(max(size, 0)))
})

// watchMemory stops a task before the kernel stops the process. Go cannot say
// whose memory is whose, so among several tasks the youngest goes, and is tried
// again alone. Only a task that is too much by itself fails its job.
func (w *Worker) watchMemory() {
	ticker := time.NewTicker(memoryPulse)
	defer ticker.Stop()
	for {
		select {
		case <-w.life.Done():
			return
		case <-ticker.C:
		}
		w.memory.Store(heapInUse())
		runs := w.computing()
		limit, whose := w.memoryLimit(runs)
		stopping := slices.ContainsFunc(runs, func(r *run) bool { return r.ctx.Err() != nil })
		if len(runs) > 0 && !stopping && w.exceeds(limit) {
			youngest := runs[len(runs)-1]
			var err error = protocol.Errorf(protocol.OutOfMemory,
				"the job needs more than %s of %d MiB (stage: %s)", whose, (limit+1<<19)>>20, youngest.stage())
			if len(runs) > 1 {
				err = fmt.Errorf("%w: %w", err, errCrowded)
			}
			youngest.stop(err)
		}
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
	if limit <= 0 || heapInUse() <= limit {
		return false
	}
	if runtime.GC(); heapInUse() > limit {
		w.config.Store.Flush()
		runtime.GC()
	}
	return heapInUse() > limit
}

func (w *Worker) computing() []*run {
	return slices.DeleteFunc(w.running(), func(r *run) bool { return !r.computing.Load() })
}

// memoryLimit returns the worker's limit, or the sum of those of the jobs that
// it runs if all have one and that is less.
func (w *Worker) memoryLimit(runs []*run) (limit int64, whose string) {
	if limit, whose = w.config.MaxMemory, "its worker's memory limit"; limit == 0 {
		limit, whose = machineMemory(), "the machine's usable memory"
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
		return int64(sum), "its memory limit"
	}
	return limit, whose
}

// heapInUse counts live objects, garbage that is not yet collected, and stacks.
func heapInUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}
