// Package embedded runs a coordinator for this process alone: it is Raft's only
// voter, and its NATS server listens nowhere.
package embedded

import (
	"context"
	"errors"
	"slices"

	"github.com/hashicorp/raft"
	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/coordinator/internal/leader"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/protocol"
)

const name = "local"

// A Coordinator is running until it is closed.
type Coordinator struct {
	conn *nats.Conn
	// closers undo the start, last first.
	closers []func() error
}

// Start returns as soon as jobs can be submitted. ctx bounds only the start.
// data is the folder in which jobs outlive the process. Of the
// unfinished ones there, only those run that are submitted again.
func Start(ctx context.Context, data string) (*Coordinator, error) {
	c := new(Coordinator)
	if err := c.start(ctx, data); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

// Conn returns the connection by which workers and clients reach the coordinator.
func (c *Coordinator) Conn() *nats.Conn { return c.conn }

func (c *Coordinator) start(ctx context.Context, data string) (err error) {
	folder, err := leader.OpenFolder(data, zap.NewNop())
	if err != nil {
		return err
	}
	c.closers = append(c.closers, folder.Close)
	broker, conn, err := startNATS(data)
	if err != nil {
		return err
	}
	c.closers = append(c.closers, func() error {
		conn.Close()
		broker.Shutdown()
		return nil
	})
	address, transport := raft.NewInmemTransport(name)
	loneVoter := leader.RaftParts{
		Config: raft.DefaultConfig(), Logs: folder.Logs, Stable: folder.Stable, Snapshots: folder.Snapshots,
		Transport: transport, Bootstrap: []raft.Server{{ID: name, Address: address}},
	}
	blobs, err := store.New(conn, 0)
	if err != nil {
		return err
	}
	failure := make(chan error, 1)
	core, err := leader.Start(leader.Config{
		Name: name, Conn: conn, Store: blobs, Raft: loneVoter,
		Storage: leader.Storage{OnDisk: true},
		Policy:  schedule.Policy{OnDemand: true, Trial: schedule.ClusterTrial, Durable: true},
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
	go giveUp(failure, core, conn)
	c.closers = append(c.closers, func() error { defer close(failure); return core.Close() })
	c.conn = conn
	return core.AwaitLead(ctx)
}

// giveUp answers all clients with the coordinator's failure, if it has one.
// They would wait for ever for another leader.
func giveUp(failure <-chan error, core *leader.Coordinator, conn *nats.Conn) {
	cause, failed := <-failure
	if !failed {
		return
	}
	_ = core.Close() // the first failure is the one that counts
	refusal := protocol.Encode(protocol.Reply[struct{}]{
		Error: protocol.Errorf(protocol.Internal, "the job's progress cannot be recorded: %v", cause),
	})
	// This fails only when the cluster is closed, and then so do the clients.
	_, _ = conn.Subscribe(protocol.ClientPrefix+"*", func(request *nats.Msg) { _ = request.Respond(refusal) })
}

// Close stops the coordinator and ends its connection.
func (c *Coordinator) Close() error {
	var errs []error
	for _, closer := range slices.Backward(c.closers) {
		errs = append(errs, closer())
	}
	c.closers = nil
	return errors.Join(errs...)
}
