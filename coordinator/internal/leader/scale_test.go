package leader_test

import (
	"context"
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/wire"
)

// BenchmarkBusyWorkers gives one job to 200 workers that wait a second for each
// image, under three coordinators. Each iteration is ten seconds of that, and
// the figure is the share of the time that the workers spend in their tasks.
func BenchmarkBusyWorkers(b *testing.B) {
	const workers, window = 200, 10 * time.Second
	r := startRig(b, 3, schedule.Policy{})
	var waiting atomic.Int64
	for i := range workers {
		r.hire(runner.Config{Name: fmt.Sprint("w", i), Inspect: func(ctx context.Context, _ wire.Task, _ modular.Image) {
			waiting.Add(1)
			defer waiting.Add(-1)
			select {
			case <-time.After(time.Second):
			case <-ctx.Done():
			}
		}})
	}
	r.submit("job", tall(1, 1<<20), "off", wire.Terms{})
	r.until("all have had work", func() bool { return must(r.client.Job(r.ctx, "job")).Images > 2*workers })
	var busy, samples int64
	for ticks := time.Tick(window / 1000); b.Loop(); {
		for end := time.Now().Add(window); (<-ticks).Before(end); {
			busy, samples = busy+waiting.Load(), samples+1
		}
	}
	b.ReportMetric(100*float64(busy)/float64(samples*workers), "%busy")
}
