package answer

import (
	"context"

	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// Outline is Fetch, but withholds the coefficients if with them the job exceeds
// limit bytes. If even the rest does, it fails with protocol.TooLarge.
func Outline(ctx context.Context, blobs *store.Store, manifest wire.Manifest, limit int64) (result.Result, error) {
	size := manifest.Request.Size + manifest.Shape.Size
	for _, round := range manifest.Rounds {
		for _, span := range round.Outputs {
			size += span.Blob.Size
		}
	}
	if size > limit {
		return nil, protocol.Errorf(protocol.TooLarge, "its input and roots take %d bytes, and the limit here is %d", size, limit)
	}
	found, err := Reconstruction(ctx, blobs, manifest)
	if err != nil {
		return nil, err
	}
	for _, part := range manifest.Parts {
		size += part.Blob.Size
	}
	if size > limit {
		found = &job.Reconstruction{Shape: found.Shape, Section: func(context.Context, int) ([]modular.Fractions, error) { return nil, job.ErrWithheld }}
	}
	return finish(ctx, blobs, manifest, found)
}
