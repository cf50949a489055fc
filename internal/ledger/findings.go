package ledger

import (
	"slices"
	"time"

	"github.com/geores/geores/internal/wire"
)

// Findings is what is known of the step of images that a job is in.
type Findings struct {
	// Surveyed counts the surveys issued, and Surveys lists those that are in, by task.
	Surveyed int
	Surveys  []Survey
	// Plan is the survey that leads the vote, or has won it.
	Plan *Survey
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
}

// A Survey is a finding and where it comes from.
type Survey struct {
	Task    wire.TaskID
	Prime   uint32
	Elapsed time.Duration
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

// Output returns the step as far as it is known. There must be a plan.
func (f *Findings) Output() wire.Step {
	plan := &f.Plan.Finding
	images := &wire.Images{Shape: plan.Shape, Final: plan.Advice.Final, Parts: slices.Clone(f.Parts)}
	return wire.Step{Images: images}
}
