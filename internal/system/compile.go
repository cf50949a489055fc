package system

import (
	"maps"
	"slices"

	"github.com/geores/geores/internal/system/chain"
	"github.com/geores/geores/internal/system/expr"
)

// A scheme is one way to compute some sums: a step for each of them, for each
// part that they need, and for each link of the chain.
type scheme struct {
	graph *expr.Graph
	sums  []expr.Sum
	parts []expr.Atom
	chain *chain.Chain
}

func newScheme(graph *expr.Graph, sums []expr.Sum) scheme {
	s := scheme{graph: graph, sums: sums, parts: graph.Needed(sums)}
	var monomials []expr.Monomial
	gather := func(sum expr.Sum) {
		for _, t := range sum {
			if t.Monomial.Factors() > 2 {
				monomials = append(monomials, t.Monomial)
			}
		}
	}
	for _, part := range s.parts {
		gather(graph.Part(part))
	}
	for _, sum := range sums {
		gather(sum)
	}
	s.chain = chain.New(monomials)
	return s
}

func (s scheme) steps() int { return len(s.parts) + s.chain.Len() + len(s.sums) }

// compile returns a program with few steps whose outputs are the sums.
func compile(variables int, graph *expr.Graph, sums []expr.Sum) *Program {
	// Horner's rule pays only if the chain is longer than its own few steps for each sum.
	const hornerSteps = 4
	best := newScheme(graph, sums)
	for best.chain.Len() > hornerSteps*len(sums) {
		nested := newScheme(best.graph.Rewrite(best.sums, horner))
		if nested.steps() >= best.steps() {
			break
		}
		best = nested
	}
	return best.emit(variables)
}

// horner groups the long terms of s by an outer factor, and makes a part of
// each group's cofactor. The outer factor holds the top third of the digits of
// high exponents, or else is the first atom.
func horner(graph *expr.Graph, s expr.Sum) expr.Sum {
	const highExponent = 27
	highest := 0
	for _, t := range s {
		for p := range t.Monomial.Powers {
			highest = max(highest, p.Exponent)
		}
	}
	root := chain.Stride(highest, 3)
	var terms []expr.Term
	groups := map[expr.Monomial][]expr.Term{}
	for _, t := range s {
		outer, inner := t.Monomial.Split(func(p expr.Power) int {
			if highest >= highExponent {
				return p.Exponent - p.Exponent%(root*root)
			} else if p.Atom == t.Monomial.At(0).Atom {
				return 1
			}
			return 0
		})
		if outer == "" || t.Monomial.Factors() <= 2 {
			terms = append(terms, t)
		} else {
			groups[outer] = append(groups[outer], expr.Term{Coefficient: t.Coefficient, Monomial: inner})
		}
	}
	for _, outer := range slices.Sorted(maps.Keys(groups)) {
		t := graph.Wrap(expr.Collect(groups[outer], expr.Add))
		t.Monomial = expr.Monomial(expr.AppendProduct(nil, outer, t.Monomial))
		terms = append(terms, t)
	}
	return expr.Collect(terms, expr.Add)
}

// An emitter writes the steps of a scheme.
type emitter struct {
	scheme
	*builder
	values map[expr.Monomial]int32
}

func (s scheme) emit(variables int) *Program {
	e := emitter{s, newBuilder(variables), map[expr.Monomial]int32{"": 0}}
	atom := func(a expr.Atom) expr.Monomial { return expr.NewMonomial(expr.Power{Atom: a, Exponent: 1}) }
	for i := range variables {
		e.values[atom(expr.Atom(i))] = int32(1 + i)
	}
	for _, part := range s.parts {
		e.values[atom(part)] = e.sum(s.graph.Part(part))
	}
	outputs := make([]int32, len(s.sums))
	for i, sum := range s.sums {
		outputs[i] = e.sum(sum)
	}
	return e.finish(outputs)
}

func (e emitter) sum(s expr.Sum) int32 {
	summands := make([]summand, len(s))
	for i, t := range s {
		if v, ok := e.values[t.Monomial]; ok {
			summands[i] = summand{t.Coefficient, v, 0}
			continue
		}
		left, right := e.chain.Factors(t.Monomial)
		summands[i] = summand{t.Coefficient, e.value(left), e.value(right)}
	}
	return e.step(summands...)
}

func (e emitter) value(m expr.Monomial) int32 {
	v, ok := e.values[m]
	if !ok {
		left, right := e.chain.Factors(m)
		v = e.product(e.value(left), e.value(right))
		e.values[m] = v
	}
	return v
}
