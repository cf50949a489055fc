package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/geores/geores/cmd/geores/internal/serve"
)

func newServe() *cobra.Command {
	return &cobra.Command{
		Use:   "serve",
		Short: "Answer requests in JSON, one to a line, for other languages",
		Long: `Read requests from standard input, one to a line, and write a reply to a line for
each, in order, until the input ends. It opens no port.`,
		Example: `  echo '{"systems": [{"text": "x^2 = 2"}]}' | geores serve`,
		GroupID: groupSolving,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return interruptible(cmd.Context(), func(ctx context.Context) error { return serve.Run(ctx, os.Stdin, os.Stdout) })
		},
	}
}
