package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/geores/geores"
	"github.com/geores/geores/algebra"
	"github.com/geores/geores/internal/wire"
)

// mostInput stops an endless input. It lies just past the reader's own limit,
// so that the reader is the one to refuse it.
const mostInput = 64<<20 + 1

// requestFlags holds the flags that describe a job, wherever it runs.
type requestFlags struct {
	// options holds those that say how the job is run, and values fetches the
	// others by name: nil if unset.
	options geores.Options
	values  map[string]func() any
}

// operandsOf spells the arguments of a kind's command: its files, then its options.
func operandsOf(k algebra.Spec) []string {
	names := slices.Clone(k.Inputs)
	for _, flag := range k.Options {
		if d := flag.Describe(); d.Operand != "" {
			names = append(names, d.Operand)
		}
	}
	return names
}

func (f *requestFlags) declare(cmd *cobra.Command, k algebra.Spec) {
	flags, o := cmd.Flags(), &f.options
	flags.SortFlags = false
	f.values = map[string]func() any{}
	for _, flag := range k.Options {
		if d := flag.Describe(); d.Operand == "" {
			f.values[d.Name] = optionFlag(cmd, d)
		} else {
			cmd.Annotations = map[string]string{takesExpression: d.Name}
		}
	}
	flags.IntVar(&o.Threads, "threads", 0, "use at most `N` cores of this machine (default: all)")
	flags.DurationVar(&o.Timeout, "timeout", 0, "give up after `TIME`, such as 90s or 2h")
	flags.Var((*byteSize)(&o.MaxMemory), "max-memory", "give up past `SIZE` on a worker, such as 500M or 8G")
	flags.IntVar(&o.Priority, "priority", 0, "from -10 to 10; each step of `N` doubles the job's share of a cluster")
}

// request reads the files among the operands.
func (f *requestFlags) request(k algebra.Spec, operands []string) (geores.Request, error) {
	request := geores.Request{Kind: geores.Kind(k.Name), Options: f.options}
	request.Options.Warn = warn
	operands, rest := operands[:len(k.Inputs)], operands[len(k.Inputs):]
	for _, flag := range k.Options {
		var (
			value any
			err   error
		)
		d := flag.Describe()
		if d.Operand != "" {
			value, rest = rest[0], rest[1:]
		} else if value = f.values[d.Name](); value != nil {
			_, err = flag.Parse(value)
			if d.File {
				value, err = readOption(value.(string), slices.Contains(operands, "-"))
			}
		}
		if err == nil && value != nil {
			err = request.Set(d.Name, value)
		}
		if err != nil {
			return request, usageError{err}
		}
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

// readOption returns the text of the file that a flag names.
func readOption(path string, inputIsTaken bool) (string, error) {
	if path == "-" && inputIsTaken {
		return "", misuse("only one file can come from standard input")
	}
	file, err := openInput(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var text strings.Builder
	if info, err := os.Stat(path); err == nil {
		text.Grow(int(min(info.Size(), wire.MaxRequestBytes)))
	}
	switch n, err := io.Copy(&text, io.LimitReader(file, wire.MaxRequestBytes)); {
	case err != nil:
		return "", unreadable(path, err)
	case n == 0:
		return "", misuse("%s is empty", path)
	case n == wire.MaxRequestBytes:
		return "", misuse("%s exceeds the limit of %d MiB: split it", path, n>>20)
	}
	return text.String(), nil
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
