package node_test

import (
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/wire"
	"github.com/geores/geores/protocol"
)

var (
	// nobodyPublishes and nobodySubscribes are for coordinators alone.
	nobodyPublishes = []string{
		"geores.orders", "geores.task.regular.1", "geores.peer.state", "geores.peer.admission",
		"_INBOX.coordinator.x", "_INBOX.worker.x", "_INBOX.client.x", "_INBOX.admin.x",
		"$JS.API.STREAM.CREATE.mine", "$JS.API.STREAM.UPDATE.OBJ_geores", "$JS.API.STREAM.DELETE.OBJ_geores",
		"$JS.API.STREAM.PURGE.OBJ_geores", "$JS.API.STREAM.MSG.DELETE.OBJ_geores", "$JS.API.STREAM.PURGE.GEORES_TASKS",
		"$JS.API.STREAM.MSG.GET.GEORES_TASKS", "$JS.API.CONSUMER.CREATE.GEORES_TASKS.mine",
		"$JS.API.CONSUMER.DELETE.GEORES_TASKS.regular", "$JS.API.STREAM.LEADER.STEPDOWN.GEORES_TASKS",
		"$JS.API.SERVER.REMOVE", "$SYS.REQ.SERVER.PING",
	}
	nobodySubscribes = []string{
		">", "geores.>", "geores.client.*", "geores.worker.*.*", "geores.admin.*", "geores.task.>", "geores.peer.>",
		"geores.ping", "_INBOX.>", "_INBOX.*.>", "_INBOX.coordinator.>", "$JS.>", "$O.>", "$SYS.>", "$NRG.>",
	}
	workersPublish = []string{
		"geores.worker.w.heartbeat", "geores.worker.w.report", "$O.geores.M.eA==", "$O.geores.C.x",
		"$JS.API.CONSUMER.MSG.NEXT.GEORES_TASKS.regular", "$JS.ACK.GEORES_TASKS.regular.1.1.1.1.1",
	}
	clientsPublish = []string{"geores.client.submit", "geores.client.cancel", "geores.client.delete", "geores.client.status"}
	adminsPublish  = []string{"geores.admin.backup", "geores.admin.add", "geores.admin.remove"}
)

// testRights tries, in each role, all that belongs to the others.
func (s *site) testRights() {
	for role, forbidden := range map[profile.Role]struct{ publish, subscribe [][]string }{
		profile.Worker: {[][]string{nobodyPublishes, clientsPublish, adminsPublish}, [][]string{nobodySubscribes, {"_INBOX.client.>", "_INBOX.admin.>"}}},
		profile.Client: {[][]string{nobodyPublishes, workersPublish, adminsPublish}, [][]string{nobodySubscribes, {"_INBOX.worker.>", "_INBOX.admin.>", "geores.orders"}}},
		profile.Admin:  {[][]string{nobodyPublishes, workersPublish}, [][]string{nobodySubscribes, {"_INBOX.worker.>", "geores.orders"}}},
	} {
		// Asking for the coordinators' second account must change nothing.
		conn := s.dial(role, nats.UserInfo("system", ""))
		refused := func(action, subject string, err error) {
			// The server has answered all that came before a flush.
			err = errors.Join(err, conn.FlushWithContext(s.ctx))
			if want := fmt.Sprintf("Permissions Violation for %s to %q", action, subject); err != nil {
				s.Errorf("%s, %s: %v", role, want, err)
			} else {
				s.expectError(conn.LastError(), want)
			}
		}
		for _, subjects := range forbidden.publish {
			for _, subject := range subjects {
				refused("Publish", subject, conn.Publish(subject, nil))
			}
		}
		for _, subjects := range forbidden.subscribe {
			for _, subject := range subjects {
				_, err := conn.SubscribeSync(subject)
				refused("Subscription", subject, err)
			}
		}
	}
}

// testLinks knocks at the first coordinator's ports with keys that do not fit.
func (s *site) testLinks(links ...profile.Link) {
	keyless, foreign := s.profile(profile.Client).TLS(profile.Coordinator), s.profile(profile.Client).TLS(profile.Coordinator)
	keyless.Certificates = nil
	foreign.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
		return &newSite(s.T, 1, profile.Blueprint{}).member(1).TLS().Certificates[0], nil
	}
	for _, link := range links {
		address := link.At(s.member(1).Self().Address)
		callers := map[string]*tls.Config{"no key": keyless, "another cluster's coordinator": foreign}
		if link != profile.ClientLink {
			for _, role := range []profile.Role{profile.Worker, profile.Client, profile.Admin} {
				callers[string(role)] = s.profile(role).TLS(profile.Coordinator)
			}
		}
		for caller, config := range callers {
			// In TLS 1.3 the verdict on a client comes with its first read.
			conn := must(tls.Dial("tcp", address, config))
			if _, err := conn.Read(make([]byte, 1)); !isAlert(err) {
				s.Errorf("%s at %s gets %v, want to be refused by TLS", caller, address, err)
			}
			conn.Close()
		}
		plain := must(net.Dial("tcp", address))
		must(io.WriteString(plain, "CONNECT {}\r\nPING\r\n"))
		if said, _ := io.ReadAll(plain); len(said) > 0 {
			s.Errorf("without TLS, %s says %q", address, said)
		}
		plain.Close()
	}
}

func isAlert(err error) bool {
	op, ok := errors.AsType[*net.OpError](err)
	return ok && op.Op == "remote error"
}

func TestRolesAndKeys(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, profile.Blueprint{})
	s.start(1)
	s.submit()
	s.testRights()
	s.testLinks(profile.ClientLink, profile.RaftLink)

	stranger := newSite(t, 1, profile.Blueprint{}).profile(profile.Client)
	stranger.Members = s.member(1).Members
	_, err := stranger.Dial(s.ctx, zap.NewNop())
	s.expectError(err, "do not fit the cluster")

	s.hire()
	s.expectAnswer()
}

// A reply goes wherever the request says, with the rights of whoever answers.
func TestRepliesGoOnlyToInboxes(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, profile.Blueprint{})
	s.start(1)
	must(s.client().Status(s.ctx))
	watcher := s.dial(profile.Coordinator)
	target := wire.WorkerSubject("ghost", wire.VerbHeartbeat)
	heard := must(watcher.SubscribeSync(target))
	must(0, watcher.FlushWithContext(s.ctx))
	conn := s.dial(profile.Admin)
	for _, subject := range []string{protocol.PingSubject, protocol.ClientPrefix + protocol.VerbStatus, wire.AdminPrefix + wire.VerbMembers} {
		// Requests are answered in order, so the second one's answer comes last.
		request := protocol.Encode(protocol.JobRequest{})
		must(0, conn.PublishRequest(subject, target, request))
		must(conn.RequestWithContext(s.ctx, subject, request))
	}
	must(0, watcher.FlushWithContext(s.ctx))
	if count, _, _ := heard.Pending(); count > 0 {
		t.Errorf("an admin has had %d messages sent in a worker's name", count)
	}
}

func TestBadMessages(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, profile.Blueprint{})
	s.start(1)
	s.submit()
	for role, subjects := range map[profile.Role][]string{
		profile.Client: clientsPublish, profile.Worker: workersPublish[:2], profile.Admin: adminsPublish,
	} {
		conn := s.dial(role)
		for _, subject := range subjects {
			for message, words := range map[string]string{
				"":                             "malformed",
				"\x00\x03\x80":                 "protocol version 3",
				"\x00\x01\xdd\xff\xff\xff\xff": "malformed", // an array of 2^32 - 1 elements
				"\x00\x01\x81\xa3Job":          "malformed",
			} {
				var reply protocol.Reply[struct{}]
				s.until("a leader answers", func() bool {
					answer, err := conn.Request(subject, []byte(message), time.Minute)
					reply.Error = nil
					return err == nil && protocol.Decode(answer.Data, &reply) == nil && (reply.Error == nil || reply.Error.Code != protocol.Unavailable)
				})
				s.expectError(reply.Error, words)
			}
		}
		_, err := protocol.Call[struct{}](s.ctx, conn, subjects[0], make([]byte, conn.MaxPayload()))
		s.expectError(err, "exceeds the server's limit")
	}
	// A client that ignores the limit is told so by the server, and dropped.
	raw := must(tls.Dial("tcp", s.member(1).Self().Address, s.profile(profile.Client).TLS(profile.Coordinator)))
	defer raw.Close()
	must(io.WriteString(raw, "CONNECT {}\r\nPUB geores.client.submit 900000000\r\n"))
	said, _ := io.ReadAll(raw)
	s.expectError(errors.New(string(said)), "Maximum Payload Violation")

	s.hire()
	s.expectAnswer()
}

func TestExistingNATS(t *testing.T) {
	t.Parallel()
	// The installation has an authority of its own, here another cluster's.
	installation := newSite(t, 1, profile.Blueprint{}).member(1)
	address := installation.Self().Address
	s := newSite(t, 1, profile.Blueprint{
		NATS: []string{"tls://" + address}, NATSAuthority: must(os.ReadFile(filepath.Join(installation.Dir, "authority.pem"))),
	})
	config := filepath.Join(s.dir, "nats.conf")
	must(0, os.WriteFile(config, fmt.Appendf(nil, `
		listen: %q
		jetstream { store_dir: %q }
		tls { cert_file: %q, key_file: %q, ca_file: %q, verify_and_map: true, timeout: 60 }
		accounts { geores { jetstream: enabled
			include "nats-users.conf"
		} }`,
		address, t.TempDir(), filepath.Join(installation.Dir, "certificate.pem"), filepath.Join(installation.Dir, "key.pem"),
		filepath.Join(s.dir, "client", "authority.pem")), 0o600))
	options := must(server.ProcessConfigFile(config))
	options.NoSigs, options.NoLog = true, true
	broker := must(server.NewServer(options))
	broker.Start()
	t.Cleanup(broker.Shutdown)

	s.start(1)
	s.submit()
	s.testRights()
	s.hire()
	s.expectAnswer()
}
