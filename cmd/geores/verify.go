package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/present/report"
)

func newVerify() *cobra.Command {
	threads := 0
	cmd := &cobra.Command{
		Use:   "verify FILE ANSWER",
		Short: "Check an answer without trusting it",
		Long: `Check the JSON in ANSWER against the system in FILE, without solving it again.

The exit status is 0 if the components are in normal form, are disjoint and solve
the system, and each box holds its solution. The report says what is left unproved.
Otherwise the status is 1, and the message gives the reason.`,
		Example: "  geores solve examples/tangent.txt --json | geores verify examples/tangent.txt -",
		GroupID: groupSolving,
		Args:    operands("FILE", "ANSWER"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := limitThreads(threads); err != nil {
				return err
			}
			return verify(cmd.Context(), args[0], args[1])
		},
	}
	cmd.Flags().IntVar(&threads, "threads", 0, "use at most `N` cores (default: all)")
	return cmd
}

func verify(ctx context.Context, systemPath, answerPath string) error {
	if systemPath == "-" && answerPath == "-" {
		return misuse("only one file can come from standard input")
	}
	system, err := readSystem(systemPath)
	if err != nil {
		return err
	}
	answer, err := openInput(answerPath)
	if err != nil {
		return err
	}
	defer answer.Close()
	verification, err := geores.Verify(ctx, system, answer)
	if err != nil {
		return err
	}
	for _, warning := range verification.Warnings {
		warn(warning)
	}
	return report.WriteVerification(os.Stdout, verification.Answer, verification.Unchecked)
}
