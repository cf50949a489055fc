package sampling

import (
	"context"

	"github.com/geores/geores/algebra/internal/codec"
	"github.com/geores/geores/internal/job"
)

// Once takes a step of one piece, and returns what that found.
func Once[T any](ctx context.Context, d job.Driver, name string, code func(*codec.Codec, *T), do func(context.Context) (T, error)) (found T, err error) {
	outputs, err := d.Pieces(ctx, job.Pieces{Name: name, Count: 1, Do: func(ctx context.Context, _ int) ([]byte, error) {
		found, err := do(ctx)
		if err != nil {
			return nil, err
		}
		return codec.Encode(func(c *codec.Codec) { code(c, &found) }), nil
	}})
	if err == nil {
		err = outputs.Each(ctx, func(data []byte) error { return codec.Decode(data, func(c *codec.Codec) { code(c, &found) }) })
	}
	return found, err
}
