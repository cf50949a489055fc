package geores

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	"github.com/geores/geores/internal/arith/parallel"
	"github.com/geores/geores/internal/job/memory"
	"github.com/geores/geores/internal/local"
	"github.com/geores/geores/internal/machine"
	"github.com/geores/geores/internal/standalone"
)

// Run computes any kind of result in this process. The job takes the same path
// as on a cluster, through a scheduler and a worker that live for this call.
func Run(ctx context.Context, request Request) (Result, error) {
	options := request.Options
	ctx = memory.WithGuard(options.listening(ctx), machine.Guard)
	threads := min(cmp.Or(max(options.Threads, 0), runtime.GOMAXPROCS(0)), runtime.NumCPU())
	if options.Data != "" {
		return runDurably(ctx, request, threads)
	}
	terms, err := request.terms()
	if err != nil {
		return nil, err
	}
	running, err := local.Start(ctx, request.problem(), terms, threads)
	if err != nil {
		return nil, classify(err)
	}
	defer running.Close()
	options.warn(running.Warnings)
	defer watch(ctx, options.Progress, func(context.Context) (Job, error) { return newJob(running.Status()), nil })()
	result, err := running.Result(parallel.WithWidth(ctx, threads))
	return result, classify(err)
}

// runDurably adds Raft and JetStream, on a data folder.
func runDurably(ctx context.Context, request Request, threads int) (result Result, err error) {
	cluster, err := standalone.Start(ctx, standalone.Options{Threads: threads, Data: request.Options.Data})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, cluster.Close()) }()
	client := &Client{jobs: cluster.Client, threads: threads}
	id, err := client.submit(ctx, request, true)
	if err != nil {
		return nil, err
	}
	return client.Result(ctx, id, request.Options.Progress)
}
