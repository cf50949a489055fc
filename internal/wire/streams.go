package wire

import (
	"strconv"
	"strings"
	"time"
)

// The names in JetStream. All that it holds can be computed again from Raft.
const (
	// TaskStream is the work queue, with one consumer for each Lane.
	TaskStream = "GEORES_TASKS"
	// Bucket is the Object Store for inputs, plans, images and answers.
	Bucket = "geores"
	// BucketStream is the stream behind Bucket. Each object is one message on a
	// subject under ObjectPrefix, and its chunks on a subject under ChunkPrefix.
	BucketStream = "OBJ_" + Bucket
	ObjectPrefix = "$O." + Bucket + ".M."
	ChunkPrefix  = "$O." + Bucket + ".C."
)

const (
	// Pulse is how often a worker sends a heartbeat and keeps its tasks alive.
	Pulse = time.Second
	// Silence is how long after its last sign of life a worker counts as gone,
	// and its tasks go to others.
	Silence = 8 * Pulse
)

// A Blob stands for bytes: it holds them if they are few, and otherwise names
// the object in Bucket that does.
type Blob struct {
	Inline []byte
	Object string
	Size   int64
	Digest Digest
}

// A Digest is a SHA-256 sum.
type Digest [32]byte

// MaxBlob bounds the size of a blob.
const MaxBlob = 1<<31 - 1

// Owner returns the task in whose name an object was written.
func Owner(object string) (TaskID, bool) {
	prefix, _, found := strings.Cut(object, "-")
	id, err := strconv.ParseUint(prefix, 10, 64)
	return TaskID(id), found && err == nil
}
