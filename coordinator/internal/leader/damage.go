package leader

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"

	"github.com/hashicorp/raft"
	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// errDamaged marks a log at which bbolt or Raft would panic.
var errDamaged = errors.New(logFile + " is damaged")

const damageAdvice = "Move the folder away. A coordinator then catches up from the others, if most of them run; " +
	"else see geores admin recover and geores admin restore. A job in one process starts over"

// survive runs a check, for which a panic or a read beyond a mapped file is damage.
func survive(check func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w (%.200v)", errDamaged, cause)
		}
	}()
	return check()
}

// checkPages visits every key of the log's file. Opening it for writing does so
// too, but in a goroutine of bbolt's, whose panic nobody can catch.
func checkPages(path string) error {
	if info, err := os.Stat(path); err != nil || info.Size() == 0 {
		return nil // it is new, or opening it says what is wrong
	}
	db, err := bbolt.Open(path, 0, &bbolt.Options{Timeout: lockPatience, ReadOnly: true})
	if _, system := errors.AsType[*fs.PathError](err); system || errors.Is(err, bolterrors.ErrTimeout) {
		return err
	} else if err != nil {
		return fmt.Errorf("%w (%w)", errDamaged, err)
	}
	defer db.Close()
	return db.View(func(tx *bbolt.Tx) error {
		return tx.ForEach(func(_ []byte, bucket *bbolt.Bucket) error {
			var last []byte
			return bucket.ForEach(func(key, _ []byte) error {
				if found, _ := bucket.Cursor().Seek(key); bytes.Compare(last, key) >= 0 || !bytes.Equal(found, key) {
					return fmt.Errorf("%w (its keys are out of order)", errDamaged)
				}
				last = key
				return nil
			})
		})
	})
}

// checkEntries reads the entries after the last snapshot, as Raft does at its start.
func (f *Folder) checkEntries() error {
	snapshots, err := f.Snapshots.List()
	if err != nil {
		return err
	}
	first := uint64(1)
	if len(snapshots) > 0 {
		first += snapshots[0].Index
	}
	last, err := f.bolt.LastIndex()
	for index := first; index <= last && err == nil; index++ {
		if err := f.bolt.GetLog(index, new(raft.Log)); err != nil {
			return fmt.Errorf("%w (entry %d: %w)", errDamaged, index, err)
		}
	}
	return err
}
