// Package store moves blobs through JetStream's Object Store, behind a bounded
// cache by digest.
package store

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	// DefaultCache is a fitting size for a cache, in bytes.
	DefaultCache = 256 << 20

	// chunkSize is large for speed, yet within the default payload of NATS.
	chunkSize = 512 << 10
	// A transfer is given up after basePatience plus patiencePerChunk for each
	// chunk, which allows for links of 1 MB/s.
	basePatience     = 10 * time.Second
	patiencePerChunk = 500 * time.Millisecond
)

// A Store reads and writes blobs. It is safe for concurrent use, and the roles
// in one process may share one. The bytes that pass through must not be changed.
type Store struct {
	js    jetstream.JetStream
	cache *cache

	mu     sync.Mutex
	bucket jetstream.ObjectStore // opened at first use: small jobs never need it
}

// New returns a store whose cache holds about cacheSize bytes.
func New(conn *nats.Conn, cacheSize int64) (*Store, error) {
	js, err := jetstream.New(conn)
	return &Store{js: js, cache: newCache(cacheSize)}, err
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

// Owner returns the task in whose name an object was written.
func Owner(object string) (wire.TaskID, bool) {
	prefix, _, found := strings.Cut(object, "-")
	id, err := strconv.ParseUint(prefix, 10, 64)
	return wire.TaskID(id), found && err == nil
}

// Put stores data as a new object, which is kept while its owner is under way
// or the ledger refers to it. It tries until it succeeds or ctx ends, unless
// the storage is full.
func (s *Store) Put(ctx context.Context, owner wire.TaskID, data []byte) (wire.Blob, error) {
	blob, err := s.PutAs(ctx, fmt.Sprintf("%d-%s", owner, rand.Text()), data)
	if err == nil {
		s.cache.add(key{digest: blob.Digest}, data, blob.Size)
	}
	return blob, err
}

// PutAs is Put under a given name, and past the cache.
func (s *Store) PutAs(ctx context.Context, object string, data []byte) (wire.Blob, error) {
	blob := wire.Blob{Object: object, Size: int64(len(data))}
	if blob.Size > wire.MaxBlob {
		return blob, fmt.Errorf("%d bytes are too many for one object", blob.Size)
	}
	meta := jetstream.ObjectMeta{Name: blob.Object}
	meta.Opts = &jetstream.ObjectMetaOptions{ChunkSize: uint32(min(chunkSize, len(data)))}
	err := s.transfer(ctx, blob.Size, func(ctx context.Context, bucket jetstream.ObjectStore) error {
		info, err := bucket.Put(ctx, meta, bytes.NewReader(data))
		if err != nil {
			return err
		}
		digest, err := jetstream.DecodeObjectDigest(info.Digest)
		copy(blob.Digest[:], digest)
		return err
	})
	return blob, err
}

// Has reports whether an object is there.
func (s *Store) Has(ctx context.Context, object string) bool {
	bucket, err := s.open(ctx)
	if err == nil {
		_, err = bucket.GetInfo(ctx, object)
	}
	return err == nil
}

// Get returns the bytes of a blob. It tries until it succeeds or ctx ends,
// unless the error is a *MissingError.
func (s *Store) Get(ctx context.Context, blob wire.Blob) ([]byte, error) {
	if blob.Object == "" {
		return blob.Inline, nil
	}
	value, err := s.cache.load(ctx, key{digest: blob.Digest}, blob.Size, func() (any, error) { return s.download(ctx, blob) })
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
	return s.download(ctx, blob)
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

// Memo returns the T that belongs to a blob's content, calling build unless the
// cache has it. The value is taken to need as much memory as the blob.
func Memo[T any](ctx context.Context, s *Store, blob wire.Blob, build func() (T, error)) (T, error) {
	value, err := s.cache.load(ctx, key{blob.Digest, reflect.TypeFor[T]()}, blob.Size, func() (any, error) { return build() })
	result, _ := value.(T)
	return result, err
}

func (s *Store) download(ctx context.Context, blob wire.Blob) (data []byte, err error) {
	err = s.transfer(ctx, blob.Size, func(ctx context.Context, bucket jetstream.ObjectStore) error {
		data, err = read(ctx, bucket, blob)
		if errors.Is(err, jetstream.ErrObjectNotFound) || errors.Is(err, jetstream.ErrDigestMismatch) {
			return &MissingError{blob.Object}
		}
		return err
	})
	return data, err
}

func read(ctx context.Context, bucket jetstream.ObjectStore, blob wire.Blob) ([]byte, error) {
	object, err := bucket.Get(ctx, blob.Object)
	if err != nil {
		return nil, err
	}
	defer object.Close()
	defer context.AfterFunc(ctx, func() { object.Close() })()
	info, err := object.Info()
	if err != nil {
		return nil, err
	}
	digest, _ := jetstream.DecodeObjectDigest(info.Digest)
	if !bytes.Equal(digest, blob.Digest[:]) || int64(info.Size) != blob.Size || info.Size > wire.MaxBlob {
		return nil, jetstream.ErrDigestMismatch
	}
	data := make([]byte, blob.Size)
	if _, err := io.ReadFull(object, data); err != nil {
		return nil, err
	}
	// The digest is checked when the end is read.
	_, err = io.Copy(io.Discard, object)
	return data, err
}

// transfer repeats move while JetStream is merely out of reach.
func (s *Store) transfer(ctx context.Context, size int64, move func(context.Context, jetstream.ObjectStore) error) error {
	var backoff retry.Backoff
	for {
		attempt, cancel := context.WithTimeout(ctx, basePatience+time.Duration(size/chunkSize)*patiencePerChunk)
		bucket, err := s.open(attempt)
		if err == nil {
			err = move(attempt, bucket)
		}
		cancel()
		if err == nil || errors.Is(err, protocol.Lost) || errors.Is(err, nats.ErrConnectionClosed) {
			return err
		}
		if isFull(err) {
			return protocol.Errorf(protocol.Unavailable, "the coordinators cannot store %d more bytes: %v", size, err)
		}
		if backoff.Wait(ctx) != nil {
			return fmt.Errorf("%w: %w", context.Cause(ctx), err)
		}
	}
}

func isFull(err error) bool {
	const insufficientResources, storeFailed = 10023, 10077 // JetStream's error codes
	var refusal *jetstream.APIError
	return errors.As(err, &refusal) && (refusal.ErrorCode == insufficientResources || refusal.ErrorCode == storeFailed)
}

func (s *Store) open(ctx context.Context) (bucket jetstream.ObjectStore, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.bucket == nil {
		s.bucket, err = s.js.ObjectStore(ctx, wire.Bucket)
	}
	return s.bucket, err
}
