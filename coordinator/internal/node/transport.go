package node

import (
	"crypto/tls"
	"net"
	"strconv"
	"time"

	"github.com/hashicorp/raft"
	"go.uber.org/zap"

	"github.com/geores/geores/coordinator/internal/leader"
	"github.com/geores/geores/internal/profile"
)

const (
	pooledConnections = 3
	// callPatience bounds a call to a peer, and so how long a healed partition
	// can go unnoticed. Raft scales it with the size of a snapshot.
	callPatience = 5 * time.Second
)

// A raftLink carries Raft over TLS, between coordinators only. Raft knows each
// member by the address in the profiles, which is that of its first port.
type raftLink struct {
	net.Listener
	self   memberAddress
	secure *tls.Config
}

type memberAddress string

func (memberAddress) Network() string  { return "tcp" }
func (a memberAddress) String() string { return string(a) }

func listenRaft(p *profile.Profile, log *zap.Logger) (*raft.NetworkTransport, error) {
	host, port := p.Bind(profile.RaftLink)
	secure := p.TLS(profile.Coordinator)
	listener, err := tls.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(port)), secure)
	if err != nil {
		return nil, err
	}
	return raft.NewNetworkTransportWithConfig(&raft.NetworkTransportConfig{
		Stream: raftLink{listener, memberAddress(p.Self().Address), secure},
		Logger: leader.RaftLogger(log), MaxPool: pooledConnections, Timeout: callPatience,
	}), nil
}

func (l raftLink) Addr() net.Addr { return l.self }

// Accept hangs up on a caller who does not prove a key in time.
func (l raftLink) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if secured, ok := conn.(*tls.Conn); ok {
		go func() {
			defer time.AfterFunc(handshakePatience, func() { secured.Close() }).Stop()
			_ = secured.Handshake() // Raft's first read gets the same error
		}()
	}
	return conn, err
}

func (l raftLink) Dial(address raft.ServerAddress, timeout time.Duration) (net.Conn, error) {
	return tls.DialWithDialer(&net.Dialer{Timeout: timeout}, "tcp", profile.RaftLink.At(string(address)), l.secure)
}
