package system

import (
	"context"
	"math/big"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/system/expr"
)

// A sparse is an expanded polynomial, with distinct monomials in no order and
// no zero coefficient.
type sparse[C any] struct {
	monomials    []expr.Monomial
	coefficients []C
	weight       int // the most that a term adds to the cost of a product
}

// An expander multiplies a program out, with coefficients of type C.
type expander[C any] struct {
	program   *Program
	one       C
	constants []C
	add, mul  func(a, b C) C
	isZero    func(C) bool
	bits      func(C) int
}

func (p *Program) overQ() expander[*big.Rat] {
	return expander[*big.Rat]{p, expr.One, p.Constants, expr.Add, expr.Mul, func(c *big.Rat) bool { return c.Sign() == 0 }, expr.Bits}
}

func (r *Reduced) over(f *field.Field) expander[uint32] {
	return expander[uint32]{r.program, 1, r.residues, f.Add, f.Mul, func(c uint32) bool { return c == 0 }, func(uint32) int { return 0 }}
}

// A product of two terms counts as one more for so many bits of their
// coefficients, and so many variables of their monomials.
const (
	bitsPerWork      = 512
	variablesPerWork = 16
)

// expand returns the outputs. The budget is in products of terms; a step that
// would exceed it is skipped, and the outputs that need it are nil.
func (e expander[C]) expand(ctx context.Context, budget int) ([]*sparse[C], error) {
	p := e.program
	last := p.lastUses(p.Outputs)
	values := make([]*sparse[C], p.values())
	values[0] = &sparse[C]{monomials: []expr.Monomial{""}, coefficients: []C{e.one}}
	for i := range p.Variables {
		variable := expr.NewMonomial(expr.Power{Atom: expr.Atom(i), Exponent: 1})
		values[1+i] = &sparse[C]{monomials: []expr.Monomial{variable}, coefficients: []C{e.one}}
	}
	for v := p.firstStep(); v < len(values); v++ {
		if work, ok := e.work(p.step(v), values, budget); ok {
			budget -= work
			var err error
			if values[v], err = e.sum(ctx, p.step(v), values, &budget); err != nil {
				return nil, err
			}
		}
		release(values, p.step(v), last, v)
	}
	return pick(values, p.Outputs), nil
}

// work returns the cost of a step, if its operands are known and it is within the budget.
func (e expander[C]) work(step []Term, values []*sparse[C], budget int) (work int, ok bool) {
	for _, t := range step {
		a, b := values[t.Left], values[t.Right]
		if a == nil || b == nil {
			return 0, false
		}
		weight := 1 + a.weight + b.weight + e.bits(e.constants[t.Coefficient])/bitsPerWork
		if work += min(len(a.monomials)*len(b.monomials), budget+1) * weight; work > budget {
			return 0, false
		}
	}
	return work, true
}

// sum returns a step. If that has too many terms it returns nil, and ends the budget.
func (e expander[C]) sum(ctx context.Context, step []Term, values []*sparse[C], budget *int) (*sparse[C], error) {
	s, places := new(sparse[C]), make(map[expr.Monomial]int32, len(step))
	var key []byte
	for _, t := range step {
		a, b := values[t.Right], values[t.Left]
		for i, m := range a.monomials {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if len(s.monomials) > maxTerms+len(step) {
				*budget = 0
				return nil, nil
			}
			scale := e.mul(e.constants[t.Coefficient], a.coefficients[i])
			for j, n := range b.monomials {
				key = expr.AppendProduct(key[:0], m, n)
				c := e.mul(scale, b.coefficients[j])
				if at, ok := places[expr.Monomial(key)]; ok {
					s.coefficients[at] = e.add(s.coefficients[at], c)
					continue
				}
				product := expr.Monomial(key)
				places[product] = int32(len(s.monomials))
				s.monomials, s.coefficients = append(s.monomials, product), append(s.coefficients, c)
			}
		}
	}
	e.trim(s)
	return s, nil
}

// trim drops the terms that have cancelled, and weighs the others.
func (e expander[C]) trim(s *sparse[C]) {
	kept := 0
	for i, c := range s.coefficients {
		if !e.isZero(c) {
			s.weight = max(s.weight, e.bits(c)/bitsPerWork+s.monomials[i].Len()/variablesPerWork)
			s.monomials[kept], s.coefficients[kept] = s.monomials[i], c
			kept++
		}
	}
	s.monomials, s.coefficients = s.monomials[:kept], s.coefficients[:kept]
}

// asSums converts the polynomials that are not nil.
func asSums[C any](polynomials []*sparse[C], convert func(C) *big.Rat) []*expr.Sum {
	sums := make([]*expr.Sum, len(polynomials))
	for i, s := range polynomials {
		if s == nil {
			continue
		}
		terms := make([]expr.Term, len(s.monomials))
		for j, m := range s.monomials {
			terms[j] = expr.Term{Coefficient: convert(s.coefficients[j]), Monomial: m}
		}
		sums[i] = new(expr.Collect(terms, expr.Add))
	}
	return sums
}
