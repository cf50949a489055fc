package admin

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"hash"
	"io"
	"os"
	"path/filepath"

	"github.com/natefinch/atomic"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A backup is this line, a snapshot of the ledger, and the snapshot's SHA-256.
const backupFormat = "geores backup 1\n"

// Backup saves all the jobs that have been acknowledged. It leaves out what
// JetStream holds, which can be computed again. The file at path is replaced
// only by a whole, checked backup.
func (a *Admin) Backup(ctx context.Context, path string) error {
	file, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*.tmp")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	err = download(file, func(next wire.BackupChunk) (wire.BackupChunk, error) {
		return protocol.Call[wire.BackupChunk](ctx, a.conn, wire.AdminPrefix+wire.VerbBackup, next)
	})
	if old, missing := os.Stat(path); err == nil && missing == nil {
		err = file.Chmod(old.Mode())
	}
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return atomic.ReplaceFile(file.Name(), path)
}

// download writes a backup chunk by chunk. A new leader starts it over.
func download(file *os.File, fetch func(wire.BackupChunk) (wire.BackupChunk, error)) error {
	var next wire.BackupChunk
	_, _ = rand.Read(next.Digest[:]) // tells this backup from any before it
	sum := sha256.New()
	for {
		chunk, err := fetch(next)
		if err != nil {
			return err
		}
		if chunk.Offset != 0 && chunk.Offset != next.Offset || len(chunk.Data) == 0 {
			return errors.New("the leader sends another part of the backup than was asked for")
		}
		if chunk.Offset == 0 {
			sum.Reset()
			_, err = file.Seek(0, io.SeekStart)
			if err := errors.Join(err, file.Truncate(0)); err != nil {
				return err
			}
			if _, err := file.WriteString(backupFormat); err != nil {
				return err
			}
		}
		if _, err := io.MultiWriter(file, sum).Write(chunk.Data); err != nil {
			return err
		}
		if next = (wire.BackupChunk{Digest: chunk.Digest, Offset: chunk.Offset + len(chunk.Data)}); next.Offset < chunk.Size {
			continue
		}
		if !bytes.Equal(sum.Sum(nil), chunk.Digest[:]) {
			return errors.New("the backup was damaged on its way from the leader")
		}
		_, err = file.Write(chunk.Digest[:])
		return err
	}
}

// Unpack returns the snapshot in a backup. If that is damaged, reading it ends
// with an error in place of io.EOF. A backup's faults wrap protocol.BadInput.
func Unpack(backup io.Reader) (io.Reader, error) {
	source := bufio.NewReaderSize(backup, 1<<16)
	first, err := source.Peek(len(backupFormat))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, protocol.Errorf(protocol.BadInput, "%v", err)
	}
	if string(first) != backupFormat {
		return nil, protocol.Errorf(protocol.BadInput, "this is no backup that begins with %q", backupFormat)
	}
	_, err = source.Discard(len(first))
	return &unpacker{source, sha256.New()}, err
}

// An unpacker stays a digest's length short of the end of its source.
type unpacker struct {
	source *bufio.Reader
	sum    hash.Hash
}

func (u *unpacker) Read(p []byte) (int, error) {
	ahead, err := u.source.Peek(sha256.Size + 1)
	switch {
	case err == nil:
		n, err := u.source.Read(p[:min(len(p), u.source.Buffered()-sha256.Size)])
		u.sum.Write(p[:n])
		return n, err
	case errors.Is(err, io.EOF) && !bytes.Equal(ahead, u.sum.Sum(nil)):
		return 0, protocol.Errorf(protocol.BadInput, "the backup is damaged or cut short")
	}
	return 0, err
}
