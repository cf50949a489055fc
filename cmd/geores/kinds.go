package main

import "github.com/geores/geores"

// A kind is a command that computes a result, here or through submit.
type kind struct {
	name geores.Kind
	// operands spells the arguments: files, but for the expression of implies.
	operands             []string
	short, long, example string
}

const operandsByName = `

Variables are matched by name: those of A come first, then the new ones of B.
The answer is like that of solve, with every multiplicity 1.`

var kinds = []kind{
	{
		name: geores.KindSolve, operands: []string{"FILE"},
		short: "Find all the solutions of a system",
		long: `Find all the solutions of a system of polynomial equations, and enclose the real ones.

FILE holds the equations, one to a line, or in the layout of msolve or PHCpack.
It may be - for standard input.`,
		example: `  geores solve examples/robot.txt
  geores solve examples/camera.txt --certify --precision 200 -o answer.json
  geores solve examples/camera.txt --plot roots.svg --axes a`,
	},
	{
		name: geores.KindGroebner, operands: []string{"FILE"},
		short: "Compute the reduced Gröbner basis",
		long: `Compute the reduced Gröbner basis of a system, and print it as a system in
msolve's layout. The first variable is the largest.`,
		example: "  geores groebner examples/tangent.txt --order lex\n  geores groebner examples/folium.txt --eliminate t",
	},
	{
		name: geores.KindTriangular, operands: []string{"FILE"},
		short: "Split finitely many solutions into triangular sets",
		long: `Split finitely many solutions into triangular sets, which can be solved one
variable at a time, from the last: the equiprojectable decomposition.`,
		example: "  geores triangular examples/tangent.txt",
	},
	{
		name: geores.KindImplies, operands: []string{"FILE", "EXPRESSION"},
		short: "Tell whether an expression vanishes on every solution",
		long: `Print true if the expression, or equation, holds on every complex solution of
the system, and else false. The JSON gives a counterexample.`,
		example: "  geores implies examples/parallelogram.txt '2x = a + b'",
	},
	{
		name: geores.KindUnion, operands: []string{"A", "B"},
		short:   "Describe the points that solve either of two systems",
		long:    "Describe the points that solve A or B." + operandsByName,
		example: "  geores union examples/circle.txt examples/tangent.txt",
	},
	{
		name: geores.KindIntersect, operands: []string{"A", "B"},
		short:   "Describe the points that solve both of two systems",
		long:    "Describe the points that solve both A and B." + operandsByName,
		example: "  geores intersect examples/circle.txt examples/axes.txt",
	},
	{
		name: geores.KindMinus, operands: []string{"A", "B"},
		short:   "Describe the points that solve one system but not another",
		long:    "Describe the Zariski closure of the points that solve A but not B." + operandsByName,
		example: "  geores minus examples/tangent.txt examples/axes.txt",
	},
}

// givesAnswer reports whether the result is a solution set.
func (k kind) givesAnswer() bool {
	return k.name != geores.KindGroebner && k.name != geores.KindTriangular && k.name != geores.KindImplies
}
