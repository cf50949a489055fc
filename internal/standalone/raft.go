package standalone

import (
	"github.com/hashicorp/raft"

	"github.com/geores/geores/internal/coordinator"
)

// loneVoter returns the parts of a Raft cluster of one, with no port. Its log
// is in folder, or in memory if that is nil.
func loneVoter(folder *coordinator.Folder) coordinator.RaftParts {
	address, transport := raft.NewInmemTransport(name)
	parts := coordinator.RaftParts{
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
