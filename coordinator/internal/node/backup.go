package node

import (
	"crypto/sha256"
	"errors"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/raft"
	"github.com/nats-io/nats.go"

	"github.com/geores/geores/coordinator/internal/leader"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// backupKept is how long the leader holds a backup after the last request for it.
const backupKept = time.Minute

// backups are the snapshots that admins are fetching.
type backups struct {
	sync.Mutex
	held map[order]*backup
}

// An order is the request that began a backup. Sent again, it gets the same
// snapshot. Any other gets a new one, with all that was acknowledged since.
type order struct {
	inbox  string // one for each connection
	digest wire.Digest
}

// A backup keeps its file open, as Raft may remove it for newer snapshots.
type backup struct {
	asked time.Time     // under the lock of backups
	ready chan struct{} // closed once the rest is set

	file   *os.File
	size   int
	digest wire.Digest
	err    error
}

func (n *Node) backupChunk(r *raft.Raft, request *nats.Msg) (chunk wire.BackupChunk, err error) {
	if err := protocol.Decode(request.Data, &chunk); err != nil {
		return chunk, err
	}
	key := order{request.Reply[:strings.LastIndexByte(request.Reply, '.')+1], chunk.Digest}
	b := n.backupFor(r, key)
	select {
	case <-b.ready:
	case <-time.After(protocol.LongPoll):
		return chunk, protocol.Errorf(protocol.Unavailable, "the snapshot is still being written")
	}
	if b.err != nil {
		n.backups.Lock()
		defer n.backups.Unlock()
		delete(n.backups.held, key)
		return chunk, b.err
	}
	if chunk.Digest != b.digest {
		chunk.Offset = 0
	}
	if chunk.Offset < 0 || chunk.Offset >= b.size {
		return chunk, protocol.Errorf(protocol.Invalid, "a backup of %d bytes has no offset %d", b.size, chunk.Offset)
	}
	chunk.Digest, chunk.Size = b.digest, b.size
	chunk.Data = make([]byte, min(wire.ChunkSize, b.size-chunk.Offset))
	_, err = b.file.ReadAt(chunk.Data, int64(chunk.Offset))
	return chunk, err
}

// backupFor finds the backup that a request began or names, or else begins one.
func (n *Node) backupFor(r *raft.Raft, key order) *backup {
	n.backups.Lock()
	defer n.backups.Unlock()
	for began, b := range n.backups.held {
		if began == key || b.written() && b.digest == key.digest {
			b.asked = time.Now()
			return b
		}
	}
	b := &backup{asked: time.Now(), ready: make(chan struct{})}
	n.backups.held[key] = b
	go func() {
		b.err = n.snapshot(r, b)
		close(b.ready)
		for n.pause() && !n.backups.expire(key, b) {
			continue
		}
		if b.file != nil {
			_ = b.file.Close() // it was only read
		}
	}()
	return b
}

func (b *backup) written() bool {
	select {
	case <-b.ready:
		return b.err == nil
	default:
		return false
	}
}

// expire forgets a backup that nobody asks for, and reports whether it is gone.
func (all *backups) expire(key order, b *backup) bool {
	all.Lock()
	defer all.Unlock()
	if all.held[key] == b && time.Since(b.asked) > backupKept {
		delete(all.held, key)
	}
	return all.held[key] != b
}

// snapshot fills b with all that has been acknowledged, however long that takes.
func (n *Node) snapshot(r *raft.Raft, b *backup) error {
	if err := n.await(r.Barrier(raftPatience)); err != nil {
		return err
	}
	future := r.Snapshot()
	if err := leader.Await(n.life, future); err != nil {
		return protocol.Errorf(protocol.Unavailable, "%s: %v", n.profile.Name, err)
	}
	meta, source, err := future.Open()
	if err != nil {
		return err
	}
	defer source.Close()
	b.file, err = n.disk.folder.OpenSnapshot(meta.ID)
	sum := sha256.New()
	size, unread := io.Copy(sum, source)
	b.size, b.digest = int(size), wire.Digest(sum.Sum(nil))
	return errors.Join(err, unread)
}
