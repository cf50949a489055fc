package admin

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

func packed(snapshot string) []byte {
	digest := sha256.Sum256([]byte(snapshot))
	return append([]byte(backupFormat+snapshot), digest[:]...)
}

func TestUnpack(t *testing.T) {
	for _, want := range []string{"", "ledger", strings.Repeat("ledger", 30000)} {
		snapshot, err := Unpack(iotest.HalfReader(bytes.NewReader(packed(want))))
		if err == nil {
			err = iotest.TestReader(snapshot, []byte(want))
		}
		if err != nil {
			t.Errorf("%d bytes: %.200v", len(want), err)
		}
	}
}

func TestADamagedBackupIsRefused(t *testing.T) {
	backup := packed("ledger")
	for i := range backup {
		changed := slices.Clone(backup)
		changed[i]++
		for _, damaged := range [][]byte{changed, backup[:i]} {
			snapshot, err := Unpack(bytes.NewReader(damaged))
			if err == nil {
				_, err = io.ReadAll(snapshot)
			}
			if !errors.Is(err, protocol.BadInput) {
				t.Errorf("%q gives %v", damaged, err)
			}
		}
	}
}

func TestDownload(t *testing.T) {
	chunk := func(snapshot string, from, to int) wire.BackupChunk {
		return wire.BackupChunk{Digest: sha256.Sum256([]byte(snapshot)), Size: len(snapshot), Offset: from, Data: []byte(snapshot[from:to])}
	}
	long, spoilt := strings.Repeat("old", 50), chunk("ledger", 3, 6)
	spoilt.Data[0]++
	for name, test := range map[string]struct {
		chunks []wire.BackupChunk
		fault  string
	}{
		"a new leader":   {[]wire.BackupChunk{chunk(long, 0, 100), chunk("ledger", 0, 3), chunk("ledger", 3, 6)}, ""},
		"a gap":          {[]wire.BackupChunk{chunk("ledger", 0, 3), chunk("ledger", 4, 6)}, "another part"},
		"a changed byte": {[]wire.BackupChunk{chunk("ledger", 0, 3), spoilt}, "damaged"},
	} {
		file, err := os.Create(filepath.Join(t.TempDir(), "backup"))
		if err != nil {
			t.Fatal(err)
		}
		sent := 0
		err = errors.Join(download(file, func(wire.BackupChunk) (wire.BackupChunk, error) {
			sent++
			return test.chunks[sent-1], nil
		}), file.Close())
		if test.fault != "" {
			if err == nil || !strings.Contains(err.Error(), test.fault) {
				t.Errorf("%s: %v", name, err)
			}
		} else if saved, _ := os.ReadFile(file.Name()); err != nil || !bytes.Equal(saved, packed("ledger")) {
			t.Errorf("%s: %q, %v", name, saved, err)
		}
	}
}
