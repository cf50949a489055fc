package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/geores/geores/internal/coordinator/node"
	"github.com/geores/geores/internal/coordinator/web"
	"github.com/geores/geores/internal/protocol/profile"
)

// A dataFlag moves a coordinator's data folder out of its profile.
type dataFlag struct{ data string }

func (f *dataFlag) declare(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.data, "data", "", "the coordinator's state is in `DIR` (default: as the profile says)")
}

func (f *dataFlag) load(cluster *clusterFlag) (*profile.Profile, error) {
	p, err := cluster.load(profile.Coordinator)
	if err == nil && f.data != "" {
		p.Data, err = filepath.Abs(f.data)
	}
	return p, err
}

// httpVariable stands in for the flag --http, so that a container's daemon and
// its health check agree.
const httpVariable = "GEORES_HTTP"

// An httpFlag moves a coordinator's status page, metrics and health routes.
type httpFlag struct{ address string }

func (f *httpFlag) declare(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.address, "http", "",
		"the status page is at `HOST:PORT`, or off (default: $"+httpVariable+", or as the profile says)")
}

// apply leaves the profile's address empty if nothing is to be served.
func (f *httpFlag) apply(p *profile.Profile) error {
	if p.HTTP = cmp.Or(f.address, os.Getenv(httpVariable), p.HTTP, "off"); p.HTTP == "off" {
		p.HTTP = ""
	} else if _, _, err := net.SplitHostPort(p.HTTP); err != nil {
		return misuse("the status page's address must be HOST:PORT or off, not %q", p.HTTP)
	}
	return nil
}

type coordinatorCommand struct {
	daemon daemonFlags
	data   dataFlag
	http   httpFlag
	listen string
}

func newCoordinator() *cobra.Command {
	var c coordinatorCommand
	cmd := &cobra.Command{
		Use:   "coordinator",
		Short: "Run one of a cluster's coordinators",
		Long: "A coordinator keeps the jobs and hands out their tasks. A new cluster forms once all its\n" +
			"coordinators have started; from then on a majority is enough. SIGTERM stops one cleanly.",
		Example: "  geores coordinator --profile cluster/coordinator-1",
		GroupID: groupCluster,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return c.run(cmd.Context()) },
	}
	c.daemon.declare(cmd)
	c.data.declare(cmd)
	c.http.declare(cmd)
	cmd.Flags().StringVar(&c.listen, "listen", "", "listen on `HOST`, where the coordinator's own is not on this machine")
	return cmd
}

func (c *coordinatorCommand) run(ctx context.Context) error {
	p, err := c.data.load(&c.daemon.clusterFlag)
	if err != nil {
		return err
	}
	p.Listen = cmp.Or(c.listen, p.Listen)
	if err := c.http.apply(p); err != nil {
		return err
	}
	ctx, stop := untilSignal(ctx)
	defer stop()
	log := c.daemon.logger().Named(p.Name)
	n, err := node.Start(ctx, p, currentVersion(), log)
	if err != nil {
		return err
	}
	if p.HTTP != "" {
		server, err := web.Start(p, n, currentVersion(), log)
		if err != nil {
			return errors.Join(fmt.Errorf("cannot serve the status page; move it with --http: %w", err), n.Close())
		}
		defer server.Close()
	}
	err = n.Wait(ctx)
	log.Info("stopping")
	return errors.Join(err, n.Close())
}
