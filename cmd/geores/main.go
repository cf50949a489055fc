// Command geores solves systems of polynomial equations exactly.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/present/words"
)

// The exit statuses.
const (
	exitAnswer  = 0
	exitFailure = 1
	exitUsage   = 2
)

// The groups of commands in the help.
const (
	groupSolving = "solving"
	groupJobs    = "jobs"
	groupCluster = "cluster"
)

func main() {
	runtime.MemProfileRate = 0 // a library links the profiler, whose samples nobody reads
	askForHugePages()
	tuneCollector()
	os.Exit(run(os.Args))
}

func run(argv []string) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			complain(fmt.Errorf("internal error, please report it: %v\n%s", cause, debug.Stack()))
			status = exitFailure
		}
	}()
	args := argv[1:]
	if strings.TrimSuffix(filepath.Base(argv[0]), ".exe") == "msolve" {
		args = append([]string{"msolve"}, args...)
	}
	root := newRoot()
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, root.Short, "\n\n", root.UsageString())
		return exitUsage
	}
	root.SetArgs(shieldExpression(root, args))
	// Cobra has checked the command line by the time that it calls this hook.
	understood := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		understood = err == nil
		return err
	}
	cmd, err := root.ExecuteC()
	if err == nil {
		return exitAnswer
	}
	complain(err)
	if !understood {
		fmt.Fprintf(os.Stderr, "See '%s --help'.\n", cmd.CommandPath())
	}
	if !understood || errors.Is(err, geores.ErrInput) {
		return exitUsage
	}
	return exitFailure
}

func newRoot() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:           "geores",
		Short:         "geores solves systems of polynomial equations exactly.",
		Example:       "  geores solve examples/robot.txt\n  echo 'x^2 + y^2 = 1, y = x^3' | geores solve -",
		Version:       currentVersion(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetVersionTemplate("geores {{.Version}}\n")
	root.AddGroup(
		&cobra.Group{ID: groupSolving, Title: "Solving:"},
		&cobra.Group{ID: groupJobs, Title: "Jobs on a cluster:"},
		&cobra.Group{ID: groupCluster, Title: "Running a cluster:"},
	)
	for _, k := range algebra.Kinds() {
		root.AddCommand(newCompute(k))
	}
	root.AddCommand(newVerify(), newMsolve(), newServe())
	root.AddCommand(newSubmit(), newResult(), newStatus(), newCancel(), newDelete())
	root.AddCommand(newInit(), newCoordinator(), newWorker(), newAdmin(), newHealth())
	root.AddCommand(newVersion())
	return root
}

// complain prints an error. Its text may quote the user's, which stays text.
func complain(err error) {
	lines := strings.Split(strings.TrimRight(err.Error(), "\n"), "\n")
	for i, line := range lines {
		lines[i] = words.Plain(strings.ReplaceAll(line, "\t", " "))
	}
	fmt.Fprintln(os.Stderr, "geores:", strings.Join(lines, "\n"))
}

func warn(warning string) { fmt.Fprintln(os.Stderr, "geores: warning:", words.Plain(warning)) }

// A usageError ends the program like bad input.
type usageError struct{ error }

func (e usageError) Unwrap() []error { return []error{e.error, geores.ErrInput} }

func misuse(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }
