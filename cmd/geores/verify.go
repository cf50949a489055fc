package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/present/report"
)

func newVerify() *cobra.Command {
	var (
		request geores.Request
		values  []string
	)
	options := &request.Options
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
			if err := limitThreads(options.Threads); err != nil {
				return err
			}
			options.Variables = listItems(options.Variables)
			if err := request.Set("values", listItems(values)); err != nil {
				return usageError{err}
			}
			return verify(cmd.Context(), args[0], args[1], *options)
		},
	}
	cmd.Flags().StringSliceVar(&options.Variables, "variables", nil, "declare the unknowns and their order, as `X,Y`")
	cmd.Flags().StringSliceVar(&values, "values", nil, "put numbers in for symbols, as `A=1/2,B=0.3`")
	cmd.Flags().StringVar(&options.Imaginary, "imaginary", "", "read `NAME` as the imaginary unit")
	cmd.Flags().IntVar(&options.Threads, "threads", 0, "use at most `N` cores (default: all)")
	return cmd
}

func verify(ctx context.Context, systemPath, answerPath string, options geores.Options) error {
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
	verification, err := geores.Request{Systems: []geores.System{system}, Options: options}.Verify(ctx, answer)
	if err != nil {
		return err
	}
	for _, warning := range verification.Warnings {
		warn(warning)
	}
	return report.WriteVerification(os.Stdout, verification.Answer, verification.Unchecked)
}
