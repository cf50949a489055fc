package node_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/algebra"
	"github.com/geores/geores/coordinator/internal/node"
	"github.com/geores/geores/internal/admin"
	"github.com/geores/geores/internal/client"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/retry"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

// A site is the profiles of a cluster on loopback, whose nodes run in this process.
type site struct {
	*testing.T
	ctx context.Context
	dir string
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// tried counts the ranges of ports, so that no two tests get the same.
var tried atomic.Int64

// freeAddress returns the first of a coordinator's ports. They lie below those
// that the system hands out, and far from those of another run of these tests.
func freeAddress() string {
	const ports = 4
	for {
		first, free := 10000+ports*((101*os.Getpid()+int(tried.Add(1)))%5000), 0
		for port := first; port < first+ports; port++ {
			if listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port)); err == nil && listener.Close() == nil {
				free++
			}
		}
		if free == ports {
			return fmt.Sprint("127.0.0.1:", first)
		}
	}
}

func newSite(t *testing.T, size int, blueprint profile.Blueprint) *site {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	for blueprint.Check() != nil {
		blueprint.Hosts = nil
		for range size {
			blueprint.Hosts = append(blueprint.Hosts, freeAddress())
		}
	}
	s := &site{t, ctx, t.TempDir()}
	must(profile.Create(s.dir, blueprint))
	return s
}

func (s *site) profile(role profile.Role) *profile.Profile {
	if role == profile.Coordinator {
		return s.member(1)
	}
	return must(profile.Load(filepath.Join(s.dir, string(role)), role))
}

func (s *site) member(number int) *profile.Profile {
	return must(profile.Load(filepath.Join(s.dir, profile.MemberName(number)), profile.Coordinator))
}

func (s *site) start(number int) *node.Node {
	n := must(node.Start(s.ctx, s.member(number), "v1", zap.NewNop()))
	s.Cleanup(func() { n.Close() })
	return n
}

func (s *site) dial(role profile.Role, options ...nats.Option) *nats.Conn {
	conn := must(s.profile(role).Dial(s.ctx, zap.NewNop(), options...))
	s.Cleanup(conn.Close)
	return conn
}

func (s *site) client() *client.Client {
	conn := s.dial(profile.Client)
	return client.New(conn, must(store.New(conn, 1<<20)), algebra.Open)
}

func (s *site) admin() *admin.Admin {
	a := must(admin.Connect(s.ctx, s.profile(profile.Admin)))
	s.Cleanup(a.Close)
	return a
}

func (s *site) hire() {
	conn := s.dial(profile.Worker)
	s.Cleanup(must(runner.Start(runner.Config{Name: "w", Conn: conn, Store: must(store.New(conn, 1<<20))})).Close)
}

func (s *site) until(what string, holds func() bool) {
	s.Helper()
	for backoff := (retry.Backoff{}); !holds(); {
		if backoff.Wait(s.ctx) != nil {
			s.Fatalf("it never happens that %s", what)
		}
	}
}

// submit queues a job whose input, images and answer all go through the store,
// the input in several chunks.
func (s *site) submit() {
	text := "x^200 = 5"
	for i := 128; i > 0; i-- { // the last is the form
		text += fmt.Sprintf(", y%d = %[1]d*x", i)
	}
	input := job.Input{Text: []byte(text + " #" + strings.Repeat(" ", 3<<20))}
	options := job.Options{"roots": "none", "lift": "off"}
	must(s.client().Submit(s.ctx, "job", job.Request{Inputs: []job.Input{input}, Options: options}, wire.Terms{}))
}

func (s *site) expectAnswer() {
	s.Helper()
	q := must(s.client().Result(s.ctx, "job")).(*result.Answer).Components[0].Q
	if len(q) != 201 || q[0].Int64() != -5 || q[200].Int64() != 1 {
		s.Errorf("q = %v, want x^200 - 5", q)
	}
}

func (s *site) expectError(err error, words string) {
	s.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		s.Errorf("the error is %v, want one with %q", err, words)
	}
}

func TestThreeCoordinators(t *testing.T) {
	t.Parallel()
	s := newSite(t, 3, profile.Blueprint{})
	first := s.start(1)
	s.expectError(first.Ready(), "not yet joined")
	for _, n := range []*node.Node{s.start(2), s.start(3), first} {
		s.until("the node is ready", func() bool { return n.Ready() == nil })
	}
	s.hire()
	s.submit()
	s.expectAnswer()

	a := s.admin()
	must(0, a.HandOver(s.ctx, "coordinator-2"))
	s.until("the status shows three sound members", func() bool {
		sound := 0
		for _, m := range must(s.client().Status(s.ctx)).Members {
			if m.Up && m.Voter && m.Lag == 0 && m.Version == "v1" {
				sound++
			}
		}
		return sound == 3
	})
	s.expectError(a.Remove(s.ctx, "coordinator-3"), "3 voters must remain")
	s.expectError(a.Remove(s.ctx, "nobody"), "not a member")
	s.expectError(a.HandOver(s.ctx, "nobody"), "not a member")
	spare := filepath.Join(s.dir, "spare")
	s.expectError(a.Add(s.ctx, wire.Member{Name: "coordinator-3", Address: "127.0.0.1:9"}, spare), "a member already")
	if _, err := os.Stat(spare); err == nil {
		t.Error("a refused coordinator has got keys")
	}
	// Routes and Raft are for coordinators alone.
	s.testLinks(profile.RouteLink, profile.RaftLink)
}

func (s *site) restore(backup []byte) error {
	snapshot, err := admin.Unpack(bytes.NewReader(backup))
	if err != nil {
		return err
	}
	return node.Restore(s.member(1), snapshot)
}

func TestOnlyANewBackupTakesANewSnapshot(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, profile.Blueprint{})
	s.start(1)
	ask := func(conn *nats.Conn, digest wire.Digest) wire.Digest {
		return must(protocol.Call[wire.BackupChunk](s.ctx, conn, wire.AdminPrefix+wire.VerbBackup, wire.BackupChunk{Digest: digest})).Digest
	}
	conn := s.dial(profile.Admin)
	empty := ask(conn, wire.Digest{})
	s.submit()
	if ask(conn, wire.Digest{}) != empty {
		t.Error("a request that is sent again gets a new snapshot")
	}
	if ask(s.dial(profile.Admin), wire.Digest{}) == empty || ask(conn, wire.Digest{1}) == empty {
		t.Error("a new backup lacks an acknowledged job")
	}
	// Raft keeps only the two snapshots that came since.
	if ask(conn, empty) != empty {
		t.Error("a backup does not outlast newer ones")
	}
}

func TestBackupIsRestoredElsewhere(t *testing.T) {
	t.Parallel()
	old, fresh := newSite(t, 1, profile.Blueprint{}), newSite(t, 1, profile.Blueprint{})
	old.start(1)
	old.submit()
	path := filepath.Join(old.dir, "backup")
	must(0, old.admin().Backup(old.ctx, path))
	backup := must(os.ReadFile(path))
	snapshot := must(io.ReadAll(must(admin.Unpack(bytes.NewReader(backup)))))
	old.expectError(old.restore(backup), "in use by another process")
	fresh.expectError(node.Recover(fresh.member(1)), "is blank")
	fresh.expectError(node.Restore(fresh.member(1), bytes.NewReader(snapshot[:len(snapshot)/2])), "reading a snapshot")
	must(0, fresh.restore(backup))
	fresh.expectError(fresh.restore(backup), "not blank")

	stranger := old.member(1)
	stranger.Data = fresh.member(1).DataDir()
	_, err := node.Start(old.ctx, stranger, "", zap.NewNop())
	old.expectError(err, "belongs to the cluster")

	fresh.start(1)
	fresh.hire()
	fresh.expectAnswer()
}

func TestBackupOfFormat1(t *testing.T) {
	t.Parallel()
	backup := must(os.ReadFile("testdata/format1.backup"))
	s := newSite(t, 1, profile.Blueprint{})
	for _, damaged := range [][]byte{nil, backup[:20], backup[:len(backup)-1], append([]byte("geores backup 2"), backup[15:]...)} {
		s.expectError(s.restore(damaged), "backup")
	}
	must(0, s.restore(backup))
	s.start(1)
	s.hire()
	jobs := s.client()
	id := must(jobs.Status(s.ctx)).Jobs[0].ID
	if q := must(jobs.Result(s.ctx, id)).(*result.Answer).Components[0].Q; fmt.Sprint(q) != "[-2 0 1]" {
		t.Errorf("the restored job gives q = %v, want x^2 - 2", q)
	}
}

func TestPortInUse(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, profile.Blueprint{})
	defer must(net.Listen("tcp", s.member(1).Self().Address)).Close()
	_, err := node.Start(s.ctx, s.member(1), "", zap.NewNop())
	s.expectError(err, "the NATS server does not start")
}
