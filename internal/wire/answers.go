package wire

import (
	"context"
	"slices"
	"sort"
	"strconv"

	"github.com/nats-io/nats.go"

	"github.com/geores/geores/protocol"
)

// A Wait asks for the Outcome of a job.
type Wait struct {
	Job string
	// Stream says that, for a job whose step is Streamed, a manifest will do which
	// has only some outputs, from that of the piece From on.
	Stream bool
	From   int
}

// An Outcome answers a Wait.
type Outcome struct {
	Status protocol.JobStatus
	// Manifest is there once the job is done, except while a lost part is being
	// computed again.
	Manifest *Manifest
}

// IsOutcome reports whether a sub-job's failure would be the same anywhere, unlike
// a limit or a cancellation.
func IsOutcome(failure *protocol.Error) bool {
	return failure.Code == protocol.BadInput || failure.Code == protocol.Internal
}

// An Input says where a job's job.Request is.
type Input struct {
	Request Blob
	// Item, unless zero, says that the blob lists the requests of several
	// sub-jobs, and counts this one from 1.
	Item int
}

// A Manifest lists the outputs of a job's finished steps.
type Manifest struct {
	Input
	// A first step of images stands apart from the rest, as version 1 has it.
	Images
	Rest []Step `msgpack:"Rounds"`
}

// NewManifest returns a manifest that shares no list of steps with the caller.
func NewManifest(input Input, steps []Step) *Manifest {
	m := &Manifest{Input: input}
	if len(steps) > 0 && steps[0].Images != nil {
		m.Images, steps = *steps[0].Images, steps[1:]
	}
	m.Rest = slices.Clone(steps)
	return m
}

// Steps returns all the steps.
func (m *Manifest) Steps() []Step {
	if m.Shape.Digest == (Digest{}) {
		return m.Rest
	}
	return slices.Concat([]Step{{Images: &m.Images}}, m.Rest)
}

// A Step is the record of a job.Step. One of Images, Pieces and Jobs is set.
type Step struct {
	Name   string
	Images *Images
	Pieces int
	// Edition is that of the worker that has cut the step into its pieces.
	Edition string
	// Streamed is that of job.Pieces.
	Streamed bool
	Jobs     int
	// Outputs holds, in order, what the pieces have given so far, or the
	// requests of the jobs.
	Outputs []Span
	// Needs is as in Submission, for all the jobs together. The ledger sets
	// Prefix, from which their IDs derive.
	Needs  []string
	Prefix string
}

// SubJob returns the ID of one of the step's jobs.
func (s *Step) SubJob(index int) string { return s.Prefix + strconv.Itoa(index+1) }

// Find returns the place in Outputs of the span that holds an index, if one does.
func (s *Step) Find(index int) (place int, found bool) {
	place = sort.Search(len(s.Outputs), func(i int) bool { return s.Outputs[i].To > index })
	return place, place < len(s.Outputs) && s.Outputs[place].From <= index
}

// Covered returns the number of pieces or jobs that Outputs holds.
func (s *Step) Covered() (count int) {
	for _, span := range s.Outputs {
		count += span.To - span.From
	}
	return count
}

// Images is the output of a job.Images.
type Images struct {
	// Shape holds a modular.Shape.
	Shape Blob
	// Final says that the parts are stripes of one image each, not fractions.
	Final bool
	// Parts covers the coefficients of all sections, in order.
	Parts []Part
}

// A Range is the coefficients From to To, exclusive, of a section.
type Range struct{ Section, From, To int }

// A Part holds a range of coefficients.
type Part struct {
	Range Range
	Blob  Blob
	// Residues holds them modulo the prime that confirms the answer.
	Residues Blob
}

// A Span holds a list: the outputs or the requests From to To, exclusive, of a step.
type Span struct {
	From, To int
	Blob     Blob
}

// Await asks on a subject of VerbWait until a job has a manifest or an error.
func Await(ctx context.Context, conn *nats.Conn, subject string, wait Wait) (outcome Outcome, err error) {
	for err = protocol.CheckName(wait.Job); err == nil && outcome.Manifest == nil && outcome.Status.Error == nil; {
		outcome, err = protocol.Call[Outcome](ctx, conn, subject, wait)
	}
	return outcome, err
}
