package admin

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A backup is this line, a snapshot of the ledger, and the snapshot's SHA-256.
const backupFormat = "geores backup 1\n"

// Backup returns a copy of all the jobs that have been acknowledged. It leaves
// out what JetStream holds, which can be computed again.
func (a *Admin) Backup(ctx context.Context) ([]byte, error) {
	var (
		backup = []byte(backupFormat)
		next   wire.BackupChunk
	)
	for {
		chunk, err := protocol.Call[wire.BackupChunk](ctx, a.conn, wire.AdminPrefix+wire.VerbBackup, next)
		if err != nil {
			return nil, err
		}
		if chunk.Offset != 0 && chunk.Offset != next.Offset || len(chunk.Data) == 0 {
			return nil, errors.New("the leader sends another part of the backup than was asked for")
		}
		backup = append(backup[:len(backupFormat)+chunk.Offset], chunk.Data...)
		if next = (wire.BackupChunk{Digest: chunk.Digest, Offset: chunk.Offset + len(chunk.Data)}); next.Offset >= chunk.Size {
			backup = append(backup, chunk.Digest[:]...)
			_, err := Unpack(backup)
			return backup, err
		}
	}
}

// Unpack checks a backup, and returns the snapshot in it.
func Unpack(backup []byte) ([]byte, error) {
	rest, ok := bytes.CutPrefix(backup, []byte(backupFormat))
	if !ok {
		return nil, fmt.Errorf("this is no backup that begins with %q", backupFormat)
	}
	end := len(rest) - sha256.Size
	if end < 0 || sha256.Sum256(rest[:end]) != [sha256.Size]byte(rest[end:]) {
		return nil, errors.New("the backup is damaged or cut short")
	}
	return rest[:end], nil
}
