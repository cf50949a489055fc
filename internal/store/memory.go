package store

import (
	"context"
	"crypto/sha256"
	"sync"

	"github.com/geores/geores/internal/wire"
)

// A Memory holds the objects of a job in one process. Its zero value is empty.
type Memory struct{ objects sync.Map }

// Store returns a store on these objects, whose cache holds about cacheSize bytes.
func (m *Memory) Store(cacheSize int64) *Store { return &Store{bucket: m, cache: newCache(cacheSize)} }

// Sweep deletes the objects that are not to be kept.
func (m *Memory) Sweep(keeps func(object string) bool) {
	for object := range m.objects.Range {
		if !keeps(object.(string)) {
			m.objects.Delete(object)
		}
	}
}

func (m *Memory) put(_ context.Context, object string, data []byte) (wire.Digest, error) {
	m.objects.Store(object, data)
	return sha256.Sum256(data), nil
}

func (m *Memory) get(_ context.Context, blob wire.Blob) ([]byte, error) {
	if data, ok := m.objects.Load(blob.Object); ok {
		return data.([]byte), nil
	}
	return nil, &MissingError{blob.Object}
}

func (m *Memory) has(_ context.Context, object string) bool {
	_, ok := m.objects.Load(object)
	return ok
}
