package store

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"runtime"
	"sync"

	"github.com/geores/geores/internal/wire"
)

const (
	// Once a Memory holds mostHeld bytes, objects of leastSpilled bytes go to a file.
	mostHeld     = 32 << 20
	leastSpilled = 64 << 10
)

// A Memory holds the objects of a job in one process. What is too much goes to a
// temporary file with no name, if the machine has room for one. Its zero value is empty.
type Memory struct {
	mu      sync.Mutex
	objects map[string]held
	size    int // of the objects in memory
	// file has the objects that were spilled, and end is its length. It lasts while one does.
	file    *os.File
	end     int64
	spilled int
}

// A held object is its data, or else lies in a file.
type held struct {
	data   []byte
	file   *os.File
	offset int64
}

// Store returns a store on these objects, whose cache holds about cacheSize bytes.
func (m *Memory) Store(cacheSize int64) *Store { return &Store{bucket: m, cache: newCache(cacheSize)} }

// Remote is Store for a simulated process, which tells moved of each transfer.
func (m *Memory) Remote(cacheSize int64, moved func(bytes int64, stored bool)) *Store {
	return &Store{bucket: metered{m, moved}, cache: newCache(cacheSize)}
}

type metered struct {
	*Memory
	moved func(bytes int64, stored bool)
}

func (m metered) put(ctx context.Context, object string, data []byte) (wire.Digest, error) {
	m.moved(int64(len(data)), true)
	return m.Memory.put(ctx, object, data)
}

func (m metered) get(ctx context.Context, blob wire.Blob) ([]byte, error) {
	m.moved(blob.Size, false)
	return m.Memory.get(ctx, blob)
}

// Delete deletes an object, if it is there.
func (m *Memory) Delete(object string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.remove(object)
}

// Sweep deletes the objects that are not to be kept.
func (m *Memory) Sweep(keeps func(object string) bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for object := range m.objects {
		if !keeps(object) {
			m.remove(object)
		}
	}
}

func (m *Memory) remove(object string) {
	h := m.objects[object]
	delete(m.objects, object)
	if m.size -= len(h.data); h.file != nil {
		if m.spilled--; m.spilled == 0 {
			m.file, m.end = nil, 0 // the collector closes it, once no reader has it
		}
	}
}

func (m *Memory) put(_ context.Context, object string, data []byte) (wire.Digest, error) {
	digest := sha256.Sum256(data)
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.remove(object); m.objects == nil {
		m.objects = map[string]held{}
	}
	if len(data) >= leastSpilled && m.size+len(data) > mostHeld && m.spill(data) {
		m.objects[object] = held{file: m.file, offset: m.end}
		m.end, m.spilled = m.end+int64(len(data)), m.spilled+1
	} else {
		m.objects[object], m.size = held{data: data}, m.size+len(data)
	}
	return digest, nil
}

// spill reports whether it could write data at the end of the file.
func (m *Memory) spill(data []byte) bool {
	if m.file == nil {
		file, err := os.CreateTemp("", "geores-")
		if err != nil {
			return false
		}
		if m.file = file; os.Remove(file.Name()) != nil { // some systems remove only what is closed
			runtime.SetFinalizer(file, func(f *os.File) { _, _ = f.Close(), os.Remove(f.Name()) })
		}
	}
	_, err := m.file.WriteAt(data, m.end)
	return err == nil
}

func (m *Memory) get(_ context.Context, blob wire.Blob) ([]byte, error) {
	m.mu.Lock()
	h, ok := m.objects[blob.Object]
	m.mu.Unlock()
	if !ok {
		return nil, &MissingError{blob.Object}
	}
	if h.file == nil {
		return h.data, nil
	}
	data := make([]byte, blob.Size)
	if _, err := h.file.ReadAt(data, h.offset); err != nil {
		return nil, fmt.Errorf("reading a temporary file: %w", err)
	}
	return data, nil
}

func (m *Memory) has(_ context.Context, object string) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	_, ok := m.objects[object]
	return ok
}
