package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"syscall"
	"time"

	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/machine"
)

const (
	// leastGarbage is what may pile up between two collections. By default Go
	// would collect a small heap every few megabytes, which on one core takes
	// time from the algebra.
	leastGarbage = 16 << 20
	// goLeastGarbage is that default, which GOGC scales.
	goLeastGarbage = 4 << 20
	// leastPercent is the GOGC of a large heap. That is mostly arrays without
	// pointers, so collecting it often is cheap and keeps the peak low.
	leastPercent = 50
	// tuningPeriod is how often a busy thread looks at its timers anyway.
	tuningPeriod = 10 * time.Millisecond
)

// tuneCollector keeps GOGC suited to the heap, unless the user has set it. It
// polls, as a cleanup would run only when the sweep ends: on a busy core that is
// just before the next collection, when the heap may have grown severalfold.
func tuneCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	percent := 100 * leastGarbage / goLeastGarbage
	debug.SetGCPercent(percent)
	go func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for range time.Tick(tuningPeriod) {
			metrics.Read(live)
			if wanted := int(max(leastPercent, 100*leastGarbage/max(live[0].Value.Uint64(), goLeastGarbage))); wanted != percent {
				percent = wanted
				debug.SetGCPercent(percent)
			}
		}
	}()
}

// limitThreads bounds the cores of the whole process, the collector's included.
// Zero means all.
func limitThreads(threads int) error {
	if threads < 0 {
		return misuse("the number of threads cannot be negative")
	}
	if threads > 0 {
		runtime.GOMAXPROCS(min(threads, runtime.NumCPU()))
	}
	return nil
}

// limitMemory makes the collector work harder before garbage passes the limit.
// Zero means none.
func limitMemory(bytes int64) {
	if bytes > 0 {
		debug.SetMemoryLimit(bytes)
	}
}

// grace is the time that an interrupted command has to tidy up.
const grace = 1500 * time.Millisecond

var errInterrupted = errors.New("interrupted")

// interruptible runs work with a context that Ctrl-C ends. If the work does not
// notice soon, or Ctrl-C comes again, the process ends regardless.
func interruptible(ctx context.Context, work func(context.Context) error) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	disarm := context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(grace)
		complain(errInterrupted)
		os.Exit(exitFailure)
	})
	defer disarm()
	err := work(memory.WithGuard(ctx, machine.Guard))
	if err != nil && ctx.Err() != nil {
		return errInterrupted
	}
	return err
}
