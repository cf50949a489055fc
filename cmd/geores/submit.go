package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
	"github.com/geores/geores/algebra"
)

func newSubmit() *cobra.Command {
	cmd := newSubmitKind(algebra.Kinds()[0])
	cmd.Use = "submit FILE..."
	cmd.Short = "Queue jobs on a cluster and print their ids"
	cmd.Long = `Queue a job for each file, and print their ids, one to a line and in order.
If a file cannot be read as a system, no job is queued.

Put the name of another command first to queue that kind of job.`
	cmd.Example = `  geores submit examples/robot.txt examples/camera.txt --priority 2 --profile cluster/client
  geores submit groebner examples/folium.txt --eliminate t --profile cluster/client`
	cmd.GroupID = groupJobs
	for _, k := range algebra.Kinds() {
		cmd.AddCommand(newSubmitKind(k))
	}
	return cmd
}

// A submission queues jobs of one kind: a job for each operand if the kind takes
// one, and else a single job.
type submission struct {
	kind    algebra.Spec
	job     requestFlags
	cluster clusterFlag
}

func newSubmitKind(k algebra.Spec) *cobra.Command {
	s := &submission{kind: k}
	example, _, _ := strings.Cut(k.Example, "\n")
	cmd := &cobra.Command{
		Use:     fmt.Sprintf("%s %s", k.Name, strings.Join(operandsOf(k), " ")),
		Short:   k.Short,
		Example: strings.Replace(example, "geores", "geores submit", 1) + " --profile cluster/client",
		Args:    operands(operandsOf(k)...),
		RunE:    s.run,
	}
	if len(operandsOf(k)) == 1 {
		cmd.Use += "..."
		cmd.Args = cobra.MinimumNArgs(1)
	}
	s.job.declare(cmd, k)
	s.cluster.declare(cmd)
	return cmd
}

func (s *submission) run(cmd *cobra.Command, args []string) error {
	if err := limitThreads(s.job.options.Threads); err != nil {
		return err
	}
	var requests []geores.Request
	for operands := range slices.Chunk(args, len(operandsOf(s.kind))) {
		request, err := s.job.request(s.kind, operands)
		if err != nil {
			return err
		}
		requests = append(requests, request)
	}
	if len(requests) > 1 {
		for _, request := range requests {
			if _, err := readHeader(request.Systems[0], request.Options); err != nil {
				return err
			}
		}
	}
	return s.cluster.with(cmd, func(ctx context.Context, client *geores.Client) error {
		for _, request := range requests {
			id, err := promptly(ctx, func(ctx context.Context) (string, error) { return client.Submit(ctx, request) })
			if err != nil {
				return err
			}
			if _, err := fmt.Println(id); err != nil {
				return err
			}
		}
		return nil
	})
}
