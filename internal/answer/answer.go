// Package answer turns the blobs of a job back into the values of the algebra.
// What is dear to decode is kept in the store's cache.
package answer

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
)

// Problem reads a job's request.
func Problem(ctx context.Context, blobs *store.Store, blob wire.Blob) (*job.Problem, error) {
	return store.Memo(ctx, blobs, blob, func() (*job.Problem, error) {
		request, err := store.Decode[job.Request](ctx, blobs, blob)
		if err != nil {
			return nil, err
		}
		return algebra.Open(request)
	})
}

// Fetch returns the whole result of a job.
func Fetch(ctx context.Context, blobs *store.Store, manifest wire.Manifest) (result.Result, error) {
	found, err := Reconstruction(ctx, blobs, manifest)
	if err != nil {
		return nil, err
	}
	return finish(ctx, blobs, manifest, found)
}

func finish(ctx context.Context, blobs *store.Store, manifest wire.Manifest, found *job.Reconstruction) (result.Result, error) {
	problem, err := Problem(ctx, blobs, manifest.Request)
	if err != nil {
		return nil, err
	}
	done, err := Outputs(ctx, blobs, found, manifest.Rounds)
	if err != nil {
		return nil, err
	}
	step, err := job.Next(ctx, problem, done)
	if err != nil || step.Finish == nil {
		return nil, cmp.Or(err, job.ErrForeign)
	}
	return step.Finish(ctx)
}

// Outputs returns the outputs of the finished steps.
func Outputs(ctx context.Context, blobs *store.Store, found *job.Reconstruction, rounds []wire.Round) ([]job.Output, error) {
	done := []job.Output{{Images: found}}
	for _, round := range rounds {
		var outputs [][]byte
		for _, span := range round.Outputs {
			pieces, err := store.Decode[[][]byte](ctx, blobs, span.Blob)
			if err != nil {
				return nil, err
			}
			outputs = append(outputs, pieces...)
		}
		if len(outputs) != round.Pieces {
			return nil, fmt.Errorf("a round has %d outputs for %d pieces", len(outputs), round.Pieces)
		}
		done = append(done, job.Output{Pieces: job.Held(outputs)})
	}
	return done, nil
}

// Reconstruction returns the output of a job's images. The parts of a section are
// decoded one by one, so their bytes are never all in memory.
func Reconstruction(ctx context.Context, blobs *store.Store, manifest wire.Manifest) (*job.Reconstruction, error) {
	var whole wire.Blob
	content := append(manifest.Request.Digest[:], manifest.Shape.Digest[:]...)
	for _, part := range manifest.Parts {
		content, whole.Size = append(content, part.Blob.Digest[:]...), whole.Size+part.Blob.Size
	}
	whole.Digest = sha256.Sum256(content)
	return store.Memo(ctx, blobs, whole, func() (*job.Reconstruction, error) {
		shape, err := store.Decode[modular.Shape](ctx, blobs, manifest.Shape)
		return &job.Reconstruction{Shape: shape, Section: func(ctx context.Context, section int) ([]modular.Fractions, error) {
			return fetchSection(ctx, blobs, manifest, section, shape.Sections[section])
		}}, err
	})
}

func fetchSection(ctx context.Context, blobs *store.Store, manifest wire.Manifest, index int, section modular.Section) ([]modular.Fractions, error) {
	var (
		residues []uint32
		ranges   []crt.Range
	)
	for _, part := range manifest.Parts {
		if part.Range.Section != index {
			continue
		}
		data, err := blobs.Take(ctx, part.Blob)
		if err != nil {
			return nil, err
		}
		if manifest.Final {
			residues = wire.AppendWords(residues, data)
			continue
		}
		ranges = append(ranges, crt.Range{})
		if err := ranges[len(ranges)-1].UnmarshalBinary(data); err != nil {
			return nil, fmt.Errorf("a part of the answer: %w", err)
		}
	}
	if !manifest.Final {
		return crt.Join(section, ranges)
	}
	if len(residues) != section.Len() {
		return nil, job.ErrForeign
	}
	return section.Fractions(residues), nil
}
