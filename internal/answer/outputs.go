package answer

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// reconstruction returns the output of a step of images.
func (r Reader) reconstruction(ctx context.Context, input wire.Input, step int, images wire.Images) (*job.Reconstruction, error) {
	blobs := r.Store
	build := func() (*job.Reconstruction, error) {
		shape, err := store.Decode[modular.Shape](ctx, blobs, images.Shape)
		found := &job.Reconstruction{Shape: shape, Section: func(ctx context.Context, section int) ([]modular.Fractions, error) {
			return fetchSection(ctx, blobs, images, section, shape.Sections[section])
		}}
		if r.withhold {
			found.Section = func(context.Context, int) ([]modular.Fractions, error) { return nil, job.ErrWithheld }
		} else if images.Final {
			found.Residues = func(ctx context.Context, section int) ([]uint32, error) {
				return fetchResidues(ctx, blobs, images, section, shape.Sections[section])
			}
		} else {
			found.ByGroups = byGroups(blobs, shape, images.Parts)
		}
		return found, err
	}
	if r.withhold {
		return build()
	}
	content := []wire.Blob{StepTag(step), images.Shape}
	for _, part := range images.Parts {
		content = append(content, part.Blob, store.Inline([]byte(part.Blob.Object))) // a lost part gets a new name
	}
	return store.Memo(ctx, blobs, Key(input, content...), build)
}

// StepTag tells apart, in a Key, the equal blobs of different steps.
func StepTag(step int) (tag wire.Blob) {
	binary.PutVarint(tag.Digest[:], int64(step))
	return tag
}

// eachPart shows the parts of a section one by one, so their bytes are never all in memory.
func eachPart(ctx context.Context, blobs *store.Store, images wire.Images, index int, see func(data []byte) error) error {
	for _, part := range images.Parts {
		if part.Range.Section != index {
			continue
		}
		data, err := blobs.Take(ctx, part.Blob)
		if err != nil {
			return err
		}
		if err := see(data); err != nil {
			return fmt.Errorf("a part of the answer: %w", err)
		}
	}
	return nil
}

func fetchResidues(ctx context.Context, blobs *store.Store, images wire.Images, index int, section modular.Section) ([]uint32, error) {
	var residues []uint32
	err := eachPart(ctx, blobs, images, index, func(data []byte) error {
		residues = wire.AppendWords(residues, data)
		return nil
	})
	if err != nil || len(residues) != section.Len() {
		return nil, cmp.Or(err, job.ErrForeign)
	}
	return residues, nil
}

func fetchSection(ctx context.Context, blobs *store.Store, images wire.Images, index int, section modular.Section) ([]modular.Fractions, error) {
	if images.Final {
		residues, err := fetchResidues(ctx, blobs, images, index, section)
		if err != nil {
			return nil, err
		}
		return section.Fractions(residues), nil
	}
	var ranges []crt.Range
	err := eachPart(ctx, blobs, images, index, func(data []byte) error {
		ranges = append(ranges, crt.Range{})
		return ranges[len(ranges)-1].UnmarshalBinary(data)
	})
	if err != nil {
		return nil, err
	}
	return crt.Join(section, ranges)
}

// outputs returns those of a step of pieces.
func (r Reader) outputs(step wire.Step) job.Outputs {
	return job.Outputs{Count: step.Pieces, At: func(ctx context.Context, index int) ([]byte, error) {
		i, found := step.Find(index)
		if !found {
			return nil, job.ErrForeign
		}
		return item[[]byte](ctx, r.Store, step.Outputs[i].Blob, index-step.Outputs[i].From)
	}}
}

// An ending is the result of a sub-job, or its *job.FailedError.
type ending struct {
	result  result.Result
	failure error
	size    int64
}

func (e ending) Size() int64 { return e.size }

// outcomes returns those of a step of sub-jobs.
func (r Reader) outcomes(step wire.Step) (outcomes []job.Outcome) {
	for _, span := range step.Outputs {
		for i := span.From; i < span.To; i++ {
			outcomes = append(outcomes, func(ctx context.Context) (result.Result, error) {
				id := step.SubJob(i)
				key := Key(wire.Input{Request: span.Blob, Item: i}, store.Inline([]byte(id)))
				e, err := store.Memo(ctx, r.Store, key, func() (ending, error) { return r.ending(ctx, id) })
				return e.result, cmp.Or(err, e.failure)
			})
		}
	}
	return outcomes
}

func (r Reader) ending(ctx context.Context, id string) (e ending, err error) {
	outcome, err := r.Await(ctx, id)
	if err != nil {
		return e, err
	}
	e.size, _ = size(outcome.Manifest)
	if e.result, err = r.Result(ctx, outcome); err == nil || ctx.Err() != nil || errors.Is(err, job.ErrWithheld) {
		return e, err
	}
	failure := Failure(err)
	if !wire.IsOutcome(failure) {
		return e, err
	}
	e.failure = &job.FailedError{Message: failure.Message, BadInput: failure.Code == protocol.BadInput}
	return e, nil
}

// Failure gives an error of the algebra the form in which it can be sent.
func Failure(err error) *protocol.Error {
	failure := protocol.AsError(err)
	if errors.As(err, new(*job.InputError)) {
		failure.Code = protocol.BadInput
	}
	return failure
}
