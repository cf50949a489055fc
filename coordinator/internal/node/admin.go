package node

import (
	"slices"
	"strings"

	"github.com/hashicorp/raft"
	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// maxMembers leaves room to add to five before removing.
const maxMembers = 7

// administer answers an admin's request, if this node leads. All are idempotent.
func (n *Node) administer(request *nats.Msg) {
	verb, meant := strings.CutPrefix(request.Subject, wire.AdminPrefix)
	r := n.leading()
	if !meant || r == nil || !wire.Answerable(request) {
		return
	}
	var value any
	err := n.await(r.VerifyLeader())
	switch {
	case err != nil:
	case verb == wire.VerbMembers:
		value = n.Members()
	case verb == wire.VerbBackup:
		value, err = n.backupChunk(r, request)
	default:
		err = n.change(r, verb, request.Data)
	}
	_ = request.Respond(protocol.Encode(protocol.Reply[any]{Error: protocol.AsError(err), Value: value})) // it is asked again
}

func (n *Node) change(r *raft.Raft, verb string, data []byte) error {
	var member wire.Member
	if err := protocol.Decode(data, &member); err != nil {
		return err
	}
	if err := protocol.CheckName(member.Name); err != nil {
		return err
	}
	n.membership.Lock()
	defer n.membership.Unlock()
	n.log.Info("an admin's request", zap.String("verb", wire.Clip(verb, 40)), zap.String("member", member.Name))
	current, known := find(configuration(r), member.Name)
	switch {
	case verb == wire.VerbAdd && known && string(current.Address) != member.Address:
		return protocol.Errorf(protocol.Invalid, "%s is a member already, at %s", member.Name, current.Address)
	case verb == wire.VerbAdd:
		return n.place(r, member)
	case verb == wire.VerbRemove:
		return n.remove(r, member.Name)
	case verb != wire.VerbMove && verb != wire.VerbHandOver:
		return protocol.Errorf(protocol.Invalid, "admins have no request %.40q", verb)
	case !known:
		return protocol.Errorf(protocol.Invalid, "%s is not a member", member.Name)
	case verb == wire.VerbHandOver:
		return n.handOver(r, current)
	}
	if string(current.Address) != member.Address && n.running(member.Name) {
		return protocol.Errorf(protocol.Invalid, "%s is running; stop it first", member.Name)
	}
	return n.place(r, member)
}

// running listens a while for a member, which may have been stopped just now.
func (n *Node) running(name string) bool {
	const beats = 4
	n.pause() // for what it said last
	before, _ := n.peers.latest(name)
	for range beats {
		n.pause()
	}
	after, _ := n.peers.latest(name)
	return after.at.After(before.at)
}

// place records a member's address. A new one has no vote until it catches up.
func (n *Node) place(r *raft.Raft, member wire.Member) error {
	if len(n.profile.Members) == 1 {
		return protocol.Errorf(protocol.Invalid, "a cluster of one coordinator cannot change; back it up, and restore that into a new one")
	}
	members := []wire.Member{member}
	for _, server := range configuration(r) {
		if string(server.ID) != member.Name {
			members = append(members, wire.Member{Name: string(server.ID), Address: string(server.Address)})
		}
	}
	if len(members) > maxMembers {
		return protocol.Errorf(protocol.Invalid, "a cluster has at most %d coordinators", maxMembers)
	}
	if err := profile.CheckMembers(members); err != nil {
		return protocol.Errorf(protocol.Invalid, "%v", err)
	}
	return n.await(r.AddNonvoter(raft.ServerID(member.Name), raft.ServerAddress(member.Address), 0, raftPatience))
}

func (n *Node) remove(r *raft.Raft, name string) error {
	if _, known := find(configuration(r), name); known {
		voters := slices.DeleteFunc(n.Members(), func(m protocol.MemberStatus) bool { return m.Name == name || !m.Voter })
		if len(voters) < profile.Replicas {
			return protocol.Errorf(protocol.Invalid, "%d voters must remain; add a coordinator first, or replace this one", profile.Replicas)
		}
		if n.running(name) {
			return protocol.Errorf(protocol.Invalid, "%s is running; stop it first", name)
		}
		if err := n.await(r.RemoveServer(raft.ServerID(name), 0, raftPatience)); err != nil {
			return err
		}
	}
	if n.broker == nil {
		return nil
	}
	if err := n.dismiss(name); err != nil {
		return protocol.Errorf(protocol.Unavailable, "JetStream has not let go of %s: %v", name, err)
	}
	return nil
}

// handOver succeeds only on the successor, when the request is sent again.
func (n *Node) handOver(r *raft.Raft, successor raft.Server) error {
	name := string(successor.ID)
	if name == n.profile.Name {
		return nil
	}
	if _, up := n.peers.latest(name); !up || successor.Suffrage != raft.Voter {
		return protocol.Errorf(protocol.Invalid, "%s cannot lead: it is down, or still catching up", name)
	}
	if err := n.await(r.LeadershipTransferToServer(successor.ID, successor.Address)); err != nil {
		return err
	}
	return protocol.Errorf(protocol.Unavailable, "%s does not lead yet", name)
}
