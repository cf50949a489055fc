package leader_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/raft"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest"

	"github.com/geores/geores/coordinator/internal/leader"
	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/schedule"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A rig is a cluster in which every role has its own connection and cache.
type rig struct {
	testing.TB
	ctx          context.Context
	log          *zap.Logger
	broker       *server.Server
	js           jetstream.JetStream
	coordinators map[string]*leader.Coordinator
	client       *client.Client
}

func newRig(t *testing.T, size int, policy schedule.Policy) *rig {
	t.Parallel()
	return startRig(t, size, policy)
}

func startRig(t testing.TB, size int, policy schedule.Policy) *rig {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	r := &rig{TB: t, ctx: ctx, log: zap.NewNop(), coordinators: map[string]*leader.Coordinator{}}
	if os.Getenv("GEORES_TEST_LOG") != "" {
		r.log = zaptest.NewLogger(t)
	}
	r.broker = must(server.NewServer(&server.Options{DontListen: true, NoSigs: true, NoLog: true, JetStream: true, StoreDir: t.TempDir()}))
	r.broker.Start()
	t.Cleanup(r.broker.Shutdown)
	var (
		members    []raft.Server
		transports []*raft.InmemTransport
	)
	for i := range size {
		address, transport := raft.NewInmemTransport("")
		for _, other := range transports {
			transport.Connect(other.LocalAddr(), other)
			other.Connect(address, transport)
		}
		members = append(members, raft.Server{ID: raft.ServerID(fmt.Sprint("coordinator-", i+1)), Address: address})
		transports = append(transports, transport)
	}
	for i, member := range members {
		memory, settings := raft.NewInmemStore(), raft.DefaultConfig()
		conn, blobs := r.connect()
		c := must(leader.Start(leader.Config{
			Name: string(member.ID), Conn: conn, Store: blobs, Policy: policy, Storage: leader.Storage{Express: true}, Log: r.log,
			Raft: leader.RaftParts{
				Config: settings, Logs: memory, Stable: memory, Snapshots: raft.NewInmemSnapshotStore(), Transport: transports[i], Bootstrap: members,
			},
		}))
		r.coordinators[string(member.ID)] = c
		t.Cleanup(func() { c.Close() })
	}
	r.client = r.newClient()
	conn, _ := r.connect()
	r.js = must(jetstream.New(conn))
	return r
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (r *rig) connect() (*nats.Conn, *store.Store) {
	conn := must(nats.Connect("", nats.InProcessServer(r.broker), nats.Timeout(time.Minute)))
	r.Cleanup(conn.Close)
	return conn, must(store.New(conn, 1<<24))
}

func (r *rig) newClient() *client.Client {
	conn, blobs := r.connect()
	return client.New(conn, blobs, open)
}

// hire starts a worker. Closing its connection kills it without a word.
func (r *rig) hire(config runner.Config) (*runner.Worker, *nats.Conn) {
	config.Conn, config.Store = r.connect()
	config.Log = r.log.Named(config.Name)
	w := must(runner.Start(config))
	r.Cleanup(w.Close)
	return w, config.Conn
}

// until waits for a condition.
func (r *rig) until(what string, holds func() bool) {
	r.Helper()
	for backoff := (retry.Backoff{}); !holds(); {
		if backoff.Wait(r.ctx) != nil {
			r.Fatalf("it never happens that %s: %+v", what, r.lastWords())
		}
	}
}

func (r *rig) lastWords() protocol.Status {
	ctx, cancel := context.WithTimeout(context.Background(), wire.Silence)
	defer cancel()
	status, _ := r.client.Status(ctx)
	return status
}

func (r *rig) status() protocol.Status { return must(r.client.Status(r.ctx)) }

func (r *rig) workerStatus(name string) protocol.WorkerStatus {
	workers := r.status().Workers
	if i := slices.IndexFunc(workers, func(w protocol.WorkerStatus) bool { return w.Name == name }); i >= 0 {
		return workers[i]
	}
	return protocol.WorkerStatus{}
}

func (r *rig) messages(stream string) uint64 {
	var found jetstream.Stream
	r.until(stream+" is there", func() bool { found, _ = r.js.Stream(r.ctx, stream); return found != nil })
	return found.CachedInfo().State.Msgs
}

// A system is a text whose answer is known: q, from the constant term up.
type system struct {
	text string
	q    []*big.Int
}

// product returns the system whose x are the roots of the factors a*x - b, each
// given as {a, b} in lowest terms, and whose y is x^2 + 1.
func product(factors ...[2]*big.Int) system {
	s := system{text: "1", q: []*big.Int{big.NewInt(1)}}
	for _, f := range factors {
		s.text += fmt.Sprintf("*(%v*x - %v)", f[0], f[1])
		next := make([]*big.Int, len(s.q)+1)
		for i := range next {
			if next[i] = new(big.Int); i > 0 {
				next[i].Mul(s.q[i-1], f[0])
			}
			if i < len(s.q) {
				next[i].Sub(next[i], new(big.Int).Mul(s.q[i], f[1]))
			}
		}
		s.q = next
	}
	s.text += "\ny = x^2 + 1\n"
	return s
}

func small(a, b int64) [2]*big.Int { return [2]*big.Int{big.NewInt(a), big.NewInt(b)} }

// tall returns a system with so many roots of about so many bits each.
func tall(roots, bits int) system {
	factors := make([][2]*big.Int, roots)
	for i := range factors {
		root := new(big.Int).Exp(big.NewInt(3), big.NewInt(int64(bits*5/8)), nil)
		factors[i] = [2]*big.Int{big.NewInt(1), root.Add(root, big.NewInt(int64(i)))}
	}
	return product(factors...)
}

func (s system) request(lift string) job.Request {
	return job.Request{
		Inputs:  []job.Input{{Name: "test", Text: []byte(s.text)}},
		Options: job.Options{"roots": "none", "lift": lift, "form": []string{"1", "0"}},
	}
}

func (r *rig) submit(id string, s system, lift string, terms wire.Terms) string {
	return must(r.client.Submit(r.ctx, id, s.request(lift), terms)).ID
}

// expect waits for a job and checks its answer.
func (r *rig) expect(id string, s system) {
	r.Helper()
	found, err := r.client.Result(r.ctx, id)
	if err != nil {
		r.Fatalf("job %s: %v", id, err)
	}
	components := found.(*result.Answer).Components
	equal := func(a, b *big.Int) bool { return a.Cmp(b) == 0 }
	if len(components) != 1 || components[0].Multiplicity != 1 || !slices.EqualFunc(components[0].Q, s.q, equal) {
		r.Fatalf("job %s gives %.400s, want q = %.400s", id, fmt.Sprint(components), fmt.Sprint(s.q))
	}
}

// expectError waits for a job and checks how it has failed.
func (r *rig) expectError(id string, code protocol.Code, words string) {
	r.Helper()
	_, err := r.client.Result(r.ctx, id)
	if !errors.Is(err, code) || !strings.Contains(err.Error(), words) {
		r.Fatalf("job %s ends with %v, want %q with the words %q", id, err, code, words)
	}
}

// A gate holds the tasks of one job in their workers.
type gate struct {
	job     string
	kind    wire.Kind
	reached chan struct{}
	open    chan struct{}
}

func newGate(job string, kind wire.Kind) *gate {
	return &gate{job, kind, make(chan struct{}, 1), make(chan struct{})}
}

func (g *gate) inspect(ctx context.Context, task wire.Task, _ modular.Image) {
	if task.Job != g.job || task.Kind != g.kind {
		return
	}
	select {
	case g.reached <- struct{}{}:
	default:
	}
	select {
	case <-g.open:
	case <-ctx.Done():
	}
}

func (r *rig) reach(g *gate) {
	r.Helper()
	select {
	case <-g.reached:
	case <-r.ctx.Done():
		r.Fatalf("job %s never gets to a %s task", g.job, g.kind)
	}
}
