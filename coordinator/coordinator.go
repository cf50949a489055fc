package coordinator

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"path/filepath"

	"go.uber.org/zap"

	"github.com/geores/geores/coordinator/internal/node"
	"github.com/geores/geores/coordinator/internal/web"
	"github.com/geores/geores/internal/admin"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/protocol"
)

// Config describes a coordinator. All but Profile may be left out. An error
// that lies in it wraps protocol.BadInput.
type Config struct {
	// Profile is the coordinator's folder, as geores init has made it.
	Profile string
	// Data is the folder of its state; by default, as the profile says.
	Data string
	// Listen is the host to listen on, where its own is not on this machine.
	Listen string
	// HTTP is the HOST:PORT of the status page, the metrics and the health
	// routes, or "off"; by default, as the profile says.
	HTTP string
	// Version is shown in the cluster's status.
	Version string
	Log     *zap.Logger
}

// load reads the profile and overrides it. Its HTTP is empty if nothing is to be served.
func (c Config) load() (*profile.Profile, error) {
	p, err := profile.Load(c.Profile, profile.Coordinator)
	if err == nil && c.Data != "" {
		p.Data, err = filepath.Abs(c.Data)
	}
	if err != nil {
		return nil, protocol.Errorf(protocol.BadInput, "%v", err)
	}
	p.Listen = cmp.Or(c.Listen, p.Listen)
	if p.HTTP = cmp.Or(c.HTTP, p.HTTP, "off"); p.HTTP == "off" {
		p.HTTP = ""
	} else if _, _, err := net.SplitHostPort(p.HTTP); err != nil {
		return nil, protocol.Errorf(protocol.BadInput, "the status page's address must be HOST:PORT or off, not %q", p.HTTP)
	}
	return p, nil
}

// Run serves until ctx ends, then hands the lead over if it has it, and returns
// nil. It returns sooner only if the coordinator cannot go on.
func Run(ctx context.Context, config Config) error {
	p, err := config.load()
	if err != nil {
		return err
	}
	log := cmp.Or(config.Log, zap.NewNop()).Named(p.Name)
	n, err := node.Start(ctx, p, config.Version, log)
	if err != nil {
		return err
	}
	if p.HTTP != "" {
		server, err := web.Start(p, n, config.Version, log)
		if err != nil {
			return errors.Join(fmt.Errorf("cannot serve the status page; move it with --http: %w", err), n.Close())
		}
		defer server.Close()
	}
	err = n.Wait(ctx)
	log.Info("stopping")
	return errors.Join(err, n.Close())
}

// Probe asks a coordinator on this machine whether it is alive. If ready is
// set, it must also know a leader, vote, and have current copies.
func Probe(ctx context.Context, config Config, ready bool) error {
	p, err := config.load()
	if err != nil {
		return err
	}
	if p.HTTP == "" {
		return protocol.Errorf(protocol.BadInput, "%s serves no HTTP, so it cannot be asked", p.Name)
	}
	return web.Probe(ctx, p, ready)
}

// Restore puts what geores admin backup has saved into the blank data folder of
// a stopped coordinator. That one then leads, and the others join it with blank folders.
func Restore(config Config, backup []byte) error { return RestoreFrom(config, bytes.NewReader(backup)) }

// RestoreFrom is Restore for a backup of any size, which it never holds in memory.
func RestoreFrom(config Config, backup io.Reader) error {
	p, err := config.load()
	if err != nil {
		return err
	}
	snapshot, err := admin.Unpack(backup)
	if err != nil {
		return err
	}
	return node.Restore(p, snapshot)
}

// Recover makes a stopped coordinator the only voter, after a majority is lost
// for good. The others must never again start with their old data folders.
func Recover(config Config) error {
	p, err := config.load()
	if err != nil {
		return err
	}
	return node.Recover(p)
}
