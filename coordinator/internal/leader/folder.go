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
	bolterrors "go.etcd.io/bbolt/errors"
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
	snapshotsDir   = "snapshots"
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
	folder := &Folder{Dir: dir}
	err := survive(func() error { return folder.open(log) })
	if err != nil && folder.bolt != nil {
		err = errors.Join(err, folder.Close())
	}
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
		return nil, fmt.Errorf("the data folder %s is in use by another process", dir)
	case errors.Is(err, errDamaged):
		return nil, fmt.Errorf("in the data folder %s, %w. %s", dir, err, damageAdvice)
	case err != nil:
		return nil, fmt.Errorf("opening the data folder %s: %w", dir, err)
	}
	return folder, nil
}

func (f *Folder) open(log *zap.Logger) (err error) {
	path := filepath.Join(f.Dir, logFile)
	if err := checkPages(path); err != nil {
		return err
	}
	f.bolt, err = raftboltdb.New(raftboltdb.Options{Path: path, BoltOptions: &bbolt.Options{Timeout: lockPatience, NoFreelistSync: true}})
	if err != nil {
		return err
	}
	f.Stable = f.bolt
	if f.Logs, err = raft.NewLogCache(cachedEntries, f.bolt); err != nil {
		return err
	}
	if f.Snapshots, err = raft.NewFileSnapshotStoreWithLogger(f.Dir, keptSnapshots, RaftLogger(log)); err != nil {
		return err
	}
	return errors.Join(f.removeUnfinished(), f.checkEntries())
}

// removeUnfinished removes the snapshots that a killed process was writing.
// The folder is locked, so nobody is writing one now.
func (f *Folder) removeUnfinished() error {
	entries, err := os.ReadDir(filepath.Join(f.Dir, snapshotsDir))
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".tmp") {
			err = errors.Join(err, os.RemoveAll(filepath.Join(f.Dir, snapshotsDir, entry.Name())))
		}
	}
	return err
}

// OpenSnapshot opens a snapshot for reading at any offset, which Raft's store does not offer.
func (f *Folder) OpenSnapshot(id string) (*os.File, error) {
	return os.Open(filepath.Join(f.Dir, snapshotsDir, id, "state.bin"))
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
