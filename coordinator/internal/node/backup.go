package node

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/hashicorp/raft"
	"go.uber.org/zap"

	"github.com/geores/geores/coordinator/internal/leader"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// backupKept is how long the leader holds a backup after the last request for it.
const backupKept = time.Minute

// A backup is the snapshot that an admin is fetching.
type backup struct {
	sync.Mutex
	data   []byte
	digest wire.Digest
	expiry *time.Timer
}

func (n *Node) backupChunk(r *raft.Raft, request []byte) (chunk wire.BackupChunk, err error) {
	if err := protocol.Decode(request, &chunk); err != nil {
		return chunk, err
	}
	b := &n.backup
	b.Lock()
	defer b.Unlock()
	if b.data == nil || chunk.Digest != b.digest {
		if b.data, err = n.snapshot(r); err != nil {
			return chunk, err
		}
		b.digest, chunk.Offset = sha256.Sum256(b.data), 0
	}
	if b.expiry != nil {
		b.expiry.Stop()
	}
	b.expiry = time.AfterFunc(backupKept, func() { b.Lock(); b.data = nil; b.Unlock() })
	if chunk.Offset < 0 || chunk.Offset >= len(b.data) {
		return chunk, protocol.Errorf(protocol.Invalid, "a backup of %d bytes has no offset %d", len(b.data), chunk.Offset)
	}
	chunk.Digest, chunk.Size = b.digest, len(b.data)
	chunk.Data = b.data[chunk.Offset:min(chunk.Offset+wire.ChunkSize, len(b.data))]
	return chunk, nil
}

// snapshot returns the ledger with all that has been acknowledged.
func (n *Node) snapshot(r *raft.Raft) ([]byte, error) {
	if err := n.await(r.Barrier(raftPatience)); err != nil {
		return nil, err
	}
	future := r.Snapshot()
	if err := n.await(future); err != nil {
		return nil, err
	}
	_, source, err := future.Open()
	if err != nil {
		return nil, err
	}
	defer source.Close()
	return io.ReadAll(source)
}

// Restore puts a snapshot of the ledger into the blank data folder of a stopped
// coordinator. That one then leads, and the others join it with blank folders.
func Restore(p *profile.Profile, snapshot []byte) error {
	if err := leader.NewFSM().Restore(io.NopCloser(bytes.NewReader(snapshot))); err != nil {
		return err
	}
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
		if _, err := sink.Write(snapshot); err != nil {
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
