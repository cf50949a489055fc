package main

import (
	"bytes"
	"context"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
	"github.com/geores/geores/cmd/geores/internal/status"
)

const (
	watchPeriod = time.Second
	// eraseScreen moves to the top left corner and clears all below.
	eraseScreen = "\x1b[H\x1b[J"
)

type statusCommand struct {
	cluster     clusterFlag
	json, watch bool
}

func newStatus() *cobra.Command {
	var s statusCommand
	cmd := &cobra.Command{
		Use:     "status [JOB]",
		Short:   "Show a cluster's coordinators, workers and jobs",
		Example: "  geores status --profile cluster/admin\n  geores status $job --watch --profile cluster/client",
		GroupID: groupJobs,
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, ids []string) error {
			return s.cluster.with(cmd, func(ctx context.Context, client *geores.Client) error { return s.run(ctx, client, ids) })
		},
	}
	cmd.Flags().BoolVar(&s.json, "json", false, "print JSON, on one line")
	cmd.Flags().BoolVar(&s.watch, "watch", false, "print it again each second, until Ctrl-C or the end of JOB")
	s.cluster.declare(cmd)
	return cmd
}

func (s *statusCommand) run(ctx context.Context, client *geores.Client, ids []string) error {
	for {
		snapshot, err := promptly(ctx, func(ctx context.Context) (*geores.Status, error) { return statusOf(ctx, client, ids) })
		if err != nil {
			return err
		}
		if err := s.print(snapshot); err != nil || !s.watch || len(ids) > 0 && snapshot.Jobs[0].State.Ended() {
			return err
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(watchPeriod):
		}
	}
}

// statusOf describes the cluster with all its jobs, or the one in ids with its sub-jobs.
func statusOf(ctx context.Context, client *geores.Client, ids []string) (*geores.Status, error) {
	snapshot, err := client.Status(ctx)
	if err != nil || len(ids) == 0 {
		return snapshot, err
	}
	job, err := client.Job(ctx, ids[0])
	jobs, shown := []geores.Job{job}, map[string]bool{ids[0]: true}
	for _, other := range snapshot.Jobs {
		if shown[other.Parent] {
			jobs, shown[other.ID] = append(jobs, other), true
		}
	}
	snapshot.Jobs = jobs
	return snapshot, err
}

// print draws in one write, so that a watched screen does not flicker.
func (s *statusCommand) print(snapshot *geores.Status) error {
	var screen bytes.Buffer
	if s.json {
		if err := status.WriteJSON(&screen, snapshot); err != nil {
			return err
		}
	} else {
		if s.watch && isTerminal(os.Stdout) {
			screen.WriteString(eraseScreen)
		}
		status.Write(&screen, snapshot)
	}
	_, err := screen.WriteTo(os.Stdout)
	return err
}
