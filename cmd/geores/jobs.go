package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
)

func newResult() *cobra.Command {
	var (
		cluster clusterFlag
		display display
		wait    bool
	)
	cmd := &cobra.Command{
		Use:     "result JOB",
		Short:   "Show the result of a job",
		Example: "  geores result $job --wait -o answer.json --profile cluster/client",
		GroupID: groupJobs,
		Args:    operands("JOB"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := display.check(); err != nil {
				return err
			}
			return cluster.with(cmd, func(ctx context.Context, client *geores.Client) error {
				return display.present(ctx, func(ctx context.Context, progress func(geores.Job)) (geores.Result, error) {
					return fetchResult(ctx, client, args[0], wait, progress)
				})
			})
		},
	}
	cmd.Flags().BoolVar(&wait, "wait", false, "wait for the job to end; Ctrl-C leaves it running")
	display.declare(cmd, true)
	cluster.declare(cmd)
	return cmd
}

func fetchResult(ctx context.Context, client *geores.Client, id string, wait bool, progress func(geores.Job)) (geores.Result, error) {
	if !wait {
		job, err := promptly(ctx, func(ctx context.Context) (geores.Job, error) { return client.Job(ctx, id) })
		if err != nil {
			return nil, err
		}
		if !job.State.Ended() {
			return nil, fmt.Errorf("job %s is still %s; add --wait to wait for it", id, job.State)
		}
	}
	return client.Result(ctx, id, progress)
}

func newCancel() *cobra.Command {
	return newJobVerb("cancel", "Stop jobs that are queued or running", (*geores.Client).Cancel)
}

func newDelete() *cobra.Command {
	return newJobVerb("delete", "Forget jobs that have ended, and free their storage", (*geores.Client).Delete)
}

// newJobVerb returns a command that acts on each job in turn, and prints nothing.
func newJobVerb(name, short string, act func(*geores.Client, context.Context, string) error) *cobra.Command {
	var cluster clusterFlag
	cmd := &cobra.Command{
		Use:     name + " JOB...",
		Short:   short,
		Example: "  geores " + name + " $job --profile cluster/client",
		GroupID: groupJobs,
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, ids []string) error {
			return cluster.with(cmd, func(ctx context.Context, client *geores.Client) error {
				for _, id := range ids {
					_, err := promptly(ctx, func(ctx context.Context) (any, error) { return nil, act(client, ctx, id) })
					if err != nil {
						return err
					}
				}
				return nil
			})
		},
	}
	cluster.declare(cmd)
	return cmd
}
