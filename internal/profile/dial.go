package profile

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	// dialPatience bounds the handshake with one server, which may be dead.
	dialPatience = 3 * time.Second
	redialPause  = 250 * time.Millisecond
	// A connection moves on when no leader has answered missedPings in a row,
	// each within pingPeriod. That is longer than an election takes.
	pingPeriod  = 2 * time.Second
	missedPings = 2
)

// Dial connects to the cluster, trying until ctx ends or the keys are refused.
// The connection then outlasts any outage, until it is closed.
func (p *Profile) Dial(ctx context.Context, log *zap.Logger, extra ...nats.Option) (*nats.Conn, error) {
	options, err := p.dialOptions(log)
	if err != nil {
		return nil, err
	}
	servers := strings.Join(p.servers(), ",")
	for backoff, warned := (retry.Backoff{}), false; ; warned = true {
		conn, err := nats.Connect(servers, append(options, extra...)...)
		if err == nil {
			if p.Role != Coordinator && len(p.NATS) == 0 && len(p.Members) > 1 {
				go followLeader(conn)
			}
			return conn, nil
		}
		if isRefusal(err) {
			return nil, fmt.Errorf("the keys in %s do not fit the cluster at %s: %w", p.Dir, servers, err)
		}
		if !warned {
			log.Warn("waiting for a server", zap.String("servers", servers), zap.Error(err))
		}
		if backoff.Wait(ctx) != nil {
			return nil, fmt.Errorf("%w: cannot reach %s: %w", context.Cause(ctx), servers, err)
		}
	}
}

// isRefusal tells a verdict on the keys from an outage. NATS passes some of
// TLS's verdicts on as text only.
func isRefusal(err error) bool {
	text := err.Error()
	return errors.Is(err, nats.ErrAuthorization) || strings.Contains(text, "x509:") || strings.Contains(text, "remote error: tls:")
}

// servers returns the URLs to dial. A coordinator keeps to its own server, so
// that the two are cut off together or not at all.
func (p *Profile) servers() []string {
	if len(p.NATS) > 0 {
		return p.NATS
	}
	if p.Role == Coordinator {
		return []string{"tls://" + joinAddress(p.Bind(ClientLink))}
	}
	urls := make([]string, len(p.Members))
	for i, member := range p.Members {
		urls[i] = "tls://" + member.Address
	}
	return urls
}

func (p *Profile) dialOptions(log *zap.Logger) (options []nats.Option, err error) {
	secure := p.TLS(Coordinator)
	if len(p.NATS) == 0 {
		options = append(options, nats.TLSHandshakeFirst())
	} else {
		secure.ServerName, secure.RootCAs, secure.VerifyConnection = "", nil, nil
		if p.has(natsAuthorityFile) {
			secure.RootCAs, err = readPool(filepath.Join(p.Dir, natsAuthorityFile))
		}
	}
	if p.Role == Coordinator {
		options = append(options, nats.IgnoreDiscoveredServers())
	}
	return append(options,
		nats.Secure(secure), nats.Name(string(p.Role)), nats.CustomInboxPrefix(p.Role.inbox()),
		nats.Timeout(dialPatience), nats.MaxReconnects(-1), nats.IgnoreAuthErrorAbort(),
		nats.ReconnectWait(redialPause), nats.ReconnectJitter(redialPause, redialPause),
		// A request that is held back could take effect long after its caller gave up.
		nats.ReconnectBufSize(-1),
		nats.PingInterval(wire.Silence/2),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { log.Warn("NATS complains", zap.Error(err)) }),
		nats.ReconnectHandler(func(conn *nats.Conn) { log.Info("connected again", zap.String("server", conn.ConnectedAddr())) }),
	), err
}

// followLeader leaves a server through which no leader can be reached: one that
// is cut off from the others keeps its clients, and serves them nothing.
func followLeader(conn *nats.Conn) {
	ticker := time.NewTicker(pingPeriod)
	defer ticker.Stop()
	for missed := 0; !conn.IsClosed(); <-ticker.C {
		if _, err := conn.Request(protocol.PingSubject, nil, pingPeriod); err == nil || !conn.IsConnected() {
			missed = 0
		} else if missed++; missed == missedPings {
			missed = 0
			_ = conn.ForceReconnect() // fails only if the connection is closed
		}
	}
}
