package answer

import (
	"context"

	"github.com/geores/geores/algebra/solver"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// Outline returns a job's solver.Problem.Outline, for which it reads none of
// the parts. If even the rest exceeds limit bytes, it fails with protocol.TooLarge.
func Outline(ctx context.Context, blobs *store.Store, manifest wire.Manifest, limit int64) (*solver.Result, error) {
	size := manifest.Request.Size + manifest.Shape.Size
	for _, round := range manifest.Rounds {
		for _, span := range round.Outputs {
			size += span.Blob.Size
		}
	}
	if size > limit {
		return nil, protocol.Errorf(protocol.TooLarge, "its input and roots take %d bytes, and the limit here is %d", size, limit)
	}
	problem, err := Problem(ctx, blobs, manifest.Request)
	if err != nil {
		return nil, err
	}
	shape, err := store.Decode[modular.Shape](ctx, blobs, manifest.Shape)
	if err != nil {
		return nil, err
	}
	outputs, err := Outputs(ctx, blobs, manifest.Rounds)
	if err != nil {
		return nil, err
	}
	return problem.Outline(shape, outputs)
}
