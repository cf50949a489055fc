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
	Job    string
	Terms  Terms
	Seed   uint64 // of the job's primes
	Size   int
	Digest Digest
	Offset int
	Chunk  []byte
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

// An Outcome answers a wait.
type Outcome struct {
	Status protocol.JobStatus
	// Manifest is there once the job is done, except while a lost part is being
	// computed again.
	Manifest *Manifest
}

// A Manifest lists the parts of an answer.
type Manifest struct {
	// Request holds the job's job.Request, and Shape its modular.Shape.
	Request, Shape Blob
	// Final says that the parts are stripes of one image each, not fractions.
	Final bool
	// Parts covers the coefficients of all sections, in order.
	Parts []Part
	// Rounds holds the outputs of the finished rounds of roots and proof.
	Rounds []Round
}

// A Range is the coefficients From to To, exclusive, of a section.
type Range struct{ Section, From, To int }

// A Part holds a range of coefficients over Q.
type Part struct {
	Range Range
	Blob  Blob
	// Residues holds them modulo the prime that confirms the answer.
	Residues Blob
}

// A Round is a job.Pieces, with the outputs that are in so far.
type Round struct {
	Name    string
	Pieces  int
	Outputs []Span // in order
}

// A Span holds the outputs of the pieces From to To, exclusive, of a round.
type Span struct {
	From, To int
	Blob     Blob
}
