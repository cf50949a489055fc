package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/geores/geores/coordinator"
	"github.com/geores/geores/internal/profile"
	"github.com/geores/geores/protocol"
)

// healthPatience is shorter than the time-outs of the probes in deploy.
const healthPatience = 8 * time.Second

type healthCommand struct {
	cluster clusterFlag
	http    httpFlag
	ready   bool
}

func newHealth() *cobra.Command {
	var h healthCommand
	cmd := &cobra.Command{
		Use:   "health",
		Short: "Check a coordinator, or the way to the leader",
		Long: "With a coordinator's profile, health asks that coordinator, on this machine, whether it is\n" +
			"alive. With any other, it checks that a leader answers. The exit status is 0 if so.",
		Example: "  geores health --ready --profile cluster/coordinator-1",
		GroupID: groupCluster,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx, cancel := context.WithTimeout(cmd.Context(), healthPatience)
			defer cancel()
			err := h.check(ctx)
			if err == nil {
				_, err = fmt.Println("ok")
			}
			return err
		},
	}
	h.cluster.declare(cmd)
	h.http.declare(cmd)
	cmd.Flags().BoolVar(&h.ready, "ready", false, "a coordinator must also know a leader, vote, and have current copies")
	return cmd
}

func (h *healthCommand) check(ctx context.Context) error {
	p, err := h.cluster.load(profile.Coordinator, profile.Worker, profile.Client, profile.Admin)
	if err != nil {
		return err
	}
	if p.Role != profile.Coordinator {
		return pingLeader(ctx, p)
	}
	return blame(coordinator.Probe(ctx, coordinator.Config{Profile: h.cluster.profile, HTTP: h.http.value()}, h.ready))
}

func pingLeader(ctx context.Context, p *profile.Profile) error {
	conn, err := p.Dial(ctx, zap.NewNop())
	if err != nil {
		return err
	}
	defer conn.Close()
	if _, err := conn.RequestWithContext(ctx, protocol.PingSubject, nil); err != nil {
		return fmt.Errorf("no leader answers: %w", err)
	}
	return nil
}
