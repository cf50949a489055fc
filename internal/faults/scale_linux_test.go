package faults

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/zap"
	"golang.org/x/sync/errgroup"

	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// BenchmarkWaitingWorkers measures the share of their time in which 200 workers
// have a task, when each task only waits for a second.
func BenchmarkWaitingWorkers(b *testing.B) {
	const (
		workers, jobs = 200, 20
		wait          = time.Second
		window        = 20 * time.Second
	)
	c := newCluster(b)
	c.found()
	var waiting atomic.Int64
	for i := range workers {
		var last atomic.Uint64
		stop, err := startWorker(c.ctx(), c.dir, fmt.Sprint("worker-", i), zap.NewNop(), func(_ context.Context, task wire.Task, _ modular.Image) {
			if task.Lane == wire.Regular && last.Swap(uint64(task.ID)) != uint64(task.ID) {
				waiting.Add(1)
				time.Sleep(wait)
				waiting.Add(-1)
			}
		})
		c.check(err)
		b.Cleanup(stop)
	}
	// Each of these needs far more primes than it will get.
	for i := range jobs {
		c.check(newSystem(fmt.Sprintf("x = %d*3^400000", i+1)).submit(c.ctx(), c.client, fmt.Sprint(longPrefix, i)))
	}
	c.until("the jobs are in full swing", func(s protocol.Status) bool {
		return !slices.ContainsFunc(s.Jobs, func(job protocol.JobStatus) bool { return job.Images < 3*workers/jobs })
	})
	var busy, samples int64
	for b.Loop() {
		for began := time.Now(); time.Since(began) < window; time.Sleep(wait / 100) {
			busy, samples = busy+waiting.Load(), samples+1
		}
	}
	b.ReportMetric(100*float64(busy)/float64(samples*workers), "%busy")
}

// BenchmarkSmallJobs submits 1,000 jobs at once, and waits until all are done.
func BenchmarkSmallJobs(b *testing.B) {
	const jobs, workers = 1000, 8
	c := newCluster(b)
	c.found()
	for range workers {
		c.hire("worker-")
	}
	before := c.coordinatorTime()
	for round := 0; b.Loop(); round++ {
		group, ctx := errgroup.WithContext(c.ctx())
		for i := range jobs {
			group.Go(func() error {
				id := smallName(round*jobs + i)
				if err := newSystem(fmt.Sprintf("x^2 + y^2 = %d, y = x^3", i+1)).submit(ctx, c.client, id); err != nil {
					return err
				}
				_, err := c.client.Result(ctx, id)
				return err
			})
		}
		c.check(group.Wait())
	}
	b.ReportMetric(float64(b.N*jobs)/b.Elapsed().Seconds(), "jobs/s")
	b.ReportMetric((c.coordinatorTime()-before).Seconds()*1e3/float64(b.N*jobs), "coordinator-ms/job")
}

// coordinatorTime returns the processor time that the coordinators have had together.
func (c *cluster) coordinatorTime() (sum time.Duration) {
	const tick, userField = 10 * time.Millisecond, 13 // of proc_pid_stat(5), from 0
	for host := 1; host <= founders; host++ {
		stat := must(os.ReadFile(fmt.Sprintf("/proc/%d/stat", c.processes[profile.MemberName(host)].Process.Pid)))
		for _, field := range strings.Fields(string(stat))[userField:][:2] {
			sum += tick * time.Duration(must(strconv.Atoi(field)))
		}
	}
	return sum
}

// BenchmarkFetchingOnePlan has 1,000 workers' connections read one object at once.
func BenchmarkFetchingOnePlan(b *testing.B) {
	const workers, size = 1000, 128 << 10
	c := newCluster(b)
	c.found()
	p := must(profile.Load(c.path("worker"), profile.Worker))
	stores := make([]*store.Store, workers)
	for i := range stores {
		conn := must(p.Dial(c.ctx(), zap.NewNop()))
		b.Cleanup(conn.Close)
		stores[i] = must(store.New(conn, 0))
	}
	plan := must(stores[0].PutAs(c.ctx(), fmt.Sprint(uint64(math.MaxUint64), "-plan"), make([]byte, size))) // no sweep takes a later task's
	for b.Loop() {
		group, ctx := errgroup.WithContext(c.ctx())
		for _, s := range stores {
			group.Go(func() error { _, err := s.Take(ctx, plan); return err })
		}
		c.check(group.Wait())
	}
}
