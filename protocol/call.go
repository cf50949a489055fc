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
	// Rest, unless empty, says that the reply is too long for one message. Its
	// bytes are had by requests to the same subject with RestHeader set to this.
	// Each is answered by a Reply[[]byte], whose Rest leads to the next.
	Rest string
}

// RestHeader is the NATS header that asks for more of a long reply.
const RestHeader = "Geores-Rest"

// Call asks the leader, again and again until one answers or ctx ends. A lost
// request may have been carried out, so all requests are idempotent.
func Call[T any](ctx context.Context, conn *nats.Conn, subject string, request any) (T, error) {
	var (
		backoff retry.Backoff
		data    = Encode(request)
	)
	for {
		value, err := whole[T](ctx, conn, subject, data)
		if !errors.Is(err, Unavailable) {
			return value, err
		}
		if backoff.Wait(ctx) != nil {
			return value, fmt.Errorf("%w: %w", context.Cause(ctx), err)
		}
	}
}

// whole makes one request, and follows a long reply to its end.
func whole[T any](ctx context.Context, conn *nats.Conn, subject string, data []byte) (T, error) {
	reply, err := attempt[T](ctx, conn, &nats.Msg{Subject: subject, Data: data})
	var long []byte
	for page := (Reply[[]byte]{Rest: reply.Rest}); err == nil && page.Rest != ""; {
		page, err = attempt[[]byte](ctx, conn, &nats.Msg{Subject: subject, Header: nats.Header{RestHeader: {page.Rest}}})
		if long = append(long, page.Value...); page.Error != nil {
			err = page.Error
		}
	}
	if err == nil && long != nil {
		reply = Reply[T]{}
		err = DecodeStored(long, &reply)
	}
	if err == nil && reply.Error != nil {
		err = reply.Error
	}
	return reply.Value, err
}

func attempt[T any](ctx context.Context, conn *nats.Conn, request *nats.Msg) (reply Reply[T], err error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	message, err := conn.RequestMsgWithContext(ctx, request)
	switch {
	case errors.Is(err, nats.ErrMaxPayload):
		return reply, Errorf(TooLarge, "a message of %d bytes exceeds the server's limit of %d", len(request.Data), conn.MaxPayload())
	case errors.Is(err, nats.ErrConnectionClosed):
		return reply, err
	case err != nil:
		return reply, Errorf(Unavailable, "no answer from a leading coordinator (%v)", err)
	}
	err = Decode(message.Data, &reply)
	return reply, err
}
