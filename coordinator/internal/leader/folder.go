package leader

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/hashicorp/raft"
	raftboltdb "github.com/hashicorp/raft-boltdb/v2"
	"github.com/natefinch/atomic"
	"go.etcd.io/bbolt"
	"go.uber.org/zap"
)

const (
	folderFormat = "geores data 1"
	formatFile   = "FORMAT"

	// lockPatience lets a process that was just killed release the folder.
	lockPatience   = 500 * time.Millisecond
	cachedEntries  = 256
	keptSnapshots  = 2
	logFile        = "raft.db"
	privateToOwner = 0o700
)

// A Folder holds a coordinator's state on disk:
//
//	FORMAT      names the version of this layout
//	raft.db     the Raft log; its lock keeps a second process out
//	snapshots/  the ledger
//	jetstream/  objects, which can be computed again
type Folder struct {
	// Dir is also JetStream's StoreDir.
	Dir       string
	Logs      raft.LogStore
	Stable    raft.StableStore
	Snapshots raft.SnapshotStore

	bolt *raftboltdb.BoltStore
}

// OpenFolder opens and locks the data folder at dir, making it if need be.
func OpenFolder(dir string, log *zap.Logger) (*Folder, error) {
	if err := checkFormat(dir); err != nil {
		return nil, err
	}
	bolt, err := raftboltdb.New(raftboltdb.Options{
		Path:        filepath.Join(dir, logFile),
		BoltOptions: &bbolt.Options{Timeout: lockPatience, NoFreelistSync: true},
	})
	if errors.Is(err, bbolt.ErrTimeout) {
		return nil, fmt.Errorf("the data folder %s is in use by another process", dir)
	}
	if err != nil {
		return nil, fmt.Errorf("opening the data folder %s: %w", dir, err)
	}
	folder := &Folder{Dir: dir, Stable: bolt, bolt: bolt}
	if folder.Logs, err = raft.NewLogCache(cachedEntries, bolt); err == nil {
		folder.Snapshots, err = raft.NewFileSnapshotStoreWithLogger(dir, keptSnapshots, RaftLogger(log))
	}
	if err != nil {
		return nil, errors.Join(err, bolt.Close())
	}
	return folder, nil
}

// Close releases the folder.
func (f *Folder) Close() error { return f.bolt.Close() }

// checkFormat refuses a folder of another version, and marks a new one.
func checkFormat(dir string) error {
	path := filepath.Join(dir, formatFile)
	found, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if err := os.MkdirAll(dir, privateToOwner); err != nil {
			return err
		}
		return atomic.WriteFile(path, strings.NewReader(folderFormat+"\n"))
	case err != nil:
		return err
	case string(bytes.TrimSpace(found)) != folderFormat:
		return fmt.Errorf("the data folder %s has the format %.40q, but this program reads %q",
			dir, bytes.TrimSpace(found), folderFormat)
	}
	return nil
}
