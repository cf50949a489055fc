package wire

import (
	"time"

	"github.com/geores/geores/protocol"
)

// The limits of the queue. Coordinators hold every input in memory until its
// job is deleted or expires.
const (
	// MaxJobs bounds the jobs that are queued or running.
	MaxJobs = 10_000
	// MaxInputBytes bounds the inputs of all jobs together.
	MaxInputBytes = 2 << 30
	// MaxRequestBytes bounds one job's input: two texts at the reader's limit.
	MaxRequestBytes = 130 << 20
	// ChunkSize bounds one Submission's Chunk, and so an entry of the Raft log.
	ChunkSize = 256 << 10
	// MaxPriority bounds the absolute value of a priority.
	MaxPriority = 10
	// MaxSubJobs bounds the jobs of one step, and MaxDepth how deep they nest.
	MaxSubJobs = 100_000
	MaxDepth   = 64
	// MaxLabel bounds the length of a label, in bytes.
	MaxLabel = 256
)

// Terms say how a job is to be run. They have no bearing on its answer.
type Terms struct {
	// Label names the job for people, as a rule after its file.
	Label string
	// Priority doubles the job's share of the workers with each step up.
	Priority int
	// Timeout, unless zero, counts from the submission.
	Timeout time.Duration
	// MaxMemory, unless zero, bounds in bytes what the job's tasks take on one
	// worker.
	MaxMemory int64
	// Resume makes a submission take up the job of the same ID again, on these
	// terms, even if it has failed or was cancelled.
	Resume bool
}

// A Submission carries one chunk of an encoded job.Request. The job exists
// once the last chunk is in. Sending any chunk again changes nothing.
type Submission struct {
	Job   string
	Terms Terms
	Seed  uint64 // of the job's primes
	// Needs holds the words that a worker must know: see job.Needs.
	Needs  []string
	Size   int
	Digest Digest
	Offset int
	Chunk  []byte
}

// At returns the chunk at an offset, of a submission that holds the whole input.
func (s Submission) At(offset int) *Submission {
	s.Offset, s.Chunk = offset, s.Chunk[offset:min(offset+ChunkSize, s.Size)]
	return &s
}

// Check says what is wrong with a submission, if anything.
func (s *Submission) Check() error {
	switch terms := s.Terms; {
	case s.Size > MaxRequestBytes:
		return protocol.Errorf(protocol.Invalid, "an input of %d bytes exceeds the limit of %d MiB", s.Size, MaxRequestBytes>>20)
	case s.Offset < 0 || s.Offset >= s.Size || len(s.Chunk) == 0 || len(s.Chunk) > min(ChunkSize, s.Size-s.Offset):
		return protocol.Errorf(protocol.Invalid, "%d bytes at offset %d are no chunk of an input of %d bytes", len(s.Chunk), s.Offset, s.Size)
	case terms.Priority < -MaxPriority || terms.Priority > MaxPriority:
		return protocol.Errorf(protocol.Invalid, "the priority must be from %d to %d, not %d", -MaxPriority, MaxPriority, terms.Priority)
	case terms.Timeout < 0 || terms.MaxMemory < 0:
		return protocol.Errorf(protocol.Invalid, "the limits on time and memory cannot be negative")
	case len(terms.Label) > MaxLabel:
		return protocol.Errorf(protocol.Invalid, "the label is longer than %d bytes", MaxLabel)
	}
	return protocol.CheckName(s.Job)
}
