// Package store moves blobs through JetStream's Object Store, or keeps them in
// memory, behind a bounded cache by digest.
package store

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"reflect"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// DefaultCache is a fitting size for a cache, in bytes.
const DefaultCache = 256 << 20

// A Store reads and writes blobs. It is safe for concurrent use, and the roles
// in one process may share one. The bytes that pass through must not be changed.
type Store struct {
	bucket bucket
	cache  *cache
}

// A bucket holds objects by name.
type bucket interface {
	put(ctx context.Context, object string, data []byte) (wire.Digest, error)
	get(context.Context, wire.Blob) ([]byte, error)
	has(ctx context.Context, object string) bool
}

// New returns a store whose cache holds about cacheSize bytes.
func New(conn *nats.Conn, cacheSize int64) (*Store, error) {
	js, err := jetstream.New(conn)
	return &Store{bucket: &objectStore{js: js}, cache: newCache(cacheSize)}, err
}

// A MissingError names an object that is gone or damaged.
type MissingError struct{ Object string }

func (e *MissingError) Error() string { return fmt.Sprintf("the stored object %q is lost", e.Object) }

// Unwrap returns protocol.Lost.
func (e *MissingError) Unwrap() error { return protocol.Lost }

// Inline returns a blob that holds data itself.
func Inline(data []byte) wire.Blob {
	return wire.Blob{Inline: data, Size: int64(len(data)), Digest: sha256.Sum256(data)}
}

// Put stores data as a new object, which is kept while its owner is under way
// or the ledger refers to it. It tries until it succeeds or ctx ends, unless
// the storage is full.
func (s *Store) Put(ctx context.Context, owner wire.TaskID, data []byte) (wire.Blob, error) {
	blob, err := s.PutAs(ctx, fmt.Sprintf("%d-%s", owner, rand.Text()), data)
	if err == nil && !s.Local() {
		s.cache.add(key{digest: blob.Digest}, data, blob.Size)
	}
	return blob, err
}

// PutAs is Put under a given name, and past the cache.
func (s *Store) PutAs(ctx context.Context, object string, data []byte) (blob wire.Blob, err error) {
	if blob = (wire.Blob{Object: object, Size: int64(len(data))}); blob.Size > wire.MaxBlob {
		return blob, fmt.Errorf("%d bytes are too many for one object", blob.Size)
	}
	blob.Digest, err = s.bucket.put(ctx, object, data)
	return blob, err
}

// Local reports whether the objects are in this process.
func (s *Store) Local() bool {
	_, local := s.bucket.(*Memory)
	return local
}

// Copy puts the object of a blob, if it has one, in another store.
func (s *Store) Copy(ctx context.Context, to *Store, blob wire.Blob) error {
	data, err := s.Take(ctx, blob)
	if err == nil && blob.Object != "" {
		_, err = to.PutAs(ctx, blob.Object, data)
	}
	return err
}

// Has reports whether an object is there.
func (s *Store) Has(ctx context.Context, object string) bool { return s.bucket.has(ctx, object) }

// Get returns the bytes of a blob. It tries until it succeeds or ctx ends,
// unless the error is a *MissingError.
func (s *Store) Get(ctx context.Context, blob wire.Blob) ([]byte, error) {
	if blob.Object == "" {
		return blob.Inline, nil
	}
	value, err := s.cache.load(ctx, key{digest: blob.Digest}, blob.Size, func() (any, error) { return s.bucket.get(ctx, blob) })
	data, _ := value.([]byte)
	return data, err
}

// Take is Get for bytes that will hardly be wanted again: they leave the cache.
func (s *Store) Take(ctx context.Context, blob wire.Blob) ([]byte, error) {
	if blob.Object == "" {
		return blob.Inline, nil
	}
	if data, ok := s.cache.take(key{digest: blob.Digest}).([]byte); ok {
		return data, nil
	}
	return s.bucket.get(ctx, blob)
}

// Decode returns the T that a blob holds.
func Decode[T any](ctx context.Context, s *Store, blob wire.Blob) (value T, err error) {
	data, err := s.Get(ctx, blob)
	if err == nil {
		err = protocol.DecodeStored(data, &value)
	}
	return value, err
}

// Forget takes a blob's bytes out of the cache.
func (s *Store) Forget(blob wire.Blob) { s.cache.take(key{digest: blob.Digest}) }

// Flush empties the cache.
func (s *Store) Flush() { s.cache.flush() }

// A Sized value knows how much memory it needs.
type Sized interface{ Size() int64 }

// Memo returns the T that belongs to a blob's content, calling build unless the
// cache has it. The value is taken to need as much memory as the blob, unless it is Sized.
func Memo[T any](ctx context.Context, s *Store, blob wire.Blob, build func() (T, error)) (T, error) {
	value, err := s.cache.load(ctx, key{blob.Digest, reflect.TypeFor[T]()}, blob.Size, func() (any, error) { return build() })
	result, _ := value.(T)
	return result, err
}
