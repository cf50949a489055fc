package node

import (
	"context"
	"slices"

	"github.com/hashicorp/raft"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// caughtUp is the lag, in entries, at which a member is given its vote.
const caughtUp = 64

// join returns when the node may start Raft, with the founders if the cluster
// is new.
//
// Raft is safe only if voters remember what they have acknowledged. A node with
// a blank disk may have been wiped, so it must not vote until it has caught up.
// It therefore keeps out of Raft until either every member is known never to
// have had a leader, or the leader has committed that the node has no vote.
func (n *Node) join() (founders []raft.Server, err error) {
	if blank, err := n.disk.blank(); err != nil || !blank {
		return nil, err
	}
	n.peers.blank.Store(true)
	n.log.Info("the data folder is blank: waiting for a leader, or for all the other coordinators of a new, empty cluster",
		zap.String("data", n.disk.folder.Dir))
	used := func(member wire.Member) bool {
		s, up := n.peers.latest(member.Name)
		return member.Name != n.profile.Name && (!up || !s.Unused)
	}
	for slices.ContainsFunc(n.profile.Members, used) {
		if n.peers.admitted.Load() {
			n.log.Info("admitted by the leader; catching up")
			return nil, nil
		}
		if !n.pause() {
			return nil, context.Cause(n.life)
		}
	}
	return servers(n.profile.Members, ""), nil
}

// servers lists members for Raft. If soleVoter is given, no other has a vote.
func servers(members []wire.Member, soleVoter string) []raft.Server {
	list := make([]raft.Server, len(members))
	for i, member := range members {
		list[i] = raft.Server{ID: raft.ServerID(member.Name), Address: raft.ServerAddress(member.Address)}
		if soleVoter != "" && member.Name != soleVoter {
			list[i].Suffrage = raft.Nonvoter
		}
	}
	return list
}

// tendMembers is the leader's side of join: it takes the vote from blank
// members, lets them in, and gives it back when they have caught up.
func (n *Node) tendMembers() {
	n.membership.Lock()
	defer n.membership.Unlock()
	r := n.leading()
	if r == nil {
		return
	}
	for _, server := range configuration(r) {
		name := string(server.ID)
		var err error
		switch s, up := n.peers.latest(name); {
		case !up || name == n.profile.Name:
		case s.Blank:
			if err = n.await(r.DemoteVoter(server.ID, 0, raftPatience)); err == nil {
				err = n.conn.Publish(admissionSubject, protocol.Encode(s.Run))
			}
		case server.Suffrage != raft.Voter && s.Applied > 0 && s.lag <= caughtUp:
			n.log.Info("a member has caught up, and gets its vote", zap.String("member", name))
			err = n.await(r.AddVoter(server.ID, server.Address, 0, raftPatience))
		}
		if err != nil {
			n.log.Warn("cannot change a member's vote", zap.String("member", name), zap.Error(err))
			return
		}
	}
}

// configuration returns the latest list of members, which Raft has at hand.
func configuration(r *raft.Raft) []raft.Server {
	return r.GetConfiguration().Configuration().Servers
}

func find(members []raft.Server, name string) (raft.Server, bool) {
	if i := slices.IndexFunc(members, func(s raft.Server) bool { return string(s.ID) == name }); i >= 0 {
		return members[i], true
	}
	return raft.Server{}, false
}

func votes(members []raft.Server, name string) bool {
	member, found := find(members, name)
	return found && member.Suffrage == raft.Voter
}
