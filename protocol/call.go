package protocol

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/geores/geores/internal/retry"
)

const (
	// LongPoll is the longest that the leader holds a request to wait.
	LongPoll = 2 * time.Second
	// attemptTimeout is when a request is taken for lost and sent again.
	attemptTimeout = LongPoll + 2*time.Second
)

// A Reply answers a request with a value or with an error.
type Reply[T any] struct {
	Error *Error
	Value T
}

// Call asks the leader, again and again until one answers or ctx ends. A lost
// request may have been carried out, so all requests are idempotent.
func Call[T any](ctx context.Context, conn *nats.Conn, subject string, request any) (T, error) {
	var (
		backoff retry.Backoff
		data    = Encode(request)
	)
	for {
		value, err := attempt[T](ctx, conn, subject, data)
		if !errors.Is(err, Unavailable) {
			return value, err
		}
		if backoff.Wait(ctx) != nil {
			return value, fmt.Errorf("%w: %w", context.Cause(ctx), err)
		}
	}
}

func attempt[T any](ctx context.Context, conn *nats.Conn, subject string, data []byte) (T, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	var reply Reply[T]
	message, err := conn.RequestWithContext(ctx, subject, data)
	switch {
	case errors.Is(err, nats.ErrMaxPayload):
		return reply.Value, Errorf(TooLarge, "a message of %d bytes exceeds the server's limit of %d", len(data), conn.MaxPayload())
	case errors.Is(err, nats.ErrConnectionClosed):
		return reply.Value, err
	case err != nil:
		return reply.Value, Errorf(Unavailable, "no answer from a leading coordinator (%v)", err)
	}
	if err := Decode(message.Data, &reply); err != nil {
		return reply.Value, err
	}
	if reply.Error != nil {
		return reply.Value, reply.Error
	}
	return reply.Value, nil
}
