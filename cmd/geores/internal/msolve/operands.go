package msolve

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/spool"
)

// Under -S and -n the last polynomials of the file are operands, and the others the ideal.

// ErrSilent wraps the reason for which msolve, and so this command, prints nothing.
var ErrSilent = errors.New("as in msolve, there is no output")

// takeOperands removes the last n polynomials of a system in msolve's layout.
func (c *Call) takeOperands(n int) ([]string, error) {
	lines := bytes.SplitAfterN(c.System.Text, []byte("\n"), 3)
	body := strings.TrimRight(string(lines[len(lines)-1]), ", \t\r\n")
	polynomials := strings.Split(body, ",")
	if len(lines) < 3 || n >= len(polynomials) {
		return nil, fmt.Errorf("%w: the file needs msolve's layout, and more than %d polynomial(s)", geores.ErrInput, n)
	}
	kept := len(polynomials) - n
	c.System.Text = slices.Concat(lines[0], lines[1], []byte(strings.Join(polynomials[:kept], ",")))
	return polynomials[kept:], nil
}

func (c Call) saturation(ctx context.Context) (printer, error) {
	operands, err := c.takeOperands(1)
	if err != nil {
		return nil, err
	}
	switch {
	case c.Basis == 0:
		return nil, fmt.Errorf("%w: -S needs -g 1 or -g 2", ErrSilent)
	case strings.TrimSpace(operands[0]) == "0":
		return nil, fmt.Errorf("%w: the last polynomial is 0, and to saturate by it leaves the whole ring", ErrSilent)
	}
	c.System.Text = fmt.Appendf(c.System.Text, ",%s != 0\n", operands[0])
	return c.groebner(ctx)
}

func (c Call) normalForms(ctx context.Context) (_ printer, err error) {
	if c.Options.Reduce, err = c.takeOperands(c.NormalForms); err != nil {
		return nil, err
	}
	for i, text := range c.Options.Reduce {
		c.Options.Reduce[i] = strings.Join(strings.Fields(text), " ")
	}
	basis, err := geores.Groebner(ctx, c.System, c.Options)
	c.Basis = 0
	return func(out *spool.Writer) { c.writePolynomials(out, basis.NormalForms) }, err
}
