package embedded

import (
	"github.com/hashicorp/raft"

	"github.com/geores/geores/coordinator/internal/leader"
)

// loneVoter returns the parts of a Raft cluster of one, with no port. Its log
// is in folder, or in memory if that is nil.
func loneVoter(folder *leader.Folder) leader.RaftParts {
	address, transport := raft.NewInmemTransport(name)
	parts := leader.RaftParts{
		Config:    raft.DefaultConfig(),
		Transport: transport,
		Bootstrap: []raft.Server{{ID: name, Address: address}},
	}
	if folder != nil {
		parts.Logs, parts.Stable, parts.Snapshots = folder.Logs, folder.Stable, folder.Snapshots
		return parts
	}
	memory := raft.NewInmemStore()
	parts.Logs, parts.Stable, parts.Snapshots = memory, memory, raft.NewInmemSnapshotStore()
	return parts
}
