package leader

import (
	"crypto/rand"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/geores/geores/protocol"
)

const (
	// pageSize is within the default payload of NATS.
	pageSize = 512 << 10
	// pagesKept is how long the rest of a long reply waits to be asked for.
	pagesKept = time.Minute
)

// pages holds the rest of each reply that is too long for one message, by the
// name in its protocol.Reply.Rest. It is safe for concurrent use.
type pages struct{ rests sync.Map }

func (p *pages) keep(rest []byte) (name string) {
	if len(rest) > 0 {
		name = rand.Text()
		p.rests.Store(name, rest)
		time.AfterFunc(pagesKept, func() { p.rests.Delete(name) })
	}
	return name
}

// serve answers a request for a page, and reports whether it was one. Whoever
// misses a page starts again.
func (p *pages) serve(request *nats.Msg) bool {
	name := request.Header.Get(protocol.RestHeader)
	if name == "" {
		return false
	}
	if rest, ok := p.rests.LoadAndDelete(name); ok {
		data := rest.([]byte)
		size := min(len(data), pageSize)
		_ = request.Respond(protocol.Encode(protocol.Reply[[]byte]{Value: data[:size], Rest: p.keep(data[size:])}))
	} else {
		refuse(request, protocol.Errorf(protocol.Unavailable, "the rest of the reply is gone"))
	}
	return true
}

// reply answers with a value. A caller whose reply is lost asks again.
func (l *leader) reply(request *nats.Msg, value any) {
	data := protocol.Encode(protocol.Reply[any]{Value: value})
	if errors.Is(request.Respond(data), nats.ErrMaxPayload) {
		// The error is for a caller that knows no pages, or a server too narrow for them.
		long := protocol.Reply[struct{}]{Error: protocol.Errorf(protocol.TooLarge, "a reply of %d bytes is too long for this client or this server", len(data))}
		if l.config.Conn.MaxPayload() >= 2*pageSize {
			long.Rest = l.pages.keep(data)
		}
		_ = request.Respond(protocol.Encode(long))
	}
}

// refuse replies with an error and no value; if the error is nil, that is a success.
func refuse(request *nats.Msg, cause *protocol.Error) {
	_ = request.Respond(protocol.Encode(protocol.Reply[struct{}]{Error: cause}))
}
