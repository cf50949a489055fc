package geores

import (
	"math/big"

	"github.com/geores/geores/algebra/solver"
	"github.com/geores/geores/internal/job/modular"
)

// The conversions from the solver's types share all numbers with them.

func each[A, B any](items []A, convert func(A) B) []B {
	if len(items) == 0 {
		return nil
	}
	converted := make([]B, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func newResult(r *solver.Result) Result {
	switch r.Kind {
	case solver.Groebner:
		return &Basis{Variables: r.Variables, Characteristic: r.Characteristic, Polynomials: newPolynomials(r.Basis)}
	case solver.Triangular:
		return &Decomposition{Variables: r.Variables, Characteristic: r.Characteristic, Sets: each(r.Sets, newPolynomials)}
	case solver.Implies:
		implication := &Implication{Variables: r.Variables, Characteristic: r.Characteristic, Holds: r.Holds}
		if len(r.Components) > 0 {
			implication.Counterexample = new(newComponent(r.Components[0]))
		}
		return implication
	default:
		return newAnswer(r)
	}
}

func newAnswer(r *solver.Result) *Answer {
	a := &Answer{
		Variables: r.Variables, Characteristic: r.Characteristic, Dimension: r.Dimension,
		Components: each(r.Components, newComponent),
		Listed:     NoRoots,
		Evidence:   Evidence{Genuine: Grade(r.Evidence.Genuine), Complete: Grade(r.Evidence.Complete)},
	}
	if r.Characteristic == 0 && r.Listed != solver.RootsNone {
		a.Listed, a.Precision, a.Roots = Roots(r.Listed), r.Precision, each(r.Roots, newRoot)
	}
	if rur := r.RUR; rur != nil {
		a.RUR = &RUR{Form: rur.Form, Chi: Fractions(rur.Chi), One: Fractions(rur.One), Coordinates: newFractions(rur.Coordinates)}
	}
	if m := r.Matrices; m != nil {
		a.Matrices = &Matrices{Basis: newPolynomials(m.Basis), Entries: newFractions(m.Entries)}
	}
	return a
}

func newComponent(c solver.Component) Component {
	return Component{
		Dimension: c.Dimension, Multiplicity: c.Multiplicity, Slice: c.Slice,
		Form: c.Form, Q: c.Q, W: c.W, Denominators: c.Denominators,
		Local: each(c.Local, newLocalPiece),
	}
}

func newLocalPiece(p solver.LocalPiece) LocalPiece {
	return LocalPiece{
		Q: p.Q, Hilbert: p.Hilbert, Basis: newPolynomials(p.Basis), Ideal: newPolynomials(p.Ideal),
		Matrices: each(p.Matrices, func(rows [][]solver.Polynomial) [][]Polynomial { return each(rows, newPolynomials) }),
	}
}

func newRoot(r solver.Root) Root {
	return Root{Component: r.Component, Real: r.Real, Box: each(r.Box, func(x solver.Coordinate) Enclosure {
		if r.Real {
			return Enclosure{Re: Interval{x.Re[0], x.Re[1]}, Im: zeroInterval()}
		}
		return Enclosure{Re: Interval{x.Re[0], x.Re[1]}, Im: Interval{x.Im[0], x.Im[1]}}
	})}
}

func zeroInterval() Interval { return Interval{new(big.Rat), new(big.Rat)} }

func newPolynomials(fs []solver.Polynomial) []Polynomial {
	return each(fs, func(f solver.Polynomial) Polynomial { return Polynomial(f) })
}

func newFractions(fs []modular.Fractions) []Fractions {
	return each(fs, func(f modular.Fractions) Fractions { return Fractions(f) })
}
