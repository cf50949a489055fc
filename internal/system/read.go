package system

import (
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/syntax"
)

// An Error is a refusal of the input, with its file, line and column.
type Error = syntax.Error

// MaxBytes is the length of the longest text that Read takes.
const MaxBytes = syntax.MaxBytes

// Read returns the system in a text of any layout and encoding. The name is
// for messages. Any error is an *Error.
func Read(name string, text []byte) (*System, error) {
	file, err := syntax.Parse(name, text)
	if err != nil {
		return nil, err
	}
	return fromFile(file), nil
}

// ReadExpression reads one polynomial f, or one equation, in the variables and
// the field of s. It returns the system f = 0, which has no equation if f is zero.
func (s *System) ReadExpression(name string, text []byte) (*System, error) {
	file, err := syntax.ParseExpression(name, text, s.Variables, s.Characteristic)
	if err != nil {
		return nil, err
	}
	return fromFile(file), nil
}

func fromFile(file *syntax.File) *System {
	s := &System{Variables: file.Variables, Characteristic: file.Characteristic, Warnings: file.Warnings}
	d := draft{variables: len(s.Variables), graph: file.Graph, sums: slices.Concat(file.Equations, file.Inequations)}
	if s.Characteristic != 0 {
		d.field = field.New(s.Characteristic)
		d.graph, d.sums = d.graph.Rewrite(d.sums, d.residues)
	}
	d.simplify()
	var equations, inequations []expr.Sum
	for i, sum := range d.sums {
		if i >= len(file.Equations) {
			inequations, s.InequationDegrees = append(inequations, sum), append(s.InequationDegrees, d.degrees[i])
		} else if len(sum) > 0 {
			equations, s.Degrees = append(equations, sum), append(s.Degrees, d.degrees[i])
		}
	}
	s.Equations, s.Inequations = compile(d.variables, d.graph, equations), compile(d.variables, d.graph, inequations)
	s.Sampled = d.sampled
	return s
}

// residues reduces the coefficients of s modulo the characteristic.
func (d *draft) residues(_ *expr.Graph, s expr.Sum) expr.Sum {
	var reduced expr.Sum
	for _, t := range s {
		if c, _ := d.field.FromRat(t.Coefficient); c != 0 {
			reduced = append(reduced, expr.Term{Coefficient: nearestZero(d.field, c), Monomial: t.Monomial})
		}
	}
	return reduced
}

// nearestZero returns the integer of least absolute value with residue c.
func nearestZero(f *field.Field, c uint32) *big.Rat {
	if c > f.P/2 {
		return expr.Integer(big.NewInt(int64(c) - int64(f.P)))
	}
	return expr.Integer(big.NewInt(int64(c)))
}
