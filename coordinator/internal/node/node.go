// Package node is the coordinator as a daemon: its NATS server, its Raft log on
// disk, the TLS on its links, and the upkeep of the cluster's membership.
package node

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/raft"
	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/coordinator/internal/leader"
	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A Node is a running coordinator.
type Node struct {
	profile *profile.Profile
	version string
	log     *zap.Logger

	disk      *disk
	broker    *broker // nil with an existing NATS installation
	conn      *nats.Conn
	blobs     *store.Store
	transport *raft.NetworkTransport
	peers     *peers
	// core is nil until the node may take part in Raft: see join.
	core atomic.Pointer[leader.Coordinator]
	// membership makes a change of members one step with the look before it.
	membership sync.Mutex
	backups    backups

	life    context.Context
	end     context.CancelCauseFunc
	tending sync.WaitGroup
}

var errClosed = errors.New("the coordinator was stopped")

// Start returns once the node listens. It then joins the others by itself, and
// runs until it fails or is closed. ctx bounds only the start.
func Start(ctx context.Context, p *profile.Profile, version string, log *zap.Logger) (*Node, error) {
	n := &Node{profile: p, version: version, log: log, peers: newPeers(), backups: backups{held: map[order]*backup{}}}
	n.life, n.end = context.WithCancelCause(context.Background())
	if err := n.start(ctx); err != nil {
		return nil, errors.Join(err, n.Close())
	}
	n.tending.Go(n.announce)
	n.tending.Go(func() { n.end(n.serve()) })
	return n, nil
}

func (n *Node) start(ctx context.Context) (err error) {
	if n.disk, err = openDisk(n.profile, n.log, n.end); err != nil {
		return err
	}
	if n.transport, err = listenRaft(n.profile, n.log); err != nil {
		return err
	}
	if len(n.profile.NATS) == 0 {
		if n.broker, err = startBroker(n.profile, n.log); err != nil {
			return err
		}
	}
	if n.conn, err = n.profile.Dial(ctx, n.log); err != nil {
		return err
	}
	if n.blobs, err = store.New(n.conn, store.DefaultCache); err != nil {
		return err
	}
	for subject, handler := range map[string]nats.MsgHandler{
		stateSubject:           n.hearState,
		admissionSubject:       n.peers.hearAdmission,
		protocol.PingSubject:   n.ping,
		wire.AdminPrefix + "*": n.administer,
	} {
		if _, err := n.conn.Subscribe(subject, handler); err != nil {
			return err
		}
	}
	n.log.Info("listening", zap.String("address", n.profile.Self().Address), zap.String("version", n.version))
	return nil
}

// serve returns why the node cannot go on.
func (n *Node) serve() error {
	founders, err := n.join()
	if err != nil {
		return err
	}
	core, err := leader.Start(leader.Config{
		Name: n.profile.Name, Conn: n.conn, Store: n.blobs, Log: n.log, Members: n.Members,
		Raft: leader.RaftParts{
			Config: raftConfig(), Logs: n.disk, Stable: n.disk, Snapshots: n.disk.folder.Snapshots,
			Transport: n.transport, Bootstrap: founders,
		},
		Storage: leader.Storage{OnDisk: true, Replicas: n.profile.Replicas, Express: true},
		Policy:  schedule.Policy{Durable: true, Trial: schedule.ClusterTrial, Retention: time.Duration(n.profile.Retention)},
	})
	if err != nil {
		return fmt.Errorf("starting Raft from %s: %w", n.profile.DataDir(), err)
	}
	n.core.Store(core)
	for n.pause() {
		if n.broker != nil && !n.broker.JetStreamEnabled() {
			return fmt.Errorf("JetStream has stopped; is the disk of %s full?", n.profile.DataDir())
		}
		n.tendMembers()
	}
	return context.Cause(n.life)
}

func raftConfig() *raft.Config {
	config := raft.DefaultConfig()
	// The default lease, of half a second, unseats leaders on busy hosts.
	config.LeaderLeaseTimeout = config.HeartbeatTimeout
	// An entry may hold a chunk of input, so the log is kept short.
	config.SnapshotInterval, config.SnapshotThreshold, config.TrailingLogs = 15*time.Second, 2048, 1024
	config.MaxAppendEntries = 32
	// This only says how soon followers learn of a commit, and costs calls when idle.
	config.CommitTimeout = beat
	return config
}

// pause waits for one beat, and reports whether the node still lives.
func (n *Node) pause() bool {
	select {
	case <-n.life.Done():
		return false
	case <-time.After(beat):
		return true
	}
}

// leading returns Raft if this node believes that it leads, and else nil.
func (n *Node) leading() *raft.Raft {
	if core := n.core.Load(); core != nil && core.Raft().State() == raft.Leader {
		return core.Raft()
	}
	return nil
}

func (n *Node) ping(request *nats.Msg) {
	if n.leading() != nil && wire.Answerable(request) {
		_ = request.Respond(nil) // it is asked again
	}
}

// Client returns a client that asks the leader through this node's connection.
func (n *Node) Client() *client.Client { return client.New(n.conn, n.blobs, algebra.Open) }

// Leads reports whether the node believes that it leads.
func (n *Node) Leads() bool { return n.leading() != nil }

// Alive says why the node has failed or stopped, or returns nil.
func (n *Node) Alive() error { return context.Cause(n.life) }

// Ready says why the node does not yet do its share, or returns nil.
func (n *Node) Ready() error {
	if err := n.Alive(); err != nil {
		return err
	}
	core := n.core.Load()
	if core == nil {
		return errors.New("it has not yet joined the other coordinators")
	}
	if _, leader := core.Raft().LeaderWithID(); leader == "" {
		return errors.New("it knows no leader")
	}
	if !votes(configuration(core.Raft()), n.profile.Name) {
		return errors.New("it has no vote")
	}
	if !n.storing() {
		return errors.New("its JetStream is not current")
	}
	return nil
}

func (n *Node) storing() bool {
	if n.broker == nil {
		return n.conn.IsConnected()
	}
	return n.broker.current()
}

// Wait returns why the node has failed, or nil when ctx ends first.
func (n *Node) Wait(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return nil
	case <-n.life.Done():
		return context.Cause(n.life)
	}
}

// Close hands the lead over, if the node has it, and stops.
func (n *Node) Close() error {
	if r := n.leading(); r != nil && n.life.Err() == nil && len(configuration(r)) > 1 {
		_ = n.await(r.LeadershipTransfer()) // else there is an election
	}
	n.end(errClosed)
	n.tending.Wait()
	var errs []error
	if core := n.core.Load(); core != nil {
		errs = append(errs, core.Close())
	}
	if n.transport != nil {
		errs = append(errs, n.transport.Close())
	}
	if n.conn != nil {
		n.conn.Close()
	}
	if n.broker != nil {
		n.broker.Shutdown()
		n.broker.WaitForShutdown()
	}
	if n.disk != nil {
		errs = append(errs, n.disk.folder.Close())
	}
	return errors.Join(errs...)
}

// raftPatience bounds a change that needs a majority.
const raftPatience = 10 * time.Second

// await waits for Raft. Whatever goes wrong there, asking again may help.
func (n *Node) await(future raft.Future) error {
	ctx, cancel := context.WithTimeout(n.life, raftPatience)
	defer cancel()
	if err := leader.Await(ctx, future); err != nil {
		return protocol.Errorf(protocol.Unavailable, "%s: %v", n.profile.Name, err)
	}
	return nil
}
