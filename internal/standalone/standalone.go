// Package standalone runs a whole cluster in this process: a NATS server that
// listens nowhere, a coordinator that is Raft's only voter, and a worker.
package standalone

import (
	"cmp"
	"context"
	"errors"
	"os"
	"runtime"
	"slices"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/coordinator"
	"github.com/geores/geores/internal/coordinator/schedule"
	"github.com/geores/geores/internal/protocol"
	"github.com/geores/geores/internal/protocol/client"
	"github.com/geores/geores/internal/protocol/store"
	"github.com/geores/geores/internal/worker"
)

const name = "local"

// Options adjust a cluster. The zero value of each is its default.
type Options struct {
	// Threads is the number of cores to use; by default, GOMAXPROCS.
	Threads int
	// Data is a folder in which jobs outlive the process. Of the unfinished ones
	// there, only those run that are submitted again: see protocol.Terms.Resume.
	Data string
	Log  *zap.Logger
}

// A Cluster is all the roles, running.
type Cluster struct {
	Client *client.Client
	// closers undo the start, last first.
	closers []func() error
}

// Start returns as soon as jobs can be submitted. ctx bounds only the start.
func Start(ctx context.Context, options Options) (*Cluster, error) {
	c := new(Cluster)
	if err := c.start(ctx, options); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func (c *Cluster) start(ctx context.Context, options Options) (err error) {
	log := cmp.Or(options.Log, zap.NewNop())
	var folder *coordinator.Folder
	dir := options.Data
	if dir != "" {
		if folder, err = coordinator.OpenFolder(dir, log); err != nil {
			return err
		}
		c.closers = append(c.closers, folder.Close)
	} else {
		if dir, err = scratchDir(); err != nil {
			return err
		}
		defer os.RemoveAll(dir) // now, so that not even a kill leaves it behind
	}
	broker, conn, err := startNATS(dir)
	if err != nil {
		return err
	}
	c.closers = append(c.closers, func() error {
		conn.Close()
		if folder != nil {
			broker.Shutdown()
		} else {
			go broker.Shutdown() // it sleeps for 50 ms, and has nothing to save
		}
		return nil
	})
	blobs, err := store.New(conn, store.DefaultCache)
	if err != nil {
		return err
	}
	failure := make(chan error, 1)
	leader, err := coordinator.Start(coordinator.Config{
		Name: name, Conn: conn, Store: blobs, Raft: loneVoter(folder), Log: log,
		Storage: coordinator.Storage{OnDisk: folder != nil},
		Policy:  schedule.Policy{OnDemand: true, Durable: folder != nil},
		Stumbled: func(err error) {
			select {
			case failure <- err:
			default:
			}
		},
	})
	if err != nil {
		return err
	}
	go giveUp(failure, leader, conn)
	c.closers = append(c.closers, func() error { defer close(failure); return leader.Close() })
	if err := leader.AwaitLead(ctx); err != nil {
		return err
	}
	hands, err := worker.Start(worker.Config{
		Name: name, Conn: conn, Store: blobs, Slots: cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), Log: log,
	})
	if err != nil {
		return err
	}
	c.closers = append(c.closers, func() error { hands.Close(); return nil })
	c.Client = client.New(conn, blobs)
	return nil
}

// giveUp answers all clients with the coordinator's failure, if it has one.
// They would wait for ever for another leader.
func giveUp(failure <-chan error, leader *coordinator.Coordinator, conn *nats.Conn) {
	cause, failed := <-failure
	if !failed {
		return
	}
	_ = leader.Close() // the first failure is the one that counts
	refusal := protocol.Encode(protocol.Reply[struct{}]{
		Error: protocol.Errorf(protocol.Internal, "the job's progress cannot be recorded: %v", cause),
	})
	// This fails only when the cluster is closed, and then so do the clients.
	_, _ = conn.Subscribe(protocol.ClientPrefix+"*", func(request *nats.Msg) { _ = request.Respond(refusal) })
}

// Close stops all roles, and does not wait for running tasks to notice.
func (c *Cluster) Close() error {
	var errs []error
	for _, closer := range slices.Backward(c.closers) {
		errs = append(errs, closer())
	}
	c.closers = nil
	return errors.Join(errs...)
}
