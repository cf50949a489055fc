package realset

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/geores/geores/internal/arith/field"
	"github.com/geores/geores/internal/arith/matrix"
	"github.com/geores/geores/internal/system"
)

// A set holds the relations of the input, by their sorts.
type set struct {
	unknowns                  int
	zero, nonNegative, strict *system.Program
	// nonzero has the outputs of strict, then the inequations; weight exceeds the sum of their degrees.
	nonzero *system.Program
	weight  int
	// seed depends on the set alone, as the points found do.
	seed uint64
}

func (s *set) random() *rand.Rand { return rand.New(rand.NewPCG(s.seed, 0)) }

// A locus writes a system on a sheet, the same every time. Its solutions stand
// for distinct points, even if it has multipliers, provided they are finitely many.
type locus func(*sheet)

// zeros is the locus of some equations, away from the zeros of s.nonzero.
func (s *set) zeros(equations *system.Program) locus {
	return func(t *sheet) {
		t.require("=", t.values(equations)...)
		t.require("!=", t.values(s.nonzero)...)
	}
}

// A piece is the part of an algebraic set at which some combinations of its
// equations, as many as its codimension, have independent gradients.
type piece struct {
	equations *system.Program
	// combinations has a row of weights for each.
	combinations table
}

// intersection returns the piece whose combinations are a basis of the equations' span.
// It tells that from their values at random points modulo a random prime. A value
// of degree d misleads it with a chance of about d / 2^30.
func (s *set) intersection(ctx context.Context, equations *system.Program) (piece, error) {
	p, m, rng := piece{equations: equations}, len(equations.Outputs), s.random()
	if m == 0 {
		return p, nil
	}
	var prime uint32
	for !field.IsPrime(prime) || equations.Divides(prime) {
		prime = 1<<30 + rng.Uint32N(1<<30)
	}
	k, values := field.New(prime), matrix.New(min(m, s.unknowns)+1, m)
	reduced, err := equations.Reduce(k)
	for i := 0; i < values.Rows && err == nil; i++ {
		var row []uint32
		row, err = system.Evaluate(ctx, reduced, system.Points{Field: k}, k.RandomVector(rng, s.unknowns))
		copy(values.Row(i), row)
	}
	if err != nil {
		return p, err
	}
	// The rank is cut off above the number of unknowns, where it no longer matters.
	independent, err := matrix.NewSpan(k, values.Rows).Add(ctx, values.Transpose())
	for i, kept := range independent {
		if kept {
			p.combinations = append(p.combinations, unit(m, i))
		}
	}
	return p, err
}

func unit(length, i int) []string {
	row := slices.Repeat([]string{"0"}, length)
	row[i] = "1"
	return row
}

// component returns a piece of an irreducible set, given the generators of its
// prime ideal. Each combination is one of the last generators plus random multiples
// of the first ones. At a given smooth point, such as a maximum, their gradients are
// independent unless a polynomial in those multiples, of degree codimension, vanishes.
func (s *set) component(generators *system.Program, codimension int) piece {
	p := piece{generators, generic(s.random(), codimension, len(generators.Outputs)-codimension)}
	for i, row := range p.combinations {
		p.combinations[i] = append(row, unit(codimension, i)...)
	}
	return p
}

// normals requires the equations of a piece, and returns the gradients of its combinations.
func (p piece) normals(t *sheet) table {
	values, jacobian := t.gradients(p.equations)
	t.require("=", values...)
	return t.product(p.combinations, jacobian)
}

// dependent is the locus at which the gradients of a piece are dependent. The
// weights of the dependence are multipliers, scaled by a random linear equation,
// which misses a given point only if it vanishes on its weights.
func (s *set) dependent(p piece) locus {
	return func(t *sheet) {
		normals := p.normals(t)
		var weights []string
		for range len(normals) - 1 {
			weights = append(weights, t.multiplier())
		}
		weights = append(weights, "1 - "+t.dot(generic(s.random(), 1, len(weights))[0], weights))
		t.require("=", t.product(table{weights}, normals)[0]...)
		t.require("!=", t.values(s.nonzero)...)
	}
}

// singular is the singular locus of a component, where all the minors of the size
// of its codimension vanish. One more random combination of them than its dimension
// leaves nothing else; and were they unlucky, the locus would only be larger.
func (s *set) singular(p piece) locus {
	return func(t *sheet) {
		values, jacobian := t.gradients(p.equations)
		t.require("=", values...)
		rng, c := s.random(), len(p.combinations)
		for range s.unknowns - c + 1 {
			rows := t.product(generic(rng, c, len(jacobian)), jacobian)
			t.require("=", t.determinant(t.product(rows, generic(rng, s.unknowns, c))))
		}
		t.require("!=", t.values(s.nonzero)...)
	}
}

// critical is the locus of Lagrange's equations on a piece, for a centre in a fixed sequence:
//
//	x - a = sum of l grad f + sum of m grad h,  with W m h = r for each h.
//
// The h are the outputs of avoided. The locus may hold more than the critical points,
// but for nearly every centre it is finite.
func (s *set) critical(p piece, avoided *system.Program, centre int) locus {
	return func(t *sheet) {
		// A centre of symmetry has infinitely many critical points, so no coordinate is 0.
		// They are positive, as the unknowns of models tend to be.
		rng, offsets := rand.New(rand.NewPCG(uint64(centre), 0)), make([]string, s.unknowns)
		for i, x := range t.unknowns {
			offsets[i] = fmt.Sprintf("%s - %d", x, 1+rng.IntN(9<<centre))
		}
		r := t.define(fmt.Sprint(centre+1, " + ", t.dot(offsets, offsets)))
		normals := p.normals(t)
		walls, gradients := t.gradients(avoided)
		var multipliers []string
		for range len(normals) + len(walls) {
			multipliers = append(multipliers, t.multiplier())
		}
		for j, h := range walls {
			t.require("=", fmt.Sprintf("%d*%s*%s - %s", s.weight, multipliers[len(normals)+j], h, r))
		}
		rows := slices.Concat(normals, gradients)
		for i, offset := range offsets {
			t.require("=", offset+" - "+t.dot(multipliers, rows.column(i)))
		}
	}
}

// within adds the relations that keep a real point of a boundary in the set. The
// outputs of nonNegative that are zero on the boundary need no test.
func (s *set) within(l locus, active []int) locus {
	return func(t *sheet) {
		l(t)
		for j, g := range t.values(s.nonNegative) {
			if !slices.Contains(active, j) {
				t.require(">=", g)
			}
		}
		for j, h := range t.values(s.nonzero) {
			if j >= len(s.strict.Outputs) {
				h += "^2"
			}
			t.require(">", h)
		}
	}
}

// read returns the program of polynomials in the unknowns of a sheet.
func (s *set) read(polynomials []string) (*system.Program, error) {
	t := newSheet(s.unknowns)
	t.lines = polynomials
	read, err := system.Read("component", t.text())
	if err != nil {
		return nil, err
	}
	return read.Equations, nil
}
