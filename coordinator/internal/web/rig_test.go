package web

import (
	"context"
	"io"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"go.uber.org/zap"

	"github.com/geores/geores/coordinator/internal/node"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/modular"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/internal/runner"
	"github.com/geores/geores/internal/store"
	"github.com/geores/geores/internal/wire"
)

// markup is a label that would run, and break the table, if it were not escaped.
const markup = `</td></title><script>window.ran=1</script><img src=x onerror="window.ran=1">&amp;'{{.}}`

// A rig is a running coordinator, with its page on a free port.
type rig struct {
	*testing.T
	dir     string
	profile *profile.Profile
	node    *node.Node
	*Server
}

// newRig starts the first of a cluster's coordinators, on loopback.
func newRig(t *testing.T, absent ...string) *rig {
	t.Parallel()
	r := &rig{T: t}
	var err error
	for range 20 { // the ports after a free one may be taken
		r.dir = t.TempDir()
		_, err = profile.Create(r.dir, profile.Blueprint{Hosts: append([]string{"127.0.0.1"}, absent...), Port: r.freePort()})
		r.check(err)
		r.profile = r.load("coordinator-1")
		if r.node, err = node.Start(t.Context(), r.profile, "v1", zap.NewNop()); err == nil {
			break
		}
	}
	r.check(err)
	t.Cleanup(func() { r.node.Close() })
	r.serve("127.0.0.1")
	return r
}

func (r *rig) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) freePort() int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	r.check(err)
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

func (r *rig) load(name string) *profile.Profile {
	p, err := profile.Load(filepath.Join(r.dir, name), everyRole...)
	r.check(err)
	return p
}

// serve starts a server on host, and points the rig at it through loopback.
func (r *rig) serve(host string) {
	r.profile.HTTP = host + ":0"
	server, err := Start(r.profile, r.node, "v1", zap.NewNop())
	r.check(err)
	r.Cleanup(func() { server.Close() })
	scheme, address, _ := strings.Cut(server.url, "://")
	_, port, _ := net.SplitHostPort(address)
	r.Server, server.url, r.profile.HTTP = server, scheme+"://127.0.0.1:"+port, host+":"+port
}

// hire starts a worker that holds each image back until the gate is closed.
func (r *rig) hire() (gate chan struct{}) {
	conn, err := r.load("worker").Dial(r.Context(), zap.NewNop())
	r.check(err)
	r.Cleanup(conn.Close)
	blobs, err := store.New(conn, store.DefaultCache)
	r.check(err)
	gate = make(chan struct{})
	w, err := runner.Start(runner.Config{
		Name: "hands", Version: markup, Conn: conn, Store: blobs,
		Inspect: func(ctx context.Context, _ wire.Task, _ modular.Image) {
			select {
			case <-gate:
			case <-ctx.Done():
			}
		},
	})
	r.check(err)
	r.Cleanup(w.Close)
	return gate
}

func (r *rig) submit(kind string, text string, options job.Options) (id string) {
	request := job.Request{Kind: kind, Inputs: []job.Input{{Name: "input", Text: []byte(text)}}, Options: options}
	receipt, err := r.node.Client().Submit(r.Context(), "", request, wire.Terms{Label: markup})
	r.check(err)
	return receipt.ID
}

func (r *rig) finish(kind string, text string, options job.Options) (id string) {
	id = r.submit(kind, text, options)
	_, err := r.node.Client().Wait(r.Context(), id)
	r.check(err)
	return id
}

func (r *rig) request(method, path string) *http.Request {
	request, err := http.NewRequestWithContext(r.Context(), method, r.url+path, nil)
	r.check(err)
	return request
}

func send(transport *http.Transport, request *http.Request) (code int, body string, err error) {
	defer transport.CloseIdleConnections()
	response, err := transport.RoundTrip(request)
	if err != nil {
		return 0, "", err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return response.StatusCode, string(text), err
}

// expect fetches a page, which must have the given code and hold all the texts.
func (r *rig) expect(path string, want int, texts ...string) string {
	r.Helper()
	code, body, err := send(new(http.Transport), r.request(http.MethodGet, path))
	r.check(err)
	for _, text := range texts {
		if !strings.Contains(body, text) {
			r.Errorf("%s lacks %q:\n%s", path, text, body)
		}
	}
	if code != want {
		r.Errorf("%s gives %d, want %d", path, code, want)
	}
	return body
}
