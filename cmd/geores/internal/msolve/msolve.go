// Package msolve answers the questions that msolve's flags ask, in msolve's
// output format.
package msolve

import (
	"context"
	"fmt"
	"io"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/spool"
)

// A Call is one run of the command.
type Call struct {
	System geores.System
	// Variables and Characteristic are those of the system.
	Variables      []string
	Characteristic uint32
	// Options may set the seed and the listeners.
	Options geores.Options

	// The values of -p, -P, -g, -e, -n, -N and -S.
	Precision, Parametrization, Basis, Eliminated, NormalForms, Truncated int
	Saturate                                                              bool
}

// The values of -P and -g.
const (
	boxesAlone, parametrizationAlone = 0, 2
	leadingMonomials                 = 1
)

// A printer writes a result that has been computed.
type printer func(out *spool.Writer)

// Run computes the result, and returns the function that writes it.
func (c Call) Run(ctx context.Context) (func(io.Writer) error, error) {
	compute := c.solve
	switch {
	case c.Saturate:
		compute = c.saturation
	case c.NormalForms > 0:
		compute = c.normalForms
	case c.Basis > 0 || c.Eliminated > 0:
		compute = c.groebner
	}
	body, err := compute(ctx)
	if err != nil {
		return nil, err
	}
	return func(w io.Writer) error {
		out := spool.New(ctx, w)
		body(out)
		out.Text(":\n")
		return out.Flush()
	}, nil
}

func (c Call) wantsBoxes() bool {
	return c.Characteristic == 0 && c.Parametrization != parametrizationAlone
}

func (c Call) wantsParametrization() bool {
	return c.Characteristic != 0 || c.Parametrization != boxesAlone
}

func (c Call) solve(ctx context.Context) (printer, error) {
	answer, err := c.answer(ctx)
	switch {
	case err != nil && c.Characteristic != 0 && c.isInfinite(ctx), err == nil && answer.Dimension > 0:
		return func(out *spool.Writer) { out.Text(fmt.Sprintf("[1, %d, -1, []]", len(c.Variables))) }, nil
	case err != nil:
		return nil, err
	case answer.Dimension < 0:
		return func(out *spool.Writer) { out.Text("[-1]") }, nil
	}
	var p *parametrization
	if c.wantsParametrization() {
		answer = withParameterLast(answer)
		if p, err = parametrize(ctx, answer); err != nil {
			return nil, err
		}
	}
	return func(out *spool.Writer) {
		out.Text("[0, ")
		if p != nil {
			p.write(out)
		}
		if p != nil && c.wantsBoxes() {
			out.Text(",")
		}
		if c.wantsBoxes() {
			writeBoxes(out, answer)
		}
		out.Text("]")
	}, nil
}

// answer solves the system, with boxes no wider than 2^-Precision.
func (c Call) answer(ctx context.Context) (*geores.Answer, error) {
	options := c.Options
	options.Roots = geores.NoRoots
	if c.wantsBoxes() {
		options.Roots, options.Precision = geores.RealRoots, c.Precision+usualMagnitude
	}
	answer, err := geores.Solve(ctx, c.System, options)
	if err == nil && answer.Dimension == 0 && magnitude(answer) > usualMagnitude {
		options.Precision = c.Precision + magnitude(answer) + 1
		return geores.Solve(ctx, c.System, options)
	}
	return answer, err
}

// writeList writes items between brackets.
func writeList[T any](out *spool.Writer, items []T, separator string, item func(T)) {
	out.Text("[")
	for i := range items {
		if i > 0 {
			out.Text(separator)
		}
		item(items[i])
	}
	out.Text("]")
}
