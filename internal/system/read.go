package system

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/system/algebraic"
	"github.com/geores/geores/internal/system/expr"
	"github.com/geores/geores/internal/system/syntax"
)

// An Error is a refusal of the input, with its file, line and column.
type Error = syntax.Error

// MaxBytes is the length of the longest text that Read takes.
const MaxBytes = syntax.MaxBytes

// Options holds what the user says of a text's names.
type Options syntax.Options

// Read is like Options.Read, for a caller that knows only equations and
// inequations: it refuses conditions and parameters.
func Read(name string, text []byte) (*System, error) {
	s, err := Options{}.Read(name, text)
	if err == nil {
		err = cmp.Or(s.RefuseConditions("this command"), s.RefuseParameters("this command"))
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

// Read returns the system in a text of any layout and encoding. The name is
// for messages. Any error is an *Error.
func (o Options) Read(name string, text []byte) (*System, error) {
	file, err := syntax.Parse(name, text, syntax.Options(o))
	if err != nil {
		return nil, err
	}
	return fromFile(file, nil)
}

// ReadExpression reads one polynomial f, or one equation, in the variables and
// the field of s, and in further symbols that have values. It returns the system
// f = 0, which has no equation if f is zero.
func (s *System) ReadExpression(name string, text []byte, values map[string]*big.Rat) (*System, error) {
	symbols, byAtom := slices.Clone(s.Variables), map[expr.Atom]*big.Rat{}
	for _, symbol := range slices.Sorted(maps.Keys(values)) {
		byAtom[expr.Atom(len(symbols))] = values[symbol]
		symbols = append(symbols, symbol)
	}
	file, err := syntax.ParseExpression(name, text, symbols, s.Characteristic)
	if err != nil {
		return nil, err
	}
	return fromFile(file, byAtom)
}

func fromFile(file *syntax.File, values map[expr.Atom]*big.Rat) (*System, error) {
	a, err := algebraic.Translate(file, values)
	if err != nil {
		return nil, err
	}
	s := &System{
		Variables: a.Variables, Characteristic: file.Characteristic, Warnings: file.Warnings,
		Meaning: a.Meaning, Strict: a.Strict, Stated: file.Equations(), Decimals: file.Decimals,
	}
	if s.HasConditions() || len(s.Parameters) > 0 { // no other need keep its text
		s.file, s.values = file, values
	}
	d := draft{variables: len(s.Variables), graph: a.Graph, sums: slices.Concat(a.Equations, a.Inequations)}
	if s.Characteristic != 0 {
		d.field = field.New(s.Characteristic)
		d.graph, d.sums = d.graph.Rewrite(d.sums, d.residues)
	}
	d.simplify()
	var equations, inequations []expr.Sum
	for i, sum := range d.sums {
		if i >= len(a.Equations) {
			inequations, s.InequationDegrees = append(inequations, sum), append(s.InequationDegrees, d.degrees[i])
		} else if len(sum) > 0 {
			equations, s.Degrees, s.Factors = append(equations, sum), append(s.Degrees, d.degrees[i]), append(s.Factors, d.factors[i])
		}
	}
	s.Equations, s.Inequations = compile(d.variables, d.graph, equations), compile(d.variables, d.graph, inequations)
	signed := draft{variables: d.variables, graph: a.Graph, sums: a.Conditions, signed: true}
	signed.simplify()
	s.Conditions, s.ConditionDegrees = compile(d.variables, signed.graph, signed.sums), signed.degrees
	s.Sampled = d.sampled || signed.sampled
	return s, nil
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
