package wire

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"
	"time"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/protocol"
)

// Edition is the word that every worker knows, unless it speaks only version 1
// of the protocol. Its plans and outputs may be beyond older workers, so a job
// that has one of its reports needs this word from then on. A release that cuts
// any step into other pieces must take a new word, and still know the old ones.
const Edition = "edition 2"

// Version2 marks a message that version 1 of the protocol would misread.
func Version2(message any) any { return protocol.Since{Version: 2, Message: message} }

// A TaskID is never used twice in one cluster.
type TaskID uint64

// A Kind names what a task does.
type Kind string

// The kinds of task, in the order of a job's life.
const (
	// Survey solves modulo Primes[0], assuming nothing. With a Budget, it tries to
	// finish the step and go on like an Advance. It is an Advance if it finds that
	// the job's next step is not one of images.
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
	// Advance finds the next step, and runs what is not worth sharing out.
	Advance Kind = "advance"
	// Pieces runs the pieces From to To of the last step.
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
	// Deaths lists the notices of workers lost with it: see Report.Death.
	Deaths []uint64 `msgpack:"Trials"`
}

// An Assignment is a task with all that a worker needs for it. The message in
// TaskStream is an Envelope.
type Assignment struct {
	Task      Task
	Seed      uint64
	MaxMemory int64
	// Inline is how many bytes of output may go in the report itself.
	Inline int

	Input
	Plan Blob
	// Watch holds the crt.Witness state of each section of a Gather. A section
	// that has none is not cut short.
	Watch []SectionData
	// Age is the job's work so far, for each slot that there is.
	Age time.Duration
	// Workers counts those who can run the job. With several, lifts send Previews.
	Workers int
	// Batches are those that the task starts from, audits or reconstructs, and
	// Bounds holds the crt.Bound of each section that it reconstructs.
	Batches []Batch
	Bounds  []SectionData
	// Answer holds the finished steps and, for Confirm, the one to be confirmed.
	Answer *Manifest
	// Shared is the step of a Pieces, without its outputs.
	Shared Step
	// Editions says that the leader keeps older workers away from what a newer one has begun.
	Editions bool
}

// An Envelope holds an Assignment, which may be too large for a message.
type Envelope struct {
	Task TaskID
	Job  string
	// Needs holds the words that a worker must know to take it.
	Needs []string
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

// Unknown returns the words that are needed but not known.
func Unknown(needs, knows []string) (unknown []string) {
	for _, word := range needs {
		if !slices.Contains(knows, word) {
			unknown = append(unknown, word)
		}
	}
	return unknown
}
