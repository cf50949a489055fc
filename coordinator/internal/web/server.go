// Package web serves a coordinator's status page, its metrics and its health
// routes. Nothing here changes the cluster.
//
// On loopback it speaks plain HTTP to anyone on the machine. At any other
// address it speaks TLS, and only to holders of the cluster's keys.
package web

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/geores/geores/coordinator/internal/node"
	"github.com/geores/geores/internal/profile"
)

const (
	// patience bounds the reading of a request, and the fetching of roots.
	patience = 20 * time.Second
	// policy allows the page's own script and style sheet, and nothing inline.
	policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
		"form-action 'self'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
)

var everyRole = []profile.Role{profile.Coordinator, profile.Worker, profile.Client, profile.Admin}

// A Server answers for one node, until it is closed.
type Server struct {
	url  string
	http *http.Server
}

// Start serves at the address that a coordinator's profile gives for HTTP.
func Start(p *profile.Profile, n *node.Node, version string, log *zap.Logger) (*Server, error) {
	address, scheme, err := locate(p)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", address.String())
	if err != nil {
		return nil, err
	}
	if scheme == "https" {
		listener = tls.NewListener(listener, p.TLS(everyRole...))
	}
	s := &Server{url: scheme + "://" + listener.Addr().String(), http: &http.Server{
		Handler:     confine(routes(p, n, version, log)),
		ReadTimeout: patience, WriteTimeout: 3 * patience,
	}}
	s.http.ErrorLog, _ = zap.NewStdLogAt(log, zap.DebugLevel) // fails only for an unknown level
	log.Info("serving the status page", zap.String("url", s.url))
	go func() {
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			log.Error("the status page has stopped", zap.Error(err))
		}
	}()
	return s, nil
}

// Close drops the connections at once: no request here is worth waiting for.
func (s *Server) Close() error { return s.http.Close() }

// locate chooses the scheme by the very address that is bound, not by its name.
func locate(p *profile.Profile) (address *net.TCPAddr, scheme string, err error) {
	if address, err = net.ResolveTCPAddr("tcp", p.HTTP); err != nil {
		return nil, "", err
	}
	if address.IP.IsLoopback() {
		return address, "http", nil
	}
	return address, "https", nil
}

func routes(p *profile.Profile, n *node.Node, version string, log *zap.Logger) http.Handler {
	watch := &watch{node: n}
	pages := &pages{name: p.Name, cluster: p.Cluster, version: version, watch: watch, results: newResultCache(n.Client()), log: log}
	mux := http.NewServeMux()
	route := func(pattern string, handler http.HandlerFunc, roles ...profile.Role) {
		mux.Handle("GET "+pattern, admit(handler, roles))
	}
	route("/{$}", pages.overview, profile.Admin)
	route("/jobs/{id}", pages.job, profile.Admin)
	for _, asset := range []string{"icon.svg", "live.js", "style.css"} {
		route("/assets/"+asset, http.FileServerFS(files).ServeHTTP, profile.Admin)
	}
	// A client may ask the leader for all that the metrics tell of the cluster.
	route("/metrics", metrics(watch, version).ServeHTTP, profile.Admin, profile.Client)
	route(healthRoute, verdict(n.Alive), everyRole...)
	route(readyRoute, verdict(n.Ready), everyRole...)
	return mux
}

// confine keeps other sites from reading, framing or running anything here.
func confine(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", policy)
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-store")
		// A site can make its own name resolve to loopback, but cannot change the
		// Host that a browser sends. Under TLS the certificate does this check.
		if r.TLS == nil && !namesLoopback(r.Host) {
			http.Error(w, "ask for this page as localhost, or by a loopback address", http.StatusMisdirectedRequest)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// namesLoopback takes any port, as a tunnel may change it.
func namesLoopback(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	ip, _ := netip.ParseAddr(name)
	return ip.IsLoopback() || strings.EqualFold(name, "localhost")
}

// admit lets only the given roles through, on a link that has roles.
func admit(next http.Handler, roles []profile.Role) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.TLS != nil && !slices.Contains(roles, profile.RoleOf(r.TLS)) {
			http.Error(w, fmt.Sprintf("this needs the certificate of one of the roles %v", roles), http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}
