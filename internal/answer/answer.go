// Package answer turns the blobs of a job back into the values of the algebra.
// What is dear to decode is kept in the store's cache.
package answer

import (
	"context"
	"crypto/sha256"
	"fmt"

	"github.com/geores/geores/algebra/solver"
	"github.com/geores/geores/internal/crt"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
)

// Problem reads a job's request.
func Problem(ctx context.Context, blobs *store.Store, blob wire.Blob) (*solver.Problem, error) {
	return store.Memo(ctx, blobs, blob, func() (*solver.Problem, error) {
		request, err := store.Decode[solver.Request](ctx, blobs, blob)
		if err != nil {
			return nil, err
		}
		return solver.New(request)
	})
}

// Fetch returns the whole result of a job.
func Fetch(ctx context.Context, blobs *store.Store, manifest wire.Manifest) (*solver.Result, error) {
	problem, err := Problem(ctx, blobs, manifest.Request)
	if err != nil {
		return nil, err
	}
	shared, err := Assemble(ctx, blobs, problem, manifest)
	if err != nil {
		return nil, err
	}
	outputs, err := Outputs(ctx, blobs, manifest.Rounds)
	if err != nil {
		return nil, err
	}
	result := *shared
	if err := problem.Attach(&result, outputs); err != nil {
		return nil, err
	}
	return &result, nil
}

// Outputs returns the outputs of finished rounds.
func Outputs(ctx context.Context, blobs *store.Store, rounds []wire.Round) (solver.Outputs, error) {
	outputs := make(solver.Outputs, len(rounds))
	for i, round := range rounds {
		for _, span := range round.Outputs {
			pieces, err := store.Decode[[][]byte](ctx, blobs, span.Blob)
			if err != nil {
				return nil, err
			}
			outputs[i] = append(outputs[i], pieces...)
		}
		if len(outputs[i]) != round.Pieces {
			return nil, fmt.Errorf("a round has %d outputs for %d pieces", len(outputs[i]), round.Pieces)
		}
	}
	return outputs, nil
}

// Assemble returns the result without its rounds, which must not be changed.
// The parts are decoded one by one, so their bytes are never all in memory.
func Assemble(ctx context.Context, blobs *store.Store, problem *solver.Problem, manifest wire.Manifest) (*solver.Result, error) {
	var whole wire.Blob
	content := append(manifest.Request.Digest[:], manifest.Shape.Digest[:]...)
	for _, part := range manifest.Parts {
		content, whole.Size = append(content, part.Blob.Digest[:]...), whole.Size+part.Blob.Size
	}
	whole.Digest = sha256.Sum256(content)
	return store.Memo(ctx, blobs, whole, func() (*solver.Result, error) {
		shape, err := store.Decode[modular.Shape](ctx, blobs, manifest.Shape)
		if err != nil {
			return nil, err
		}
		for _, part := range manifest.Parts {
			if part.Range.Section < 0 || part.Range.Section >= len(shape.Sections) {
				return nil, fmt.Errorf("the answer has no section %d", part.Range.Section)
			}
		}
		if manifest.Final {
			return assembleImages(ctx, blobs, problem, shape, manifest.Parts)
		}
		return assembleFractions(ctx, blobs, problem, shape, manifest.Parts)
	})
}

func assembleImages(ctx context.Context, blobs *store.Store, problem *solver.Problem, shape modular.Shape, parts []wire.Part) (*solver.Result, error) {
	images := make([]modular.Image, len(shape.Sections))
	for section := range images {
		images[section] = modular.Image{Section: section, Prime: problem.Characteristic(), Exponent: 1}
	}
	for _, part := range parts {
		data, err := blobs.Take(ctx, part.Blob)
		if err != nil {
			return nil, err
		}
		image := &images[part.Range.Section]
		image.Digits = wire.AppendWords(image.Digits, data)
	}
	return problem.AssembleImages(ctx, shape, images)
}

func assembleFractions(ctx context.Context, blobs *store.Store, problem *solver.Problem, shape modular.Shape, parts []wire.Part) (*solver.Result, error) {
	ranges := make([][]crt.Range, len(shape.Sections))
	for _, part := range parts {
		data, err := blobs.Take(ctx, part.Blob)
		if err != nil {
			return nil, err
		}
		var r crt.Range
		if err := r.UnmarshalBinary(data); err != nil {
			return nil, fmt.Errorf("a part of the answer: %w", err)
		}
		ranges[part.Range.Section] = append(ranges[part.Range.Section], r)
	}
	sections := make([][]modular.Fractions, len(ranges))
	for s := range sections {
		var err error
		if sections[s], err = crt.Join(shape.Sections[s], ranges[s]); err != nil {
			return nil, err
		}
		ranges[s] = nil
	}
	return problem.Assemble(ctx, shape, sections)
}
