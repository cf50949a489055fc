package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
	"github.com/geores/geores/algebra"
)

// A computation is a command that runs a job and shows its result.
type computation struct {
	kind    algebra.Spec
	job     requestFlags
	display display
	cluster clusterFlag
}

func newCompute(k algebra.Spec) *cobra.Command {
	c := &computation{kind: k}
	cmd := &cobra.Command{
		Use:     fmt.Sprintf("%s %s", k.Name, strings.Join(operandsOf(k), " ")),
		Short:   k.Short,
		Long:    k.Long,
		Example: k.Example,
		GroupID: groupSolving,
		Args:    operands(operandsOf(k)...),
		RunE:    c.run,
	}
	c.display.declare(cmd, k.Roots)
	c.job.declare(cmd, k)
	cmd.Flags().StringVar(&c.job.options.Data, "data", "", "keep the job's state in `DIR`; the same command resumes it")
	c.cluster.declare(cmd)
	return cmd
}

func (c *computation) run(cmd *cobra.Command, args []string) error {
	options := &c.job.options
	if err := limitThreads(options.Threads); err != nil {
		return err
	}
	if options.Data != "" && cmd.Flags().Changed("profile") && c.cluster.profile != "" {
		return misuse("--data is for a job in this process, and --profile for one on a cluster: choose one")
	}
	if err := c.display.check(); err != nil {
		return err
	}
	request, err := c.job.request(c.kind, args)
	if err != nil {
		return err
	}
	if err := c.display.adapt(&request, cmd.Flags().Changed("roots")); err != nil {
		return err
	}
	return interruptible(cmd.Context(), func(ctx context.Context) error {
		return c.display.present(ctx, func(ctx context.Context, progress func(geores.Job)) (geores.Result, error) {
			request.Options.Progress = progress
			found, err := c.compute(ctx, request)
			if d := c.display; err == nil && !d.json && !d.csv && d.file == "" && d.plot == "" {
				found = withEquations(ctx, request, found)
			}
			return found, err
		})
	})
}

func (c *computation) compute(ctx context.Context, request geores.Request) (geores.Result, error) {
	if c.cluster.profile == "" || request.Options.Data != "" {
		limitMemory(request.Options.MaxMemory)
		return geores.Run(ctx, request)
	}
	client, err := c.cluster.connect(ctx)
	if err != nil {
		return nil, err
	}
	defer client.Close()
	return client.Run(ctx, request)
}
