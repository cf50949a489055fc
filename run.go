package geores

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	"github.com/geores/geores/internal/standalone"
)

// Run computes any kind of result in this process. The job takes the same path
// as on a cluster, through a coordinator and a worker that live for this call.
func Run(ctx context.Context, request Request) (result Result, err error) {
	options := request.Options
	threads := min(cmp.Or(max(options.Threads, 0), runtime.GOMAXPROCS(0)), runtime.NumCPU())
	cluster, err := standalone.Start(ctx, standalone.Options{Threads: threads, Data: options.Data})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, cluster.Close()) }()
	client := &Client{jobs: cluster.Client, threads: threads}
	id, err := client.submit(ctx, request, options.Data != "")
	if err != nil {
		return nil, err
	}
	return client.Result(ctx, id, options.Progress)
}
