package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
	"github.com/geores/geores/cmd/geores/internal/msolve"
	"github.com/geores/geores/cmd/geores/internal/output"
	"github.com/geores/geores/cmd/geores/internal/status"
	"github.com/geores/geores/internal/system"
)

// msolveVersion is the one whose interface the command has.
const msolveVersion = "0.10.1"

// Sage recognises msolve by the first 45 bytes of its help.
const msolveHelp = `
msolve library for polynomial system solving: this is geores, with its interface.

geores takes the flags of msolve ` + msolveVersion + ` and prints in its format when it is
started under the name msolve, through a link or a copy, or as geores msolve.
Flags that only tune msolve are accepted and have no effect.`

// A foreignFlag is one of msolve's that geores has no use for.
type foreignFlag struct{ name, short string }

var (
	msolveTuning = []foreignFlag{
		{"linear-algebra", "l"}, {"lifting-mulmat", "L"}, {"reduce-gb", "r"}, {"genericity", "c"},
		{"normal-forms", "d"}, {"pairs", "m"}, {"signatures", "q"}, {"hash-size", "s"}, {"hash-reset", "u"},
		{"refine", "R"}, {"normal-form-matrix", "M"},
	}
	// msolveLacking holds flags that would change the result, unless set to 0.
	msolveLacking = []struct {
		foreignFlag
		takesValue bool
		meaning    string
	}{
		{foreignFlag{"binary-file", "F"}, true, "parametrizations in a binary file"},
		{foreignFlag{"colon", "C"}, false, "colon ideals"},
		{foreignFlag{"isolate", "I"}, true, "isolation from a stored parametrization"},
		{foreignFlag{"binary-output", "O"}, true, "parametrizations in a binary file"},
	}
)

type msolveCommand struct {
	call             msolve.Call
	input, output    string
	threads, verbose int
	seed             int64
	version          bool
}

func newMsolve() *cobra.Command {
	var m msolveCommand
	cmd := &cobra.Command{
		Use:     "msolve -f FILE",
		Short:   "Take msolve's flags and print in its format",
		Long:    msolveHelp,
		Example: "  geores msolve -f examples/tangent.txt -P 1 -p 16",
		GroupID: groupSolving,
		Args:    cobra.NoArgs,
		RunE:    m.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&m.input, "file", "f", "", "read the system from `FILE`")
	flags.StringVarP(&m.output, "output-file", "o", "", "write to `FILE`, in place of standard output")
	flags.IntVarP(&m.threads, "threads", "t", 1, "use `N` cores")
	flags.IntVarP(&m.call.Precision, "precision", "p", 128, "enclose the real solutions to `BITS`")
	flags.IntVarP(&m.call.Parametrization, "parametrization", "P", 0, "`N` = 1 adds the parametrization, and 2 prints it alone")
	flags.IntVarP(&m.call.Basis, "groebner-basis", "g", 0, "`N` = 1 prints the leading monomials, and 2 the reduced basis")
	flags.IntVarP(&m.call.Eliminated, "elimination", "e", 0, "eliminate the first `N` variables")
	flags.BoolVarP(&m.call.Saturate, "saturate", "S", false, "saturate by the last polynomial")
	flags.IntVarP(&m.call.NormalForms, "normal-form", "n", 0, "print the normal forms of the last `N` polynomials")
	flags.IntVarP(&m.call.Truncated, "truncate", "N", 0, "over Q, print only the first `N` members of the basis")
	flags.BoolP("is-basis", "i", false, "")
	flags.Lookup("is-basis").Hidden = true
	flags.IntVarP(&m.verbose, "verbose", "v", 0, "report progress on standard error if `N` > 0")
	flags.Int64Var(&m.seed, "random-seed", -1, "fix the random choices by `N`")
	flags.BoolVarP(&m.version, "version", "V", false, "print the version of msolve's interface")
	for _, f := range msolveTuning {
		flags.IntP(f.name, f.short, 0, "")
		flags.Lookup(f.name).Hidden = true
	}
	for _, f := range msolveLacking {
		flags.StringP(f.name, f.short, "0", "")
		flags.Lookup(f.name).Hidden = true
		if !f.takesValue {
			flags.Lookup(f.name).NoOptDefVal = "1"
		}
	}
	return cmd
}

func (m *msolveCommand) check(cmd *cobra.Command) error {
	for _, f := range msolveLacking {
		if cmd.Flags().Lookup(f.name).Value.String() != "0" {
			return misuse("msolve's flag -%s (%s) is not supported", f.short, f.meaning)
		}
	}
	switch call := m.call; {
	case m.input == "":
		return misuse("name the system's file with -f FILE; see -h")
	case call.Parametrization < 0 || call.Parametrization > 2 || call.Basis < 0 || call.Basis > 2:
		return misuse("-P and -g take 0, 1 or 2")
	case call.Precision < 0 || call.Eliminated < 0 || call.NormalForms < 0 || call.Truncated < 0:
		return misuse("-p, -e, -n and -N cannot be negative")
	case call.Eliminated > 0 && (call.Saturate || call.NormalForms > 0):
		return misuse("-e does not go with -S or -n")
	}
	if err := limitThreads(max(m.threads, 1)); err != nil {
		return err
	}
	return checkWritable(m.output)
}

func (m *msolveCommand) run(cmd *cobra.Command, _ []string) error {
	if m.version {
		_, err := fmt.Println(msolveVersion)
		return err
	}
	if err := m.check(cmd); err != nil {
		return err
	}
	call := m.call
	var err error
	if call.System, err = readSystem(m.input); err != nil {
		return err
	}
	header, err := system.Read(call.System.Name, call.System.Text)
	if err != nil {
		return usageError{err}
	}
	if call.Eliminated >= len(header.Variables) {
		return misuse("-e must be less than the number of variables, which is %d", len(header.Variables))
	}
	for _, warning := range header.Warnings {
		warn(warning)
	}
	call.Variables, call.Characteristic = header.Variables, header.Characteristic
	if m.seed >= 0 {
		call.Options.Seed = new(uint64(m.seed))
	}
	if m.verbose > 0 {
		call.Options.Progress = func(job geores.Job) { fmt.Fprintln(os.Stderr, status.Progress(job)) }
	}
	return interruptible(cmd.Context(), func(ctx context.Context) error {
		write, err := call.Run(ctx)
		if errors.Is(err, msolve.ErrSilent) {
			warn(err.Error())
			write = func(io.Writer) error { return nil }
		} else if err != nil {
			return err
		}
		if m.output == "" {
			return write(os.Stdout)
		}
		return output.Write(m.output, write)
	})
}
