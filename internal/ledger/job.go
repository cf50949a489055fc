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

// A Job is a request and all that has been found out about it.
type Job struct {
	ID     string
	Serial uint64
	Terms  wire.Terms
	Seed   uint64
	Digest wire.Digest // of the input
	input  []byte

	State            protocol.State
	Error            *protocol.Error
	Submitted, Ended int64
	// Work is the time of all its tasks, Longest that of the longest, and
	// Accepted counts their images.
	Work, Longest time.Duration
	Accepted      int
	// Losses counts its stored objects that were found to be gone.
	Losses int

	// Tasks are under way, oldest first.
	Tasks []*wire.Task
	// Primes lists all that tasks were given, so that none is used twice.
	Primes []uint32
	// Epoch grows whenever images cease to count; until then, Images only grows.
	Epoch int
	// Strikes counts the plans that have failed, and Misses the surveys that
	// found nothing and the audits that settled nothing.
	Strikes, Misses int
	// Alone says that its tasks need a worker's memory to themselves.
	Alone bool
	// Stored says that it has had objects in the store.
	Stored bool

	Findings Findings
}

// Findings is what a job loses when it has to start again.
type Findings struct {
	// Surveyed counts the surveys issued, and Surveys lists those that are in, by task.
	Surveyed int
	Surveys  []Survey
	// Plan is the survey that leads the vote, and Agreed says that it has won.
	Plan   *Survey
	Agreed bool
	// Against is by how many the unlucky primes have lately outnumbered the others.
	Against int
	// PrimeTime is how long all the work at one prime has lately taken.
	PrimeTime time.Duration

	// Images holds the batches of every shape that has been seen.
	Images []*Image
	// Lifted says that the lift of the plan's own images has been issued.
	Lifted bool
	// Promised says that a task saw enough bits: no more need be asked for
	// before those under way are in.
	Promised bool
	// Floors holds for each section the digits to gather whatever its witness says.
	Floors []int

	// Check is the prime of the residues in Parts, which are in order.
	Check       uint32
	Parts       []wire.Part
	Refutations int
	Confirmed   bool

	Rounds   []wire.Round
	Complete bool // no further round follows

	// Inlined counts the bytes of output that the ledger holds itself.
	Inlined int
}

// A Survey is a finding and where it comes from.
type Survey struct {
	Task    wire.TaskID
	Prime   uint32
	Finding wire.Finding
}

// An Image is an accepted batch.
type Image struct {
	Task   wire.TaskID
	Worker string
	Shape  wire.Digest
	Batch  wire.Batch
	// Suspect says that it awaits an audit, and Verified that it has passed one.
	Suspect, Verified bool
	// Dissent is the outcome of a first audit that disagreed.
	Dissent *Dissent
}

// A Dissent is another worker's version of a batch.
type Dissent struct {
	Worker string
	Digest wire.Digest
}

// Active reports whether the job needs work. One that is done does so again
// when a part of its answer is lost.
func (j *Job) Active() bool { return j.Error == nil && !j.Findings.finished() }

// Plain reports whether the job has fallen back on unrestricted primes, with no
// lifting. Every plan gets that second chance before it is given up.
func (j *Job) Plain() bool { return j.Strikes%2 == 1 }

// Input returns the encoded request.
func (j *Job) Input() []byte { return j.input }

// Request returns the blob of the input. The leader uploads a large one.
func (j *Job) Request() wire.Blob {
	blob := wire.Blob{Size: int64(len(j.input)), Digest: j.Digest}
	if len(j.input) <= inlineInput {
		blob.Inline = j.input
	} else {
		blob.Object = fmt.Sprintf("%d-input", j.Serial)
	}
	return blob
}

// Answer returns as much of the manifest as is known. There must be a plan.
func (j *Job) Answer() *wire.Manifest {
	f := &j.Findings
	plan := &f.Plan.Finding
	return &wire.Manifest{Request: j.Request(), Shape: plan.Shape, Final: plan.Advice.Final, Parts: f.Parts, Rounds: f.Rounds}
}

// Manifest returns the whole answer, or nil.
func (j *Job) Manifest() *wire.Manifest {
	if !j.Findings.finished() {
		return nil
	}
	return j.Answer()
}

// Objects returns the names of the stored objects that the job needs, apart
// from its input.
func (j *Job) Objects() []string {
	var names []string
	j.Findings.visit(func(blob wire.Blob) {
		if blob.Object != "" {
			names = append(names, blob.Object)
		}
	})
	return names
}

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

func (f *Findings) finished() bool { return f.Confirmed && f.Complete }

// Counts reports whether an image has the shape of the plan.
func (f *Findings) Counts(image *Image) bool {
	return f.Plan != nil && image.Shape == f.Plan.Finding.Shape.Digest
}

// Image returns the batch that a task made of a section, or nil.
func (f *Findings) Image(task wire.TaskID, section int) *Image {
	i := slices.IndexFunc(f.Images, func(m *Image) bool { return m.Task == task && m.Batch.Section == section })
	if i < 0 {
		return nil
	}
	return f.Images[i]
}

func (f *Findings) visit(see func(wire.Blob)) {
	for _, survey := range f.Surveys {
		visitFinding(&survey.Finding, see)
	}
	if f.Plan != nil {
		visitFinding(&f.Plan.Finding, see)
	}
	for _, image := range f.Images {
		visitParts(image.Batch.Stripes, see)
	}
	visitParts(f.Parts, see)
	visitRounds(f.Rounds, see)
}

func visitFinding(finding *wire.Finding, see func(wire.Blob)) {
	see(finding.Plan)
	see(finding.Shape)
}

func visitParts(parts []wire.Part, see func(wire.Blob)) {
	for _, part := range parts {
		see(part.Blob)
		see(part.Residues)
	}
}

func visitRounds(rounds []wire.Round, see func(wire.Blob)) {
	for _, round := range rounds {
		for _, span := range round.Outputs {
			see(span.Blob)
		}
	}
}
