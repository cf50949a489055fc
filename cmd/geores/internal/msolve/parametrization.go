package msolve

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/geores/geores"
	"github.com/geores/geores/internal/arith/zpoly"
	"github.com/geores/geores/internal/spool"
)

var one = big.NewInt(1)

var errSmallField = errors.New("the field is too small for one parametrization of all the solutions; geores solve gives several")

// A parametrization describes all the solutions, whatever their multiplicities.
// The last variable runs over the roots of q, and variable i is
// -numerators[i] / (divisors[i] * denominator) there.
type parametrization struct {
	characteristic uint32
	// degree counts the solutions with multiplicity.
	degree    int
	variables []string
	// form is (0, .., 0, 1) if the last variable is one of the system's. If it
	// was added, the form vanishes on the solutions and so defines it.
	form           []*big.Int
	q, denominator []*big.Int
	numerators     [][]*big.Int
	divisors       []*big.Int
}

func parametrize(ctx context.Context, answer *geores.Answer) (*parametrization, error) {
	p := &parametrization{characteristic: answer.Characteristic, variables: answer.Variables, form: answer.Components[0].Form}
	for _, c := range answer.Components {
		if c.Bare() || !zpoly.Equal(c.Form, p.form) {
			return nil, errSmallField
		}
		p.degree += c.Multiplicity * c.Degree()
	}
	components := answer.Components
	if !zpoly.Equal(p.form, lastVariable(len(p.form))) {
		p.addVariable()
		components = slices.Clone(components)
		for i, c := range components {
			components[i] = reflected(c)
		}
	}
	if p.characteristic != 0 {
		return p, p.joinModular(components)
	}
	return p, p.joinRational(ctx, components)
}

func lastVariable(n int) []*big.Int {
	form := make([]*big.Int, n)
	for i := range form {
		form[i] = new(big.Int)
	}
	form[n-1].SetInt64(1)
	return form
}

// withParameterLast exchanges the variable that is the form, if there is one, with
// the last, as msolve does. The boxes that follow a parametrization are in that order.
func withParameterLast(answer *geores.Answer) *geores.Answer {
	form := answer.Components[0].Form
	i := slices.IndexFunc(form, func(c *big.Int) bool { return c.Sign() != 0 })
	if i < 0 || !zpoly.Equal(exchanged(form, i), lastVariable(len(form))) {
		return answer
	}
	a := *answer
	a.Variables, a.Components, a.Roots = exchanged(a.Variables, i), slices.Clone(a.Components), slices.Clone(a.Roots)
	for k, c := range a.Components {
		c.Form, c.W, c.Denominators = exchanged(c.Form, i), exchanged(c.W, i), exchanged(c.Denominators, i)
		a.Components[k] = c
	}
	for k, root := range a.Roots {
		a.Roots[k].Box = exchanged(root.Box, i)
	}
	return &a
}

func exchanged[T any](items []T, i int) []T {
	items, last := slices.Clone(items), len(items)-1
	items[i], items[last] = items[last], items[i]
	return items
}

// reflected returns the same points with -T for their parameter. Each polynomial
// keeps the sign of the term that q, or q', has for its leading one.
func reflected(c geores.Component) geores.Component {
	reflect := func(f []*big.Int, degree int) []*big.Int {
		opposite := negated(f)
		for j := degree % 2; j < len(f); j += 2 {
			opposite[j] = f[j]
		}
		return opposite
	}
	degree := c.Degree()
	c.Q, c.W = reflect(c.Q, degree), slices.Clone(c.W)
	for i, w := range c.W {
		c.W[i] = reflect(w, degree-1)
	}
	return c
}

func (p *parametrization) addVariable() {
	name := "A"
	for slices.Contains(p.variables, name) {
		name += "A"
	}
	p.variables = append(slices.Clip(p.variables), name)
	p.form = append(slices.Clip(p.form), one)
}

func (p *parametrization) write(out *spool.Writer) {
	out.Text(fmt.Sprintf("[%d, \n%d, \n%d, \n", p.characteristic, len(p.variables), p.degree))
	writeList(out, p.variables, ", ", func(name string) { out.Text("'" + name + "'") })
	out.Text(",\n")
	writeList(out, p.form, ", ", out.Integer)
	out.Text(",\n[1,\n[")
	p.writePolynomial(out, p.q)
	out.Text(",\n")
	p.writePolynomial(out, p.denominator)
	out.Text(",\n[\n")
	for i, numerator := range p.numerators {
		out.Text("[")
		p.writePolynomial(out, numerator)
		if p.characteristic == 0 {
			out.Text(",\n")
			out.Integer(p.divisors[i])
		}
		out.Text("]")
		if i < len(p.numerators)-1 {
			out.Text(",")
		}
		out.Text("\n")
	}
	out.Text("]]]]")
}

func (p *parametrization) writePolynomial(out *spool.Writer, coefficients []*big.Int) {
	out.Text(fmt.Sprintf("[%d,", len(coefficients)-1))
	if p.characteristic == 0 {
		out.Text(" ")
	} else {
		out.Text("\n")
	}
	if len(coefficients) == 0 {
		coefficients = []*big.Int{new(big.Int)}
	}
	writeList(out, coefficients, ", ", out.Integer)
	out.Text("]")
}
