package store

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/geores/geores/internal/wire"
)

func TestMemorySpillsWhatIsTooMuch(t *testing.T) {
	folder := t.TempDir()
	for temporary, spills := range map[string]bool{folder: true, filepath.Join(folder, "absent"): false} {
		t.Setenv("TMPDIR", temporary)
		m := new(Memory)
		s := m.Store(0)
		content := func(i int) []byte { return bytes.Repeat([]byte{byte(i)}, mostHeld/2-i) }
		var blobs []wire.Blob
		for i := range 4 {
			blob, err := s.Put(t.Context(), 1, content(i))
			if err != nil {
				t.Fatal(err)
			}
			blobs = append(blobs, blob)
		}
		if left, _ := os.ReadDir(folder); len(left) > 0 || (m.size <= mostHeld) != spills {
			t.Errorf("%s: %d bytes in memory, and %d files with names", temporary, m.size, len(left))
		}
		m.Sweep(func(object string) bool { return object != blobs[2].Object })
		for i, blob := range blobs {
			data, err := s.Take(t.Context(), blob)
			if lost := errors.As(err, new(*MissingError)); lost != (i == 2) || !lost && !bytes.Equal(data, content(i)) {
				t.Errorf("%s: object %d is wrong, with the error %v", temporary, i, err)
			}
		}
		if m.Sweep(func(string) bool { return false }); m.size != 0 || m.file != nil {
			t.Errorf("%s: an empty store holds %d bytes, or its file", temporary, m.size)
		}
	}
}
