package result

import "context"

type streamingKey struct{}

// WithStreaming returns a context that tells whether the result that is fetched
// under it will only be written. It may then come in a form that takes less memory.
func WithStreaming(ctx context.Context, streaming bool) context.Context {
	return context.WithValue(ctx, streamingKey{}, streaming)
}

// Streaming reports what WithStreaming was told; by default, false.
func Streaming(ctx context.Context) bool {
	streaming, _ := ctx.Value(streamingKey{}).(bool)
	return streaming
}
