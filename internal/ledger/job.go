package ledger

import (
	"fmt"
	"slices"
	"time"

	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// inlineInput is the size up to which an input travels within each task.
const inlineInput = 64 << 10

// spansPerAnswer is how many outputs a stream's reader is told of at once.
const spansPerAnswer = 256

// A Phase says what a job is doing with its current step.
type Phase string

// The phases. A job begins with Surveying, and comes back to Advancing after each step.
const (
	// Surveying looks for the shape of a step of images. Gathering may begin
	// under the plan that leads the vote.
	Surveying Phase = "surveying"
	// Gathering has an agreed plan: it gathers, reconstructs and confirms.
	Gathering Phase = "gathering"
	// Advancing looks for the next step.
	Advancing Phase = "advancing"
	// Sharing has pieces left in its last step.
	Sharing Phase = "sharing"
	// Waiting has unfinished sub-jobs in its last step.
	Waiting Phase = "waiting"
	// Finished has no step left.
	Finished Phase = "finished"
)

// A Job is a request and all that has been found out about it.
type Job struct {
	ID     string
	Serial uint64
	Terms  wire.Terms
	Seed   uint64
	// Needs holds the words that its workers must know.
	Needs []string
	// A job that was submitted has an input. A sub-job has a Parent instead, one
	// of whose steps holds its Source.
	Digest wire.Digest
	input  []byte
	Parent string
	Source wire.Input

	State            protocol.State
	Error            *protocol.Error
	Submitted, Ended int64
	// Work is the time of all its tasks, Accepted counts their images, and Inlined
	// the bytes of output that the ledger holds itself. They include the sub-jobs'.
	Work              time.Duration
	Accepted, Inlined int
	// Losses counts its stored objects that were found to be gone.
	Losses int
	// Stored says that it has had objects in the store.
	Stored bool
	// Alone says that its tasks need a worker's memory to themselves.
	Alone bool
	// Outgrown, unless nil, tells of the largest worker that was too small for it.
	Outgrown *Shortage

	Phase Phase
	// Steps are finished, but for the last while it is Sharing or Waiting.
	Steps []wire.Step
	// Tasks are under way, oldest first.
	Tasks []*wire.Task
	// Epoch grows whenever images cease to count; until then, Images only grows.
	Epoch int

	// The rest is of the current step. Before is the Work of the earlier ones,
	// and Longest the time of its longest task.
	Before, Longest time.Duration
	// Primes lists all that tasks were given, so that none is used twice.
	Primes []uint32
	// FailedPlans counts those that were given up. Before that, each gets a second
	// chance with unrestricted primes and no lifting, during which Plain is set.
	FailedPlans int
	Plain       bool
	// Misses counts the surveys that found nothing and the audits that settled nothing.
	Misses   int
	Findings Findings

	family `msgpack:"-"`
}

// A Shortage is a worker's limit on memory, and the error that it gave.
type Shortage struct {
	Limit int64
	Error protocol.Error
}

// Active reports whether the job needs work. One that is done does so again
// when a part of its answer is lost.
func (j *Job) Active() bool { return j.Error == nil && j.Phase != Finished }

// Text returns the encoded request of a job that was submitted.
func (j *Job) Text() []byte { return j.input }

// Input says where workers find the request. The leader uploads a large one.
func (j *Job) Input() wire.Input {
	if j.Parent != "" {
		return j.Source
	}
	blob := wire.Blob{Size: int64(len(j.input)), Digest: j.Digest}
	if len(j.input) <= inlineInput {
		blob.Inline = j.input
	} else {
		blob.Object = fmt.Sprintf("%d-input", j.Serial)
	}
	return wire.Input{Request: blob}
}

// Manifest returns the whole answer, or nil.
func (j *Job) Manifest() *wire.Manifest {
	if j.Phase != Finished {
		return nil
	}
	return wire.NewManifest(j.Input(), j.Steps)
}

// Streams reports whether the job's outputs may be read as they come.
func (j *Job) Streams() bool { return len(j.Steps) == 1 && j.Steps[0].Streamed }

// Answer returns what a wait asks for, and whether that ends the wait.
func (j *Job) Answer(wait wire.Wait) (_ *wire.Manifest, ready bool) {
	if !wait.Stream || !j.Streams() || j.Error != nil {
		return j.Manifest(), !j.Active()
	}
	step := j.Steps[0]
	first, found := step.Find(wait.From)
	if !found {
		return nil, !j.Active()
	}
	step.Outputs = slices.Clone(step.Outputs[first:min(first+spansPerAnswer, len(step.Outputs))])
	return wire.NewManifest(j.Input(), []wire.Step{step}), true
}

// LastStep returns the step of a job that is Sharing or Waiting.
func (j *Job) LastStep() *wire.Step { return &j.Steps[len(j.Steps)-1] }

// Open returns the tasks of a kind that are under way.
func (j *Job) Open(kind wire.Kind) []*wire.Task {
	var tasks []*wire.Task
	for _, task := range j.Tasks {
		if task.Kind == kind {
			tasks = append(tasks, task)
		}
	}
	return tasks
}

func (j *Job) open(task *wire.Task) {
	f := &j.Findings
	if j.State == protocol.Queued {
		j.State = protocol.Running
	}
	switch {
	case task.Kind == wire.Survey:
		f.Surveyed++
		j.Primes = append(j.Primes, task.Primes...)
	case task.Kind == wire.Gather && task.Of != 0:
		f.Lifted = true
	case task.Kind == wire.Gather:
		f.Promised = false
		j.Primes = append(j.Primes, task.Primes...)
	case task.Kind == wire.Reconstruct && f.Check == 0:
		f.Check = task.Primes[0]
		j.Primes = append(j.Primes, f.Check)
	}
	j.Tasks = append(j.Tasks, task)
}
