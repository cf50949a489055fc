package node

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

const (
	// handshakePatience allows for hosts whose cores are all busy.
	handshakePatience = 10 * time.Second
	// A route is dropped after two pings without an answer, and dialled again.
	routePing = 2 * time.Second
	// systemUser is the name by which a coordinator asks for the account that
	// manages JetStream's servers.
	systemUser = "system"
)

// A broker is the embedded NATS server.
type broker struct{ *server.Server }

func startBroker(p *profile.Profile, log *zap.Logger) (*broker, error) {
	b := new(broker)
	options := brokerOptions(p)
	options.CustomClientAuthentication = b
	var err error
	if b.Server, err = server.NewServer(options); err != nil {
		return nil, err
	}
	logger := &brokerLog{SugaredLogger: log.Named("nats").Sugar()}
	b.SetLoggerV2(logger, false, false, false)
	b.Start()
	for logger.fatal.Load() == nil {
		if b.ReadyForConnections(beat) {
			return b, nil
		}
	}
	b.Shutdown()
	return nil, fmt.Errorf("the NATS server does not start: %s", *logger.fatal.Load())
}

func brokerOptions(p *profile.Profile) *server.Options {
	self := p.Self().Address
	options := &server.Options{
		ServerName: p.Name, NoSigs: true, ClientAdvertise: self,
		JetStream: true, StoreDir: p.DataDir(),
		// Each read of an object is a consumer, and all workers may fetch one plan at once.
		JetStreamLimits:   server.JSLimitOpts{DefaultMaxConsumers: -1},
		TLSConfig:         p.TLS(profile.Coordinator, profile.Worker, profile.Client, profile.Admin),
		TLSHandshakeFirst: true, TLSVerify: true,
		TLSTimeout: handshakePatience.Seconds(), AuthTimeout: handshakePatience.Seconds(),
		PingInterval: wire.Silence,
	}
	options.Host, options.Port = p.Bind(profile.ClientLink)
	if len(p.Members) == 1 {
		return options
	}
	options.Cluster = server.ClusterOpts{
		Name: p.Cluster, Advertise: profile.RouteLink.At(self), TLSConfig: p.TLS(profile.Coordinator),
		TLSTimeout: handshakePatience.Seconds(), AuthTimeout: handshakePatience.Seconds(),
		PingInterval: routePing, PoolSize: 1, // one account has all the traffic
	}
	options.Cluster.Host, options.Cluster.Port = p.Bind(profile.RouteLink)
	// JetStream takes the number of routes for the size of its cluster, so the
	// server's own is among them.
	for _, member := range p.Members {
		options.Routes = append(options.Routes, &url.URL{Scheme: "nats-route", Host: profile.RouteLink.At(member.Address)})
	}
	return options
}

// Check gives a connection the rights of the role in its certificate.
func (b *broker) Check(c server.ClientAuthentication) bool {
	role := profile.RoleOf(c.GetTLSConnectionState())
	rights := role.Rights()
	if len(rights.Publish) == 0 {
		return false
	}
	user := &server.User{Username: string(role), Permissions: &server.Permissions{
		Publish:   &server.SubjectPermission{Allow: rights.Publish},
		Subscribe: &server.SubjectPermission{Allow: rights.Subscribe},
	}}
	if role == profile.Coordinator && c.GetOpts().Username == systemUser {
		user.Account = b.SystemAccount()
	}
	c.RegisterUser(user)
	return true
}

// current reports whether JetStream has caught up with its other servers.
func (b *broker) current() bool { return b.Healthz(nil).Error == "" }

// dismiss has JetStream move a former member's copies to the other servers.
func (n *Node) dismiss(name string) error {
	ctx, cancel := context.WithTimeout(n.life, protocol.LongPoll)
	defer cancel()
	conn, err := n.profile.Dial(ctx, n.log, nats.UserInfo(systemUser, ""))
	if err != nil {
		return err
	}
	defer conn.Close()
	request, err := json.Marshal(server.JSApiMetaServerRemoveRequest{Server: name})
	if err != nil {
		return err
	}
	reply, err := conn.RequestWithContext(ctx, server.JSApiRemoveServer, request)
	if err != nil {
		return err
	}
	var response server.JSApiMetaServerRemoveResponse
	if err := json.Unmarshal(reply.Data, &response); err != nil {
		return err
	}
	if response.Error == nil || server.IsNatsErr(response.Error, server.JSClusterServerNotMemberErr) {
		return nil
	}
	return errors.New(response.Error.Description)
}

// A brokerLog passes the server's log on. The server reports a failed start
// only by Fatalf, which must not end the process.
type brokerLog struct {
	*zap.SugaredLogger
	fatal atomic.Pointer[string]
}

func (l *brokerLog) Noticef(format string, args ...any) { l.Debugf(format, args...) }

func (l *brokerLog) Tracef(string, ...any) {}

func (l *brokerLog) Fatalf(format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	l.fatal.CompareAndSwap(nil, &message)
	l.Error(message)
}
