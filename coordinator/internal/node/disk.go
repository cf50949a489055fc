package node

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/hashicorp/raft"
	"go.uber.org/zap"

	"github.com/geores/geores/coordinator/internal/leader"
	"github.com/geores/geores/internal/profile"
)

// clusterKey is where the stable store records whose data it holds.
var clusterKey = []byte("Cluster")

// A disk is Raft's storage. It stops the node at the first write that fails, as
// a member that cannot write would only win elections and lose them again.
type disk struct {
	raft.LogStore
	raft.StableStore
	folder *leader.Folder
	stop   func(error)
}

// openDisk refuses the data of another cluster, and a disk that takes no write.
func openDisk(p *profile.Profile, log *zap.Logger, stop func(error)) (*disk, error) {
	folder, err := leader.OpenFolder(p.DataDir(), log)
	if err != nil {
		return nil, err
	}
	if owner, _ := folder.Stable.Get(clusterKey); len(owner) > 0 && string(owner) != p.Cluster {
		err = fmt.Errorf("the data folder %s belongs to the cluster %q, not to %s", folder.Dir, owner, p.Cluster)
	} else if err = folder.Stable.Set(clusterKey, []byte(p.Cluster)); err != nil {
		err = fmt.Errorf("cannot write to %s: %w", folder.Dir, err)
	}
	if err != nil {
		return nil, errors.Join(err, folder.Close())
	}
	return &disk{LogStore: folder.Logs, StableStore: folder.Stable, folder: folder, stop: stop}, nil
}

func (d *disk) blank() (bool, error) {
	used, err := raft.HasExistingState(d, d, d.folder.Snapshots)
	return !used, err
}

func (d *disk) check(err error) error {
	if err != nil {
		d.stop(fmt.Errorf("cannot write to %s: %w", d.folder.Dir, err))
	}
	return err
}

func (d *disk) StoreLog(entry *raft.Log) error { return d.StoreLogs([]*raft.Log{entry}) }

func (d *disk) StoreLogs(entries []*raft.Log) error { return d.check(d.LogStore.StoreLogs(entries)) }

func (d *disk) Set(key, value []byte) error { return d.check(d.StableStore.Set(key, value)) }

// SetUint64 stores a term. Raft panics if told that this has failed, and must
// not act as if it had not, so its goroutine ends here.
func (d *disk) SetUint64(key []byte, value uint64) error {
	if d.check(d.StableStore.SetUint64(key, value)) != nil {
		runtime.Goexit()
	}
	return nil
}
