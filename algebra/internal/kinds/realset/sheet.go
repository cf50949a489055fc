package realset

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/geores/geores/internal/system"
)

// A sheet is the text of a sub-job's system, in the making. Every value on it has
// a name of the sheet's own, so nothing is expanded, and no name of the user's is used.
type sheet struct {
	unknowns, multipliers []string
	lines                 []string
}

func newSheet(unknowns int) *sheet {
	s := &sheet{}
	for i := range unknowns {
		s.unknowns = append(s.unknowns, fmt.Sprintf("x_%d", i))
	}
	return s
}

// text puts the multipliers first, so that the solver tries the unknowns as its form before them.
func (s *sheet) text() []byte {
	variables := strings.Join(slices.Concat(s.multipliers, s.unknowns), ",")
	return []byte(variables + "\n0\n" + strings.Join(s.lines, ",\n") + "\n")
}

// multiplier returns a new variable.
func (s *sheet) multiplier() string {
	s.multipliers = append(s.multipliers, fmt.Sprintf("m_%d", len(s.multipliers)))
	return s.multipliers[len(s.multipliers)-1]
}

// define names an expression.
func (s *sheet) define(expression string) string {
	name := fmt.Sprintf("v_%d", len(s.lines))
	s.lines = append(s.lines, name+" := "+expression)
	return name
}

// require adds the relation of each value to zero.
func (s *sheet) require(relation string, values ...string) {
	for _, value := range values {
		s.lines = append(s.lines, value+" "+relation+" 0")
	}
}

// dot names the sum of the products a[i] b[i].
func (s *sheet) dot(a, b []string) string {
	terms := []string{"0"}
	for i := range a {
		if a[i] != "0" && b[i] != "0" {
			terms = append(terms, "("+a[i]+")*("+b[i]+")")
		}
	}
	return s.define(strings.Join(terms, " + "))
}

// values returns the outputs of a program.
func (s *sheet) values(p *system.Program) []string {
	names := append([]string{"1"}, s.unknowns...)
	for _, step := range p.Steps {
		terms := []string{"0"}
		for _, t := range step {
			terms = append(terms, "("+p.Constants[t.Coefficient].RatString()+")*"+names[t.Left]+"*"+names[t.Right])
		}
		names = append(names, s.define(strings.Join(terms, " + ")))
	}
	outputs := make([]string, len(p.Outputs))
	for i, v := range p.Outputs {
		outputs[i] = names[v]
	}
	return outputs
}

// A table is a matrix of values, by rows.
type table [][]string

// gradients returns the outputs of a program, and their Jacobian matrix.
func (s *sheet) gradients(p *system.Program) ([]string, table) {
	all, m := s.values(p.WithJacobian()), len(p.Outputs)
	return all[:m], slices.Collect(slices.Chunk(all[m:], len(s.unknowns)))
}

func (t table) column(j int) []string {
	column := make([]string, len(t))
	for i, row := range t {
		column[i] = row[j]
	}
	return column
}

// product returns a b, where b has at least one row if a has any.
func (s *sheet) product(a, b table) table {
	c := make(table, len(a))
	for i, row := range a {
		for j := range b[0] {
			c[i] = append(c[i], s.dot(row, b.column(j)))
		}
	}
	return c
}

// determinant returns that of a, up to sign, by Bird's method, which does not
// divide. Each round keeps the part of x above the diagonal, gives each diagonal
// entry minus the sum of those after it, and multiplies by a.
func (s *sheet) determinant(a table) string {
	x := a
	for range len(a) - 1 {
		upper, after := make(table, len(a)), "0"
		for i, row := range slices.Backward(x) {
			upper[i] = slices.Concat(slices.Repeat([]string{"0"}, i), []string{after}, row[i+1:])
			after = s.define(after + " - " + row[i])
		}
		x = s.product(upper, a)
	}
	return x[0][0]
}

// genericBits is the length of a random coefficient. A polynomial of degree d in
// such coefficients, if it is not zero, vanishes with a chance of at most d / 2^48.
const genericBits = 48

// generic returns a matrix of random integers.
func generic(rng *rand.Rand, rows, columns int) table {
	t := make(table, rows)
	for i := range t {
		for range columns {
			t[i] = append(t[i], fmt.Sprint(1+rng.Int64N(1<<genericBits)))
		}
	}
	return t
}
