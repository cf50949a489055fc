// Package answer turns the blobs of a job back into the values of the algebra.
// What is dear to decode is kept in the store's cache.
package answer

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"sync"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A Reader is safe for concurrent use.
type Reader struct {
	Store *store.Store
	Open  job.Opener
	// Await waits until a job has a manifest or an error.
	Await func(ctx context.Context, id string) (wire.Outcome, error)

	// withhold keeps coefficients from being read.
	withhold bool
}

// Key returns a name under which the cache may keep what belongs to a job's input
// and some blobs. It counts for their size.
func Key(input wire.Input, blobs ...wire.Blob) (key wire.Blob) {
	content := binary.AppendVarint(input.Request.Digest[:], int64(input.Item))
	for _, blob := range blobs {
		content, key.Size = append(content, blob.Digest[:]...), key.Size+blob.Size
	}
	key.Digest = sha256.Sum256(content)
	return key
}

// Prepare reads a request, which fails with a *job.InputError if it is bad. It
// returns the submission, whole and without a job's ID, and the reader's warnings.
func (r Reader) Prepare(ctx context.Context, request job.Request, terms wire.Terms) (wire.Submission, []string, error) {
	var message any = request
	needs := job.Needs(request)
	if len(needs) > 0 {
		message = wire.Version2(request)
	}
	input := store.Inline(protocol.Encode(message))
	// The reader's cost is paid once if a worker shares the store.
	problem, err := store.Memo(ctx, r.Store, Key(wire.Input{Request: input}, input), func() (*job.Problem, error) { return r.Open(request) })
	if err != nil {
		return wire.Submission{}, nil, err
	}
	terms.Label = wire.Clip(terms.Label, wire.MaxLabel)
	return wire.Submission{
		Terms: terms, Seed: problem.Seed, Needs: needs, Size: len(input.Inline), Digest: input.Digest, Chunk: input.Inline,
	}, problem.Warnings, nil
}

// Problem reads a job's request.
func (r Reader) Problem(ctx context.Context, input wire.Input) (*job.Problem, error) {
	return store.Memo(ctx, r.Store, Key(input, input.Request), func() (*job.Problem, error) {
		var (
			request job.Request
			err     error
		)
		if input.Item == 0 {
			request, err = store.Decode[job.Request](ctx, r.Store, input.Request)
		} else {
			request, err = item[job.Request](ctx, r.Store, input.Request, input.Item-1)
		}
		if err != nil {
			return nil, err
		}
		return r.Open(request)
	})
}

// item returns a member of the list that a blob holds.
func item[T any](ctx context.Context, blobs *store.Store, blob wire.Blob, index int) (member T, err error) {
	list, err := store.Memo(ctx, blobs, blob, func() ([]T, error) { return store.Decode[[]T](ctx, blobs, blob) })
	if err != nil || index < 0 || index >= len(list) {
		return member, cmp.Or(err, job.ErrForeign)
	}
	return list[index], nil
}

// Next returns the step that follows the finished ones.
func (r Reader) Next(ctx context.Context, input wire.Input, steps []wire.Step) (job.Step, error) {
	problem, err := r.Problem(ctx, input)
	done := make([]job.Output, len(steps))
	for i := 0; i < len(steps) && err == nil; i++ {
		switch step := steps[i]; {
		case step.Images != nil:
			done[i].Images, err = r.reconstruction(ctx, input, i, *step.Images)
		case step.Jobs > 0:
			done[i].Jobs = r.outcomes(step)
		default:
			done[i].Pieces = r.outputs(step)
		}
	}
	if err != nil {
		return job.Step{}, err
	}
	return job.Next(ctx, problem, done)
}

// Result returns the result of a job that has ended, or the *protocol.Error
// that says why it has none.
func (r Reader) Result(ctx context.Context, outcome wire.Outcome) (result.Result, error) {
	if outcome.Manifest == nil {
		return nil, outcome.Status.Error
	}
	step, err := r.Next(ctx, outcome.Manifest.Input, outcome.Manifest.Steps())
	if err != nil || step.Finish == nil {
		return nil, cmp.Or(err, job.ErrForeign)
	}
	return step.Finish(ctx)
}

// Outline is Result, but withholds the coefficients and the sub-jobs if with them
// the job exceeds limit bytes. If even the rest does, it fails with protocol.TooLarge.
func (r Reader) Outline(ctx context.Context, outcome wire.Outcome, limit int64) (result.Result, error) {
	whole, coefficients := size(outcome.Manifest)
	if rest := whole - coefficients; rest > limit {
		return nil, protocol.Errorf(protocol.TooLarge, "its input and roots take %d bytes, and the limit here is %d", rest, limit)
	}
	r.withhold = whole > limit
	left, await := limit-whole, r.Await
	var mu sync.Mutex
	r.Await = func(ctx context.Context, id string) (wire.Outcome, error) {
		outcome, err := await(ctx, id)
		whole, _ := size(outcome.Manifest)
		mu.Lock()
		defer mu.Unlock()
		if left -= whole; err == nil && left < 0 {
			err = job.ErrWithheld
		}
		return outcome, err
	}
	return r.Result(ctx, outcome)
}

// size returns the bytes of a manifest's blobs, and of its coefficients alone.
func size(m *wire.Manifest) (whole, coefficients int64) {
	if m == nil {
		return 0, 0
	}
	if m.Item == 0 {
		whole = m.Request.Size
	}
	for _, step := range m.Steps() {
		for _, span := range step.Outputs {
			whole += span.Blob.Size
		}
		if step.Images != nil {
			whole += step.Images.Shape.Size
			for _, part := range step.Images.Parts {
				coefficients += part.Blob.Size
			}
		}
	}
	return whole + coefficients, coefficients
}
