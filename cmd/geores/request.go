package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
)

// mostInput stops an endless input. It lies just past the reader's own limit,
// so that the reader is the one to refuse it.
const mostInput = 64<<20 + 1

// requestFlags holds the flags that describe a job, wherever it runs.
type requestFlags struct {
	options geores.Options
	lift    string
	form    []string
	seed    uint64
}

func (f *requestFlags) declare(cmd *cobra.Command, k kind) {
	flags, o := cmd.Flags(), &f.options
	flags.SortFlags = false
	if k.givesAnswer() {
		choiceFlag(cmd, &o.Roots, "roots", "the solutions to enclose in boxes", geores.RealRoots, geores.AllRoots, geores.NoRoots)
		flags.IntVar(&o.Precision, "precision", 64, "the relative width of the boxes, in `BITS`")
		flags.BoolVar(&o.Certify, "certify", false, "prove over Q that every point listed is a solution")
		flags.StringSliceVar(&f.form, "form", nil, "the separating linear form, as integers `C1,..,CN`")
	}
	if k.name == geores.KindSolve {
		flags.BoolVar(&o.Local, "local", false, "add the local algebra of each multiple solution")
		flags.BoolVar(&o.RUR, "rur", false, "add Rouillier's rational univariate representation")
		flags.BoolVar(&o.Matrices, "matrices", false, "add the multiplication matrices")
	}
	if k.name == geores.KindGroebner {
		choiceFlag(cmd, &o.Order, "order", "the monomial order", geores.Grevlex, geores.Lex, geores.Block)
		flags.StringSliceVar(&o.Eliminate, "eliminate", nil, "eliminate the variables `X,Y`")
	}
	choiceFlag(cmd, &o.Engine, "engine", "the algorithm modulo a prime", geores.AutoEngine, geores.Kronecker, geores.F4)
	choiceFlag(cmd, &f.lift, "lift", "off uses many primes in place of a power of one", "auto", "off")
	flags.Uint64Var(&f.seed, "seed", 0, "fix the random choices by `N` (default: derived from the system)")
	flags.IntVar(&o.Threads, "threads", 0, "use at most `N` cores of this machine (default: all)")
	flags.DurationVar(&o.Timeout, "timeout", 0, "give up after `TIME`, such as 90s or 2h")
	flags.Var((*byteSize)(&o.MaxMemory), "max-memory", "give up past `SIZE` on a worker, such as 500M or 8G")
	flags.IntVar(&o.Priority, "priority", 0, "from -10 to 10; each step of `N` doubles the job's share of a cluster")
}

// request reads the files among the operands.
func (f *requestFlags) request(cmd *cobra.Command, k kind, operands []string) (geores.Request, error) {
	request := geores.Request{Kind: k.name, Options: f.options}
	o := &request.Options
	o.NoLift, o.Warn = f.lift == "off", warn
	if cmd.Flags().Changed("seed") {
		o.Seed = &f.seed
	}
	if cmd.Flags().Changed("precision") && o.Precision < 1 {
		return request, misuse("the precision must be at least 1 bit")
	}
	for _, text := range f.form {
		c, ok := new(big.Int).SetString(strings.TrimSpace(text), 10)
		if !ok {
			return request, misuse("--form takes an integer for each variable, as in 1,0,-2; %q is none", text)
		}
		o.Form = append(o.Form, c)
	}
	o.Eliminate = nil
	for _, name := range f.options.Eliminate {
		o.Eliminate = append(o.Eliminate, strings.TrimSpace(name))
	}
	if k.name == geores.KindImplies {
		request.Expression, operands = operands[1], operands[:1]
	}
	if len(operands) == 2 && operands[0] == "-" && operands[1] == "-" {
		return request, misuse("only one system can come from standard input")
	}
	for _, path := range operands {
		system, err := readSystem(path)
		if err != nil {
			return request, err
		}
		request.Systems = append(request.Systems, system)
	}
	return request, nil
}

func readSystem(path string) (geores.System, error) {
	file, err := openInput(path)
	if err != nil {
		return geores.System{}, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, mostInput))
	if err != nil {
		return geores.System{}, unreadable(path, err)
	}
	if path == "-" {
		path = "stdin"
	}
	return geores.System{Name: path, Text: text}, nil
}

// openInput opens a file, or standard input for "-".
func openInput(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(os.Stdin), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return file, nil
}

func unreadable(path string, err error) error {
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = onPath.Err
	}
	return misuse("cannot read %s: %w", path, err)
}

// operands accepts exactly the arguments with these names.
func operands(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != len(names) {
			return fmt.Errorf("%s takes %s, but got %d argument(s)", cmd.Name(), strings.Join(names, " and "), len(args))
		}
		return nil
	}
}
