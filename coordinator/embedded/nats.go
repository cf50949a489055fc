package embedded

import (
	"fmt"
	"math"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// never stands for the time-outs that guard against a network: in one process
// they could only be set off by a busy core or a suspended laptop.
const never = 1000 * time.Hour

// startNATS starts a server that listens nowhere, and connects to it.
// JetStream keeps its files in dir.
func startNATS(dir string) (*server.Server, *nats.Conn, error) {
	const unlimited = math.MaxInt64 / 4
	broker, err := server.NewServer(&server.Options{
		ServerName:         name,
		DontListen:         true,
		NoSigs:             true,
		NoLog:              true,
		JetStream:          true,
		StoreDir:           dir,
		JetStreamMaxMemory: unlimited,
		JetStreamMaxStore:  unlimited,
		MaxPending:         unlimited,
		WriteDeadline:      never,
		PingInterval:       never,
	})
	if err != nil {
		return nil, nil, err
	}
	broker.Start()
	if !broker.JetStreamEnabled() || !broker.ReadyForConnections(time.Minute) {
		broker.Shutdown()
		return nil, nil, fmt.Errorf("JetStream does not start in %s", dir)
	}
	conn, err := nats.Connect("", nats.InProcessServer(broker), nats.MaxReconnects(-1),
		nats.Timeout(never), nats.PingInterval(never), nats.FlusherTimeout(never),
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}))
	if err != nil {
		broker.Shutdown()
		return nil, nil, err
	}
	return broker, conn, nil
}
