package main

import (
	"cmp"
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/geores/geores/coordinator"
	"github.com/geores/geores/internal/profile"
)

// A dataFlag moves a coordinator's data folder out of its profile.
type dataFlag struct{ data string }

func (f *dataFlag) declare(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.data, "data", "", "the coordinator's state is in `DIR` (default: as the profile says)")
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

func (f *httpFlag) value() string { return cmp.Or(f.address, os.Getenv(httpVariable)) }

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
	if err := c.daemon.named(profile.Coordinator); err != nil {
		return err
	}
	ctx, stop := untilSignal(ctx)
	defer stop()
	return blame(coordinator.Run(ctx, coordinator.Config{
		Profile: c.daemon.profile, Data: c.data.data, Listen: c.listen, HTTP: c.http.value(),
		Version: currentVersion(), Log: c.daemon.logger(),
	}))
}
