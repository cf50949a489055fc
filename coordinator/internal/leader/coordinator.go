// Package leader keeps the ledger of jobs in Raft and, while it leads,
// answers clients and workers and feeds the task queue.
//
// What is decided lives in two pure packages: ledger, the state machine, and
// schedule, which chooses the next tasks. This one connects them to the world.
package leader

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/hashicorp/raft"
	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/protocol"
)

// Config describes a coordinator. The caller owns, and closes, all that it names.
type Config struct {
	// Name is also its ID in Raft.
	Name    string
	Conn    *nats.Conn
	Store   *store.Store
	Raft    RaftParts
	Storage Storage
	Policy  schedule.Policy
	// Members, unless nil, describes the coordinators for a status. It must not wait.
	Members func() []protocol.MemberStatus
	// Stumbled, unless nil, is told why this coordinator had to stop leading,
	// as when its log cannot be written.
	Stumbled func(error)
	// Log may be nil.
	Log *zap.Logger
}

// RaftParts is what a Raft node is made of.
type RaftParts struct {
	// Config gets its LocalID, Logger and NotifyCh from Start.
	Config    *raft.Config
	Logs      raft.LogStore
	Stable    raft.StableStore
	Snapshots raft.SnapshotStore
	Transport raft.Transport
	// Bootstrap, unless empty, lists the first members of a new cluster. It is
	// ignored if the stores hold any state.
	Bootstrap []raft.Server
}

// A Coordinator is a running member of the cluster.
type Coordinator struct {
	config Config
	log    *zap.Logger
	fsm    *FSM
	raft   *raft.Raft

	stop    context.CancelFunc
	stopped chan struct{}
	// led is closed, once, when ledErr is set.
	led     chan struct{}
	ledErr  error
	ledOnce sync.Once
}

// Start starts the Raft node, and leads whenever it is elected.
func Start(config Config) (*Coordinator, error) {
	c := &Coordinator{
		config: config, log: cmp.Or(config.Log, zap.NewNop()), fsm: NewFSM(),
		stopped: make(chan struct{}), led: make(chan struct{}),
	}
	parts := config.Raft
	settings := *parts.Config
	settings.LocalID, settings.Logger, settings.NotifyCh = raft.ServerID(config.Name), RaftLogger(c.log), nil
	var err error
	if len(parts.Bootstrap) > 0 {
		members := raft.Configuration{Servers: parts.Bootstrap}
		err = raft.BootstrapCluster(&settings, parts.Logs, parts.Stable, parts.Snapshots, parts.Transport, members)
		if err != nil && !errors.Is(err, raft.ErrCantBootstrap) {
			return nil, err
		}
	}
	if c.raft, err = raft.NewRaft(&settings, c.fsm, parts.Logs, parts.Stable, parts.Snapshots, parts.Transport); err != nil {
		return nil, err
	}
	if err := c.standIfAlone(); err != nil {
		return nil, errors.Join(err, c.raft.Shutdown().Error())
	}
	ctx, stop := context.WithCancel(context.Background())
	c.stop = stop
	go c.follow(ctx)
	return c, nil
}

// standIfAlone spares the only member of a cluster its wait for a leader: Raft
// checks for one at once whenever the heartbeat time-out is lowered.
func (c *Coordinator) standIfAlone() error {
	members := c.raft.GetConfiguration()
	if err := members.Error(); err != nil || len(members.Configuration().Servers) != 1 {
		return err
	}
	usual := c.raft.ReloadableConfig()
	longer := usual
	longer.HeartbeatTimeout += time.Millisecond
	longer.ElectionTimeout += time.Millisecond
	return errors.Join(c.raft.ReloadConfig(longer), c.raft.ReloadConfig(usual))
}

// Raft returns the node, for changes of membership, snapshots and statistics.
// Its LeaderCh is taken.
func (c *Coordinator) Raft() *raft.Raft { return c.raft }

// AwaitLead returns when this coordinator's first attempt to lead has set up
// JetStream and begun to answer requests, or has failed to.
func (c *Coordinator) AwaitLead(ctx context.Context) error {
	select {
	case <-c.led:
		return c.ledErr
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (c *Coordinator) announce(err error) {
	c.ledOnce.Do(func() {
		c.ledErr = err
		close(c.led)
	})
}

// Close stops leading and shuts the Raft node down.
func (c *Coordinator) Close() error {
	c.stop()
	<-c.stopped
	return c.raft.Shutdown().Error()
}

// follow runs a leader for each term that this node wins.
func (c *Coordinator) follow(ctx context.Context) {
	defer close(c.stopped)
	resign := func() {}
	for {
		select {
		case <-ctx.Done():
			resign()
			return
		case leading := <-c.raft.LeaderCh():
			// Signals can be dropped, so true may follow true.
			resign()
			if leading {
				resign = c.lead(ctx)
			}
		}
	}
}

// lead serves until resign is called. A leader that fails while Raft still
// backs it starts afresh from the ledger, as its successor would.
func (c *Coordinator) lead(life context.Context) (resign func()) {
	ctx, cancel := context.WithCancel(life)
	done := make(chan struct{})
	go func() {
		defer close(done)
		for backoff := (retry.Backoff{}); ; {
			err := serve(ctx, c)
			if c.announce(err); ctx.Err() == nil {
				c.log.Warn("stopped leading", zap.Error(err))
			}
			if c.config.Stumbled != nil && life.Err() == nil {
				c.config.Stumbled(err)
			}
			if backoff.Wait(ctx) != nil {
				return
			}
		}
	}()
	return func() { cancel(); <-done }
}

// Await waits for a future, which alone could block for ever across a shutdown.
func Await(ctx context.Context, future raft.Future) error {
	done := make(chan error, 1)
	go func() { done <- future.Error() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
