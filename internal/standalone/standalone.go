// Package standalone runs a whole cluster in this process, on a data folder: an embedded
// coordinator, a worker and a client.
package standalone

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/coordinator/embedded"
	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/store"
)

// Options describe a cluster.
type Options struct {
	// Threads is the number of cores to use; by default, GOMAXPROCS.
	Threads int
	// Data is a folder in which jobs outlive the process. Of the unfinished ones
	// there, only those run that are submitted again: see wire.Terms.Resume.
	Data string
}

// A Cluster is all the roles, running.
type Cluster struct {
	Client      *client.Client
	coordinator *embedded.Coordinator
	worker      *runner.Worker
}

// Start returns as soon as jobs can be submitted. ctx bounds only the start.
func Start(ctx context.Context, options Options) (*Cluster, error) {
	coordinator, err := embedded.Start(ctx, options.Data)
	if err != nil {
		return nil, err
	}
	conn, c := coordinator.Conn(), &Cluster{coordinator: coordinator}
	blobs, err := store.New(conn, store.DefaultCache)
	if err == nil {
		c.worker, err = runner.Start(runner.Config{
			Name: "local", Conn: conn, Store: blobs, Slots: cmp.Or(options.Threads, runtime.GOMAXPROCS(0)),
		})
	}
	if err != nil {
		return nil, errors.Join(err, coordinator.Close())
	}
	c.Client = client.New(conn, blobs, algebra.Open)
	return c, nil
}

// Close stops all roles, and does not wait for running tasks to notice.
func (c *Cluster) Close() error {
	c.worker.Close()
	return c.coordinator.Close()
}
