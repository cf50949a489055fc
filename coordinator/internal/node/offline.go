package node

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/hashicorp/raft"
	"go.uber.org/zap"

	"github.com/geores/geores/coordinator/internal/leader"
	"github.com/geores/geores/internal/ledger"
	"github.com/geores/geores/internal/profile"
)

// Restore puts a snapshot of the ledger into the blank data folder of a stopped
// coordinator. That one then leads, and the others join it with blank folders.
func Restore(p *profile.Profile, snapshot io.Reader) error {
	return offline(p, func(folder *leader.Folder, blank bool, members raft.Configuration, transport raft.Transport) error {
		if !blank {
			return fmt.Errorf("the data folder %s is not blank; move it away first", folder.Dir)
		}
		// Index 1 would pass for that of a cluster which never had a leader.
		const index, term = 2, 1
		sink, err := folder.Snapshots.Create(raft.SnapshotVersionMax, index, term, members, index, transport)
		if err != nil {
			return err
		}
		source := io.TeeReader(snapshot, sink)
		malformed := ledger.Check(source)
		// Only its end tells whether the source is damaged, which explains more.
		_, err = io.Copy(io.Discard, source)
		if err := cmp.Or(err, malformed); err != nil {
			return errors.Join(err, sink.Cancel())
		}
		if err := sink.Close(); err != nil {
			return err
		}
		return folder.Stable.SetUint64([]byte("CurrentTerm"), term)
	})
}

// Recover makes a stopped coordinator the only voter, and commits all of its
// log. The others then join it with blank data folders.
func Recover(p *profile.Profile) error {
	return offline(p, func(folder *leader.Folder, blank bool, members raft.Configuration, transport raft.Transport) error {
		if blank {
			return fmt.Errorf("the data folder %s is blank; recover on a coordinator that has kept its data", folder.Dir)
		}
		config := raftConfig()
		config.LocalID, config.Logger = raft.ServerID(p.Name), leader.RaftLogger(zap.NewNop())
		return raft.RecoverCluster(config, leader.NewFSM(), folder.Logs, folder.Stable, folder.Snapshots, transport, members)
	})
}

// offline lets work change a data folder, for a cluster in which only its owner votes.
func offline(p *profile.Profile, work func(folder *leader.Folder, blank bool, members raft.Configuration, transport raft.Transport) error) error {
	d, err := openDisk(p, zap.NewNop(), func(error) {})
	if err != nil {
		return err
	}
	blank, err := d.blank()
	if err == nil {
		_, transport := raft.NewInmemTransport("") // only to encode addresses
		err = work(d.folder, blank, raft.Configuration{Servers: servers(p.Members, p.Name)}, transport)
	}
	return errors.Join(err, d.folder.Close())
}
