package job

import (
	"context"
	"errors"
)

// A Step is what a job needs next. Exactly one field is set.
type Step struct {
	Images Images
	Pieces *Pieces
	Jobs   *Jobs
	// Finish says that no step is left.
	Finish Finish
}

// An Output is what a finished step gave. The field of its sort is set.
type Output struct {
	Images *Reconstruction
	Pieces Outputs
	Jobs   []Outcome
}

// Next returns the step that follows the finished ones. It is the same on every machine.
func Next(ctx context.Context, p *Problem, done []Output) (Step, error) {
	r := &replay{done: done}
	finish, err := p.Steps(ctx, r)
	switch {
	case r.next != nil:
		return *r.next, nil
	case err != nil:
		return Step{}, err
	case len(r.done) > 0:
		return Step{}, ErrForeign
	}
	return Step{Finish: finish}, nil
}

// errPending unwinds a problem that has come to a step that is not done.
var errPending = errors.New("a step is not done yet")

type replay struct {
	done []Output
	next *Step
}

// take returns the next recorded output, which must fit, or else notes the step.
func (r *replay) take(step Step, fits func(Output) bool) (Output, error) {
	if len(r.done) == 0 {
		if r.next == nil {
			r.next = &step
		}
		return Output{}, errPending
	}
	output := r.done[0]
	if r.done = r.done[1:]; !fits(output) {
		return Output{}, ErrForeign
	}
	return output, nil
}

func (r *replay) Images(_ context.Context, images Images) (*Reconstruction, error) {
	output, err := r.take(Step{Images: images}, func(o Output) bool { return o.Images != nil })
	return output.Images, err
}

func (r *replay) Pieces(_ context.Context, pieces Pieces) (Outputs, error) {
	output, err := r.take(Step{Pieces: &pieces}, func(o Output) bool { return o.Pieces.At != nil })
	return output.Pieces, err
}

func (r *replay) Jobs(_ context.Context, jobs Jobs) ([]Outcome, error) {
	output, err := r.take(Step{Jobs: &jobs}, func(o Output) bool { return len(o.Jobs) == len(jobs.Requests) })
	return output.Jobs, err
}
