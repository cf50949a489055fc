package leader_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/raft"
	"go.uber.org/zap"

	"github.com/geores/geores/coordinator/internal/leader"
)

func TestADamagedLogGetsAdvice(t *testing.T) {
	dir := t.TempDir()
	folder, err := leader.OpenFolder(dir, zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	var entries []*raft.Log
	for i := range uint64(100) {
		entries = append(entries, &raft.Log{Index: i + 1, Term: 1, Data: make([]byte, 500)})
	}
	err = errors.Join(folder.Logs.StoreLogs(entries), folder.Close())
	sound, unread := os.ReadFile(filepath.Join(dir, "raft.db"))
	if err != nil || unread != nil {
		t.Fatal(err, unread)
	}
	metas := 2 * os.Getpagesize()
	key := func(index byte) []byte { return []byte{0, 0, 0, 0, 0, 0, 0, index, 0x86} } // and its value's first byte
	for name, damaged := range map[string][]byte{
		"no database":  bytes.Repeat([]byte("x"), len(sound)),
		"a few bytes":  sound[:100],
		"cut short":    sound[:2*metas],
		"zeroed pages": slices.Concat(sound[:metas], make([]byte, len(sound)-metas)),
		"noisy pages":  slices.Concat(sound[:metas], bytes.Repeat([]byte{0xa5}, len(sound)-metas)),
		"a wrong key":  bytes.ReplaceAll(sound, key(50), key(5)),
		"a bad entry":  bytes.ReplaceAll(sound, key(50), append(key(50)[:8], 0xc1)),
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "raft.db"), damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := leader.OpenFolder(dir, zap.NewNop()); err == nil || !strings.Contains(err.Error(), "Move the folder away") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAnUnfinishedSnapshotIsRemoved(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "[data]")
	for run := range 2 {
		folder, err := leader.OpenFolder(dir, zap.NewNop())
		if err != nil {
			t.Fatal(err)
		}
		if run == 0 {
			sink, failed := folder.Snapshots.Create(raft.SnapshotVersionMax, 2, 1, raft.Configuration{}, 1, nil)
			if failed != nil {
				t.Fatal(failed)
			}
			err = errors.Join(sink.Close(), os.MkdirAll(filepath.Join(dir, "snapshots", "1-9-9.tmp", "state.bin"), 0o700))
		}
		if err := errors.Join(err, folder.Close()); err != nil {
			t.Fatal(err)
		}
	}
	if left, _ := os.ReadDir(filepath.Join(dir, "snapshots")); len(left) != 1 || !strings.HasPrefix(left[0].Name(), "1-2-") {
		t.Errorf("the snapshots are %v, want only the finished one", left)
	}
}
