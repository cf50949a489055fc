package node

import (
	"crypto/rand"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/raft"
	"github.com/nats-io/nats.go"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	// stateSubject carries a state from each coordinator at each beat.
	stateSubject = wire.PeerPrefix + "state"
	// admissionSubject carries the Run of a blank node that may start Raft.
	admissionSubject = wire.PeerPrefix + "admission"

	beat = 250 * time.Millisecond
	// absence is how long after its last state a coordinator counts as down.
	absence = 12 * beat
)

// A state is what a coordinator says of itself.
type state struct {
	Name, Version string
	// Run tells this process from earlier ones of the same name.
	Run string
	// Blank says that it has no Raft state, and waits to be let in. Unused says
	// that it has never known a leader.
	Blank, Unused bool
	Applied       uint64
	Storing       bool
}

// A sighting is a state as it was heard.
type sighting struct {
	state
	at time.Time
	// lag is how far it was behind this node then.
	lag uint64
}

// peers is what a node has heard from the coordinators, itself among them.
type peers struct {
	run             string
	blank, admitted atomic.Bool

	mu        sync.Mutex
	sightings map[string]sighting
}

func newPeers() *peers { return &peers{run: rand.Text(), sightings: map[string]sighting{}} }

// latest returns the last sighting of a coordinator, and whether it is recent.
func (p *peers) latest(name string) (sighting, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.sightings[name]
	return s, time.Since(s.at) < absence
}

func (p *peers) hearAdmission(message *nats.Msg) {
	var run string
	if message.Subject == admissionSubject && protocol.Decode(message.Data, &run) == nil && run == p.run {
		p.admitted.Store(true)
	}
}

func (n *Node) hearState(message *nats.Msg) {
	s := sighting{at: time.Now()}
	// JetStream can be made to deliver anywhere, but under the stored subject.
	if message.Subject != stateSubject || protocol.Decode(message.Data, &s.state) != nil || protocol.CheckName(s.Name) != nil {
		return
	}
	if core := n.core.Load(); core != nil && s.Name != n.profile.Name {
		s.lag = max(core.Raft().CommitIndex(), s.Applied) - s.Applied
	}
	n.peers.mu.Lock()
	defer n.peers.mu.Unlock()
	n.peers.sightings[s.Name] = s
}

// announce publishes the node's state for as long as it lives.
func (n *Node) announce() {
	for alive := true; alive; alive = n.pause() {
		s := state{Name: n.profile.Name, Version: n.version, Run: n.peers.run, Blank: n.peers.blank.Load(), Storing: n.storing()}
		s.Unused = s.Blank
		if core := n.core.Load(); core != nil {
			// The first entry of a log only lists the founders.
			s.Blank, s.Unused, s.Applied = false, core.Raft().LastIndex() == 1, core.Raft().AppliedIndex()
		}
		_ = n.conn.Publish(stateSubject, protocol.Encode(s)) // the next beat makes up for it
	}
}

// Members describes the coordinators as this node sees them.
func (n *Node) Members() []protocol.MemberStatus {
	core := n.core.Load()
	if core == nil {
		return nil
	}
	var members []protocol.MemberStatus
	for _, server := range configuration(core.Raft()) {
		s, up := n.peers.latest(string(server.ID))
		members = append(members, protocol.MemberStatus{
			Name: string(server.ID), Address: string(server.Address), Version: s.Version,
			Voter: server.Suffrage == raft.Voter && !s.Blank, Up: up, Lag: s.lag, Storing: up && s.Storing,
		})
	}
	return members
}
