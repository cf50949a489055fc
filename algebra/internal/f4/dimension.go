package f4

import (
	"context"
	"math/big"
	"slices"
)

// Dimension returns the dimension of the solution set, -1 if it is empty, and
// the degree of the ideal of the leads. That is the number of solutions with
// multiplicity if it is finite, and under Grevlex always the ideal's degree.
func (g *Ideal) Dimension(ctx context.Context) (dimension int, degree *big.Int, err error) {
	switch {
	case len(g.Leads) == 0:
		return g.Ring.Variables, big.NewInt(1), nil
	case g.Leads[0].Degree() == 0:
		return -1, new(big.Int), nil
	}
	n := g.germ.Load()
	if n == nil {
		if count, ok := g.countStandard(); ok {
			n = &germ{g.Ring.Variables, big.NewInt(int64(count))}
		} else {
			n = new(germ)
			if *n, err = hilbert[germ](newGenerators(g.Leads), g.Ring.Variables, func(int) error { return ctx.Err() }); err != nil {
				return 0, nil, err
			}
		}
		g.germ.Store(n)
	}
	return g.Ring.Variables - n.codimension, new(big.Int).Set(n.degree), nil
}

// standardPerLead bounds the monomials that countStandard visits. It takes a
// tenth of a microsecond for each, and hilbert some ten for each lead.
const standardPerLead = 32

// countStandard counts the monomials that no lead divides, if they are few.
func (g *Ideal) countStandard() (count int, ok bool) {
	powers := 0
	for _, lead := range g.Leads {
		if int(slices.Max(lead)) == lead.Degree() {
			powers++
		}
	}
	if powers < g.Ring.Variables {
		return 0, false
	}
	s := sieve{skeleton: g.basis}
	s.prepare()
	var variables []uint64
	for v := range g.Ring.Variables {
		variables, _ = s.pack(variables, g.Ring.Variable(v).Monomial(0))
	}
	// Each monomial is reached once, from its quotient by its first variable. The
	// stack holds monomials, each with the number of variables that may extend it.
	stack, m := append(make([]uint64, s.words), uint64(g.Ring.Variables)), make(monomial, s.words+1)
	for product := make(monomial, s.words); len(stack) > 0; count++ {
		copy(m, stack[len(stack)-len(m):])
		stack = stack[:len(stack)-len(m)]
		for v := range int(m[s.words]) {
			if !s.multiply(product, m, s.at(variables, v)) || count > standardPerLead*len(g.Leads) {
				return 0, false
			}
			if s.reducer(product) == noReducer {
				stack = append(append(stack, product...), uint64(v+1))
			}
		}
	}
	return count, true
}

// A germ is the first term of a numerator at 1: degree * (1-t)^codimension.
type germ struct {
	codimension int
	degree      *big.Int
}

func (germ) one() germ { return germ{0, big.NewInt(1)} }

func (germ) binomial(degree int) germ { return germ{1, big.NewInt(int64(degree))} }

func (a germ) times(b germ) germ {
	return germ{a.codimension + b.codimension, new(big.Int).Mul(a.degree, b.degree)}
}

func (a germ) plus(_ int, b germ) germ {
	switch {
	case a.codimension < b.codimension:
		return a
	case a.codimension > b.codimension:
		return b
	}
	return germ{a.codimension, new(big.Int).Add(a.degree, b.degree)}
}
