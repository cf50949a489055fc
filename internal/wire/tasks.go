package wire

import (
	"crypto/sha256"
	"encoding/binary"
	"time"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/protocol"
)

// A TaskID is never used twice in one cluster.
type TaskID uint64

// A Kind names what a task does.
type Kind string

// The kinds of task, in the order of a job's life.
const (
	// Survey solves modulo Primes[0], assuming nothing.
	Survey Kind = "survey"
	// Gather makes images of Sections at one of Primes after another, lifting
	// those that lift to Exponent. With Of, it lifts that survey's images.
	Gather Kind = "gather"
	// Audit makes again the batch that task Of made of Sections[0].
	Audit Kind = "audit"
	// Reconstruct turns Ranges into fractions, and reduces those modulo Primes[0].
	Reconstruct Kind = "reconstruct"
	// Confirm checks the parts' residues modulo Primes[0].
	Confirm Kind = "confirm"
	// Advance finds the next round of roots or proof, and runs what of it is
	// not worth sharing out.
	Advance Kind = "advance"
	// Pieces runs the pieces From to To of the last round.
	Pieces Kind = "pieces"
)

// ExpressLimit is how long a task may run in the express lane.
const ExpressLimit = 2 * time.Second

// A Task is a piece of work as the ledger records it. It may run more than
// once; the first report counts.
type Task struct {
	ID   TaskID
	Job  string
	Kind Kind
	Lane Lane
	// Width is the number of threads that it may use.
	Width int

	Primes   []uint32
	Sections []int
	Exponent int
	Of       TaskID
	// Budget is the time after which no further prime or piece is begun.
	// LiftBudget, unless zero, is that after which a lift stops, once it has
	// paid for its start.
	Budget, LiftBudget time.Duration
	Ranges             []Range
	From, To           int
	// Trials lists those that it has begun: see Report.Trial.
	Trials []uint64
}

// An Assignment is a task with all that a worker needs for it. The message in
// TaskStream is an Envelope.
type Assignment struct {
	Task      Task
	MaxMemory int64
	// Inline is how many bytes of output may go in the report itself.
	Inline int

	Request, Plan Blob
	// Watch holds the crt.Witness state of each section of a Gather. A section
	// that has none is not cut short.
	Watch []SectionData
	// Age is the job's work so far, for each slot that there is.
	Age time.Duration
	// Batches are those that the task starts from, audits or reconstructs, and
	// Bounds holds the crt.Bound of each section that it reconstructs.
	Batches []Batch
	Bounds  []SectionData
	// Answer is what is known so far, from Confirm on.
	Answer *Manifest
}

// An Envelope holds an Assignment, which may be too large for a message.
type Envelope struct {
	Task TaskID
	Job  string
	// Avoid lists workers that should leave the task to others.
	Avoid []string
	// Alone asks that no other task share the worker's memory.
	Alone      bool
	Assignment Blob
}

// SectionData is some encoded value that belongs to a section.
type SectionData struct {
	Section int
	Data    []byte
}

// A Batch is the images of one section that one task has made.
type Batch struct {
	Section int
	// Samples has one entry for each image, with its prime and exponent.
	Samples []crt.Sample
	// Stripes cut the section into consecutive ranges, so that whoever
	// reconstructs a range reads little else. Each holds every digit of every
	// image in turn, for its range, as little-endian words of 32 bits.
	Stripes []Part
}

// Digits returns the sum of the exponents.
func (b Batch) Digits() int {
	digits := 0
	for _, sample := range b.Samples {
		digits += sample.Exponent
	}
	return digits
}

// Digest sums up the content, wherever it is stored.
func (b Batch) Digest() Digest {
	content := protocol.Encode(b.Samples)
	for _, stripe := range b.Stripes {
		content = append(binary.AppendVarint(content, int64(stripe.Range.To)), stripe.Blob.Digest[:]...)
	}
	return sha256.Sum256(content)
}

// Cut returns range i of n, for a section of the given length. When each n is
// a power of two, the ranges of a finer cut lie within those of a coarser one.
func Cut(section, length, i, n int) Range {
	return Range{section, i * length / n, (i + 1) * length / n}
}

// A Finding is what a survey finds, apart from its images.
type Finding struct {
	// Plan holds a job.Plan, and Shape its modular.Shape.
	Plan, Shape Blob
	// Lengths holds the number of coefficients of each section.
	Lengths []int
	Advice  modular.Advice
	// Rounds is false if the request has certainly no roots or proof to follow.
	Rounds bool
}

// A Report ends a task.
type Report struct {
	Task    TaskID
	Job     string
	Worker  string // the leader takes it from the subject
	Elapsed time.Duration

	// Trial, unless zero, is a random number that makes this no report but a
	// notice: a task that has outlived workers is about to run alone. If this
	// worker dies too, no other task is to blame.
	Trial uint64

	// Error ends the job, with these exceptions. If it is Lost, Object is made
	// again. If it is Timeout, the task leaves the express lane. If it is
	// OutOfMemory and Crowded is set, the job's tasks run alone from now on.
	Error   *protocol.Error
	Object  string
	Crowded bool

	// Unlucky counts the primes that gave nothing.
	Unlucky int
	// Refuted says that the images, or the fractions made of them, are wrong.
	Refuted bool

	Finding *Finding
	Batches []Batch
	// Enough says that the task's watches have seen enough bits.
	Enough bool
	Parts  []Part
	// Rounds are the new rounds of an Advance, and Last says that none follows.
	Rounds []Round
	Last   bool
	// Output is that of Pieces.
	Output Blob
}

// A Heartbeat says that a worker is alive, and what it is doing.
type Heartbeat struct {
	Name    string // the leader takes it from the subject
	Version string
	// Slots is the number of tasks that it runs at once, and Express says that
	// it serves that lane besides.
	Slots   int
	Express bool
	// Memory is in use, of MaxMemory if that is not zero; both in bytes.
	Memory, MaxMemory int64
	Running           []Activity
	// Draining says that it takes no new tasks, and Gone that it has stopped.
	Draining, Gone bool
	// Declined lists the tasks that it has taken off the queue since its last
	// heartbeat, and left to others.
	Declined []TaskID
}

// An Activity is a task that a worker holds.
type Activity struct {
	Task    TaskID
	Stage   string
	Elapsed time.Duration
}

// Orders answer a heartbeat, or go to all workers on OrdersSubject.
type Orders struct {
	// Drop lists tasks whose outcome is no longer wanted.
	Drop []TaskID
	// RollCall asks for a heartbeat at once.
	RollCall bool
	// SetAside, in answer to a heartbeat, says why the worker must take no tasks.
	SetAside string
}
