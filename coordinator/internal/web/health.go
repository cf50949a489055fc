package web

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/geores/geores/internal/profile"
)

const (
	healthRoute = "/healthz"
	readyRoute  = "/readyz"
)

// verdict answers "ok", or with the reason why not.
func verdict(check func() error) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if err := check(); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	}
}

// Probe asks the coordinator of a profile, on this machine, whether it is alive
// or, if ready is set, whether it does its share.
func Probe(ctx context.Context, p *profile.Profile, ready bool) error {
	const longestReason = 1 << 10
	address, scheme, err := locate(p)
	if err != nil {
		return err
	}
	route := healthRoute
	if ready {
		route = readyRoute
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, scheme+"://"+address.String()+route, nil)
	if err != nil {
		return err
	}
	transport := &http.Transport{TLSClientConfig: p.TLS(profile.Coordinator), DisableKeepAlives: true}
	response, err := transport.RoundTrip(request)
	if err != nil {
		return fmt.Errorf("%s does not answer at %s: %w", p.Name, address, err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		reason, _ := io.ReadAll(io.LimitReader(response.Body, longestReason))
		return fmt.Errorf("%s: %s", p.Name, strings.TrimSpace(string(reason)))
	}
	return nil
}
