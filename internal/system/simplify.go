package system

import (
	"context"
	"math/big"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/system/expr"
)

// A draft holds polynomials between their text and their program.
type draft struct {
	variables int
	field     *field.Field // nil for Q
	graph     *expr.Graph
	sums      []expr.Sum
	degrees   []int
	factors   []*big.Rat // each sum as written is its factor times what it now is
	sampled   bool
	signed    bool // only a positive factor may be dropped
}

// Budgets of reading, in products of terms. Each grows with the program, so
// that a long sum in parentheses is always opened.
const (
	glanceWork  = 1 << 13 // to see whether the expansion is the shorter form
	cancelWork  = 1 << 20 // to find the degree once terms are known to cancel
	workPerTerm = 4
)

// A quadric is one step once expanded, but past shortQuadric terms its
// products cost more than the steps that it had.
const shortQuadric = 256

// simplify finds the degrees. It replaces a polynomial with its expansion
// where that is no longer, is a short quadric, or shows a lower degree.
func (d *draft) simplify() {
	d.degrees, d.factors = make([]int, len(d.sums)), slices.Repeat([]*big.Rat{expr.One}, len(d.sums))
	var open []int
	for i, s := range d.sums {
		for len(s) == 1 && s[0].Monomial.Factors() == 1 && !s.Expanded() && (!d.signed || s[0].Coefficient.Sign() > 0) {
			d.factors[i], s = expr.Mul(d.factors[i], s[0].Coefficient), d.graph.Part(s[0].Monomial.At(0).Atom)
		}
		if d.set(i, s); !s.Expanded() {
			open = append(open, i)
		}
	}
	open = d.expand(open, glanceWork)
	open = d.withCancellation(open)
	open = d.expand(open, cancelWork)
	if d.field == nil {
		d.sample(open)
	}
}

func (d *draft) set(i int, s expr.Sum) {
	if len(s) > 0 && s.Expanded() {
		first := s[0].Coefficient
		s = s.Primitive()
		d.factors[i] = expr.Mul(d.factors[i], expr.Mul(first, new(big.Rat).Inv(s[0].Coefficient)))
	}
	d.sums[i], d.degrees[i] = s, d.graph.SumDegree(s)
}

func (d *draft) program(indices []int) *Program {
	return newScheme(d.graph, pick(d.sums, indices)).emit(d.variables)
}

// expand settles the sums that it can within the budget, and returns the others.
func (d *draft) expand(indices []int, budget int) (open []int) {
	if len(indices) == 0 {
		return nil
	}
	p := d.program(indices)
	budget += workPerTerm * p.terms()
	// With a background context and no denominator divisible by the characteristic, nothing fails.
	var expansions []*expr.Sum
	if d.field == nil {
		polynomials, _ := p.overQ().expand(context.Background(), budget)
		expansions = asSums(polynomials, func(c *big.Rat) *big.Rat { return c })
	} else {
		r, _ := p.Reduce(d.field)
		polynomials, _ := r.over(d.field).expand(context.Background(), budget)
		expansions = asSums(polynomials, func(c uint32) *big.Rat { return nearestZero(d.field, c) })
	}
	for k, i := range indices {
		if expansions[k] == nil {
			open = append(open, i)
			continue
		}
		s := *expansions[k]
		if degree := d.graph.SumDegree(s); degree <= 2 && len(s) <= shortQuadric || degree < d.degrees[i] || len(s) <= d.ownTerms(i) {
			d.set(i, s)
		}
	}
	return open
}

// ownTerms counts the terms of sum i and of the parts that it only adds. An
// expansion with no more terms than that destroys no product worth keeping.
func (d *draft) ownTerms(i int) int {
	count := len(d.sums[i])
	for _, t := range d.sums[i] {
		if t.Monomial.Factors() == 1 && t.Monomial.At(0).Atom >= expr.FirstPart {
			count += len(d.graph.Part(t.Monomial.At(0).Atom))
		}
	}
	return count
}
