package wire

import (
	"time"

	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/protocol"
)

// A Finding is what a survey finds, apart from its images.
type Finding struct {
	// Plan holds a job.Plan, and Shape its modular.Shape.
	Plan, Shape Blob
	// Lengths holds the number of coefficients of each section.
	Lengths []int
	Advice  modular.Advice
	// Continues is false if certainly no step follows.
	Continues bool `msgpack:"Rounds"`
}

// A Report ends a task.
type Report struct {
	Task    TaskID
	Job     string
	Worker  string // the leader takes it from the subject
	Elapsed time.Duration
	Edition string
	// Spilled, unless nil, holds the real report, which is too long for a message.
	Spilled *Blob

	// Death, unless zero, is a random number that makes this no report but a
	// notice: the task comes from a worker that was lost, and is to be posted again.
	Death uint64 `msgpack:"Trial"`

	// Error ends the job, with these exceptions. If it is Lost, Object is made
	// again or, if none is named, the step begins anew. If it is Timeout, the task leaves the express lane. If it is
	// OutOfMemory and Crowded is set, the job's tasks run alone from now on;
	// if Ceiling is set instead, they go to workers with more memory than that.
	Error   *protocol.Error
	Object  string
	Crowded bool
	Ceiling int64

	// Unlucky counts the primes that gave nothing.
	Unlucky int
	// Refuted says that the images, or the fractions made of them, are wrong.
	Refuted bool

	Finding *Finding
	Batches []Batch
	// Enough says that the task's watches have seen enough bits.
	Enough bool
	Parts  []Part
	// Steps are those that an Advance has come to, all finished but perhaps the
	// last. Last says that none follows, and ImagesNext that one of images does.
	Steps            []Step `msgpack:"Rounds"`
	Last, ImagesNext bool
	// Output is that of Pieces.
	Output Blob
}

// Advances reports whether this is the report of an Advance, whatever its task was.
func (r *Report) Advances() bool { return len(r.Steps) > 0 || r.Last || r.ImagesNext }

// A Heartbeat says that a worker is alive, and what it is doing.
type Heartbeat struct {
	Name    string // the leader takes it from the subject
	Version string
	// Knows holds Edition and its job.Words.
	Knows []string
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
	// Preview, unless nil, has the samples that a Gather has so far of the section
	// that it is lifting, and no stripes. It lets the leader end all lifts together.
	Preview *Batch
}

// A Lift names a section of a Gather.
type Lift struct {
	Task    TaskID
	Section int
}

// Orders answer a heartbeat, or go to all workers on OrdersSubject.
type Orders struct {
	// Drop lists tasks whose outcome is no longer wanted.
	Drop []TaskID
	// Enough lists the lifts that are to end after their next digit.
	Enough []Lift
	// RollCall asks for a heartbeat at once.
	RollCall bool
	// SetAside, in answer to a heartbeat, says why the worker must take no tasks.
	SetAside string
}
