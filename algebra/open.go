package algebra

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/geores/geores/algebra/internal/kind"
	"github.com/geores/geores/algebra/internal/kinds/groebner"
	"github.com/geores/geores/internal/job"
	"github.com/geores/geores/internal/job/direct"
	"github.com/geores/geores/internal/result"
	"github.com/geores/geores/internal/system"
)

type (
	// A Request is all that a result depends on: a kind, its inputs and its options.
	Request = job.Request
	// An Input is the text of a system, and the name that messages give it.
	Input = job.Input
	// Options holds values by the names of their flags: each a bool, an int, a
	// string or a list of strings.
	Options = job.Options
	// A Problem is a request that has been read and checked.
	Problem = job.Problem
	// A Result is one of the types that package geores lists.
	Result = result.Result
)

// harmless lists the options that any kind takes, whether or not it has a use for
// them: programs pass one set of options to several kinds.
var harmless = []job.Flag{kind.Roots, kind.Precision, kind.Form, groebner.Order}

// Open reads a request. Any error blames the request.
func Open(request Request) (*Problem, error) {
	k, in, err := read(request)
	if err != nil {
		return nil, blamed(err)
	}
	steps, err := k.Open(in)
	if err != nil {
		return nil, blamed(err)
	}
	p := &Problem{Seed: in.Seed(), Steps: steps}
	for _, s := range in.Systems {
		p.Warnings = append(p.Warnings, s.Warnings...)
	}
	return p, nil
}

// Run computes the result of a request.
func Run(ctx context.Context, request Request) (Result, error) {
	p, err := Open(request)
	if err != nil {
		return nil, err
	}
	return direct.Run(ctx, Open, p)
}

func blamed(err error) error {
	if errors.As(err, new(*job.InputError)) {
		return err
	}
	return &job.InputError{Err: err}
}

// read checks a request, reads its systems, and finds its row of the table.
func read(request Request) (kind.Kind, *kind.Input, error) {
	row := slices.IndexFunc(table, func(k kind.Kind) bool { return k.Name == request.Kind || request.Kind == "" })
	if row < 0 {
		return kind.Kind{}, nil, fmt.Errorf("there is no kind of job called %.40q", request.Kind)
	}
	k := table[row]
	spec := merged(k)
	spec.Options = withFlags(spec.Options, harmless)
	request, err := spec.Check(request)
	if err != nil {
		return k, nil, err
	}
	in := &kind.Input{Request: request}
	if in.Systems, err = readSystems(request); err != nil {
		return k, nil, err
	}
	for _, variant := range table[row+1:] {
		if variant.Name == request.Kind && variant.When(in) {
			k = variant
		}
	}
	spec.Name, spec.Options = cmp.Or(k.Variant, k.Name), slices.Concat(k.Options, kind.Common, harmless)
	if _, err = spec.Check(request); err != nil {
		return k, nil, err
	}
	return k, in, refuse(in, spec.Name, k.TakesConditions, k.TakesParameters)
}

// refuse names what the systems have that a command does not take.
func refuse(in *kind.Input, command string, conditions, parameters bool) (err error) {
	for _, s := range in.Systems {
		if !conditions {
			err = cmp.Or(err, s.RefuseConditions(command))
		}
		if !parameters {
			err = cmp.Or(err, s.RefuseParameters(command))
		}
	}
	return err
}

// readSystems reads the inputs, with the symbols that any variant leaves open.
func readSystems(request Request) ([]*system.System, error) {
	var open []string
	for _, k := range table {
		if k.Name == request.Kind && k.Leaves != nil {
			names, err := k.Leaves(request)
			if err != nil {
				return nil, err
			}
			open = append(open, names...)
		}
	}
	return kind.Read(request, open...)
}
