package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	// chunkSize is large for speed, yet within the default payload of NATS.
	chunkSize = 512 << 10
	// A transfer is given up after basePatience plus patiencePerChunk for each
	// chunk, which allows for links of 1 MB/s.
	basePatience     = 10 * time.Second
	patiencePerChunk = 500 * time.Millisecond
)

// An objectStore is a bucket in JetStream.
type objectStore struct {
	js jetstream.JetStream

	mu     sync.Mutex
	bucket jetstream.ObjectStore // opened at first use: small jobs never need it
}

func (s *objectStore) put(ctx context.Context, object string, data []byte) (sum wire.Digest, err error) {
	meta := jetstream.ObjectMeta{Name: object}
	meta.Opts = &jetstream.ObjectMetaOptions{ChunkSize: uint32(min(chunkSize, len(data)))}
	err = s.transfer(ctx, int64(len(data)), func(ctx context.Context, bucket jetstream.ObjectStore) error {
		info, err := bucket.Put(ctx, meta, bytes.NewReader(data))
		if err != nil {
			return err
		}
		digest, err := jetstream.DecodeObjectDigest(info.Digest)
		copy(sum[:], digest)
		return err
	})
	return sum, err
}

func (s *objectStore) has(ctx context.Context, object string) bool {
	bucket, err := s.open(ctx)
	if err == nil {
		_, err = bucket.GetInfo(ctx, object)
	}
	return err == nil
}

func (s *objectStore) get(ctx context.Context, blob wire.Blob) (data []byte, err error) {
	err = s.transfer(ctx, blob.Size, func(ctx context.Context, bucket jetstream.ObjectStore) error {
		data, err = read(ctx, bucket, blob)
		// A read that is cut short ends with a wrong digest too.
		if errors.Is(err, jetstream.ErrObjectNotFound) || errors.Is(err, jetstream.ErrDigestMismatch) && ctx.Err() == nil {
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
func (s *objectStore) transfer(ctx context.Context, size int64, move func(context.Context, jetstream.ObjectStore) error) error {
	var backoff retry.Backoff
	for patience := basePatience + time.Duration(size/chunkSize)*patiencePerChunk; ; {
		attempt, cancel := context.WithTimeout(ctx, patience)
		bucket, err := s.open(attempt)
		if err == nil {
			err = move(attempt, bucket)
		}
		if attempt.Err() != nil { // or a crowd of readers would all give up, and all start again, for ever
			patience += patience / 2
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

func (s *objectStore) open(ctx context.Context) (bucket jetstream.ObjectStore, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.bucket == nil {
		s.bucket, err = s.js.ObjectStore(ctx, wire.Bucket)
	}
	return s.bucket, err
}
